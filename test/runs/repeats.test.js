// No frame stands on both sides of a held-out score.
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { foldsOf } from '../../src/data/folds.js';
import { fit, loadDataset, summary } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { framesLabelled, range } from '../support/datasets.js';
import { animalAt, deepLabCutCsv, sleapCsv } from '../support/tracks.js';

const { file } = scratch();
const RULES = { language: 'rules', maxConditions: 1, threads: 1 };

function rowsOf(seed, length = 100) {
  const random = randomFrom(seed);
  return range(0, length).map((t) => [random().toFixed(4), Number(t % 20 < 8)]);
}

const table = (name, rows, separator = ',') =>
  file(name, [['x', 'y'], ...rows].map((row) => row.join(separator)).join('\n'));
const [A, B] = [table('a.csv', rowsOf(1)), table('b.csv', rowsOf(2))];
const load = (files) => loadDataset(files, { label: 'y' });

test('a recording that a study lists twice is one, with both intervals', async () => {
  const study = file('study.csv', 'tracks,fps,start,stop,phase\na.csv,10,0,2,early\nb.csv,10,,,\na.csv,10,6,10,late\n');
  const data = await loadDataset([], { study, label: 'y' });
  expect([data.names, framesLabelled(data, 2)]).toEqual([['a.csv', 'b.csv'], range(20, 60)]);
  const rows = summary({ language: 'rules', program: 'x >= 0' }, data);
  expect(rows.map(({ trajectory, phase, duration }) => [trajectory, phase, duration])).toEqual([
    ['a.csv', 'early', 2],
    ['a.csv', 'late', 4],
    ['b.csv', '', 10],
  ]);
});

test('a copy under another name counts once, however it was saved', async () => {
  expect((await load([A, B, table('copy.csv', rowsOf(1), ';')])).names).toEqual(['a.csv', 'b.csv']);
});

test('two outputs of one video are one recording', async () => {
  const random = randomFrom(3);
  let [x, y] = [300, 300];
  const places = range(0, 300).map(() => [(x += 12 * random() - 6), (y += 12 * random() - 6)]);
  const sceneWith = (noise) => places.map(([x, y]) => ({ '': animalAt(x + noise * random(), y + noise * random()) }));
  const outputs = [
    file('v1DLC_resnet.csv', deepLabCutCsv(sceneWith(0))),
    file('labels.000_v1.analysis.csv', sleapCsv(sceneWith(1))),
  ];
  const labels = ['one.csv', 'two.csv'].map((name) => file(name, 'start,stop,behavior\n1,2,run\n'));
  const data = await loadDataset(outputs, { labels, label: 'run', fps: 30 });
  expect(data.names).toHaveLength(1);
});

test.each([
  ['a part of it', rowsOf(1).slice(15, 95)],
  ['a copy with other labels', rowsOf(1).map(([x, y]) => [x, 1 - y])],
])('a recording and %s stay in one fold', async (_, rows) => {
  const data = await load([A, table('again.csv', rows), B, table('c.csv', rowsOf(3))]);
  const together = foldsOf(data, 'frame', 3).parts.map((part) => part.map(({ trajectory }) => trajectory).sort());
  expect(together).toContainEqual([0, 1]);
});

test.each([
  ['the same file', A],
  ['a copy', table('test.csv', rowsOf(1), '\t')],
  ['a part', table('part.csv', rowsOf(1).slice(15, 95))],
])('test data that is %s of the training data is refused', async (_, test) => {
  await expect(fit(await load([A, B]), { ...RULES, test })).rejects.toThrow('both the training and the test');
});

test('--auto reads no window over rows that are not known to be in time', async () => {
  const random = randomFrom(5);
  const sorted = range(0, 300).map((i) => [(random() + (i < 150 ? 0 : 0.3)).toFixed(3), Number(i >= 150)]);
  const path = table('samples.csv', sorted);
  const given = { ...RULES, auto: true, maxClauses: 1 };
  expect((await fit(await load(path), given)).score).toBeLessThan(0.8);
  const inTime = await fit(await loadDataset(path, { label: 'y', fps: 10 }), given);
  expect(inTime.program).toMatch(/\(x, /);
});
