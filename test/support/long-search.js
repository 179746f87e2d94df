import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';

/** A table whose labels follow its features loosely, which makes a proof take a while. */
export function looseTable(clips = 20, features = 6, seed = 5) {
  const random = randomFrom(seed);
  const rows = Array.from({ length: 50 * clips }, (_, i) => {
    const x = Array.from({ length: features }, () => gaussian(random));
    return [Math.floor(i / 50), ...x.map((v) => v.toFixed(3)), Number(x[0] - x[1] + x[2] + gaussian(random) > 1)];
  });
  const header = ['clip', ...Array.from({ length: features }, (_, f) => `x${f}`), 'y'];
  return `${[header, ...rows].join('\n')}\n`;
}

export const LAYOUT = 'loose.csv --id clip --label y';
export const SEARCH = `${LAYOUT} --language rules --max-conditions 3 --windows 3,9`;
/** A search that no test could wait for. */
export const ENDLESS = `${LAYOUT} --max-size 30`;

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
export const readLog = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** At every moment the optimum lies between the score and the bound, and neither moves the wrong way. */
export function expectSound(moments, optimum) {
  expect(moments.length).toBeGreaterThan(0);
  moments.forEach(({ score, upperBound }, i) => {
    expect(score).toBeLessThanOrEqual(optimum);
    expect(upperBound).toBeGreaterThanOrEqual(optimum);
    expect(score).toBeGreaterThanOrEqual(moments[i - 1]?.score ?? 0);
    expect(upperBound).toBeLessThanOrEqual(moments[i - 1]?.upperBound ?? 1);
  });
}

/** What must be the same however a search was run. */
export const answerOf = ({ status, program, score, upperBound, bySize }) => ({
  status,
  program,
  score,
  upperBound,
  bySize,
});
