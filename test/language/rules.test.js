import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { apply, fit, loadDataset } from '../../src/index.js';
import { CAUSAL, CENTRED, slide } from '../../src/terms/windows.js';
import { OBJECTIVES, problemFor, randoms, runs } from '../support/cases.js';
import { scratch } from '../support/command.js';
import { searchThrough, searchHere, workerFor } from '../support/worker.js';

const { file } = scratch();
const predictions = (program, data) => apply({ language: 'rules', program }, data).map(({ prediction }) => prediction);

test('a window is centred or ends at its frame, and is cut off at the ends', () => {
  const values = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 1, maxLength: 30 });
  const property = fc.property(
    values,
    fc.constantFrom(...CENTRED, ...CAUSAL),
    fc.constantFrom(1, 3, 7, 99),
    (xs, name, w) => {
      const expected = xs.map((_, t) => {
        const window = xs.filter((_, u) => (name.startsWith('past') ? u <= t && t - u < w : 2 * Math.abs(u - t) < w));
        const mean = (items) => items.reduce((a, b) => a + b) / items.length;
        const statistics = {
          mean: mean(window),
          min: Math.min(...window),
          max: Math.max(...window),
          sd: expect.closeTo(Math.sqrt(mean(window.map((x) => (x - mean(window)) ** 2))), 9),
          change: window.at(-1) - window[0],
        };
        return statistics[name.replace('past', '')];
      });
      expect([...slide(name, Float64Array.from(xs), w)]).toEqual(expected);
    },
  );
  fc.assert(property, runs(500));
});

test.each(['sd', 'change', 'mean', 's', 'to', 'pastmax'])('a column that is named %s needs no backticks', (name) => {
  const data = { trajectories: [[[1], [5], [1], [1]]], featureNames: [name] };
  expect(predictions(`${name} >= 2`, data)).toEqual([0, 1, 0, 0]);
  expect(predictions(`max(${name}, 3) >= 2 and \`${name}\` <= 1`, data)).toEqual([1, 0, 1, 0]);
});

test('"and" binds tighter than "or", and windows stop at the end of a trajectory', () => {
  const data = {
    trajectories: [
      [
        [1, 0],
        [2, 1],
      ],
      [
        [9, 1],
        [3, 0],
      ],
    ],
    featureNames: ['max', 'on'],
  };
  expect(predictions('`max` <= 1 or on and `max` >= 9', data)).toEqual([1, 0, 1, 0]);
  expect(predictions('max(`max`, 3) >= 9 and not on', data)).toEqual([0, 0, 0, 1]);
  expect(() => predictions('(on or on) and on', data)).toThrow(/character 12: expected .*found "and"/);
});

test('flags, texts and awkward names are printed so that they parse back', async () => {
  const rows = ['left,5,1,1', 'left,5,0,0', 'right,5,1,0', 'left,1,1,0', 'left,6,1,1', 'middle,7,1,0'];
  const table = file('lanes.csv', ['lane,Flow Rate,and,y', ...rows].join('\n'));
  const data = await loadDataset(table, { label: 'y', features: 'lane,Flow Rate,and' });
  const result = await fit(data, { language: 'rules', maxConditions: 3 });
  expect(result).toMatchObject({ program: '`and` and lane == "left" and `Flow Rate` >= 3', score: 1 });
});

test('on enough frames to need checkpoints, the kernel agrees with the search without it', () => {
  const property = fc.property(randoms, fc.constantFrom(...OBJECTIVES), fc.nat(1), (random, objective, shape) => {
    const frames = Array.from({ length: 600 + Math.floor(600 * random()) }, () => [random(), Math.floor(9 * random())]);
    const labels = frames.map(([x, y]) => x + y / 9 + 0.6 * random() > 1.5);
    const limits = shape ? { maxConditions: 2 } : { maxClauses: 2, maxConditions: 1 };
    const problem = problemFor(
      { trajectories: [frames], labels: [labels] },
      { language: 'rules', objective, ...limits },
    );
    const roots = [1, 2].map((size) => ({ size, path: [] }));
    const { score, size } = searchThrough({ ...workerFor(problem), kernel: undefined }, roots);
    expect(searchHere(problem)).toMatchObject({ score, upperBound: score, size });
  });
  fc.assert(property, runs(8));
});

test('a causal rule never reads a later frame', async () => {
  const random = randomFrom(1);
  const frames = Array.from({ length: 300 }, () => [random()]);
  const data = {
    trajectories: [frames],
    labels: [frames.map((_, t) => frames.slice(Math.max(0, t - 1), t + 2).some(([x]) => x > 0.9))],
  };
  const options = { language: 'rules', windows: '3', maxConditions: 1 };
  expect(await fit(data, options)).toMatchObject({ score: 1, program: expect.stringMatching(/^max\(f0, 3\) >= /) });
  const causal = await fit(data, { ...options, causal: true });
  expect([causal.score < 0.9, causal.program.slice(0, 4)]).toEqual([true, 'past']);
});

test('a window statistic that does not exist is an error', () => {
  expect(() => slide('median', Float64Array.of(1, 2, 3), 3)).toThrow('There is no window statistic "median"');
});

test.each([{ windows: '5,10' }, { windows: 'many' }, { windows: [-3] }, { maxClauses: 0 }, { causal: 'yes' }])(
  '%j is refused',
  (options) =>
    expect(fit({ trajectories: [[[0], [2]]], labels: [[0, 1]] }, { language: 'rules', ...options })).rejects.toThrow(
      /^--/,
    ),
);
