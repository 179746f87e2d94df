// The benchmark. It writes docs/benchmarks.md with its plots, docs/whole-studies.md and docs/held-out.md. `--quick` runs a
// little and prints it. `--only a,b` measures some parts again, and keeps the others from the last run in this checkout.
import assert from 'node:assert';
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { SHARED } from './data.js';
import { writeHeldOut } from './held-out-page.js';
import { timeKernels } from './kernels.js';
import { runReading, runSaving, runShards } from './long-runs.js';
import { runPool } from './pool.js';
import { searchSketch } from './sketches.js';
import { runStudies, writeStudies } from './studies.js';
import { GROWTH, OBJECTIVE_TASKS, OBJECTIVES, RULES, SAVING, SHARDED, TASKS, Z3_SIZES } from './tasks.js';
import { reportOf, writeReport } from './report.js';

const { quick, only } = parseArgs({ options: { quick: { type: 'boolean' }, only: { type: 'string' } } }).values;
if (!existsSync(`${SHARED}/known-answers.json`)) {
  console.error('The benchmark needs the public data sets and their known answers in ../shared.');
  process.exit(2);
}
const { answers } = JSON.parse(readFileSync(`${SHARED}/known-answers.json`, 'utf8'));
const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const FIXED_TIMES = quick ? [1, 3] : [1, 10, 30];
const Z3_SECONDS = quick ? 2 : 60;
const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

async function script(file, args, timeout = 0) {
  const { stdout } = await promisify(execFile)(process.execPath, [here(file), ...args], { maxBuffer: 1e9, timeout });
  return JSON.parse(stdout);
}

const contend = ({ set, options }, more, kernels) =>
  script('contender.js', [
    JSON.stringify({ set, options: { timeLimit: 600, threads: 2, ...options, ...more }, kernels }),
  ]);

async function runTask(task) {
  console.error(task.title);
  // The contenders take turns, so that a slow spell of the machine falls on all of them.
  const runs = { two: [], one: [], scalar: [] };
  for (let round = 0; round < (quick ? 1 : task.long ? 3 : 5); round++) {
    runs.two.push(await contend(task));
    runs.one.push(await contend(task, { threads: 1 }));
    if (!task.noTwin && round < (task.long ? 1 : 3)) runs.scalar.push(await contend(task, {}, 'scalar'));
  }
  const result = { ...task, two: median(runs.two), one: median(runs.one), scalar: median(runs.scalar) };
  if (task.ratio) {
    const timeLimit = Math.max(FIXED_TIMES.at(-1), (quick ? 30 : task.ratio) * result.two.seconds);
    result.plain = await contend(task, { engine: 'plain', timeLimit });
    result.breadthFirst = await contend(task, {
      engine: 'plain',
      order: 'breadth-first',
      timeLimit: FIXED_TIMES.at(-1),
    });
  }
  const optimum = answers.find(({ name }) => name === task.known)?.score ?? result.two.score;
  assert(optimum >= (task.atLeast ?? 0), `${task.title}: the score ${optimum} is too low`);
  for (const run of [...Object.values(runs).flat(), result.plain, result.breadthFirst].filter(Boolean)) {
    for (const { score, upperBound } of run.trace) {
      assert(
        score <= optimum + 1e-6 && upperBound >= optimum - 1e-6,
        `${task.title}: ${optimum} is not in [${score}, ${upperBound}]`,
      );
    }
  }
  return result;
}

async function runZ3(name) {
  const points = [];
  for (const count of Z3_SIZES[name]) {
    console.error(`Z3, ${name}, ${count} trajectories`);
    const z3 = await script('z3.js', [name, count, Z3_SECONDS], 1000 * (Z3_SECONDS + 15)).catch((error) => {
      if (error.killed) return { proved: false };
      if (error.stderr.includes('(OOM)')) return { proved: false, outOfMemory: true };
      throw error;
    });
    const ours = median(await searchSketch(name, count, 1, 9));
    assert(
      ours.status === 'optimal' && (!z3.proved || z3.score === ours.score),
      `Z3 finds ${z3.score}, and we find ${ours.score}`,
    );
    points.push({ count, z3, ours });
    if (!z3.proved) break;
  }
  return { name, points };
}

async function runGrowth({ title, set, count, length, options }) {
  console.error(`Growth: ${title}`);
  const runs = [];
  for (const shape of [
    [count, length],
    [10 * count, length],
    [count, 10 * length],
  ]) {
    runs.push({ shape, ...(await contend({ set: [set, ...shape], options }, { timeLimit: 120 })) });
  }
  return { title, runs };
}

async function runThreads() {
  console.error('Threads');
  const [heavy, large] = TASKS.filter(({ long }) => long);
  const sketch = { count: 2000 };
  for (const threads of [1, 2]) sketch[threads] = median(await searchSketch('fold', sketch.count, threads, 3));
  return {
    sketch,
    apart: { title: heavy.title, runs: await Promise.all([1, 2].map(() => contend(heavy, { threads: 1 }))) },
    eight: { title: large.title, ...(await contend(large, { threads: 8 })) },
  };
}

async function runObjective(objective) {
  console.error(`Objective ${objective}`);
  return { objective, runs: await each(OBJECTIVE_TASKS, (task) => contend(task, { objective })) };
}

async function each(items, run) {
  const found = [];
  for (const item of items) found.push(await run(item));
  return found;
}

const chosen = (tasks) => tasks.filter((task) => task.quick || !quick);
const PARTS = {
  kernels: timeKernels,
  pool: runPool,
  z3: () => each(Object.keys(Z3_SIZES), runZ3),
  tasks: () => each(chosen(TASKS), runTask),
  rules: () => each(chosen(RULES), runTask),
  ...(!quick && {
    growth: () => each(GROWTH, runGrowth),
    threads: runThreads,
    objectives: () => each(OBJECTIVES, runObjective),
    shards: () => each(SHARDED, (task) => runShards(task, contend)),
    saving: () => each(SAVING, (task) => runSaving(task, contend)),
    reading: () => runReading(async (file) => median(await each([1, 2, 3], () => script('reading.js', [file])))),
    studies: runStudies,
    heldOut: async () => (await import('./held-out.js')).runHeldOut(),
    manyTerms: async () => (await import('./held-out.js')).runManyTerms(),
  }),
};
const parts = only?.split(',') ?? Object.keys(PARTS);
assert(
  parts.every((part) => part in PARTS),
  `--only takes any of ${Object.keys(PARTS)}`,
);

const saved = here('results.json');
const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
const earlier = only && !quick && existsSync(saved) ? JSON.parse(readFileSync(saved, 'utf8')) : {};
const results = { ...earlier, machine, fixedTimes: FIXED_TIMES, z3Seconds: Z3_SECONDS };
for (const part of parts) {
  results[part] = await PARTS[part]();
  if (!quick) writeFileSync(saved, JSON.stringify(results));
}

if (results.studies) writeStudies(results);
if (results.heldOut && results.manyTerms) writeHeldOut(results);
if (!quick && Object.keys(PARTS).every((part) => results[part])) writeReport(results);
else console.log(reportOf(results));
