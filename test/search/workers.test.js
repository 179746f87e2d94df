// How many workers a search starts, and how folds share them.
import { expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { fit } from '../../src/index.js';
import { lanesFor } from '../../src/run/fold-searches.js';
import { fillTerms, fillTermsOnCrew, roomForTerms } from '../../src/run/term-features.js';
import { Staff } from '../../src/search/staff.js';
import { sharedArray } from '../../src/data/dataset.js';

test('a further worker is started only for a task that waits, and only once it is allowed', async () => {
  const staff = new Staff(4);
  const finishers = [];
  const tasks = [1, 2, 3].map(() => staff.withWorker(() => new Promise((finish) => finishers.push(finish))));
  expect([staff.started, finishers.length]).toEqual([2, 2]);
  staff.allow(100);
  await Promise.resolve();
  expect([staff.size, staff.started, finishers.length]).toEqual([4, 3, 3]);
  finishers.forEach((finish) => finish());
  await Promise.all(tasks);
  await staff.close();
});

test('folds run side by side as far as there are threads to spare, and memory', () => {
  expect(lanesFor(5, { threads: 16, workersWanted: 2 }, Infinity)).toBe(5);
  expect(lanesFor(5, { threads: 16, workersWanted: 7 }, Infinity)).toBe(2);
  expect(lanesFor(5, { threads: 2, workersWanted: 2 }, Infinity)).toBe(1);
  expect(lanesFor(5, { threads: 16, workersWanted: 2 }, 1)).toBe(1);
});

test('folds that run side by side give the held-out scores of folds that take turns', async () => {
  const random = randomFrom(2);
  const trajectories = Array.from({ length: 9 }, () =>
    Array.from({ length: 30 }, () => [gaussian(random), gaussian(random)]),
  );
  const labels = trajectories.map((frames) => frames.map(([x, y]) => Number(x + y + gaussian(random) > 0)));
  const [one, many] = await Promise.all(
    [1, 6].map((threads) => fit({ trajectories, labels }, { language: 'rules', folds: 3, threads })),
  );
  expect(many.heldOut).toEqual(one.heldOut);
  expect(many.stats.mainThreadSeconds).toBeGreaterThan(0);
  expect(many.stats.cpuSeconds).toBeGreaterThan(many.stats.mainThreadSeconds);
});

test('a crew computes the terms that this thread does', async () => {
  const random = randomFrom(1);
  const values = sharedArray(Float64Array, 1e6);
  for (let frame = 0; frame < values.length; frame++) values[frame] = random();
  const data = { features: [{ column: 'x', values }], starts: Int32Array.of(0, 1000, values.length) };
  const names = ['mean', 'sd', 'max', 'min', 'change'].flatMap((statistic) =>
    [3, 5].map((extent) => ({ column: 'x', statistic, extent })),
  );
  const [here, there] = [0, 1].map(() => roomForTerms(data, names));
  fillTerms({ data, terms: here });
  await fillTermsOnCrew(data, there, 2);
  expect(
    here.every((term, i) => term.values[7] !== 0 && term.values.every((x, frame) => x === there[i].values[frame])),
  ).toBe(true);
});
