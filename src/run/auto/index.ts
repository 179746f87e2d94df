// --auto gives two answers: the best short rule, proved, and the best scorecard. It takes the shorter, unless the other holds
// up clearly better on held-out data.
import type { Crew } from '../../base/crew.js';
import { InputError, plural } from '../../base/errors.js';
import { defined, pick } from '../../base/objects.js';
import { checkComparable } from '../../data/comparable.js';
import { labelsOf, type Dataset } from '../../data/dataset.js';
import { isLearnt } from '../../language/index.js';
import type { SpaceOptions } from '../../language/options.js';
import { relianceOfSearch } from '../../language/reliance.js';
import type { Sample } from '../../propose/sample.js';
import type { AutoChoice, AutoOptions } from '../../result/auto.js';
import type { Quest } from '../../search/problem.js';
import { checkTestData, holdingOf, testDataOf } from '../held-out.js';
import { checkIsLearnable, finishLearnt, fitByLearning } from '../learnt/index.js';
import { checkHasTwoClasses } from '../list.js';
import type { AllFitOptions } from '../options.js';
import { inputsOf, outputsOf, type Outputs } from '../outputs.js';
import { planFit } from '../plan.js';
import { checkBothClasses, questOf } from '../problem.js';
import { runPlan, type Finished, type Surroundings } from '../run.js';
import { crewFor, rowsFor, sampleOf, termCount } from '../sample.js';
import { termsIn } from '../vocabulary.js';
import { learnCard, type CardAnswer } from './card.js';
import { RuleProver, type AutoRunOptions } from './rule.js';
import { settingFor, USUAL_SECONDS, usualFolds, type Setting } from './setting.js';
import { Trials } from './trials.js';

// These steps end at these shares of the time that the reading leaves. What one does not need goes to the next.
const END_OF_SAMPLING = 0.3;
const END_OF_TRIALS = 0.4;
const END_OF_CARDS = 0.7;
/** This leaves time to write the result. */
const END_OF_PROOFS = 0.97;
/** Folds that the user has not asked for leave this share of the time to the proof. */
const SHARE_BESIDE_FOLDS = 0.7;

class AutoRun {
  private readonly startedAt = Date.now();
  private readonly seconds: number;

  constructor(
    private readonly data: Dataset,
    private readonly setting: Setting,
    private readonly options: AutoRunOptions,
    private readonly around: Surroundings,
  ) {
    this.seconds = options.timeLimit - (performance.now() - around.began) / 1000;
  }

  /** A time of `Date.now()`. */
  private at(share: number): number {
    return this.startedAt + 1000 * share * this.seconds;
  }

  async run(outputs: Outputs): Promise<Finished> {
    const { data, setting, options, around } = this;
    const { vocabulary, folds, source } = setting;
    const terms = termsIn(vocabulary);
    const count = rowsFor(termCount(data, terms), options.timeLimit);
    const choice = { unit: vocabulary.unit, terms, count, folds };
    const canSend = typeof source === 'string' || 'url' in source;
    const { trials, card, basis } = await crewFor(data, choice, options, canSend).during(
      around.signal,
      async (crew) => {
        const sample = await sampleOf(data, choice, crew, this.at(END_OF_SAMPLING));
        const basis = this.basisOf(sample);
        return { basis, trials: await this.compareRules(sample, crew), card: await this.cardOn(sample, basis, crew) };
      },
    );
    const end = this.at(END_OF_PROOFS);
    if (trials) return new RuleProver({ data, setting, options, around, basis, trials, card, end }).climb();
    return finishLearnt(card!.result, card!.predicted, card!.quest, outputs, around);
  }

  private basisOf({ terms, examples }: Sample): AutoChoice {
    const { parts, splitBy } = this.setting.folds;
    const options = defined({ poseFeatures: this.data.columns.poseFeatures });
    return { tried: [], folds: parts.length, splitBy, terms: terms.length, examples: examples.length, options };
  }

