// A fit in a language whose programs are learnt from a sample, and not searched.
import type { Crew } from '../../base/crew.js';
import { InputError, plural, quote } from '../../base/errors.js';
import { pick } from '../../base/objects.js';
import { processorTime, processorTimeSince } from '../../base/processor.js';
import { classesOrLabels } from '../../data/classes.js';
import { checkComparable } from '../../data/comparable.js';
import { firstMixedTrajectory, labelsOf, type Dataset } from '../../data/dataset.js';
import { unitsOf } from '../../data/feature-units.js';
import { foldOfEach, type Folds } from '../../data/folds.js';
import { codeIn } from '../../language/custom-code.js';
import type { Lesson, Wish } from '../../language/learner.js';
import { relianceOfSearch } from '../../language/reliance.js';
import { sourceOfObjective, type ObjectiveSource } from '../../objective/custom.js';
import { flagOf } from '../../options/option.js';
import type { Sample } from '../../propose/sample.js';
import type { Classified, Predicted } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import { wordingOf } from '../../result/wording.js';
import type { Quest } from '../../search/problem.js';
import { readsSeconds, type TermChoice } from '../../terms/term.js';
import { needSeconds } from '../../terms/windows.js';
import { heldOutOf, type Scoring, type Trial } from '../held-out-scores.js';
import { heldOutOnTest, holdingOf, testDataOf } from '../held-out.js';
import { checkHasTwoClasses } from '../list.js';
import { ProgressLog } from '../log.js';
import type { AllFitOptions } from '../options.js';
import { inputsOf, outputsOf, type Outputs } from '../outputs.js';
import { checkBothClasses, questOf } from '../problem.js';
import type { Finished, Surroundings } from '../run.js';
import { crewFor, rowsFor, sampleOf, termCount, toSend } from '../sample.js';
import { vocabularyFor } from '../vocabulary.js';
import { Writer } from '../writer.js';
import { dataFor, resultOfLearnt } from './result.js';

/** These shares of the time limit end the sampling and the learning. The rest is for scoring and writing. */
const END_OF_SAMPLING = 0.4;
const END_OF_LEARNING = 0.9;

/** The options that only a search has any use for. */
const OF_SEARCHES = ['certificate', 'checkpoint', 'shard', 'shardDir', 'audit', 'without', 'epsilon'] as const;

export function checkIsLearnable(options: AllFitOptions, { language, objective, limits }: Quest, data: Dataset): void {
  const given = OF_SEARCHES.find((key) => options[key]);
  if (given) throw new InputError(`A ${language.title} is learnt and not searched, so it takes no ${flagOf(given)}.`);
  if (objective.outputs)
    throw new InputError(
      `The cut of a ${language.title} needs an objective over counts, and ${quote(objective.name)} scores outputs.`,
    );
  if (readsSeconds(limits)) needSeconds(data.seconds);
}

/** All that one run learns from. */
export interface Learning {
  readonly data: Dataset;
  readonly quest: Quest;
  readonly objective: ObjectiveSource;
  readonly sample: Sample;
  readonly folds: Folds | undefined;

  readonly signal: AbortSignal | undefined;
}

export function lessonOf({ data, quest: { language, limits }, objective, sample, folds }: Learning): Lesson {
  const { unit } = language;
  const { windows = [], causal } = limits as TermChoice;

  return {
    data: toSend(data, unit),
    unit,
    classes: classesOrLabels(data, unit),
    names: data.classes?.names,
    folds: foldOfEach(data, unit, folds),
    sample,
    limits,
    objective,
    units: unitsOf(data),
    isInTime: !data.mayBeUnordered || windows.length > 0 || causal === true,
  };
}

/** The wishes for a program without each fold. */
export const wishesOfFolds = ({ folds }: Learning, smaller: Wish['smaller']): Wish[] =>
  (folds?.parts ?? []).map((_, without) => ({ without, smaller }));

/** Learns side by side. There is a result if one of the wishes leaves out no fold, and a trial for each of the others. */
export async function learnFrom(
  learning: Learning,
  wishes: readonly Wish[],
  crew: Crew,
  end: number,
): Promise<{ result: Result | undefined; trials: Trial[] }> {
  const { data, quest, folds, signal } = learning;
  const { language, limits } = quest;
  const began = performance.now();
  const before = processorTime();
  const learner = await language.learner!();
  const all = await learner.learn(lessonOf(learning), wishes, crew, end);
  const stopped = signal?.aborted ? 'interrupted' : 'time-limit';
  const stats = {
    seconds: Math.ceil(performance.now() - began) / 1000,
    ...processorTimeSince(before),
    threads: crew.threads,
  };
  const whole = all.find((_, i) => wishes[i].without === undefined);
  const trials = wishes.flatMap(({ without }, i) => {
    if (without === undefined) return [];
    const { programs } = all[i];
    const parsed = programs.map(({ program }) => language.parse(program, limits));
    const pieces = folds!.parts[without];
    return { bySize: programs, data: dataFor(parsed, data, language.unit, pieces), pieces };
  });
  return {
    result: whole && resultOfLearnt(whole, learner, quest, data, whole.isCutShort ? stopped : 'partly-proved', stats),
    trials,
  };
}

