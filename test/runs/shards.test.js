import { expect, test } from 'vitest';
import { fit, loadDataset, merge, readResult } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';
import { answerOf, expectSound, looseTable } from '../support/long-search.js';

const { folder, file } = scratch();
const frames = () => loadDataset(file('loose.csv', looseTable(4)), { id: 'clip', label: 'y' });
const vessels = () =>
  loadDataset(inProject('examples/vessels.csv'), { id: 'vessel', time: 'minute', label: 'smuggler' });

async function shardsOf(data, options, count) {
  const shards = [];
  for (let k = 1; k <= count; k++) shards.push(await fit(data, { ...options, threads: 1, shard: `${k}/${count}` }));
  return shards;
}

test.each([
  ['NEAR', frames, { maxSize: 5 }, 3],
  ['Quivr, trading', vessels, { shardDir: file('quivr') }, 4],
  ['rules, trading', frames, { language: 'rules', maxConditions: 3, shardDir: file('rules') }, 3],
  ['a single sketch', frames, { sketch: 'x0 >= ?? and x1 <= ??' }, 2],
])('%s: merged shards give the answer of one run', async (_, load, options, count) => {
  const data = await load();
  const whole = await fit(data, { ...options, shardDir: undefined });
  const shards = await shardsOf(data, options, count);
  expect(answerOf(merge(shards.toReversed()))).toEqual(answerOf(whole));
  const partial = merge(shards.slice(1));
  expect(partial).toMatchObject({ status: 'interrupted', merged: { missing: [1] } });
  expectSound([partial], whole.score);
});

test('merge names shards that are missing or open, and refuses those of another search', async () => {
  const data = await frames();
  await fit(data, { shard: '1/3', out: file('1.json') });
  await fit(data, { shard: '2/3', out: file('2.json'), timeLimit: 0 });
  await fit(data, { shard: '3/3', out: file('3.json'), maxSize: 5, timeLimit: 0 });
  const { stdout, stderr } = await optsynth('merge 1.json 2.json', folder);
  expect(stderr).toBe('Missing: shard 3 of 3.\nNot closed: shard 2 of 3.\n');
  expect(stdout).not.toContain('Proved optimal');
  expect(await optsynth('merge 1.json 2.json 3.json', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('different limits'),
  });
  expect((await optsynth('merge 1.json 1.json', folder)).stderr).toContain('are both shard 1');
});

test('a stored shard of format 1 merges with one that is made now', async () => {
  const stored = await readResult(inProject('test/samples/result-1-shard.json'));
  const data = await vessels();
  const merged = merge([stored, await fit(data, { shard: '2/2' })]);
  expect(answerOf(merged)).toEqual(answerOf(await fit(data)));
});

test('merge refuses shards that were dealt in different ways', async () => {
  const data = await vessels();
  const [first, second] = [await fit(data, { shard: '1/2' }), await fit(data, { shard: '2/2' })];
  expect(first.shard.dealing).toBe(1);
  const later = { ...second, shard: { ...second.shard, dealing: 2 } };
  expect(() => merge([first, later])).toThrow(/different ways of dealing out the work/);
});
