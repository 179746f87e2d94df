// Runs one search in a process of its own, so that it starts cold and its peak memory is its own. Prints JSON.
import { existsSync, readFileSync } from 'node:fs';
import { problemOf, settingsOf } from '../dist/src/api/plan.js';
import { resultOf } from '../dist/src/output/result.js';
import { search } from '../dist/src/search/search.js';
import { loadSet } from './data.js';

const { set, options, kernels = 'simd' } = JSON.parse(process.argv[2]);
const data = await loadSet(set);
const trace = [];
let cpuAtStart;

/** The processor time of this thread, which is the coordinator. Only Linux tells. */
function ownMilliseconds() {
  const file = '/proc/thread-self/schedstat';
  return existsSync(file) ? Number(readFileSync(file, 'utf8').split(' ')[0]) / 1e6 : NaN;
}

function onProgress({ seconds, score, upperBound, nodes }) {
  // The first reply of a worker marks the end of the preparation.
  if (nodes > 1) cpuAtStart ??= ownMilliseconds();
  const last = trace.at(-1);
  if (last?.score !== score || last.upperBound !== upperBound) trace.push({ seconds, score, upperBound });
}

// This is what `fit` does, but with a choice of kernels and with the time that each thread was busy.
const settings = { ...settingsOf(options), kernels };
const began = performance.now();
const { state, status } = await search(problemOf(data, options), settings, { ...settings, began, onProgress });
const busy = { workers: state.workerMilliseconds, coordinator: ownMilliseconds() - cpuAtStart };
const { score, upperBound, program, stats } = resultOf(data, state, status, settings.engine, began);
onProgress({ seconds: stats.seconds, score, upperBound });
const megabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ status, score, upperBound, program, ...stats, busy, megabytes, trace }));
