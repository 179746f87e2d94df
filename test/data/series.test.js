import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { loadDataset } from '../../src/index.js';
import { npy, scratch } from '../support/command.js';
import { featuresOf } from '../support/datasets.js';
import { xlsx } from '../support/workbook.js';

const { file } = scratch();
const contentOf = (data) => ({ features: featuresOf(data), starts: [...data.starts], labels: [...data.labels] });
const floats = (shape, ...values) => npy(shape, Float64Array.from(values), '<f8');
const CLASSES = npy(
  [2],
  Uint32Array.from('run\0rest', (letter) => letter.codePointAt(0)),
  '<U4',
);
const RUN = { positive: 'run' };

/** A run of three frames and a rest of two. */
const TWO_CHANNELS = {
  features: { f0: [1, 2, 3, 4, 5], f1: [6, 7, 8, 9, 0] },
  starts: [0, 3, 5],
  labels: [1, 1, 1, 0, 0],
};
const ONE_CHANNEL = { ...TWO_CHANNELS, features: { f0: TWO_CHANNELS.features.f0 } };
const PADDED = floats([2, 3, 2], 1, 6, 2, 7, 3, 8, 4, 9, 5, 0, NaN, NaN);
const CHANNELS_FIRST = floats([2, 2, 3], 1, 2, 3, 6, 7, 8, 4, 5, NaN, 9, 0, NaN);
const TS_HEADER = '# A comment\n@problemName p\n@CLASSLABEL true run rest\n';

test.each([
  ['padded.npy', PADDED, { labels: file('y.npy', CLASSES) }, TWO_CHANNELS],
  ['turned.npy', CHANNELS_FIRST, { labels: file('y.npy'), axes: 'trajectory,feature,frame' }, TWO_CHANNELS],
  ['flat.npy', floats([2, 3], 1, 2, 3, 4, 5, NaN), { labels: file('y.npy') }, ONE_CHANNEL],
  ['upper.npz', zipSync({ 'X.npy': PADDED, 'Y.npy': CLASSES }), {}, TWO_CHANNELS],
  ['stored.npz', zipSync({ 'y.npy': CLASSES, 'x.npy': PADDED }, { level: 0 }), {}, TWO_CHANNELS],
  ['plain.ts', `${TS_HEADER}@data\n1,?,3:6,7,8:run\n4,5:9,0:rest\n`, {}, TWO_CHANNELS],
  [
    'stamped.ts',
    `${TS_HEADER}@timeStamps true\n@data\n(0:00,1),(0:01,2),(0:02,3):run\n(0,4),(1,5):rest`,
    {},
    ONE_CHANNEL,
  ],
])('%s is read whole, without its padding', async (name, content, options, expected) => {
  expect(contentOf(await loadDataset(file(name, content), { ...RUN, ...options }))).toEqual(expected);
});

test("a row of UCR's table is a class and a series", async () => {
  const data = await loadDataset(file('ucr.tsv', '2\t1.0\t2.0\t3.0\n1\t4.0\t5.0\tNaN\n'), { positive: '2' });
  expect(contentOf(data)).toEqual(ONE_CHANNEL);
});

test('a last frame that lacks only some features is no padding', async () => {
  const data = await loadDataset(file('gap.npy', floats([1, 2, 2], 1, 2, NaN, 4)));
  expect(featuresOf(data)).toEqual({ f0: [1, 1], f1: [2, 4] });
});

/** Slow waves, with time along one of the axes. */
function waves(shape, time) {
  const indexOf = (at, axis) => Math.floor(at / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % shape[axis];
  const valueAt = (_, at) =>
    Math.sin(shape.reduce((sum, __, axis) => sum + indexOf(at, axis) * (axis === time ? 0.1 : 2 + axis), 0));
  return npy(shape, Float64Array.from({ length: shape.reduce((a, b) => a * b) }, valueAt), '<f8');
}

test.each([
  [[12, 3, 80], 2, 'trajectory,feature,frame'],
  [[12, 6, 10], 2, 'trajectory,feature,frame'],
  [[500, 3], 0, 'frame,feature'],
  [[200, 4, 2], 0, 'frame,trajectory,feature'],
])('an array of the shape %j with time along axis %i is refused until --axes is given', async (shape, time, axes) => {
  const path = file('turned.npy', waves(shape, time));
  await expect(loadDataset(path)).rejects.toThrow('Give --axes');
  expect((await loadDataset(path, { axes })).starts[1]).toBe(shape[time]);
});

test.each([[[12, 80, 3]], [[12, 6, 10]], [[200, 4, 2]], [[40, 30]]])(
  'an array of the shape %j with time along its second axis needs no --axes',
  async (shape) => {
    expect((await loadDataset(file('plain.npy', waves(shape, 1)))).starts[1]).toBe(shape[1]);
  },
);

test.each([
  ['a.npz', zipSync({ 'a.npy': PADDED, 'b.npy': PADDED }), 'has no array X; its arrays are "a", "b"'],
  ['flipped.npz', zipSync({ 'X.npy': PADDED }, { level: 0 }).with(170, 9), 'is a broken archive'],
  ['a.ts', `${TS_HEADER}@data\n1,2:3,4:run\n1,2:rest\n`, 'line 6: the series has 1 channel'],
  ['b.ts', `${TS_HEADER}@data\n1,two:run\n`, 'found "two"'],
  ['objects.npy', npy([2, 2], Uint8Array.of(0x80, 2), '|O'), /pickle/i],
])('%s is refused', async (name, content, message) => {
  await expect(loadDataset(file(name, content), RUN)).rejects.toThrow(message);
});

async function secondsBetweenRows(path) {
  const { values } = (await loadDataset(path, { time: 't' })).clock;
  return [...values].slice(1).map((time, i) => Number((time - values[i]).toFixed(4)));
}

test.each([
  [['2026-03-29T00:59Z[Europe/London]', '2026-03-29T02:00+01:00[Europe/London]'], [60]],
  [['2026-03-29 01:59:00 CET', '2026-03-29 03:00:00 CEST'], [60]],
  [['Sun Mar 29 00:59:00 GMT 2026', 'Sun Mar 29 02:00:00 BST 2026'], [60]],
  [['02:30', '02:00', '02:30', '03:00'].map((time) => `2026-10-25 ${time} Europe/Berlin`), [1800, 1800, 1800]],
])('the times %j are as far apart as they really were', async (times, seconds) => {
  const table = ['t,x', ...times.map((time, i) => `${time},${i % 2}`)].join('\n');
  expect(await secondsBetweenRows(file('zones.csv', table))).toEqual(seconds);
});

test("a worksheet's times keep their milliseconds", async () => {
  const rows = [0, 1, 3, 7].map((milliseconds) => `@${46000.5 + milliseconds / 86_400_000},${milliseconds % 2}`);
  expect(await secondsBetweenRows(file('fast.xlsx', xlsx(['t,x', ...rows].join('\n'))))).toEqual([0.001, 0.002, 0.004]);
});
