import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { fit, loadDataset, resume } from '../../src/index.js';
import { coresAllowed, memoryAllowed } from '../../src/base/cgroups.js';
import { runs } from '../support/cases.js';
import { COMMAND, optsynth, scratch, start, WATCHED } from '../support/command.js';
import { answerOf, ENDLESS, expectSound, LAYOUT, looseTable, readJson, readLog } from '../support/long-search.js';

const { folder, file } = scratch();
const run = (args, env) => optsynth(args, folder, env);
const limited = (limit, args) =>
  start('bash', ['-c', `ulimit ${limit} && exec "$@"`, 'bash', process.execPath, COMMAND, ...args.split(' ')], folder);
const linux = test.runIf(process.platform === 'linux');
const RULES = { language: 'rules', maxConditions: 4 };
const SEARCH = `${LAYOUT} --language rules --max-conditions 4`;

let data;
let whole;
beforeAll(async () => {
  data = await loadDataset(file('loose.csv', looseTable()), { id: 'clip', label: 'y' });
  whole = await fit(data, RULES);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 0],
])('%s prints the best program and writes the files', async (signal, status) => {
  const running = run(`fit ${ENDLESS} --out ${signal}.json --checkpoint ${signal}.checkpoint`);
  await vi.waitUntil(() => existsSync(file(`${signal}.checkpoint`)), 60_000);
  running.child.kill(signal);
  const ended = await running;
  const result = readJson(file(`${signal}.json`));
  expect([ended.status, result.status]).toEqual([status, 'interrupted']);
  expect(ended.stdout).toContain(result.program);
  expect(ended.stderr).toContain(`optsynth resume ${signal}.checkpoint`);
});

linux('two searches run at once in the library, and leave no thread or handler behind', async () => {
  const traces = () => [
    readdirSync('/proc/self/task').length,
    process.listenerCount('SIGINT'),
    process.listenerCount('SIGTERM'),
  ];
  const before = traces();
  const stopper = new AbortController();
  const checkpoint = file('library.checkpoint');
  const [stopped, other] = await Promise.all([
    fit(data, {
      ...RULES,
      checkpoint,
      signal: stopper.signal,
      onProgress: ({ nodes }) => nodes > 9 && stopper.abort(),
    }),
    fit(data, RULES),
  ]);
  expect(stopped.status).toBe('interrupted');
  for (const result of [other, await resume(checkpoint)]) expect(answerOf(result)).toEqual(answerOf(whole));
  await vi.waitFor(() => expect(traces()).toEqual(before));
});

linux('when a write fails, the last good file stays and the result is still printed', async () => {
  await run(`fit ${ENDLESS} --checkpoint full.checkpoint --time-limit 0`);
  const before = readFileSync(file('full.checkpoint'));
  const { status, stdout, stderr } = await limited('-f 0', 'resume full.checkpoint --time-limit 0.3 --out /dev/full');
  expect([status, stdout]).toEqual([1, expect.stringContaining('Best program')]);
  expect(stderr).toMatch(/The last good checkpoint stays[^]*the disk is full/);
  expect(readFileSync(file('full.checkpoint'))).toEqual(before);
});

test('a checkpoint that cannot be written is refused before the search', async () => {
  expect(await run(`fit ${ENDLESS} --checkpoint no/such`)).toMatchObject({ status: 2, stdout: '' });
});

/** F1, from a module that ends the worker that calls it whenever `condition` holds. */
const deadly = (name, condition) =>
  file(
    name,
    `import { isMainThread, threadId } from 'node:worker_threads';
    let calls = 0;
    export default { name: 'deadly', score({ tp, fp, fn }) {
      if (!isMainThread && ${condition}) process.exit(7);
      return (2 * tp) / (2 * tp + fp + fn);
    } };`,
  );

