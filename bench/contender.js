// Runs one search in a process of its own, so that it starts cold and its peak memory is its own. Prints JSON.

import { planFit } from '../dist/src/run/plan.js';
import { runPlan } from '../dist/src/run/run.js';
import { Job } from '../dist/src/search/job.js';
import { decode, isWholeSize } from '../dist/src/search/messages.js';
import { checked, loadSet } from './data.js';

const { set, options, kernels = 'simd', stopAfter, isRecorded } = JSON.parse(process.argv[2]);

const trace = [];
const estimates = [];
let preparing = 0;

const tasks = [];

/** The phase of a task, and into how many pieces it could be cut. Most batches can be cut at will. */
function kindOf({ prepare, batch }) {
  if (prepare) return { phase: `stage ${prepare.stage}`, pieces: prepare.to - prepare.from };
  const isSerial =
    !batch || batch.milliseconds === Infinity || batch.nodes.some(({ record }) => isWholeSize(decode(record)));
  return isSerial ? { phase: `step ${tasks.length}`, pieces: 1 } : { phase: 'search' };
}

/** Notes how long each task takes. On one thread they do not overlap, though several may be asked for at once. */
function recordTasks() {
  const { ask } = Job.prototype;
  let lastEnd = 0;
  Job.prototype.ask = async function (task) {
    const began = performance.now();
    const answer = await ask.call(this, task);
    tasks.push({ ...kindOf(task), seconds: (performance.now() - Math.max(began, lastEnd)) / 1000 });
    lastEnd = performance.now();
    return answer;
  };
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

if (isRecorded) recordTasks();
const { result, workerMilliseconds, saver } = await search(data);
const busy = { workers: workerMilliseconds, saving: saver?.milliseconds };

const { status, score, upperBound, program, stats } = result;
const megabytes = process.resourceUsage().maxRSS / 1024;
const measured = { reading, preparing, busy, megabytes, trace, estimates, tasks };
console.log(JSON.stringify({ status, score, upperBound, program, ...stats, ...measured }));
