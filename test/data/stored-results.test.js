import { expect, test } from 'vitest';
import { loadDataset, readResult, score, summary, verify } from '../../src/index.js';
import { inProject, scratch } from '../support/command.js';
import { framesLabelled, range } from '../support/datasets.js';
import { writeMisreadRecording } from '../support/misread.js';
import { animalAt, deepLabCutCsv, sceneOf } from '../support/tracks.js';

const { file } = scratch();
writeMisreadRecording(file);
const load = (options) => loadDataset(file('vid1DLC_net.csv'), { labels: file('events.csv'), ...options });
const sampleOf = (reader) => readResult(inProject(`test/samples/result-1-reader-${reader}.json`));

test.each([1, 2])('a result of the readers of version %i reads points and bouts rightly', async (reader) => {
  const stored = await load({ like: await sampleOf(reader) });
  expect([framesLabelled(stored), stored.filled]).toEqual([range(32, 62), 9]);
});

test('a stored result is confirmed just if its data was read as it is now', async () => {
  const [misread, sound] = await Promise.all([1, 2].map(sampleOf));
  const data = await load({ like: sound });
  expect([score(sound, data).counts, (await verify(sound, data)).confirmed]).toEqual([sound.counts, true]);
  expect((await verify(misread, await load({ like: misread }))).confirmed).toBe(false);
});

test("a stored result knows its frame rate and its animals' length", async () => {
  const result = await readResult(inProject('test/samples/result-1-measured.json'));
  const larger = sceneOf(50, (t) => ({ '': { ...animalAt(100 + t, 200), nose: [160 + t, 200], object: [700, 300] } }));
  const path = file('larger.csv', deepLabCutCsv(larger));
  const summaryWith = async (options) => summary(result, await loadDataset(path, { like: result, ...options }));
  await expect(summaryWith({})).rejects.toThrow('--fps');
  await expect(summaryWith({ fps: 30 })).rejects.toThrow('--scale 0.5');
});
