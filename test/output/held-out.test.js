import { expect, test } from 'vitest';
import { fromArrays } from '../../src/data/arrays.js';
import { foldsOf, restOf } from '../../src/data/folds.js';
import { fit, loadDataset, resume, score } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const RULE = { language: 'rules', maxConditions: 1, threads: 1 };
const recording = (values, labels) => ({ trajectories: [values.map((x) => [x])], labels: [labels] });

test('one recording is cut into blocks, and the counts are pooled though a block has no positives', async () => {
  // The second block's positives lie below those that the others teach.
  const data = recording([0, 10, 10, 0, 3, 3, 0, 0, 0], [0, 1, 1, 0, 1, 1, 0, 0, 0]);
  const { score: training, heldOut } = await fit(data, { ...RULE, folds: 3 });
  expect(training).toBe(1);
  expect(heldOut).toMatchObject({
    splitBy: 'block',
    score: 2 / 3,
    counts: { tp: 2, fp: 0, fn: 2, tn: 5 },
    alwaysTrue: { score: 8 / 13 },
  });
  expect(heldOut.bySize[0]).toMatchObject({ agreement: 'shape', training: 1 });
  expect(restOf(foldsOf(fromArrays(data), 'frame', 3), 1).map(({ from, to }) => [from, to])).toEqual([
    [0, 3],
    [6, 9],
  ]);
});

test("nothing of a fold's own data reaches its program", async () => {
  const labels = [0, 1, 0, 1, 0, 1];
  const programs = [9, 1e9].map(
    async (x) =>
      (await fit(recording([1, x, 2, 7, 3, 8], labels), { language: 'near', threads: 1, folds: 3 })).heldOut.bySize.at(
        -1,
      ).programs[0],
  );
  expect(new Set(await Promise.all(programs)).size).toBe(1);
});

test('a group is never split, and classes are spread over the folds', async () => {
  const rows = Array.from({ length: 12 }, (_, i) => [i, 'abc'[i % 3], i, Number(i > 5)]);
  const table = file('g.csv', `id,animal,x,y\n${rows.join('\n')}`);
  const partsOf = async (options) =>
    foldsOf(await loadDataset(table, { id: 'id', label: 'y', ...options }), 'trajectory', 3).parts.map((part) =>
      part.map(({ trajectory }) => trajectory),
    );
  expect(await partsOf({ group: 'animal' })).toEqual([
    [0, 3, 6, 9],
    [1, 4, 7, 10],
    [2, 5, 8, 11],
  ]);
  expect(await partsOf({})).toEqual([
    [0, 1, 6, 7],
    [2, 3, 8, 9],
    [4, 5, 10, 11],
  ]);
  await expect(fit(await loadDataset(table, { id: 'id', label: 'y', group: 'animal' }), { folds: 4 })).rejects.toThrow(
    'the data has 3 groups',
  );
});

test('folds that would leave one class to learn from are refused', async () => {
  await expect(fit(recording([1, 2, 3, 4], [1, 1, 0, 0]), { ...RULE, folds: 2 })).rejects.toThrow(
    'Fold 1 of 2 holds every positive frame',
  );
});

test('a test file is scored at each size, also after a resume, and is never called proved', async () => {
  const day = (n) => [
    inProject(`examples/pose/day${n}DLC_simulated.csv`),
    inProject(`examples/pose/day${n}_events.csv`),
  ];
  const args = ['fit', day(1)[0], '--labels', day(1)[1], '--test', day(2)[0], '--test-labels', day(2)[1]];
  const { stdout } = await optsynth([...args, '--language', 'rules', '--time-limit', '0', '--checkpoint', 'c'], folder);
  expect(stdout).toMatch(
    /training +bound +held out[^]*\(always true\)[^]*Held-out F1 [\d.]+ on the test data; .* This is an estimate\./,
  );
  const result = await resume(file('c'));
  const data = await loadDataset(day(2)[0], { like: result, labels: day(2)[1] });
  expect(result.heldOut.bySize.map((own) => own.score)).toEqual(
    result.bySize.map(({ program }) => score({ ...result, program }, data).score),
  );
});

test('a column that is 0 or 1 only outside a fold is still a number', async () => {
  const { heldOut } = await fit(recording([0, 1, 0, 1, 0, 7], [0, 1, 0, 1, 0, 1]), { ...RULE, folds: 3 });
  expect(heldOut.score).toBe(1);
});
