// Time that was not recorded is unknown.
import { describe, expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { bouts, loadDataset, summary } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { featuresOf, range } from '../support/datasets.js';
import { xlsx } from '../support/workbook.js';

const { file } = scratch();
const rule = (program) => ({ language: 'rules', program });
const HIGH = rule('x >= 1');
const stamp = (second) => new Date(Date.UTC(2026, 9, 25) + 1000 * second).toISOString().slice(0, 19);
const tableOf = (times, valueAt = () => 2) => ['t,x', ...times.map((time, i) => `${time},${valueAt(i)}`)].join('\n');
const load = (times, valueAt, options) =>
  loadDataset(file('log.csv', tableOf(times, valueAt)), { time: 't', ...options });
const sumsOf = (steps) => steps.reduce((sums, step) => [...sums, sums.at(-1) + step], [0]);

describe('a logger that was off for two hours', () => {
  const SECONDS = [...range(0, 60), ...range(7260, 7320)];

  test.each([
    ['dates', SECONDS.map(stamp), {}],
    ['seconds', SECONDS, { timeUnit: 's' }],
  ])('has a bout on each side, with times in %s', async (_, times, options) => {
    const data = await load(times, undefined, options);
    expect(bouts(HIGH, data, { maxGap: 10 }).map(({ duration }) => duration)).toEqual([60, 60]);
    expect(summary(HIGH, data)).toMatchObject([{ bouts: 2, duration: 120, mean_duration: 60, unknown: 7200 }]);
  });

  test('has that time as unknown in each bin', async () => {
    const rows = summary(HIGH, await load(SECONDS.map(stamp)), { bin: '3600s' });
    expect(rows.map(({ duration, unknown }) => [duration, unknown])).toEqual([
      [60, 3540],
      [0, 3600],
      [60, 60],
    ]);
  });

  test.each(['max(x, 9) >= 1', 'max(x, 5s) >= 1', 'mean(x, 9) >= 0.1'])('%s reads nothing across it', async (text) => {
    const data = await load(SECONDS.map(stamp), (i) => (i < 60 ? 2 : 0));
    expect(summary(rule(text), data)).toMatchObject([{ bouts: 1, duration: 60 }]);
  });

  test('has no rate of change across it', async () => {
    const data = await load(SECONDS.map(stamp), (i) => (i < 60 ? 0 : 7200), { derive: ['rise = rate(x)'] });
    expect(Math.max(...featuresOf(data).rise)).toBe(0);
  });

  test('is bridged under a higher --max-fill', async () => {
    const data = await load(SECONDS.map(stamp), undefined, { maxFill: '8000s' });
    expect(summary(HIGH, data)).toMatchObject([{ bouts: 1, unknown: 0 }]);
  });
});

test.each(
  Object.entries({
    'by chance': (random) => range(0, 300).map(() => 1 + Math.round(-30 * Math.log(random()))),
    'slowly at rest': () => range(0, 400).map((i) => (i >= 200 && i < 210 ? 600 : 5)),
    'in bursts': () => range(0, 300).map((i) => (i % 10 === 9 ? 60 : 1)),
  }),
)('a log that samples %s has no pause', async (_, stepsOf) => {
  const data = await load(sumsOf(stepsOf(randomFrom(1))).map(stamp));
  expect(summary(HIGH, data)).toMatchObject([{ bouts: 1, unknown: 0 }]);
});

test('an irregular log has a pause where it stops for a day', async () => {
  const random = randomFrom(2);
  const steps = range(0, 200).map((i) => (i === 100 ? 86_400 : 10 + Math.round(100 * random())));
  expect(summary(HIGH, await load(sumsOf(steps).map(stamp)))).toMatchObject([{ bouts: 2 }]);
});

describe('rows that are out of order', () => {
  const minutes = (from, to, second = 0) => range(from, to).map((minute) => stamp(60 * minute + second));

  test.each([0, 17])('are refused if the clock was set back, by an hour less %i s', async (second) => {
    await expect(load([...minutes(90, 180), ...minutes(120, 200, second)])).rejects.toThrow(
      /line 92.*the clock goes back.*zone/,
    );
  });

  test.each([
    ['the newest first', minutes(0, 60).toReversed()],
    ['two files joined in the wrong order', [...minutes(30, 60), ...minutes(0, 30)]],
    ['one row late', [...minutes(0, 20), ...minutes(21, 60), ...minutes(20, 21)]],
  ])('are sorted if they are %s', async (_, times) => {
    const data = await load(times, (i) => minutes(0, 60).indexOf(times[i]));
    expect(featuresOf(data).x).toEqual(range(0, 60));
  });

  test("are refused if they are several animals' at the same times", async () => {
    const rows = range(0, 40).map((i) => [i >> 1, ['ann', 'bob'][i % 2], (i * i) % 7]);
    const path = file('two.csv', ['t,who,x', ...rows].join('\n'));
    await expect(loadDataset(path, { time: 't' })).rejects.toThrow(/"who".*--id/);
  });
});

test.each([
  ['a date', '@', 46_000 * 86_400],
  ['an elapsed time past 24 hours', '+', 86_398],
])('a workbook has %s to the millisecond', async (_, style, first) => {
  const cells = range(0, 100).map((i) => `${style}${(first + 0.04 * i) / 86_400}`);
  const { clock } = await loadDataset(file('log.xlsx', xlsx(tableOf(cells))), { time: 't' });
  const milliseconds = Array.from(clock.values, (time) => Math.round(1000 * (time - clock.values[0])));
  expect(milliseconds).toEqual(range(0, 100).map((i) => 40 * i));
});