export const scoringOf = (quest: Quest, data: Dataset): Scoring => ({
  ...quest,
  data: { labels: labelsOf(data, quest.language.unit) },
});

/** Writes the files of a run that has searched nothing. */
export function finishLearnt(
  result: Result,
  predicted: Predicted | Classified | undefined,
  quest: Quest,
  outputs: Outputs,
  { warn = (message) => process.emitWarning(message), onProgress }: Surroundings,
): Finished {
  const writer = new Writer(outputs, warn);
  writer.writeResult(result);
  writer.writePredictions(predicted);
  const progress = { seconds: result.stats.seconds, ...pick(result, ['score', 'upperBound']), nodes: 0, frontier: 0 };
  const log = outputs.log === undefined ? undefined : new ProgressLog(outputs.log, warn);
  log?.write({ ...progress, program: result.program });
  log?.close();
  onProgress?.(progress);
  const { allWritten } = writer;
  return { result, wording: wordingOf(quest), hasEnded: true, workerMilliseconds: 0, allWritten, saver: undefined };
}

/** Where each trajectory has one label and the options say nothing of frames, the terms are statistics of its parts. */
function questFor(data: Dataset, options: AllFitOptions): Quest {
  const quest = questOf(data, options);
  const { parts, windows = [], causal, statistics } = quest.limits as TermChoice;
  const isByFrame = windows.length > 0 || causal || (quest.limits.smooth ?? 1) !== 1;
  if (parts !== undefined || isByFrame || firstMixedTrajectory(data) !== undefined) return quest;
  return questOf(data, { ...options, parts: vocabularyFor(data, 'trajectory', { statistics }).parts.at(-1) });
}

/** The modules that the options name must have been loaded. */
export async function fitByLearning(data: Dataset, options: AllFitOptions, around: Surroundings): Promise<Finished> {
  const test = await testDataOf(data, options);
  const outputs = outputsOf(options, inputsOf(data, test, around.inputs));
  checkHasTwoClasses(data);
  const quest = questFor(data, options);
  const { unit } = quest.language;
  checkIsLearnable(options, quest, data);
  checkBothClasses(data, labelsOf(data, unit), unit);
  checkComparable(data.columns, data, relianceOfSearch(data, [quest.limits.windows, quest.limits.smooth].flat()));
  const folds = holdingOf(data, quest, test, options.folds)?.folds;
  if (outputs.predictions !== undefined && !test && !folds)
    throw new InputError('--predictions needs --folds or --test.');

  const { timeLimit = Infinity } = options;
  const began = Date.now();
  const at = (share: number): number => began + 1000 * share * timeLimit;
  const terms = quest.limits as TermChoice;
  const count = rowsFor(termCount(data, terms), timeLimit);
  const choice = { unit, terms, count, folds };
  around.onStep?.(`Learning a ${quest.language.title} from ${plural(termCount(data, terms), 'term')}.`);
  const { result, trials } = await crewFor(data, choice, options, quest.sources !== undefined).during(
    around.signal,
    async (crew) => {
      const sample = await sampleOf(data, choice, crew, at(END_OF_SAMPLING));
      const objective = sourceOfObjective(codeIn(options).objective ?? 'f1');
      const learning = {
        data,
        quest,
        objective,
        sample,
        folds,
        signal: around.signal,
      };
      const wishes = [{}, ...wishesOfFolds(learning, data.classes ? [] : undefined)];
      const learnt = await learnFrom(learning, wishes, crew, at(END_OF_LEARNING));
      return { ...learnt, result: learnt.result! };
    },
  );

  const scoring = scoringOf(quest, data);
  const scored = test
    ? heldOutOnTest(scoring, data, result, test)
    : folds && heldOutOf(scoring, result, trials, 'folds', data);
  const heldOut = scored && { ...scored.heldOut, ...(folds && { folds: trials.length, splitBy: folds.splitBy }) };
  return finishLearnt({ ...result, ...(heldOut && { heldOut }) }, scored?.predicted, quest, outputs, around);
}
