// A result, for a person to read.
import { plural, printable } from '../../base/errors.js';
import { medianOf } from '../../base/numbers.js';
import { isLearnt } from '../../language/index.js';
import type { HeldOut } from '../../result/held-out.js';
import type { RecordingScore } from '../../result/predictions.js';
import { listClaims, provedOf } from '../../result/proved.js';
import type { Result } from '../../result/result.js';
import { boundText, scoreText, type Wording } from '../../result/wording.js';
import { alternativeLines, choiceLines, foldsInWords, triedLines, triedRows } from './auto.js';
import { cautionsOf } from './cautions.js';
import { aligned, certaintyLines, classLines, classRows, MEAN_F1, scoreLines } from './scores.js';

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

const AGREEMENTS = {
  program: 'all folds find the same program',
  shape: 'all folds find the same program but for its constants',
  none: 'the folds find different programs',
};

/** A doubling of the labels that gains less than this is hardly worth the work. */
const WORTHWHILE_GAIN = 0.01;

function curveLines(curve: HeldOut['curve']): string[] {
  if (!curve) return [];
  if (curve.length < 2)
    return ['There is no learning curve: half of the labels were too few to learn from, or time ran out.'];
  const points = curve.map(({ share, score }) => `${scoreText(score)} with ${share === 1 ? 'all' : `1/${1 / share}`}`);
  // The last two doublings are taken together, as one alone is noisy.
  const recent = curve.slice(-3);
  const gain = (recent.at(-1)!.score - recent[0].score) / (recent.length - 1);
  const verdict =
    gain >= WORTHWHILE_GAIN
      ? `A doubling has lately gained ${scoreText(gain)}, so more labels are likely to help.`
      : 'The curve is flat, so more labels of the same kind are unlikely to help. Other features or a larger program may.';
  return [`By the share of the labels that is learnt from, the held-out score is ${points.join(', ')}.`, verdict];
}

export function heldOutLines(result: Result, { objective }: Wording): string[] {
  const { score, alwaysTrue, bySize, bestSize, folds, splitBy, unproved, byRecording, classes } = result.heldOut!;
  const best = bySize.find(({ size }) => size === bestSize)!;
  const full = bySize.at(-1)!;
  const where = folds === undefined ? 'on the test data' : `over ${foldsInWords(folds, splitBy)}`;
  const agreement =
    best.agreement && !isLearnt(result.language) ? `, and at that size ${AGREEMENTS[best.agreement]}` : '';
  const scored = classes
    ? `${MEAN_F1} ${scoreText(score)} and accuracy ${scoreText(classes.accuracy)}`
    : `${objective} ${scoreText(score)}`;
  const advice = best.score > score ? ` Give --size ${bestSize} to apply, score or export to use it.` : '';
  return [
    `Held-out ${scored} ${where}; always answering ${classes ? 'with the commonest class' : 'true'} gets ${scoreText(alwaysTrue.score)}. This is an estimate.`,
    ...certaintyLines(result.heldOut!),
    ...choiceLines(result),
    ...spreadLines(byRecording, classes ? '' : ' with positives'),
    ...(bySize.length > 1 || best.agreement
      ? [`Size ${bestSize} holds up best (${scoreText(best.score)})${agreement}.${advice}`]
      : []),
    ...(full.agreement && agreement && full !== best ? [`At size ${full.size}, ${AGREEMENTS[full.agreement]}.`] : []),
    ...(unproved ? [`The search of ${plural(unproved, 'fold')} stopped early.`] : []),
    ...curveLines(result.heldOut!.curve),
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

/** The same for a scorecard, whose programs are too long for a row. */
export function lineRows({ bySize, heldOut: any }: Result): string[][] {
  const heldOut = any?.bySize.length === bySize.length ? any : undefined;
  const rows = bySize.map(({ size, score }, i) => [
    String(size),
    ...[score, heldOut?.bySize[i].score ?? []].flat().map(scoreText),
  ]);
  return [['lines', 'training', ...(heldOut ? ['held out'] : [])], ...rows];
}

const indented = (program: string): string[] => ['', ...program.split('\n').map((line) => `    ${line}`), ''];

function cardLines(result: Result, wording: Wording): string[] {
  const { score, counts, classes, status } = result;
  const rows = lineRows(result).map((row) => [...row, '']);
  return [
    ...(result.bySize.length > 1 ? [...aligned(rows).map((line) => line.trimEnd()), ''] : []),
    `Scorecard (${plural(result.size, 'line')}):`,
    ...indented(result.program),
    wording.reading,
    ...(classes
      ? classLines(score, classes, wording.unit)
      : scoreLines(wording.objective, score, counts, wording.unit)),
    '',
    provedOf(result, wording),
    ...(status === 'partly-proved' ? [] : ['It was stopped early, so more time may give a better card.']),
  ];
}

function sizeTable(result: Result): string[] {
  if (result.bySize.length < 2 && !result.heldOut) return [];
  return [...aligned(sizeRows(result)), ''];
}

export const listReading = ({ unit }: Wording): string => `Each ${unit} gets the class of the first rule that holds.`;

function listLines(result: Result, wording: Wording): string[] {
  return [
    `Best list of rules (size ${result.size}):`,
    ...indented(result.program),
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
    provedOf(result, wording),
    ...(next
      ? [`About ${Math.round(100 * next.searched!)}% of the program shapes of size ${next.size} have been searched.`]
      : []),
  ];
}

export function summaryOf(result: Result, wording: Wording): string {
  const { nodes, seconds, threads } = result.stats;
  const { heldOut, auto } = result;
  const isCard = isLearnt(result.language);
  const searchLines = result.classes ? listLines : programLines;
  const other = alternativeLines(result, wording);
  return [
    ...cautionsOf(result, wording.unit).flatMap((line) => [line, '']),
    ...(auto ? [...triedLines(auto, wording), '', ...aligned(triedRows(auto)), ''] : []),
    ...(isCard ? cardLines : searchLines)(result, wording),
    `${isCard ? 'Learnt' : `Searched ${plural(nodes, 'node')}`} in ${seconds.toFixed(2)} s on ${plural(threads, 'thread')}.`,
    '',
    ...(heldOut ? [...heldOutLines(result, wording), ''] : []),
    ...(heldOut?.classes ? [...aligned(classRows(heldOut.classes)), ''] : []),
    ...(other ? [other.lead, ...indented(other.program), ...other.rest, ''] : []),
  ]
    .map(printable)
    .join('\n');
}
