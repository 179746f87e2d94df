import { beforeAll, expect, test } from 'vitest';
import { fit, loadDataset, score, verify } from '../../src/index.js';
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
  expect(found.checks.at(-1).detail).toContain('size 2 is proved only up to');
});
