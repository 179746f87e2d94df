import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { fit, loadDataset, merge, score, verify } from '../../src/index.js';
import { bruteRules } from '../support/brute-force.js';
import { runs, tables } from '../support/cases.js';
import { optsynth, scratch } from '../support/command.js';
import { looseTable } from '../support/long-search.js';

const { folder, file } = scratch();
const COLUMNS = { id: 'clip', label: 'y' };
const outcomes = ({ checks }) => checks.map(({ claim, outcome }) => `${claim} ${outcome}`).at(-1);

let data;
let result;
beforeAll(async () => {
  data = await loadDataset(file('loose.csv', looseTable(2, 3)), COLUMNS);
  result = await fit(data, { language: 'rules', out: file('r.json') });
});

test('an honest result of each language is confirmed', async () => {
  const clips = { trajectories: [1, 5, 2, 7, 3].map((x) => [[x], [8 - x], [x % 3]]), labels: [1, 0, 0, 1, 1] };
  for (const [own, options] of [
    [data, { language: 'near' }],
    [clips, { maxPredicates: 2 }],
    [data, { maxSize: 5, timeLimit: 0 }],
  ])
    expect(await verify(await fit(own, options), own)).toMatchObject({ confirmed: true });
  expect(await optsynth('verify r.json loose.csv', folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Verified.'),
  });
});

test('other data, and an edited score, program or count, fail', async () => {
  const other = await loadDataset(file('other.csv', looseTable(2, 3, 6)), COLUMNS);
  expect(outcomes(await verify(result, other))).toBe('data refuted');
  for (const edit of [
    { score: 0.99, upperBound: 0.99 },
    { program: 'x0 >= 0 and x1 <= 0' },
    { counts: { ...result.counts, tp: 1 } },
    { size: 1 },
  ])
    expect(outcomes(await verify({ ...result, ...edit }, data))).toBe('score refuted');
});

test('a worse program that is claimed to be optimal fails, and a better one is shown', async () => {
  const program = 'x0 >= 0 and x1 <= 0';
  const { score: low, counts } = score({ ...result, program }, data);
  const bySize = [{ size: 2, program, score: low, upperBound: low }];
  file('lie.json', JSON.stringify({ ...result, program, score: low, upperBound: low, counts, bySize }));
  const { status, stdout } = await optsynth('verify lie.json loose.csv --json', folder);
  const found = JSON.parse(stdout);
  expect([status, outcomes(found)]).toEqual([1, 'bound refuted']);
  expect(score({ ...result, program: found.better.program }, data).score).toBeGreaterThanOrEqual(low);
});

test('a time limit leaves the bound unconfirmed, and says what is left', async () => {
  const found = await verify(result, data, { timeLimit: 0 });
  expect([found.confirmed, outcomes(found)]).toEqual([false, 'bound unconfirmed']);
  expect(found.checks.at(-1).detail).toMatch(/time limit came.*all programs of size 1; all programs of size 2/);
});

test('the optimum of a smaller space is refuted in a larger one just when brute force beats it', async () => {
  const holds = fc.asyncProperty(tables({ unit: 'frame', frames: 6 }), async (table) => {
    const small = await fit(table, { language: 'rules', maxConditions: 1, threads: 1 });
    const claimed = { ...small, space: { ...small.space, maxConditions: 2 } };
    const best = bruteRules(table, { maxClauses: 1, maxConditions: 2, windows: [], objective: 'f1' }).score;
    expect(outcomes(await verify(claimed, table, { threads: 1 }))).toBe(
      best > small.score ? 'bound refuted' : 'bound confirmed',
    );
  });
  await fc.assert(holds, runs(6));
});

test('under a time limit, a better program is found in a space too large to finish', async () => {
  const noise = (i, f) => Math.sin(i * (f + 3));
  const frames = Array.from({ length: 200 }, (_, i) => [i, ...Array.from({ length: 300 }, (_, f) => noise(i, f))]);
  const table = { trajectories: [frames], labels: [frames.map(([i]) => Number(i >= 60 && i < 170))] };
  const small = await fit(table, { language: 'rules', maxConditions: 1 });
  const found = await verify({ ...small, space: { ...small.space, maxConditions: 3 } }, table, { timeLimit: 60 });
  expect(score({ ...small, program: found.better.program }, table).score).toBeGreaterThan(small.score);
});

test('a shard is verified on its own share, and the merged result on all', async () => {
  const shards = [];
  for (const shard of ['1/2', '2/2']) shards.push(await fit(data, { language: 'rules', shard, threads: 1 }));
  for (const each of [...shards, merge(shards)])
    expect((await verify(each, data, { threads: 1 })).confirmed).toBe(true);
});
