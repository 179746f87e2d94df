// A result, for a person to read.
import { plural, printable, quote } from '../../base/errors.js';
import { medianOf } from '../../base/numbers.js';
import { examplesText } from '../../data/dataset.js';
import type { AutoChoice } from '../../result/auto.js';
import type { RecordingScore } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import { boundText, scoreText, type Wording } from '../../result/wording.js';
import { aligned, classLines, classRows, MEAN_F1, scoreLines } from './scores.js';

/** How the scores are spread, over the recordings that have one. */
function spreadLines(scores: readonly RecordingScore[] | undefined, which: string): string[] {
  const sorted = (scores ?? []).flatMap(({ score }) => score ?? []).sort((a, b) => a - b);
  const { length } = sorted;
  if (length < 2) return [];
  const median = medianOf(sorted);
  return [
    `Over the ${plural(length, 'recording')}${which}, it ranges from ${scoreText(sorted[0])} to ${scoreText(sorted[length - 1])}, with a median of ${scoreText(median)}.`,
  ];
}

const ENDINGS = {
  'within-epsilon': 'Within epsilon of the best',
  'resolution-limit': 'Some ties in the data could not be settled',
  'time-limit': 'Stopped at the time limit',
  'memory-limit': 'Stopped at the memory limit',
  interrupted: 'Interrupted',
};

function scopeOf({ space, columns }: Pick<Result, 'space' | 'columns'>): string {
  const features = `over ${plural(columns.features?.length ?? 0, 'feature')}`;
  if (space.sketch === undefined) return features;
  const sketch = String(space.sketch);
  return `${sketch.includes('...') ? `${features} ` : ''}that completes the sketch ${sketch}`;
}

export function claim({ space, columns, score, upperBound, status, shard, merged }: Result, wording: Wording): string {
  const within = scopeOf({ space, columns });
  const none = `${shard ? `in the share of shard ${shard.index} of ${shard.count}, ` : ''}no ${wording.programs} ${within}`;
  const better = `${none} has a higher ${wording.objective} on the training data`;
  if (status === 'optimal')
    return shard
      ? `Closed: ${better}. Merge the shards for the whole proof.`
      : `Proved optimal: ${better}, and no smaller one does as well.`;
  const ending = merged?.missing.length ? 'Shards are missing' : ENDINGS[status];
  if (upperBound === wording.perfect && score < upperBound)
    return `${ending}. A perfect program has not been ruled out yet.`;
  return `${ending}. Proved so far: ${none} scores above ${boundText(upperBound, score)} on the training data.`;
}

const AGREEMENTS = {
  program: 'all folds find the same program',
  shape: 'all folds find the same program but for its constants',
  none: 'the folds find different programs',
};

const foldsInWords = (folds: number, splitBy: string | undefined): string =>
  `${folds} folds, split ${splitBy === 'block' ? 'into blocks of frames' : `by ${splitBy}`}`;

/** A header, and a row for each kind of program that --auto has tried. Each value of --parts has a column. */
export function triedRows({ tried }: AutoChoice): string[][] {
  const header = [...new Set(tried.map(({ parts }) => (parts === undefined ? 'held out ' : `--parts ${parts} `)))];
  const rows = [...new Set(tried.map(({ programs }) => programs))].map((kind) => {
    const ofKind = tried.filter(({ programs }) => programs === kind);
    const cells = ofKind.map(({ score, chosen }) => `${score === null ? '-' : scoreText(score)}${chosen ? '*' : ' '}`);
    return [...cells, `${ofKind[0].language}: ${kind}`];
  });
  return [[...header, 'programs'], ...rows];
}

/** How the kinds of program were compared. */
export function triedLines({ terms, examples, folds, splitBy, tried }: AutoChoice, { unit }: Wording): string[] {
  return [
    `Tried by quick searches over ${plural(terms, 'term')}, on ${examplesText(examples, unit)} in ${foldsInWords(folds, splitBy)}.`,
    'The smallest that does about as well as the best is kept (*). These scores made the choice, so they may flatter it.',
    ...(tried.some(({ score }) => score === null) ? ['Those without a score would need a higher --time-limit.'] : []),
  ];
}

function choiceLines({ auto, heldOut }: Result): string[] {
  if (!auto) return [];
  if (!heldOut!.nested) return ['The test data took no part in the choice of --auto.'];
  return [
    'The choice of --auto does not flatter it: each fold chose again without its own data, and by quick searches alone.',
  ];
}

