// The sections on the time to a proof, and on what is known before it.
import { median } from '../contend.js';
import { figure, megabytes, percent, seconds, paragraphs, table, timeOrGap } from '../markdown.js';

function proofRow({ title, two, one }) {
  const busy = figure(two.cpuSeconds / two.seconds);
  const mainThread = percent(two.mainThreadSeconds / two.cpuSeconds);
  return [title, two.score.toFixed(4), timeOrGap(two), one ? timeOrGap(one) : '', busy, mainThread, megabytes(two)];
}

export function timeToProof({ tasks, studies }) {
  const header = ['task', 'F1', '2 threads', '1 thread', 'cores busy', "main thread's share", 'peak memory'];
  const ofRats = studies.filter(({ set }) => set === 'rats').map(({ two }) => ({ seconds: two.reading }));
  return paragraphs(
    table(header, [...studies, ...tasks].map(proofRow)),
    '"Cores busy" is the processor time over the time to proof, and the main thread\'s share is of that processor time. ' +
      'Short searches are mostly start-up. Each worker compiles its own code, on the other core if that is free, which favours one thread.',
    ...(ofRats.length > 0
      ? [`Reading the 29 track files of the rats takes a further ${seconds(median(ofRats))}.`]
      : []),
  );
}

export function manyTerms({ manyTerms: runs }) {
  const rows = runs.map((run) => [run.title, run.score.toFixed(4), timeOrGap(run), megabytes(run)]);
  return paragraphs(
    "These find aggression in the rats' 348,000 labelled frames. The 594 terms are the full pose features, each as it is and with " +
      '`--windows 2s,6s --statistics mean,min,max,sd`. The 360 terms are those features that do not depend on which rat is which, with ' +
      '`--windows 0.5s,2s,6s --statistics mean,max,sd`. The last two rows have each feature of each recording stretched by up to 5%, ' +
      'so that the ten copies differ.',
    table(['task', 'F1', 'time to proof', 'peak memory'], rows),
  );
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

export function beforeTheProof({ studies }) {
  const header = [
    'task',
    'within 1% of the optimum',
    'bound halfway from 1',
    'estimated over true time left',
    'with `--epsilon 0.1`',
  ];
  return paragraphs(
    'In brackets is the share of the time to proof. The estimate of the time left is taken from a quarter of the run to three quarters.',
    table(header, studies.filter(({ rough }) => rough).map(watchingRow)),
  );
}
