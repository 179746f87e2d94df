// Long searches, beside the first release. `studies-page.js` writes their page.
import assert from 'node:assert';
import { checkRuns, contend, contendAsRelease, each, median } from './contend.js';
import { proved } from './markdown.js';
import { STUDIES } from './tasks.js';

/** A search that takes longer than this on two threads is not run on one. */
export const MOST_SECONDS_FOR_ONE_THREAD = 45;
/** A search that takes this long is one that a user would watch. */
export const LEAST_SECONDS_TO_WATCH = 12;
/** The run with an ε is stopped after this share of the time to proof. */
const SHARE_FOR_EPSILON = 0.6;

async function runStudy(task) {
  const { title, rounds = 1, releaseSeconds } = task;
  console.error(title);
  // The contenders take turns, so that a slow spell of the machine falls on all of them.
  const runs = { two: [], one: [], release: [] };
  for (let round = 0; round < rounds; round++) {
    const two = await contend(task);
    assert(proved(two), `${title} ended as ${two.status}`);
    runs.two.push(two);
    if (round > 0) continue;
    if (two.seconds <= MOST_SECONDS_FOR_ONE_THREAD) runs.one.push(await contend(task, { threads: 1 }));
    runs.release.push(await contendAsRelease(task, releaseSeconds));
  }
  const two = median(runs.two);
  for (const { program } of runs.one) assert.equal(program, two.program, `${title}: the threads change the program`);
  const isWatched = two.seconds >= LEAST_SECONDS_TO_WATCH;
  const stopAfter = SHARE_FOR_EPSILON * two.seconds;
  const rough = isWatched ? await contend(task, { epsilon: 0.1 }, { stopAfter }) : undefined;
  checkRuns(task, two.score, [...Object.values(runs).flat(), rough]);
  const readingOf = (some) => some.map(({ reading }) => reading);
  const reading = { current: readingOf(runs.two), release: readingOf(runs.release) };
  return { title, set: task.set[0], two, one: median(runs.one), release: median(runs.release), rough, reading };
}

export const runStudies = () => each(STUDIES, runStudy);
