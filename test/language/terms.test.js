import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, fit, loadDataset, verify } from '../../src/index.js';
import { partsDownTo } from '../../src/terms/parts.js';
import { slide } from '../../src/terms/windows.js';
import { scoreOf } from '../support/brute-force.js';
import { among, below, OBJECTIVES, problemFor, randoms, runs } from '../support/cases.js';
import { scratch } from '../support/command.js';
import { searchHere } from '../support/worker.js';

const { file } = scratch();
const predictions = (program, data, language = 'rules') =>
  apply({ language, program }, data).map((row) => row.prediction);
const table = (header, rows) => file('t.csv', [header, ...rows].join('\n'));

test('a window in seconds follows uneven times, and a frame on its edge is inside', () => {
  const [values, seconds] = [Float64Array.of(1, 2, 4, 8, 16), Float64Array.of(0, 0.1, 0.2, 1.2, 5)];
  expect([...slide('max', values, '2s', seconds)]).toEqual([4, 4, 8, 8, 16]);
  expect([...slide('pastmin', values, '1.1s', seconds)]).toEqual([1, 1, 1, 4, 16]);
});

test('seconds mean the same at any frame rate and in any unit, and are refused without one', async () => {
  const burst = (rate) => Array.from({ length: 4 * rate }, (_, t) => [(1000 * t) / rate, Number(t === 2 * rate)]);
  const secondsTrue = async (rate, options) =>
    predictions('max(x, 1s) >= 1', await loadDataset(table('t,x', burst(rate)), options)).filter(Boolean).length;
  expect(await secondsTrue(10, { fps: 10 })).toBe(11);
  expect(await secondsTrue(50, { fps: 50 })).toBe(51);
  expect(await secondsTrue(10, { time: 't', timeUnit: 'ms' })).toBe(11);
  await expect(secondsTrue(10, { time: 't' })).rejects.toThrow(/--fps.*--time-unit/);
  const dated = table('t,x', ['2026-01-01 10:00:00,1']);
  await expect(loadDataset(dated, { time: 't', timeUnit: 's' })).rejects.toThrow(/column of plain numbers/);
});

test('NEAR weighs windows, and its result is verified', async () => {
  const rows = Array.from({ length: 40 }, (_, t) => [(t * 7) % 11, 0]);
  const label = (t) => Number(rows[Math.min(39, t + 1)][0] - rows[Math.max(0, t - 1)][0] > 0);
  const data = await loadDataset(
    table(
      'x,y',
      rows.map(([x], t) => [x, label(t)]),
    ),
    { label: 'y', fps: 1 },
  );
  const result = await fit(data, { language: 'near', windows: '2s', statistics: 'sd,change', threads: 1 });
  expect(result).toMatchObject({ score: 1, status: 'optimal', program: expect.stringContaining('change(x, 2s)') });
  expect((await verify(result, data, { threads: 1 })).confirmed).toBe(true);
});

test('a flag gets no threshold, and columns may be named like statistics', async () => {
  const data = await loadDataset(table('sd,change,mean,y', ['0,1,1,1', '1,2,1,0', '0,3,2,1', '1,0,2,0']), {
    label: 'y',
  });
  expect((await fit(data, { language: 'rules', windows: [3], threads: 1 })).program).toBe('not sd');
  expect(predictions('change >= 2 and not sd or `mean` <= 0', data)).toEqual([0, 0, 1, 0]);
  expect(predictions('sd(sd, 3) >= 0.5 and change(change, 3) >= 1', data)).toEqual([1, 0, 0, 0]);
  expect(predictions('map(mean - sd - change + 0.5)', data, 'near')).toEqual([1, 0, 0, 1]);
});

test('parts overlap by half, and are shares of each length', () => {
  expect(partsDownTo(2)).toEqual(['0% to 100%', '0% to 50%', '25% to 75%', '50% to 100%']);
  const peakAt = (length, at) => Array.from({ length }, (_, t) => [Number(t === at)]);
  const trajectories = [peakAt(4, 1), peakAt(40, 19), peakAt(40, 20), peakAt(1, 0)];
  expect(predictions('max(f0, 0% to 50%) >= 1', { trajectories })).toEqual([1, 1, 0, 1]);
  expect(() => predictions('max(f0, 75% to 25%) >= 1', { trajectories })).toThrow(/must end after it begins/);
});

test('rules over parts match a search over every pair of conditions', () => {
  const property = fc.property(randoms, (random) => {
    const series = Array.from({ length: 7 }, () =>
      Array.from({ length: among(random, [4, 8]) }, () => below(random, 4)),
    );
    const labels = series.map((_, i) => (i < 2 ? i : among(random, [0, 1, 0, 1, null])));
    const objective = among(random, OBJECTIVES);
    const terms = [
      [0, 4],
      [0, 2],
      [1, 3],
      [2, 4],
    ].flatMap(([from, to]) => {
      const parts = series.map((x) => x.slice((from * x.length) / 4, (to * x.length) / 4));
      return [parts.map((x) => Math.max(...x)), parts.map((x) => x.at(-1) - x[0])];
    });
    const conditions = terms.flatMap((term) =>
      [-9, ...term, 9].flatMap((c) => [term.map((x) => x >= c), term.map((x) => x <= c)]),
    );
    const distinct = [...new Map(conditions.map((each) => [String(each), each])).values()];
    const scores = distinct.flatMap((a) =>
      distinct.map((b) =>
        scoreOf(
          objective,
          a.map((x, i) => x && b[i]),
          labels,
        ),
      ),
    );
    const trajectories = series.map((x) => x.map((value) => [value]));
    const found = searchHere(problemFor({ trajectories, labels }, { parts: 2, statistics: 'max,change', objective }));
    expect(found.score).toBeCloseTo(Math.max(...scores), 11);
    expect(found.upperBound).toBe(found.score);
  });
  fc.assert(property, runs(60));
});

// Both features part the classes. The first does so narrowly.
const TIED = {
  featureNames: ['narrow', 'wide'],
  trajectories: [
    [0, 0],
    [4, 1],
    [4.9, 2],
    [5.1, 20],
    [6, 21],
    [10, 22],
  ].map((frame) => [frame]),
  labels: [0, 0, 0, 1, 1, 1],
};

test.each([
  { language: 'rules' },
  { language: 'rules', engine: 'plain', maxConditions: 1 },
  { language: 'near' },
  { language: 'quivr', maxPredicates: 1 },
])('with %j, a tie goes to the first program, or to the wider margin', async (options) => {
  const first = await fit(TIED, { ...options, threads: 1 });
  const widest = await fit(TIED, { ...options, ties: 'margin', threads: 2 });
  expect(first.program).toContain('narrow');
  expect(widest).toMatchObject({
    score: 1,
    size: first.size,
    status: 'optimal',
    program: expect.stringContaining('wide'),
  });
  expect((await verify(widest, TIED, { threads: 1 })).confirmed).toBe(true);
});

test('the margin is the default with parts', async () => {
  expect((await fit(TIED, { parts: 1, threads: 1 })).program).toContain('wide');
  expect((await fit(TIED, { parts: 1, ties: 'first', threads: 1 })).program).toContain('narrow');
});
