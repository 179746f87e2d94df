import { expect, test } from 'vitest';
import { loadDataset, readResult, verify } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';
import { readJson } from '../support/long-search.js';
import { writeMisreadRecording } from '../support/misread.js';

const { folder, file } = scratch();
const DATA = writeMisreadRecording(file).split(' ');
const sampleOf = (reader) => inProject(`test/samples/result-1-reader-${reader}.json`);

test.each([1, 2])('a result of version %i of the readers scores and verifies as it did', async (reader) => {
  const [scored, verified] = await Promise.all(
    ['score', 'verify'].map((command) => optsynth([command, sampleOf(reader), ...DATA, '--json'], folder)),
  );
  expect(JSON.parse(scored.stdout).counts).toEqual(readJson(sampleOf(reader)).counts);
  expect(JSON.parse(verified.stdout).confirmed).toBe(true);
  for (const { stderr } of [scored, verified]) expect(stderr.includes('Fitting again')).toBe(reader === 1);
});

test('the library verifies an older result on data that it has read afresh', async () => {
  const [older, newer] = await Promise.all([1, 2].map((reader) => readResult(sampleOf(reader))));
  expect(older.data.fingerprint).not.toBe(newer.data.fingerprint);
  const data = await loadDataset(file('vid1DLC_net.csv'), { labels: file('events.csv'), label: 'run' });
  expect((await verify(older, data)).confirmed).toBe(true);
});

test('a result of later readers is refused', async () => {
  const result = readJson(sampleOf(2));
  const like = { ...result, columns: { ...result.columns, reader: 3 } };
  await expect(loadDataset(file('vid1DLC_net.csv'), { like })).rejects.toThrow('Update Optsynth');
});
