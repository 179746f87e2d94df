// The benchmark. It writes docs/figures.md with its plots. `--quick` runs a little and prints it. `--only a,b`
// measures some parts again, and leaves the other sections of the page as they are.
import assert from 'node:assert';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { runCertificate } from './certificates.js';
import { checkRuns, contend, each, median, script } from './contend.js';
import { runCores } from './cores.js';
import { SHARED } from './data.js';
import { timeKernels } from './kernels.js';
import { runReading, runSaving, runShards } from './long-runs.js';
import { pageOf, writePage } from './page/page.js';
import { runPool } from './pool.js';
import { searchSketch } from './sketches.js';
import { runStudies } from './studies.js';
import {
  CERTIFIED,
  GROWTH,
  LARGE_SUM_OF_TWO,
  MANY_TERMS,
  ON_MANY_CORES,
  SAVING,
  SHARDED,
  STUDIES,
  SUM_OF_TWO,
  TASKS,
  Z3_SIZES,
} from './tasks.js';
import { runWithoutBounds } from './without.js';

const { quick, only } = parseArgs({ options: { quick: { type: 'boolean' }, only: { type: 'string' } } }).values;
if (!existsSync(`${SHARED}/known-answers.json`)) {
  console.error('The benchmark needs the public data sets and their known answers in ../shared.');
  process.exit(2);
}
const FIXED_TIMES = quick ? [1, 3] : [1, 10];
const PLAIN_SECONDS = quick ? 3 : 30;
const Z3_SECONDS = quick ? 2 : 30;
const ROUNDS = quick ? 1 : 3;

async function runTask(task) {
  console.error(task.title);
  const runs = await each(Array(ROUNDS).fill(task), contend);
  const measured = { two: median(runs), one: await contend(task, { threads: 1 }) };
  if (!task.noTwin) measured.scalar = await contend(task, {}, { kernels: 'scalar' });
  if (task.plain) {
    measured.plain = await contend(task, { engine: 'plain', timeLimit: PLAIN_SECONDS });
    const timeLimit = FIXED_TIMES.at(-1);
    measured.breadthFirst = await contend(task, { engine: 'plain', order: 'breadth-first', timeLimit });
  }
  checkRuns(task, measured.two.score, [...runs, ...Object.values(measured)]);
  return { title: task.title, ...measured };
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
  const large = TASKS.find((task) => task.large);
  const sketch = { count: 2000 };
  for (const threads of [1, 2]) sketch[threads] = median(await searchSketch('fold', sketch.count, threads, 3));
  return { sketch, eight: { title: large.title, ...(await contend(large, { threads: 8 })) } };
}

const chosenTasks = TASKS.filter((task) => task.quick || !quick);
const PARTS = {
  kernels: timeKernels,
  pool: runPool,
  z3: () => each(Object.keys(Z3_SIZES), runZ3),
  tasks: () => each(chosenTasks, runTask),
  ...(!quick && {
    growth: () => each(GROWTH, runGrowth),
    threads: runThreads,
    shards: () => each(SHARDED, runShards),
    saving: () => each(SAVING, runSaving),
    reading: () => runReading(async (file) => median(await each([1, 2, 3], () => script('reading.js', [file])))),
    studies: runStudies,
    manyTerms: () => each(MANY_TERMS, async (task) => ({ title: task.title, ...(await contend(task)) })),
    cores: () => each(ON_MANY_CORES, runCores),
    bounds: () => each([...TASKS, ...STUDIES.filter(({ long }) => !long), SUM_OF_TWO], runWithoutBounds),
    longBounds: () => each([...STUDIES.filter(({ long }) => long), LARGE_SUM_OF_TWO], runWithoutBounds),
    certificates: () => each(CERTIFIED, runCertificate),
  }),
};
const heldOutPart = (name) => async () => (await import('./held-out.js'))[name]();
/** These are about how well programs carry over. They run only if they are named. */
const HELD_OUT_PARTS = {
  heldOut: heldOutPart('runHeldOut'),
  forests: heldOutPart('runForests'),
  calibration: heldOutPart('runCalibration'),
  cardTime: heldOutPart('runCardTime'),
  labelling: async () => (await import('./labelling.js')).runLabelling(),
};
const ALL_PARTS = { ...PARTS, ...HELD_OUT_PARTS };
const parts = only?.split(',') ?? Object.keys(PARTS);
assert(
  parts.every((part) => part in ALL_PARTS),
  `--only takes any of ${Object.keys(ALL_PARTS)}`,
);

const saved = new URL('results.json', import.meta.url);
const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
const earlier = only && !quick && existsSync(saved) ? JSON.parse(readFileSync(saved, 'utf8')) : {};
const results = { ...earlier, machine, fixedTimes: FIXED_TIMES, z3Seconds: Z3_SECONDS };
for (const part of parts) {
  const began = performance.now();
  results[part] = await ALL_PARTS[part]();
  console.error(`The part "${part}" took ${Math.round((performance.now() - began) / 1000)} s.`);
  if (!quick) writeFileSync(saved, JSON.stringify(results));
}

if (quick) console.log(pageOf({ studies: [], ...results }));
else writePage(results);
