// Runs one search in a process of its own, so that it starts cold and its peak memory is its own. Prints JSON.
import { existsSync, readFileSync } from 'node:fs';
import { planFit } from '../dist/src/run/plan.js';
import { runPlan } from '../dist/src/run/run.js';
import { checked, loadSet } from './data.js';

const { set, options, kernels = 'simd' } = JSON.parse(process.argv[2]);
const data = await loadSet(set);
const trace = [];
let [cpuAtStart, cpuAtEnd] = [];

/** The processor time of this thread, which is the coordinator. Only Linux tells. */
function threadMilliseconds() {
  const file = '/proc/thread-self/schedstat';
  return existsSync(file) ? Number(readFileSync(file, 'utf8').split(' ')[0]) / 1e6 : NaN;
}

function onProgress({ seconds, score, upperBound, nodes }) {
  // The first reply of a worker marks the end of the preparation.
  if (nodes > 1) cpuAtStart ??= threadMilliseconds();
  cpuAtEnd = threadMilliseconds();
  const last = trace.at(-1);
  if (last?.score !== score || last.upperBound !== upperBound) trace.push({ seconds, score, upperBound });
}

// This is what `fit` does, but with a choice of kernels and with the time that each thread was busy.
const usedBefore = process.cpuUsage();
const plan = await planFit(data, checked(options));
plan.state.settings.kernels = kernels;
const { result, workerMilliseconds, saver } = await runPlan(plan, { onProgress });
const { status, score, upperBound, program, stats } = result;
const { user, system } = process.cpuUsage(usedBefore);
const busy = {
  process: (user + system) / 1000,
  workers: workerMilliseconds,
  coordinator: cpuAtEnd - cpuAtStart,
  saving: saver?.milliseconds,
};
const megabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ status, score, upperBound, program, ...stats, busy, megabytes, trace }));
