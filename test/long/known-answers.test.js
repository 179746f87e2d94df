import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/language/index.js';
import { inProject, optsynth } from '../support/command.js';

const SHARED = inProject('../shared');
const FILE = `${SHARED}/known-answers.json`;

if (existsSync(FILE)) {
  const { answers } = JSON.parse(readFileSync(FILE, 'utf8'));
  const ours = answers.filter(({ fit }) => LANGUAGES.some(({ name }) => fit.includes(`--language ${name}`)));
  test.each(ours)('$name is proved optimal at $score', async ({ fit, score }) => {
    const result = JSON.parse((await optsynth(`fit ${fit} --json`, SHARED)).stdout);
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.score - score)).toBeLessThan(1e-6);
  });

  const near = 'log.csv --id clip --label y';
  const pump = `${[0, 1, 2, 3, 4, 5, 6, 7].map((run) => `${run}.csv`).join(' ')} --label anomaly --ignore changepoint`;
  test.each([
    ['cases/near-offset', near, 0.7061],
    ['cases/near-noisy', near, 0.5579],
    ['cases/near-few-levels', near, 0.5538],
    ['data/pump', pump, 0.8672],
  ])('NEAR of size 6 closes on %s', async (folder, data, least) => {
    const { stdout } = await optsynth(`fit ${data} --language near --max-size 6 --json`, `${SHARED}/${folder}`);
    const { status, score } = JSON.parse(stdout);
    expect(status).toBe('optimal');
    expect(score).toBeGreaterThanOrEqual(least);
  });
} else {
  console.warn('Skipping the known answers: the public data sets are not in ../shared.');
  test.skip('the known answers on public data, which need ../shared');
}