export function heldOutLines(result: Result, { objective }: Wording): string[] {
  const { score, alwaysTrue, bySize, bestSize, folds, splitBy, unproved, byRecording, classes } = result.heldOut!;
  const best = bySize.find(({ size }) => size === bestSize)!;
  const full = bySize.at(-1)!;
  const where = folds === undefined ? 'on the test data' : `over ${foldsInWords(folds, splitBy)}`;
  const agreement = best.agreement ? `, and at that size ${AGREEMENTS[best.agreement]}` : '';
  const scored = classes
    ? `${MEAN_F1} ${scoreText(score)} and accuracy ${scoreText(classes.accuracy)}`
    : `${objective} ${scoreText(score)}`;
  const advice = best.score > score ? ` Give --size ${bestSize} to apply, score or export to use it.` : '';
  return [
    `Held-out ${scored} ${where}; always answering ${classes ? 'with the commonest class' : 'true'} gets ${scoreText(alwaysTrue.score)}. This is an estimate.`,
    ...choiceLines(result),
    ...spreadLines(byRecording, classes ? '' : ' with positives'),
    ...(bySize.length > 1 || best.agreement
      ? [`Size ${bestSize} holds up best (${scoreText(best.score)})${agreement}.${advice}`]
      : []),
    ...(full.agreement && full !== best ? [`At size ${full.size}, ${AGREEMENTS[full.agreement]}.`] : []),
    ...(unproved ? [`The search of ${plural(unproved, 'fold')} stopped early.`] : []),
  ];
}

/** A header, and a row for each size. Sizes that add nothing are joined to the one before. */
export function sizeRows({ bySize, heldOut: any }: Result): string[][] {
  const heldOut = any?.bySize.length === bySize.length ? any : undefined;
  const rows: string[][] = [];
  bySize.forEach(({ size, score, upperBound, program }, i) => {
    const held = heldOut ? [scoreText(heldOut.bySize[i].score)] : [];
    const cells = [scoreText(score), upperBound === score ? 'proved' : boundText(upperBound, score), ...held, program];
    const previous = rows.at(-1);
    if (previous?.slice(1).join() === cells.join()) previous[0] = `${parseInt(previous[0])}-${size}`;
    else rows.push([String(size), ...cells]);
  });
  if (!heldOut) return [['size', 'score', 'bound', 'best program up to that size'], ...rows];
  const { training, score } = heldOut.alwaysTrue;
  return [
    ['size', 'training', 'bound', 'held out', 'best program up to that size'],
    ['', scoreText(training), '', scoreText(score), '(always true)'],
    ...rows,
  ];
}

function sizeTable(result: Result): string[] {
  if (result.bySize.length < 2 && !result.heldOut) return [];
  return [...aligned(sizeRows(result)), ''];
}

export const listReading = ({ unit }: Wording): string => `Each ${unit} gets the class of the first rule that holds.`;

/** What is proved of a list, and what is not. */
export function listClaims({ classes, columns, space }: Result, wording: Wording): string[] {
  const { rules, names, otherwise } = classes!;
  const ofRules = rules.map(({ class: name, score, upperBound, status }) => {
    const ending =
      status === 'optimal' ? 'Proved best' : `${ENDINGS[status]}, with none above ${boundText(upperBound, score)}`;
    return `The rule for ${quote(name)} has ${wording.objective} ${scoreText(score)} on what the rules before it leave. ${ending}.`;
  });
  const lacking = names.filter((name) => name !== otherwise && !rules.some((rule) => rule.class === name));
  return [
    ...ofRules,
    ...lacking.map((name) => `Warning: the earlier rules leave nothing of ${quote(name)}, so it is never predicted.`),
    `Each rule is compared with every ${wording.programs} ${scopeOf({ space, columns })}, on the training data. ` +
      'The list as a whole is not proved best: other rules, or another order of --classes, may do better together.',
  ];
}

function listLines(result: Result, wording: Wording): string[] {
  return [
    `Best list of rules (size ${result.size}):`,
    '',
    ...result.program.split('\n').map((line) => `    ${line}`),
    '',
    listReading(wording),
    ...classLines(result.score, result.classes!, wording.unit),
    '',
    ...listClaims(result, wording),
  ];
}

function programLines(result: Result, wording: Wording): string[] {
  const next = result.bySize.find(({ searched }) => searched !== undefined);
  return [
    ...sizeTable(result),
    `Best program (size ${result.size}):`,
    '',
    `    ${result.program}`,
    '',
    wording.reading,
    ...scoreLines(wording.objective, result.score, result.counts, wording.unit),
    '',
    claim(result, wording),
    ...(next
      ? [`About ${Math.round(100 * next.searched!)}% of the program shapes of size ${next.size} have been searched.`]
      : []),
  ];
}

export function summaryOf(result: Result, wording: Wording): string {
  const { nodes, seconds, threads } = result.stats;
  const { heldOut, auto } = result;
  return [
    ...(auto ? [...triedLines(auto, wording), '', ...aligned(triedRows(auto)), ''] : []),
    ...(result.classes ? listLines : programLines)(result, wording),
    `Searched ${plural(nodes, 'node')} in ${seconds.toFixed(2)} s on ${plural(threads, 'thread')}.`,
    '',
    ...(heldOut ? [...heldOutLines(result, wording), ''] : []),
    ...(heldOut?.classes ? [...aligned(classRows(heldOut.classes)), ''] : []),
  ]
    .map(printable)
    .join('\n');
}
