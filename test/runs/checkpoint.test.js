import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { loadDataset } from '../../src/index.js';
import { migratedNodes } from '../../src/run/checkpoint/migrate.js';
import { planFit } from '../../src/run/plan.js';
import { decode, encode } from '../../src/search/messages.js';
import { runs } from '../support/cases.js';
import { inProject, optsynth, scratch, WATCHED } from '../support/command.js';
import { answerOf, expectSound, looseTable, readJson, readLog, SEARCH } from '../support/long-search.js';
import { writeMisreadRecording } from '../support/misread.js';

const { folder, file } = scratch();
const run = (args, env) => optsynth(args, folder, env);
const json = async (args) => JSON.parse((await run(`${args} --json`)).stdout);
file('loose.csv', looseTable());

let whole;
beforeAll(async () => {
  whole = await json(`fit ${SEARCH} --threads 2`);
  expect(whole.status).toBe('optimal');
  await run(`fit ${SEARCH} --time-limit 0 --checkpoint start.checkpoint`);
});

const random = randomFrom(Number(process.env.SEED ?? 1));
const KILLS = Array.from({ length: runs(5).numRuns }, (_, i) => ({
  // A save is two writes or more, and the one at the end always comes.
  write: i % 5 < 2 ? 1 + Math.floor((i % 5 === 0 ? 2 : 16) * random()) : undefined,
  share: 0.8 * random(),
  threads: 1 + Math.floor(3 * random()),
}));

test.each(KILLS)('SIGKILL, then a resume to the same answer: %j', async ({ write, share, threads }) => {
  rmSync(file('k.checkpoint'), { force: true });
  const files = '--checkpoint k.checkpoint --checkpoint-every 0 --log k.jsonl --out k.json --threads 1';
  const killed = run(`fit ${SEARCH} ${files}`, write && { ...WATCHED, KILL_AT_WRITE: write });
  if (!write) {
    await vi.waitUntil(() => existsSync(file('k.checkpoint')), { timeout: 60_000, interval: 5 });
    await sleep(1000 * share * whole.stats.seconds);
    killed.child.kill('SIGKILL');
  }
  const { status } = await killed;
  if (write <= 2) expect(status).toBe('SIGKILL');
  expectSound(readLog(file('k.jsonl')), whole.score);
  expect((await run(`resume k.checkpoint --threads ${threads} --log k.jsonl`)).status).toBe(0);
  expect(answerOf(readJson(file('k.json')))).toEqual(answerOf(whole));
  expectSound(readLog(file('k.jsonl')), whole.score);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a search that is stopped again and again, first under an epsilon, ends with the same answer', async () => {
  const results = [await json(`fit ${SEARCH} --checkpoint s.checkpoint --epsilon 0.1 --time-limit 0.5`)];
  results.push(await json('resume s.checkpoint --epsilon 0 --time-limit 0.4 --threads 3'));
  results.push(await json('resume s.checkpoint --threads 1'));
  expectSound(results, whole.score);
  expect(answerOf(results.at(-1))).toEqual(answerOf(whole));
});

test('a snapshot holds the nodes that are with the workers', async () => {
  const data = await loadDataset(file('loose.csv'), { id: 'clip', label: 'y' });
  const [{ state }, { state: restored }] = await Promise.all([planFit(data, {}), planFit(data, {})]);
  const nodes = Array.from({ length: state.frontier.length }, () => state.frontier.pop());
  state.out.add(nodes);
  const { snapshot, sections } = state.snapshot();
  restored.restore(snapshot, (view) => view.set(sections.shift()));
  expect([nodes.length > 0, restored.openNodes]).toEqual([true, nodes.length]);
});

function newer(bytes) {
  bytes.writeUInt32LE(99, 60);
  createHash('sha256').update(bytes.subarray(60)).digest().copy(bytes, 28);
  return bytes;
}

