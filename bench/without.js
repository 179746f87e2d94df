// What each bound is worth: every search is run again without it.
import assert from 'node:assert';
import { checkRuns, contend, each, median } from './contend.js';

/** A run without a bound is stopped at this many times the time with it, by which the bound has paid. */
const PATIENCE = { short: 2, long: 1.5 };
/** Searches that are over sooner than this are run three times. */
const MOST_SECONDS_TO_REPEAT = 2;

export async function runWithoutBounds(task) {
  console.error(`Without each bound: ${task.title}`);
  const first = await contend(task);
  const rounds = first.seconds < MOST_SECONDS_TO_REPEAT ? 3 : 1;
  const whole = median([first, ...(await each(Array(rounds - 1).fill(task), contend))]);
  const stopAfter = PATIENCE[task.long ? 'long' : 'short'] * whole.seconds;

  const without = [];
  for (const { name } of whole.bounds) {
    const runs = await each(Array(rounds).fill(task), () => contend(task, { without: [name] }, { stopAfter }));
    checkRuns(task, whole.score, runs);
    const { status, score, seconds } = median(runs);
    assert(status !== 'optimal' || score === whole.score, `${task.title}: the optimum changes without ${name}`);
    console.error(`  ${name}: ${status} after ${(seconds / whole.seconds).toFixed(2)} times the time`);
    without.push({ name, status, seconds });
  }
  return { title: task.title, seconds: whole.seconds, without };
}
