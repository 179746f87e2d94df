// Long searches: their time to proof, and what a user sees before it.
import assert from 'node:assert';
import { checkRuns, contend, each, median } from './contend.js';
import { proved } from './markdown.js';
import { STUDIES } from './tasks.js';

/** A search that takes this long is one that a user would watch. */
const LEAST_SECONDS_TO_WATCH = 12;
/** The run with an ε is stopped after this share of the time to proof. */
const SHARE_FOR_EPSILON = 0.6;

async function runStudy(task) {
  const { title, rounds = 1 } = task;
  console.error(title);
  const runs = await each(Array(rounds).fill(task), contend);
  for (const run of runs) assert(proved(run), `${title} ended as ${run.status}`);
  const two = median(runs);
  const one = task.long ? undefined : await contend(task, { threads: 1 });
  if (one) assert.equal(one.program, two.program, `${title}: the threads change the program`);
  const isWatched = two.seconds >= LEAST_SECONDS_TO_WATCH;
  const stopAfter = SHARE_FOR_EPSILON * two.seconds;
  const rough = isWatched ? await contend(task, { epsilon: 0.1 }, { stopAfter }) : undefined;
  checkRuns(task, two.score, [...runs, one, rough]);
  return { title, set: task.set[0], two, one, rough };
}

export const runStudies = () => each(STUDIES, runStudy);