test.concurrent.each([
  ['is cut short', (bytes) => bytes.subarray(0, -20)],
  ['is corrupt', (bytes) => bytes.map((byte, i) => (i === 200 ? byte ^ 1 : byte))],
  ['has the newer format 99', newer],
  ['is not a checkpoint', () => Buffer.from(looseTable(1))],
])('a file that %s is refused and left alone', async (message, spoil) => {
  const bytes = spoil(readFileSync(file('start.checkpoint')));
  const spoilt = file(message.replaceAll(' ', '-'), bytes);
  const { status, stderr } = await run(['resume', spoilt, '--out', 'never.json']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect([readFileSync(spoilt), existsSync(file('never.json'))]).toEqual([bytes, false]);
});

test('changed data is refused, and fit keeps a checkpoint unless told otherwise', async () => {
  const before = readFileSync(file('start.checkpoint'));
  file('other.csv', looseTable(20, 6, 6));
  expect((await run('resume start.checkpoint other.csv')).stderr).toContain('The data has changed');
  expect((await run(`fit ${SEARCH} --checkpoint start.checkpoint`)).stderr).toContain('--overwrite');
  expect(readFileSync(file('start.checkpoint'))).toEqual(before);
  const old = file('old.checkpoint', before);
  await run(`fit ${SEARCH} --checkpoint old.checkpoint --overwrite --time-limit 0`);
  expect(readFileSync(old)).not.toEqual(before);
});

// The one named "families" was saved by release 25c6689, amid the families of a size of rules.
test.each(Object.entries(readJson(inProject('test/samples/checkpoint-optima.json'))))(
  'the stored checkpoint %s has a true bound, and goes on to the optimum',
  async (name, { data, score, size }) => {
    const sample = inProject(`test/samples/checkpoint-${name}`);
    copyFileSync(sample, file('sample'));
    const resume = async (...more) =>
      JSON.parse((await run(['resume', 'sample', inProject(`examples/${data}`), '--json', ...more])).stdout);
    const stopped = await resume('--time-limit', '0');
    expect(stopped.status).toBe('time-limit');
    expectSound([stopped], score);
    expect(await resume()).toMatchObject({ status: 'optimal', score, size });
    expect(existsSync(file('sample.before'))).toBe(false);
  },
);

test('migration keeps the nodes that name programs, and reopens what a bound had begun', () => {
  const node = (size, bound, record) => ({ size, bound, record: encode(record) });
  const lastPass = { path: [], pass: { family: [7], cutOff: null, share: 0.5 } };
  const migrated = migratedNodes([
    node(1, 0.7, { path: [2], from: 3 }),
    node(1, 0.6, { path: [1, 4], box: [0, 5] }),
    node(1, 0.8, { path: [1, 4], box: [6, 9] }),
    node(2, 0.9, lastPass),
    node(3, 0.85, lastPass),
    node(3, 1, { path: [], pass: { family: [8], cutOff: 0.85, share: 0.5 } }),
  ]);
  expect(migrated.map(({ size, bound, record }) => [size, bound, decode(record)])).toEqual([
    [1, 0.7, { path: [2], from: 3 }],
    [2, 0.9, { path: [], family: [7], share: 0.5 }],
    [1, 0.8, { path: [1, 4] }],
    [3, 1, { path: [] }],
  ]);
});

test('a checkpoint whose data now reads differently keeps its best program, and starts again', async () => {
  const [tracks, ...labels] = writeMisreadRecording(file).split(' ');
  const stored = readFileSync(inProject('test/samples/checkpoint-1-misread'));
  file('misread', stored);
  const { stdout, stderr } = await run(['resume', 'misread', tracks, ...labels, '--time-limit', '0', '--json']);
  expect(stderr).toContain('Its best program is kept, and the search starts again');
  expect(JSON.parse(stdout)).toMatchObject({ program: 'speed >= 3', status: 'time-limit', upperBound: 1 });
  expect(readFileSync(file('misread.before'))).toEqual(stored);
  expect(await json('resume misread')).toMatchObject({ status: 'optimal', score: 1 });
});
