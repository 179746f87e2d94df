// A column that is another in other units must keep NEAR neither from its proof nor from any program.
import { expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { over, plus, toNumber, exactly } from '../../src/domain/rational.js';
import { fit, verify } from '../../src/index.js';
import { exactValue, isResidual } from '../../src/language/near/copies.js';
import { problemFor } from '../support/cases.js';

/** The third feature is made from the first. */
function tableWith(copyOf, labelOf = ([x, y], noise) => x + y + noise > 0.5) {
  const random = randomFrom(7);
  const rows = Array.from({ length: 600 }, () => [gaussian(random), gaussian(random)].map((x) => Number(x.toFixed(3))));
  const frames = rows.map((row) => (copyOf ? [...row, copyOf(row[0], random)] : row));
  const noise = randomFrom(8);
  const labels = frames.map((frame) => Number(labelOf(frame, 0.7 * gaussian(noise))));
  const inClips = (all) => Array.from({ length: 30 }, (_, i) => all.slice(20 * i, 20 * i + 20));
  return { trajectories: inClips(frames), labels: inClips(labels) };
}

const COPIES = [
  ['ten times', (x) => Number((10 * x).toFixed(2))],
  ['in inches', (x) => x / 2.54],
  ['in Fahrenheit', (x) => 1.8 * x + 32],
  ['as float32', (x) => Math.fround(0.0354 * x)],
];

test.each(COPIES)('with a copy %s, the search closes on the score that it has without', async (_, copyOf) => {
  const { score } = await fit(tableWith(), { maxSize: 6 });
  const table = tableWith(copyOf);
  const result = await fit(table, { maxSize: 6, timeLimit: 60 });
  expect(result).toMatchObject({ status: 'optimal', score });
  expect((await verify(result, table, { timeLimit: 60 })).confirmed).toBe(true);
});

test.each(COPIES)('the residual of a copy %s is right to its last bits', (_, copyOf) => {
  const { data } = problemFor(tableWith(copyOf), { language: 'near' });
  const index = data.features.findIndex(isResidual);
  for (const [frame, value] of data.features[index].values.entries()) {
    const exact = exactValue(data, index, frame);
    const error = exact.n === 0n ? value : toNumber(over(plus(exact, exactly(-value)), exact));
    expect(Math.abs(error)).toBeLessThanOrEqual(2 ** -52);
  }
});

test('a program that needs the small difference between two columns is found', async () => {
  const table = tableWith(
    (x, random) => x + 1e-6 * (random() - 0.5),
    ([x, , z]) => z > x,
  );
  expect(problemFor(table, { language: 'near' }).data.features.some(isResidual)).toBe(true);
  expect(await fit(table, { maxSize: 5 })).toMatchObject({ status: 'optimal', score: 1, size: 5 });
});

test.each(['fast', 'plain'])('%s: a sketch with ten indicators keeps to its time limit', async (engine) => {
  const sketch = `map(${Array.from({ length: 10 }, (_, i) => `??*[??*f${i % 2} + ?? >= 0]`).join(' + ')} + ??)`;
  expect(await fit(tableWith(), { sketch, engine, timeLimit: 0.5 })).toMatchObject({
    status: 'time-limit',
    upperBound: 1,
  });
});
