// The paragraph for a paper, from a result alone.
import { plural, printable, quote } from '../../base/errors.js';
import { toFourDigits } from '../../base/numbers.js';
import { examplesText } from '../../data/dataset.js';
import { isLearnt } from '../../language/index.js';
import type { CodeOptions } from '../../language/options.js';
import { ratesOf } from '../../objective/tally.js';
import { provedOf } from '../../result/proved.js';
import type { Result } from '../../result/result.js';
import { wordingOf, type Wording } from '../../result/wording.js';
import { objectiveFor, parseClassifier } from '../classifier.js';
import { agreementOf, durationsOfCounts } from '../durations.js';
import { foldsInWords } from './auto.js';
import { MEAN_F1 } from './scores.js';

const CITATION =
  'Mell, S., Zdancewic, S. and Bastani, O. (2024). Optimal Program Synthesis via Abstract Interpretation. ' +
  'Proceedings of the ACM on Programming Languages, 8(POPL).';
const MOST_NAMED = 12;

const twoPlaces = (score: number): string => (Number.isFinite(score) ? score.toFixed(2) : 'none');
const inList = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

function dataSentences(
  { data, labelled, columns: { frameRate }, counts, classes }: Result,
  { unit }: Wording,
): string[] {
  const { lowest, highest } = frameRate ?? {};
  const rate = frameRate ? ` at ${lowest === highest ? lowest : `${lowest} to ${highest}`} frames a second` : '';
  const examples = classes ? counts.tp + counts.fn : counts.tp + counts.fp + counts.fn + counts.tn;
  const minutes = labelled?.seconds === undefined ? '' : ` (${toFourDigits(labelled.seconds / 60)} min)`;
  const where = labelled && unit === 'frame' ? ` in ${plural(labelled.recordings, 'recording')}` : '';
  const bouts = labelled && unit === 'frame' ? `, in ${plural(labelled.bouts, 'bout')}` : '';
  const positives = classes
    ? ''
    : `, of which ${(counts.tp + counts.fn).toLocaleString('en-US')} were positive${bouts}`;
  return [
    `The data were ${examplesText(data.trajectories, 'trajectory')} with ${plural(data.frames, 'frame')}${rate}.`,
    `Labels covered ${examplesText(examples, unit)}${minutes}${where}${positives}.`,
  ];
}

function featureSentences({ columns: { features = [], pose, derive } }: Result): string[] {
  const counted = `${plural(features.length, 'feature')}${features.length <= MOST_NAMED ? ` (${features.join(', ')})` : ''}`;
  const formulas = derive ? [`Features were defined as ${inList(derive)}.`] : [];
  if (!pose) return [`The search could use ${counted}.`, ...formulas];
  const length = { px: 'pixels', body: 'body lengths' }[pose.length] ?? pose.length;
  return [
    `From the tracked points (${pose.body.join(', ')}) of ${plural(pose.animals.length, 'animal')}, ${counted} were computed, ` +
      `with lengths in ${length} and speeds per ${pose.time}.`,
    ...formulas,
  ];
}

function searchSentences(result: Result, wording: Wording): string[] {
  const { auto, language, program, size, alternative, classes } = result;
  const kinds = plural(new Set(auto?.tried.map(({ programs }) => programs)).size, 'kind');
  const chosen = auto
    ? [
        `The kind of program was chosen among ${kinds} by cross-validation${alternative ? ', and a short rule was compared with a scorecard' : ''}.`,
      ]
    : [];

  if (isLearnt(language))
    return [
      ...chosen,
      `A ${wording.programs} was learnt, by choosing its lines greedily and fitting whole points to them; it has ${plural(size, 'line')}.`,
      provedOf(result, wording),
    ];
  return [
    ...chosen,
    `A best-first search, bounded by interval abstract interpretation, sought the highest ${wording.objective}${classes ? ' of one class after another' : ''}.`,
    `It gave: ${program.replaceAll('\n', '; ')}.`,
    provedOf(result, wording),
  ];
}

function scoreSentences({ heldOut, score, classes, alternative, language }: Result, wording: Wording): string[] {
  const title = classes ? MEAN_F1 : wording.objective;
  const training = `On the training data, the ${title} was ${twoPlaces(score)}.`;
  if (!heldOut) return [training, 'No data were held out, so this score does not estimate that on new recordings.'];
  const { folds, splitBy, nested, unproved, interval, kappa, byRecording } = heldOut;
  const how =
    folds === undefined
      ? 'On separate test data'
      : `In cross-validation over ${foldsInWords(folds, splitBy)}, with ${nested && !isLearnt(language) ? 'the rule chosen again by quick searches' : 'the fit repeated'} without each fold and the counts pooled`;
  const range = interval
    ? ` (95% interval ${twoPlaces(interval[0])} to ${twoPlaces(interval[1])}, from resampling whole groups or recordings)`
    : '';
  const { precision, recall } = ratesOf(heldOut.counts);
  const figures = [
    ...(classes
      ? [`accuracy ${twoPlaces(heldOut.classes!.accuracy)}`]
      : [`precision ${twoPlaces(precision)}`, `recall ${twoPlaces(recall)}`]),
    ...(typeof kappa === 'number' ? [`Cohen's kappa ${twoPlaces(kappa)}`] : []),
  ];
  const durations = wording.unit === 'frame' && !classes ? durationsOfCounts(byRecording ?? []) : [];
  const { correlation } = agreementOf(durations);
  return [
    training,
    `${how}, it was ${twoPlaces(heldOut.score)}${range}, with ${inList(figures)}.`,
    ...(nested && alternative ? ['The choice between the rule and the scorecard was made on these scores.'] : []),
    ...(unproved ? [`The search of ${plural(unproved, 'fold')} stopped before its proof.`] : []),
    ...(Number.isNaN(correlation)
      ? []
      : [
          `Across ${durations.length} held-out recordings, predicted and labelled durations had a correlation of ${twoPlaces(correlation)}.`,
        ]),
  ];
}

export function methodsOf(result: Result, code: CodeOptions): string {
  const wording = wordingOf({ ...parseClassifier(result, code), objective: objectiveFor(result, code) });
  const { columns, classes, version } = result;
  const label = columns.positive ?? columns.label;
  const one = label ? `The behaviour ${quote(label)} was` : 'The labels were';
  const target = classes ? `The classes ${inList(classes.names.map(quote))} were` : one;
  const sentences = [
    `${target} predicted for each ${wording.unit} with Optsynth ${version}, which implements the method of Mell, Zdancewic and Bastani (2024).`,
    ...dataSentences(result, wording),
    ...featureSentences(result),
    ...searchSentences(result, wording),
    ...scoreSentences(result, wording),
  ];
  return `${printable(sentences.join(' '))}\n\n${CITATION}\n`;
}
