// Graded output: how sure a program is of each example.
import { InputError } from '../base/errors.js';
import type { Dataset } from '../data/dataset.js';
import { asRead } from '../data/stretches.js';
import { clamp, spanning } from '../language/tokens.js';
import { positivesIn, UNLABELLED } from '../objective/objective.js';
import type { RunnableList } from '../result/classes.js';
import type { Classified, Predicted } from '../result/predictions.js';
import { spreadsIn } from '../result/spreads.js';
import { sortedOrder } from '../thresholds/radix.js';
import type { Runnable } from './classifier.js';
import type { BoutOptions } from './options.js';

/** JSON has no infinity, and a NEAR program whose output is no number predicts false. */
const finite = (x: number): number =>
  Number.isNaN(x) ? -Number.MAX_VALUE : clamp(x, spanning(-Number.MAX_VALUE, Number.MAX_VALUE));

export const isGraded = ({ programs }: Runnable): boolean =>
  programs.every(({ margins, outputs }) => margins ?? outputs);

/** Those of the one program, or of each rule of a list. */
export function marginsOfRules(runnable: Runnable, data: Dataset): Float64Array[] {
  const { language, programs, spreads } = runnable;
  if (!isGraded(runnable))
    throw new InputError(`${language.title} programs give only true or false, so they have no --scores.`);
  const read = asRead(data, language.unit);
  const spreadOf = spreadsIn(spreads, read);
  const all = programs.flatMap((program) => program.margins?.(read, spreadOf) ?? [program.outputs!(read)]);
  return all.map((margins) => margins.map(finite));
}

/** For each class that a list can give, how far its rule is from failing and the earlier ones are from holding. */
export function marginsOfClasses(
  { rules, otherwise }: RunnableList,
  ofRules: readonly Float64Array[],
): Map<string, Float64Array> {
  const ofClasses = new Map<string, Float64Array>();
  let untaken = ofRules[0].map(() => Infinity);
  for (const [k, own] of ofRules.entries()) {
    ofClasses.set(
      rules[k].class,
      untaken.map((margin, i) => Math.min(margin, own[i])),
    );
    untaken = untaken.map((margin, i) => Math.min(margin, 0 - own[i]));
  }
  return ofClasses.set(otherwise, untaken);
}

/** The columns that `scores` adds to the predictions, by their names. The Python `estimator` also gets each class's margin. */
export function scoreColumns(
  runnable: Runnable,
  { data, unit, predictions }: Predicted | Classified,
  { scores, estimator, minBout, maxGap }: BoutOptions & { scores?: boolean; estimator?: boolean },
): Map<string, Float64Array> {
  if (!scores) return new Map();
  if (minBout ?? maxGap)
    throw new InputError(
      '--min-bout and --max-gap change predictions and not their margins, so give --scores without them.',
    );
  const { list, programs } = runnable;
  const ofRules = marginsOfRules(runnable, data);
  const ofClasses = list && marginsOfClasses(list, ofRules);
  const margins = list ? ofRules[0].map((_, i) => ofClasses!.get(list.names[predictions[i]])?.[i] ?? 0) : ofRules[0];
  const probabilities = programs[0].probabilities?.(asRead(data, unit)) ?? [];
  const named = probabilities.map((own, k) => [list ? `probability_${list.names[k]}` : 'probability', own] as const);
  const ofEach = estimator && ofClasses ? [...ofClasses].map(([name, own]) => [`margin_${name}`, own] as const) : [];
  return new Map([['margin', margins], ...ofEach, ...named]);
}

/** The recall and the precision of each cut through the margins, from the strictest down. There are a few hundred at most. */
export function precisionByRecall(margins: Float64Array, labels: Uint8Array): [recall: number, precision: number][] {
  const positives = positivesIn(labels);
  const order = sortedOrder(margins.map((margin) => margin + 0))
    .filter((i) => labels[i] !== UNLABELLED)
    .reverse();
  const curve: [number, number][] = [];
  let found = 0;
  for (const [place, example] of order.entries()) {
    found += labels[example];
    if (found === 0 || margins[example] === margins[order[place + 1]]) continue;
    const point: [number, number] = [found / positives, found / (place + 1)];
    const [recall, precision] = curve.at(-1) ?? [-1, -1];
    if (Math.abs(point[0] - recall) + Math.abs(point[1] - precision) >= 0.005 || found === positives) curve.push(point);
    if (found === positives) break;
  }
  return curve;
}