test.each(Array.from({ length: runs(1).numRuns }, (_, i) => 1000 + 3777 * i))(
  'workers that die after %d bounds have their batches run again',
  async (calls) => {
    deadly('some.mjs', `threadId <= 3 && ++calls > ${calls}`);
    const { stdout, stderr } = await run(`fit ${SEARCH} --objective ./some.mjs --threads 2 --json --log some.jsonl`);
    expect(stderr).toContain('Its batch is run again');
    expect(answerOf(JSON.parse(stdout))).toEqual(answerOf(whole));
    expectSound(readLog(file('some.jsonl')), whole.score);
  },
);

test('repeated deaths end the run with the cause, a true bound and a checkpoint', async () => {
  deadly('all.mjs', 'process.env.DIE && ++calls > 50');
  const { status, stdout, stderr } = await run(`fit ${SEARCH} --objective ./all.mjs --json`, { DIE: '1' });
  const result = JSON.parse(stdout);
  expect([status, result.status, result.fault]).toEqual([1, 'interrupted', expect.stringContaining('code: 7')]);
  expectSound([result], whole.score);
  const resumed = await run(`${/resume \S+/.exec(stderr)[0]} --objective ./all.mjs --json`);
  expect(answerOf(JSON.parse(resumed.stdout))).toEqual(answerOf(whole));
});

test.each([200, 170, 240].slice(0, runs(1).numRuns))(
  'a frontier that wants far more than %d MB stays within it, and the proof is the same',
  async (megabytes) => {
    const { stdout, stderr } = await run(
      `fit ${SEARCH} --order breadth-first --memory-limit ${megabytes}M --log m.jsonl --json`,
      WATCHED,
    );
    expect(answerOf(JSON.parse(stdout))).toEqual(answerOf(whole));
    expect(Number(/Peak: (\d+)/.exec(stderr)[1])).toBeLessThan(1.2 * megabytes);
    expectSound(readLog(file('m.jsonl')), whole.score);
  },
);

test('a search that cannot fit is refused with the size that it needs', async () => {
  const { status, stderr } = await run(`fit ${SEARCH} --memory-limit 60M`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/needs about \d+ MB of memory, and the limit is 60 MB/)]);
});

linux('under ulimit -v, it says why it cannot run, and the way that it names works', async () => {
  const { status, stderr } = await limited('-v 4000000', `fit ${LAYOUT} --max-size 3`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/address space[^]*--engine plain/)]);
  expect((await limited('-v 4000000', `fit ${LAYOUT} --max-size 3 --engine plain`)).stdout).toContain('Proved optimal');
});

test("the default memory limit is the least of the cgroup's and those above it", () => {
  const limitIn = (files) => memoryAllowed((name) => files[name] ?? '');
  const root = '/sys/fs/cgroup';
  expect(
    limitIn({
      '/proc/self/cgroup': '0::/job/task\n',
      [`${root}/job/task/memory.max`]: 'max\n',
      [`${root}/job/memory.max`]: '4096\n',
    }),
  ).toBe(4096);
  expect(
    limitIn({ '/proc/self/cgroup': '3:cpu:/a\n2:memory:/b\n', [`${root}/memory/b/memory.limit_in_bytes`]: '512\n' }),
  ).toBe(512);
  expect(limitIn({})).toBe(Infinity);
});

test('the cores that are allowed are the least quota of the cgroup and those above it', () => {
  const coresIn = (files) => coresAllowed((name) => files[name] ?? '');
  const root = '/sys/fs/cgroup';
  const ofVersion2 = { '/proc/self/cgroup': '0::/job/task\n', [`${root}/job/task/cpu.max`]: 'max 100000\n' };
  expect(coresIn(ofVersion2)).toBe(Infinity);
  expect(coresIn({ ...ofVersion2, [`${root}/job/cpu.max`]: '250000 100000\n' })).toBe(2.5);
  const ofVersion1 = { '/proc/self/cgroup': '3:cpu,cpuacct:/a\n', [`${root}/cpu/a/cpu.cfs_period_us`]: '100000\n' };
  expect(coresIn({ ...ofVersion1, [`${root}/cpu/a/cpu.cfs_quota_us`]: '-1\n' })).toBe(Infinity);
  expect(coresIn({ ...ofVersion1, [`${root}/cpu/a/cpu.cfs_quota_us`]: '400000\n' })).toBe(4);
});
