// Runs one search in a process of its own, so that it starts cold and its peak memory is its own. Prints JSON.
import { existsSync, readFileSync } from 'node:fs';
import { planFit } from '../dist/src/run/plan.js';
import { runPlan } from '../dist/src/run/run.js';
import { checked, loadSet } from './data.js';

const { set, options, kernels = 'simd', stopAfter } = JSON.parse(process.argv[2]);

const trace = [];
const estimates = [];
let preparing = 0;

/** The processor time of this thread, which plans the search and coordinates it. Only Linux tells. */
function threadMilliseconds() {
  const file = '/proc/thread-self/schedstat';
  return existsSync(file) ? Number(readFileSync(file, 'utf8').split(' ')[0]) / 1e6 : NaN;
}

function onProgress({ seconds, score, upperBound, phase, secondsLeft }) {
  if (phase === 'preparing') preparing = seconds;
  if (secondsLeft !== undefined) estimates.push({ seconds, secondsLeft });
  const last = trace.at(-1);
  if (last?.score !== score || last.upperBound !== upperBound) trace.push({ seconds, score, upperBound });
}

/** This is what `fit` does, but with a choice of kernels and with the time that the workers were busy. */
async function search(data) {
  const signal = stopAfter && AbortSignal.timeout(Math.ceil(1000 * stopAfter));

  const plan = await planFit(data, checked(options));
  plan.state.settings.kernels = kernels;
  return runPlan(plan, { onProgress, signal });
}

const began = performance.now();
const data = await loadSet(set);
const reading = (performance.now() - began) / 1000;

const processBefore = process.cpuUsage();
const threadBefore = threadMilliseconds();
const { result, workerMilliseconds, saver } = await search(data);
const { user, system } = process.cpuUsage(processBefore);
const busy = {
  process: (user + system) / 1000,
  workers: workerMilliseconds,
  mainThread: threadMilliseconds() - threadBefore,
  saving: saver?.milliseconds,
};

const { status, score, upperBound, program, stats } = result;
const megabytes = process.resourceUsage().maxRSS / 1024;
const measured = { reading, preparing, busy, megabytes, trace, estimates };
console.log(JSON.stringify({ status, score, upperBound, program, ...stats, ...measured }));
