// The held-out score after learning from less. If the last half of the labels has added little, so would the next.
import { plural } from '../base/errors.js';
import { pick } from '../base/objects.js';
import { classCountOf, classesOrLabels, classSizes, renumbered, withClasses } from '../data/classes.js';
import { labelsOf, NO_CLASS, sharedArray, withFeatures, type Dataset, type Unit } from '../data/dataset.js';
import { excerpt, piecesOf } from '../data/excerpt.js';
import { foldsOf, restOf } from '../data/folds.js';
import { inOrder } from '../data/recording.js';
import { builtInLanguage, isLearnt } from '../language/index.js';
import { LIMIT_OPTIONS, SPACE_OPTIONS } from '../language/options.js';
import { positivesIn, UNLABELLED } from '../objective/objective.js';
import type { HeldOut } from '../result/held-out.js';
import { rulesIn } from '../result/list.js';
import type { Result } from '../result/result.js';
import { heldOutOf, type Trial } from './held-out-scores.js';
import { testDataOf } from './held-out.js';
import { scoringOf } from './learnt/index.js';
import type { AllFitOptions } from './options.js';
import { questOf } from './problem.js';
import type { Finished, Surroundings } from './run.js';
import { Writer } from './writer.js';

/** One in so many stretches keeps its labels. The curve's last step matters most, so it is made first. */
const STRIDES = [2, 4, 8];
/** Neighbouring frames teach much the same, so the labelled ones are cut into this many stretches, and not drawn alone. */
const STRETCHES = 64;

interface Curving {
  readonly data: Dataset;
  readonly options: AllFitOptions;
  readonly around: Surroundings;
  readonly seconds: number;
  fit(data: Dataset, options: AllFitOptions, around: Surroundings): Promise<Finished>;
}

/** The first frame of each stretch, and then the end. */
function stretchesOf({ labels, starts }: Dataset, unit: Unit): number[] {
  if (unit === 'trajectory') return [...starts];
  const labelled = inOrder(labels!.length).filter((frame) => labels![frame] !== UNLABELLED);
  const firsts = Array.from({ length: STRETCHES }, (_, k) => labelled[Math.floor((k * labelled.length) / STRETCHES)]);
  return [...new Set(firsts), labels!.length];
}

/** Keeps the labels of one stretch in `stride`. Those that are alike in their classes take turns, so that each class keeps its share. */
function withFewerLabels(data: Dataset, unit: Unit, stride: number, offset: number): Dataset {
  const cuts = stretchesOf(data, unit);
  const labels = sharedArray<Uint8Array>(Uint8Array, data.labels!.length).fill(UNLABELLED);
  const classes = data.classes && { ...data.classes, ofFrame: data.classes.ofFrame.map(() => NO_CLASS) };
  const classOf = classesOrLabels(data, unit);
  const kindOf = (k: number): number =>
    unit === 'trajectory' ? classOf[k] : positivesIn(data.labels!.subarray(cuts[k], cuts[k + 1]));
  const ranked = cuts.slice(1).map((_, k) => ({ from: cuts[k], to: cuts[k + 1], kind: kindOf(k) }));
  for (const [rank, { from, to }] of ranked.sort((a, b) => a.kind - b.kind).entries()) {
    if ((rank + offset) % stride !== 0) continue;
    labels.set(data.labels!.subarray(from, to), from);
    classes?.ofFrame.set(data.classes!.ofFrame.subarray(from, to), from);
  }
  return { ...data, labels, classes };
}

function canBeLearnt(data: Dataset, unit: Unit): boolean {
  const sizes = classSizes(classesOrLabels(data, unit), classCountOf(data));
  return labelsOf(data, unit).includes(1) && sizes.filter((size) => size > 0).length > 1;
}

/** The options that search the result's space again, and write nothing. */
function plainOptions({ auto, language, space }: Result, given: AllFitOptions): AllFitOptions {
  const own = auto && builtInLanguage(language)!.options;
  const ofSpace = Object.keys(SPACE_OPTIONS).filter((key) => !own || !(key in LIMIT_OPTIONS) || key in own);
  const kept = [...ofSpace, 'threads', 'memoryLimit', 'epsilon', 'engine'] as (keyof AllFitOptions)[];
  const ofCard = isLearnt(language) && { ...pick(space, ['parts']), ties: undefined, epsilon: undefined };
  return { ...pick(given, kept), ...auto?.options, ...ofCard } as AllFitOptions;
}

/** The features and the order of classes that --auto has chosen. */
function asChosen(data: Dataset, { auto }: Result): Dataset {
  const { classes, features } = auto?.options ?? {};
  return withFeatures(classes ? withClasses(data, renumbered(data.classes!, classes)) : data, features);
}

async function curveOf(result: Result, heldOut: HeldOut, curving: Curving): Promise<NonNullable<HeldOut['curve']>> {
  const { signal, warn, onStep } = curving.around;
  const end = performance.now() + 1000 * curving.seconds;
  const options = plainOptions(result, curving.options);
  const data = asChosen(curving.data, result);
  const quest = questOf(data, options);
  const { unit } = quest.language;
  const test = await testDataOf(curving.data, curving.options);
  const folds = test ? undefined : foldsOf(data, unit, heldOut.folds!);
  const splits = folds?.parts ?? [piecesOf(test!)];

  async function trialOf(split: number, stride: number, searchesLeft: number): Promise<Trial | undefined> {
    const whole = folds ? { ...excerpt(data, restOf(folds, split)), mayBeUnordered: data.mayBeUnordered } : data;
    const training = withFewerLabels(whole, unit, stride, split);
    const timeLimit = (end - performance.now()) / 1000 / searchesLeft;
    if (!canBeLearnt(training, unit) || signal?.aborted || timeLimit <= 0) return undefined;
    const fitted = await curving.fit(training, { ...options, timeLimit }, { began: performance.now(), signal, warn });
    const pieces = splits[split];
    return { bySize: fitted.result.bySize, list: rulesIn(fitted.result), data: test ?? excerpt(data, pieces), pieces };
  }

  const curve = [{ share: 1, score: heldOut.score }];
  for (const [step, stride] of STRIDES.entries()) {
    onStep?.(`Learning from 1/${stride} of the labels, ${plural(splits.length, 'time')}.`);
    const trials: Trial[] = [];
    for (const split of splits.keys()) {
      const trial = await trialOf(split, stride, (STRIDES.length - step) * splits.length - split);
      if (!trial || signal?.aborted) return curve;
      trials.push(trial);
    }
    const { score } = heldOutOf(scoringOf(quest, data), result, trials, heldOut.method, test ?? data).heldOut;
    curve.unshift({ share: 1 / stride, score });
  }
  return curve;
}

/** Adds the curve to a finished fit, and writes its result again. A share that leaves too little to learn from is left out. */
export async function withLearningCurve(finished: Finished, curving: Curving): Promise<Finished> {
  const { heldOut } = finished.result;
  if (!heldOut) return finished;
  const curve = await curveOf(finished.result, heldOut, curving);
  const result = { ...finished.result, heldOut: { ...heldOut, curve } };
  const { warn = (message) => process.emitWarning(message) } = curving.around;
  const writer = new Writer(pick(curving.options, ['out']), warn);
  writer.writeResult(result);
  return { ...finished, result, allWritten: finished.allWritten && writer.allWritten };
}
