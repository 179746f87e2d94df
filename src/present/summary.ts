import { plural, printable } from '../base/errors.js';
import { examplesText, type Unit } from '../data/dataset.js';
import { ratesOf, type Counts } from '../objective/tally.js';
import type { Result } from '../result/result.js';
import { boundText, scoreText, type Wording } from '../result/wording.js';
import type { BoutScores } from './bouts.js';

export function scoreLines(title: string, score: number, counts: Counts, unit: Unit): string[] {
  const { precision, recall } = ratesOf(counts);
  const { tp, fp, fn, tn } = counts;
  return [
    `${title[0].toUpperCase()}${title.slice(1)} ${scoreText(score)} on ${examplesText(tp + fp + fn + tn, unit)}; precision ${scoreText(precision)}, recall ${scoreText(recall)}`,
    `${plural(tp, 'true positive')}, ${plural(fp, 'false positive')}, ${plural(fn, 'false negative')}, ${plural(tn, 'true negative')}`,
  ];
}

export function boutLines(bouts: BoutScores): string[] {
  const { labelled, found, missed, medianOnsetDelay: delay, predictedDuration, labelledDuration } = bouts;
  const span = (x: number): string =>
    `${Number(x.toFixed(2)).toLocaleString('en-US')}${{ seconds: ' s', frames: ' frames', time: '' }[bouts.unit]}`;
  const onset = delay === null ? '' : ` The median delay to onset is ${span(delay)}.`;
  return [
    `Of ${plural(labelled, 'labelled bout')}, ${found} found and ${missed} missed; ${plural(bouts.false, 'false bout')}.${onset}`,
    `Total duration: ${span(predictedDuration)} predicted, against ${span(labelledDuration)} labelled.`,
  ];
}

const ENDINGS = {
  'within-epsilon': 'Within epsilon of the best',
  'resolution-limit': 'Some ties in the data could not be settled',
  'time-limit': 'Stopped at the time limit',
  'memory-limit': 'Stopped at the memory limit',
  interrupted: 'Interrupted',
};

export function claim({ space, columns, score, upperBound, status, shard, merged }: Result, wording: Wording): string {
  const within =
    space.sketch === undefined
      ? `over ${plural(columns.features?.length ?? 0, 'feature')}`
      : `that completes the sketch ${String(space.sketch)}`;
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

export function heldOutLines({ heldOut }: Result, { objective }: Wording): string[] {
  const { score, alwaysTrue, bySize, bestSize, folds, splitBy, unproved } = heldOut!;
  const best = bySize.find(({ size }) => size === bestSize)!;
  const full = bySize.at(-1)!;
  const where =
    folds === undefined
      ? 'on the test data'
      : `over ${folds} folds, split ${splitBy === 'block' ? 'into blocks of frames' : `by ${splitBy}`}`;
  const agreement = best.agreement ? `, and at that size ${AGREEMENTS[best.agreement]}` : '';
  return [
    `Held-out ${objective} ${scoreText(score)} ${where}; always answering true gets ${scoreText(alwaysTrue.score)}. This is an estimate.`,
    `Size ${bestSize} holds up best (${scoreText(best.score)})${agreement}.${best.score > score ? ` Give --size ${bestSize} to apply, score or export to use it.` : ''}`,
    ...(full.agreement && full !== best ? [`At size ${full.size}, ${AGREEMENTS[full.agreement]}.`] : []),
    ...(unproved ? [`The search of ${plural(unproved, 'fold')} stopped early.`] : []),
  ];
}

/** A header, and a row for each size. Sizes that add nothing are joined to the one before. */
export function sizeRows({ bySize, heldOut }: Result): string[][] {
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
  const rows = sizeRows(result);
  const widths = rows[0].slice(0, -1).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return [...rows.map((row) => `  ${row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  ')}`), ''];
}

/** The result, for a person to read. */
export function summaryOf(result: Result, wording: Wording): string {
  const { nodes, seconds, threads } = result.stats;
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
    `Searched ${plural(nodes, 'node')} in ${seconds.toFixed(2)} s on ${plural(threads, 'thread')}.`,
    '',
    ...(result.heldOut ? [...heldOutLines(result, wording), ''] : []),
  ]
    .map(printable)
    .join('\n');
}