  private async compareRules(sample: Sample, crew: Crew): Promise<Trials | undefined> {
    const { setting } = this;
    if (!setting.language) return undefined;
    const kinds = plural(setting.candidates.length, 'kind');
    this.around.onStep?.(`Comparing ${kinds} of rule over ${plural(sample.terms.length, 'term')}, by quick searches.`);
    const trials = new Trials(sample, setting);
    await trials.run(crew, this.at(END_OF_TRIALS));
    return trials;
  }

  private async cardOn(sample: Sample, basis: AutoChoice, crew: Crew): Promise<CardAnswer | undefined> {
    const { data, setting, options, around } = this;
    const { card, folds, source: objective } = setting;
    if (!card) return undefined;
    around.onStep?.('Learning a scorecard, and one without each fold.');
    const quest = questOf(data, { objective: options.objective, ...card } as SpaceOptions);
    const learning = { data, quest, objective, sample, folds, signal: around.signal };
    const end = this.at(setting.language ? END_OF_CARDS : END_OF_PROOFS);
    const answer = await learnCard(learning, setting, options.test, crew, end);
    const isThinned = sample.count < Math.min(rowsFor(sample.terms.length), labelsOf(data, quest.language.unit).length);
    const chosen = {
      ...basis.options,
      ...card,
      ...(answer.limits as AutoOptions),
      ...(isThinned && { timeLimit: options.timeLimit }),
    };
    return { ...answer, result: { ...answer.result, auto: { ...basis, tried: answer.tried, options: chosen } } };
  }
}

/** How many folds the data allows a search, if it allows any. */
function foldCountFor(data: Dataset, quest: Quest): number | undefined {
  try {
    const count = usualFolds(data, quest.language.unit).parts.length;
    holdingOf(data, quest, undefined, count);
    return count;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Where there is nothing to choose, --auto only adds its time limit and a held-out score. */
async function fitAsGiven(
  data: Dataset,
  given: AllFitOptions & { timeLimit: number },
  around: Surroundings,
): Promise<Finished> {
  const isHeldOut = Object.keys(pick(given, ['folds', 'test', 'testStudy'])).length > 0;
  const options = isHeldOut ? given : { ...given, folds: foldCountFor(data, questOf(data, given)) };
  if (isLearnt(given.language)) return fitByLearning(data, options, around);
  around.onStep?.('--auto chooses among rules and scorecards. The options ask for something else, and are kept.');
  const timeLimit = Math.max(0, END_OF_PROOFS * given.timeLimit - (performance.now() - around.began) / 1000);
  const plan = await planFit(data, { ...options, ties: given.ties ?? 'margin', timeLimit }, around);
  return runPlan(
    { ...plan, shareForTraining: options.folds === undefined || isHeldOut ? undefined : SHARE_BESIDE_FOLDS },
    around,
  );
}

/** The modules that the options name must have been loaded. */
export async function fitAutomatically(data: Dataset, given: AllFitOptions, around: Surroundings): Promise<Finished> {
  const { timeLimit = USUAL_SECONDS } = given;
  if (given.shard)
    throw new InputError('--auto takes no --shard. Run it whole, and give the command that it prints to the shards.');
  checkHasTwoClasses(data);
  checkBothClasses(data, labelsOf(data, 'frame'), 'frame');
  const setting = settingFor(data, given);
  if (!setting) return fitAsGiven(data, { ...given, timeLimit }, around);

  // What could be refused is refused before the long part.
  const test = await testDataOf(data, given);
  if (test && given.folds !== undefined) throw new InputError('Give --test or --folds, not both.');
  checkComparable(data.columns, data, relianceOfSearch(data, setting.vocabulary.windows));
  if (test) checkTestData(data, test, setting.vocabulary.windows);
  if (!setting.language) checkIsLearnable(given, questOf(data, given), data);
  const outputs = outputsOf(given, inputsOf(data, test, around.inputs));
  const options = { ...given, timeLimit, test, testStudy: undefined, testLabels: undefined };

  if (data.mayBeUnordered && setting.vocabulary.unit === 'frame' && given.windows === undefined && !given.causal)
    around.onStep?.(
      'Nothing says that the rows are in order of time, so no windows are tried. If they are, give --time, --id, --fps or --windows.',
    );
  return new AutoRun(data, setting, options, around).run(outputs);
}
