// Plays the loop of fitting, suggesting and labelling on the rats. Their public labels are the answers.

import { sharedArray } from '../dist/src/data/dataset.js';
import { excerpt } from '../dist/src/data/excerpt.js';
import { foldsOf, restOf } from '../dist/src/data/folds.js';
import { fit, score, suggest } from '../dist/src/index.js';
import { UNLABELLED } from '../dist/src/objective/objective.js';
import { randomFrom } from '../scripts/random.js';
import { loadSet } from './data.js';

const SEEDS = 10;
const FOLDS = 5;
const SECONDS = 10;
/** The labelled minutes after each round. The first round is the same for both ways of choosing. */
const MINUTES = [2, 3, 5, 7, 10, 13, 16, 20];
const CARD = { language: 'scorecard', windows: '2s,6s', statistics: 'mean,max', maxLines: 8, threads: 1 };

const NEVER = { language: 'rules', program: 'distance <= -1' };

/** Some recordings, cut to the time for which there are answers. */
function partOf(data, pieces) {
  const answered = pieces.map(({ trajectory, from, to }) => {
    const labels = data.labels.subarray(from, to);
    const isLabelled = (label) => label !== UNLABELLED;
    return { trajectory, from: from + labels.findIndex(isLabelled), to: from + labels.findLastIndex(isLabelled) + 1 };
  });
  const part = excerpt(data, answered);
  return { ...part, clock: { kind: 'seconds', values: part.seconds } };
}

/** All stretches that lie end to end, in a random order. */
function shuffledStretches({ names, starts, seconds }, random) {
  const all = names.flatMap((trajectory, i) => {
    const first = seconds[starts[i]];
    const count = Math.round((seconds[starts[i + 1] - 1] - first) / SECONDS);
    return Array.from({ length: count }, (_, k) => ({
      trajectory,
      start: first + k * SECONDS,
      stop: first + (k + 1) * SECONDS,
      rank: random(),
    }));
  });
  return all.sort((a, b) => a.rank - b.rank);
}

function reveal({ names, starts, seconds, labels: answers }, labels, { trajectory, start, stop }) {
  const i = names.indexOf(trajectory);
  for (let frame = starts[i]; frame < starts[i + 1]; frame++)
    if (seconds[frame] >= start && seconds[frame] < stop) labels[frame] = answers[frame];
}

/** The held-out counts after each round. Until a positive has been seen, no card can be fitted, and stretches are drawn at random. */
async function play(pool, test, seed, suggests, scored) {
  const labels = sharedArray(Uint8Array, pool.labels.length).fill(UNLABELLED);
  const known = { ...pool, labels };
  const queue = shuffledStretches(pool, randomFrom(seed));
  const scores = {};
  let card;
  for (const [round, minutes] of MINUTES.entries()) {
    const count = (60 * (minutes - (MINUTES[round - 1] ?? 0))) / SECONDS;
    for (const stretch of card && suggests ? suggest(card, known, { count }) : queue.splice(0, count))
      reveal(pool, labels, stretch);
    if (!suggests && !scored.includes(minutes)) continue;
    card = labels.includes(1) ? await fit(known, CARD) : undefined;
    if (scored.includes(minutes)) scores[minutes] = score(card ?? NEVER, test).counts;
  }
  return scores;
}

export async function runLabelling() {
  const scored = [5, 10, 20];
  const data = await loadSet(['rats', 'aggression', 'shared']);
  const folds = foldsOf(data, 'frame', FOLDS);
  const runs = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const [pool, test] = [restOf(folds, fold), folds.parts[fold]].map((pieces) => partOf(data, pieces));
    const all = score(await fit(pool, CARD), test).counts;
    for (let seed = fold + 1; seed <= SEEDS; seed += FOLDS) {
      const [random, suggested] = [
        await play(pool, test, seed, false, scored),
        await play(pool, test, seed, true, scored),
      ];
      runs.push({
        seed,
        minutes: (pool.labels.length * (pool.seconds[1] - pool.seconds[0])) / 60,
        all,
        random,
        suggested,
      });
      console.error(JSON.stringify(runs.at(-1)));
    }
  }
  return { scored, runs };
}
