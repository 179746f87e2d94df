// The fast ways to read a file must give what the general way gives: the same values, notes and errors.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Readers } from '../../src/data/parallel/readers.js';
import { loadDataset } from '../../src/index.js';
import { among, below, randoms, runs } from '../support/cases.js';
import { scratch } from '../support/command.js';
import { animalAt, deepLabCutCsv, sceneOf } from '../support/tracks.js';

const { folder } = scratch();

async function outcomeOf(files, options) {
  try {
    const { features, labels, starts, notes } = await loadDataset(files, options);
    const columns = features.map(({ column, value, values }) => [
      column,
      value,
      Buffer.from(values.slice().buffer).toString('base64'),
    ]);
    return { columns, labels: labels?.join(), starts: starts.join(), notes };
  } catch (error) {
    return { error: error.message };
  }
}

test('lines of plain numbers are read as the same cells are within quotation marks', async () => {
  const digits = (random, most) => Array.from({ length: 1 + below(random, most) }, () => below(random, 10)).join('');
  const ordinary = (random) =>
    `${among(random, ['', '-'])}${digits(random, 4)}.${digits(random, among(random, [3, 25]))}`;
  const odd = ['', '-0', '007', '.5', '5.', '-', '.', '1.2.3', '1e3', ' 4', '9007199254740993', '1.500', '-0.0', '1-2'];
  const file = join(folder, 'cells.csv');
  let read = 0;
  const holds = fc.asyncProperty(randoms, async (random) => {
    const oddness = among(random, [0, 0.03, 0.3]);
    const cell = () => (random() < oddness ? among(random, odd) : ordinary(random));
    const rows = Array.from({ length: 12 }, (_, i) => [among(random, ['1', '01', '1.0']), cell(), cell(), `${i % 2}`]);
    const delimiter = among(random, [',', ';', '\t']);
    const outcomes = [];
    for (const written of [(text) => text, (text) => `"${text}"`]) {
      const lines = [['clip', 'a', 'b', 'y'], ...rows].map((row) => row.map(written).join(delimiter));
      writeFileSync(file, lines.join('\n'));
      outcomes.push(await outcomeOf(file, { id: 'clip', label: 'y' }));
    }
    expect(outcomes[0]).toEqual(outcomes[1]);
    read += Number(!outcomes[0].error);
  });
  await fc.assert(holds, runs(150));
  expect(read).toBeGreaterThan(30);
});

describe('a study that is read by workers', () => {
  const files = [0, 1, 2].map((k) => {
    const scene = sceneOf(3500, (t) => ({
      a: animalAt(300 + 90 * Math.sin(t / (20 + k)), 200),
      b: animalAt(t === 70 ? 9e4 : 400, 300 + 50 * Math.cos(t / 9)),
    }));
    const file = join(folder, `video${k}.csv`);
    writeFileSync(file, deepLabCutCsv(scene));
    return { file, scene };
  });
  const paths = files.map(({ file }) => file);

  // Only large files are worth a worker, so these are passed off as large.
  const { start } = Readers;
  const asLarge = (file) => ({ ...file, bytes: 2 ** 24 });
  vi.spyOn(Readers, 'start').mockImplementation((found, ...rest) => start(found.map(asLarge), ...rest));

  async function expectSameOnWorkers(options) {
    const parse = vi.spyOn(Readers.prototype, 'parse');
    const alone = await outcomeOf(paths, { ...options, threads: 1 });
    expect(parse).not.toHaveBeenCalled();
    expect(await outcomeOf(paths, { ...options, threads: 2 })).toEqual(alone);
    const parsed = await Promise.all(parse.mock.results.map(({ value }) => value));
    parse.mockRestore();
    return { ...alone, byWorkers: parsed.filter(Boolean).length };
  }

  test('has the features and the notes that one thread reads', async () => {
    const { columns, byWorkers } = await expectSameOnWorkers();
    expect(columns.length).toBeGreaterThan(5);
    expect(byWorkers).toBe(3);
  });

  test('has the same formulas over points, and over features that are not wanted', async () => {
    const options = { derive: ['lead = a.nose.x - b.nose.x + a_speed'], features: ['lead', 'distance'] };
    expect((await expectSameOnWorkers(options)).columns).toHaveLength(2);
  });

  test('has the error of tracks that do not suit the features', async () => {
    const { error } = await expectSameOnWorkers({ zones: { near: { circle: ['cup', 9] } } });
    expect(error).toContain('"cup"');
  });

  test('has the error of its first damaged file', async () => {
    for (const { file, scene } of files.slice(1)) writeFileSync(file, `${deepLabCutCsv(scene)}\n3500,oops`);
    const { error, byWorkers } = await expectSameOnWorkers();
    expect(byWorkers).toBe(1);
    expect(error).toContain('video1.csv');
  });
});
