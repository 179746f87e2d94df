// Turns the results of `studies.js` into docs/whole-studies.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { median, RELEASE } from './contend.js';
import { figure, percent, proved, seconds, section, table, times } from './markdown.js';
import { MOST_SECONDS_FOR_ONE_THREAD } from './studies.js';

function proofRow({ title, two, release }) {
  const ratio = release.seconds / two.seconds;
  const cells = [title, two.score.toFixed(4), seconds(two), `${Math.round(two.megabytes)} MB`];
  if (proved(release)) return [...cells, seconds(release), times(ratio)];
  const reached = `${release.score.toFixed(3)} to ${release.upperBound.toFixed(3)} after ${seconds(release)}`;
  return [...cells, reached, ratio > 1 ? `at least ${times(ratio)}` : ''];
}

function readingText(studies) {
  const ofRats = studies.filter(({ set }) => set === 'rats');
  const middle = (who) => median(ofRats.flatMap(({ reading }) => reading[who]).map((time) => ({ seconds: time })));
  const current = middle('current');
  const release = middle('release');
  const ratio = times(release.seconds / current.seconds);
  return `Reading the 29 track files of the rats takes ${seconds(current)}, against ${seconds(release)} in the release (${ratio}).`;
}

/** The least and the greatest ratio of the estimated to the true time left, in the middle half of a run. */
function estimateRange({ estimates, seconds: whole }) {
  const middle = estimates.filter((moment) => moment.seconds >= whole / 4 && moment.seconds <= (3 * whole) / 4);
  const told = middle.filter(({ secondsLeft }) => secondsLeft !== null);
  if (told.length === 0) return 'not told';
  const ratios = told.map((moment) => moment.secondsLeft / (whole - moment.seconds));
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  return told.length === middle.length ? range : `${range}, told ${percent(told.length / middle.length)} of the time`;
}

function watchingRow({ title, two, rough }) {
  const moments = [...two.trace, two];
  const near = moments.find(({ score }) => score >= 0.99 * two.score);
  const halfway = moments.find(({ upperBound }) => upperBound <= (1 + two.score) / 2);
  const withShare = (moment) => `${seconds(moment)} (${percent(moment.seconds / two.seconds)})`;
  const withEpsilon = `${rough.status === 'interrupted' ? 'over ' : ''}${withShare(rough)}`;
  return [title, withShare(near), withShare(halfway), estimateRange(two), withEpsilon];
}

function threadsRow({ title, one, two }) {
  return [
    title,
    one ? seconds(one) : '',
    one ? times(one.seconds / two.seconds) : '',
    figure(two.busy.process / 1000 / two.seconds),
    percent(two.busy.mainThread / two.busy.process),
  ];
}

export function writeStudies({ studies, machine }) {
  const method = readFileSync(new URL('studies.md', import.meta.url), 'utf8').trim();
  const watched = studies.filter(({ rough }) => rough);
  const parts = [
    '# Whole studies',
    table(['task', 'F1', 'time to proof', 'peak memory', 'the release', 'speed-up'], studies.map(proofRow)),
    readingText(studies),
    method.replace('MACHINE', machine).replace('RELEASE', RELEASE),
    section(
      'Before the proof',
      'In brackets is the share of the time to proof. The estimate of the time left is taken from a quarter of the run to three quarters.',
      table(
        [
          'task',
          'within 1% of the optimum',
          'bound halfway from 1',
          'estimated over true time left',
          'with `--epsilon 0.1`',
        ],
        watched.map(watchingRow),
      ),
    ),
    section(
      'Threads',
      table(['task', '1 thread', 'over 2 threads', 'cores busy of 2', "main thread's share"], studies.map(threadsRow)),
      `Searches of over ${MOST_SECONDS_FOR_ONE_THREAD} s are not run on one thread. "Cores busy" is the processor time over the time to proof. ` +
        'The main thread plans the search and coordinates it, and its share is of that processor time. Each worker compiles its own code, ' +
        'on the other core if that is free, which favours one thread in short searches.',
    ),
  ];
  writeFileSync(new URL('../docs/whole-studies.md', import.meta.url), `${parts.join('\n\n')}\n`);
}
