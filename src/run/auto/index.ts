// --auto gives two answers: the best short rule, proved, and the best scorecard. It takes the shorter, unless the other holds
// up clearly better on held-out data.
import type { Crew } from '../../base/crew.js';
import { InputError, plural } from '../../base/errors.js';
import { sumOf } from '../../base/numbers.js';
import { defined } from '../../base/objects.js';
import { renumbered, withClasses } from '../../data/classes.js';
import { checkComparable } from '../../data/comparable.js';
import { filesBehind, labelsOf, withFeatures, type Dataset } from '../../data/dataset.js';
import { isLearnt } from '../../language/index.js';
import type { SpaceOptions } from '../../language/options.js';
import { relianceOfSearch } from '../../language/reliance.js';
import type { Checked } from '../../options/option.js';
import type { Sample } from '../../propose/sample.js';
import type { AutoChoice, AutoOptions } from '../../result/auto.js';
import type { Progress } from '../../search/status.js';
import { checkTestData, testDataOf } from '../held-out.js';
import { checkIsLearnable, finishLearnt, fitByLearning } from '../learnt/index.js';
import { checkHasTwoClasses } from '../list.js';
import type { FIT_OPTIONS, RunOptions } from '../options.js';
import { outputsOf, type Outputs } from '../outputs.js';
import { planFit } from '../plan.js';
import { checkBothClasses, questOf } from '../problem.js';
import { runPlan, type Finished, type Observers, type Surroundings } from '../run.js';
import { crewFor, rowsFor, sampleOf, termCount } from '../sample.js';
import { termsIn } from '../vocabulary.js';
import { learnCard, type CardAnswer } from './card.js';
import { isClearlyBetter } from './compare.js';
import { estimateOfRules, type Estimate } from './estimate.js';
import { ladderOf, leastSecondsAfter, type Rung } from './ladder.js';
import type { Model } from './models.js';
import { LIMITS_OF_CARDS, settingFor, USUAL_SECONDS, type Setting } from './setting.js';
import { Trials } from './trials.js';

// These steps end at these shares of the time that the reading leaves. What one does not need goes to the next.
const END_OF_SAMPLING = 0.3;
const END_OF_TRIALS = 0.4;
const END_OF_CARDS = 0.7;
/** This leaves time to write the result. */
const END_OF_PROOFS = 0.97;
/** A search is given up once it has run for a while, and still expects to need this many times the time that is left. */
const HOPELESS = { afterSeconds: 5, times: 3 };
/** The shorter answer is kept if it is within a standard error of the other, and at least and at most within these shares. */
const ALLOWANCE = { lo: 0.01, hi: 0.02 };

type Options = Checked<typeof FIT_OPTIONS> & RunOptions & { timeLimit: number; test?: Dataset };

/** The classes in the order of the model's rules. */
function orderOf({ rules, otherwise }: Model, { classes }: Dataset): string[] {
  const { names } = classes!;
  const places = new Set([...rules.map(({ place }) => place), otherwise, ...names.keys()]);
  return [...places].map((place) => names[place]);
}

class AutoRun {
  private readonly startedAt = Date.now();
  private readonly seconds: number;
  private sampled: Pick<AutoChoice, 'terms' | 'examples'> = { terms: 0, examples: 0 };

  constructor(
    private readonly data: Dataset,
    private readonly setting: Setting,
    private readonly options: Options,
    private readonly around: Surroundings,
  ) {
    this.seconds = options.timeLimit - (performance.now() - around.began) / 1000;
  }

  /** A time of `Date.now()`. */
  private at(share: number): number {
    return this.startedAt + 1000 * share * this.seconds;
  }

  private get secondsLeft(): number {
    return Math.max(0, (this.at(END_OF_PROOFS) - Date.now()) / 1000);
  }

  async run(outputs: Outputs): Promise<Finished> {
    const { data, setting, options, around } = this;
    const { vocabulary, folds, source } = setting;
    const terms = termsIn(vocabulary);
    const count = rowsFor(termCount(data, terms), options.timeLimit);
    const cells = termCount(data, terms) * Math.min(count, labelsOf(data, vocabulary.unit).length);
    const canSend = typeof source === 'string' || 'url' in source;
    const { trials, card } = await crewFor(data, cells, options, canSend).during(around.signal, async (crew) => {
      const sample = await sampleOf(
        data,
        { unit: vocabulary.unit, terms, count, folds },
        crew,
        this.at(END_OF_SAMPLING),
      );
      this.sampled = { terms: sample.terms.length, examples: sample.examples.length };
      return { trials: await this.compareRules(sample, crew), card: await this.cardOn(sample, crew) };
    });
    if (trials) return this.climb(trials, card);
    return finishLearnt(card!.result, card!.predicted, card!.quest, outputs, around);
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

  private choiceWith(tried: AutoChoice['tried'], chosen: AutoOptions): AutoChoice {
    const { parts, splitBy } = this.setting.folds;
    const options = { ...defined({ poseFeatures: this.data.columns.poseFeatures }), ...chosen };
    return { tried, folds: parts.length, splitBy, ...this.sampled, options };
  }

  private async cardOn(sample: Sample, crew: Crew): Promise<CardAnswer | undefined> {
    const { data, setting, options, around } = this;
    const { card, folds, source: objective } = setting;
    if (!card) return undefined;
    around.onStep?.('Learning a scorecard, and one without each fold.');
    const quest = questOf(data, { objective: options.objective, ...card } as SpaceOptions);
    const learning = { data, quest, objective, sample, folds, signal: around.signal };
    const answer = await learnCard(
      learning,
      setting,
      options.test,
      crew,
      this.at(setting.language ? END_OF_CARDS : END_OF_PROOFS),
    );
    const isThinned = sample.count < Math.min(rowsFor(sample.terms.length), labelsOf(data, quest.language.unit).length);
    const chosen = { ...card, ...(answer.limits as AutoOptions), ...(isThinned && { timeLimit: options.timeLimit }) };
    return { ...answer, result: { ...answer.result, auto: this.choiceWith(answer.tried, chosen) } };
  }

  /** Proves ever larger spaces, and returns the last result that is proved. */
  private async climb(trials: Trials, card: CardAnswer | undefined): Promise<Finished> {
    const { data, setting, around } = this;
    const ladder = ladderOf(trials, data, setting, around.hasNamedFeatures === true);
    const climbed: { rung: Rung; seconds: number }[] = [];
    let finished: Finished | undefined;
    for (const rung of ladder) {
      if (finished && (around.signal?.aborted || leastSecondsAfter(climbed, data, setting) >= this.secondsLeft)) break;
      const began = performance.now();
      const plan = { isOptional: finished !== undefined, lacksTime: rung !== ladder.at(-1) };
      const found = await this.prove(rung, trials, card, plan).catch((error: unknown) => {
        // A wider space may need more memory than there is.
        if (!finished || !(error instanceof InputError)) throw error;
        around.onStep?.(error.message);
      });
      if (!found?.hasEnded) return finished ?? found!;
      finished = found;
      climbed.push({ rung, seconds: (performance.now() - began) / 1000 });
    }
    return finished!;
  }

  private choiceOf({ candidate, features }: Rung, trials: Trials, card: CardAnswer | undefined): AutoChoice {
    const { data, setting, options } = this;
    const { name, proposer } = setting.language!;
    const { scores } = trials.choose(trials.candidates, trials.allFolds);
    const ofRules = setting.candidates.map((each) => ({
      language: name,
      programs: proposer.inWords(each),
      ...defined({ parts: each.parts }),
      score: scores.get(each) ?? null,
      chosen: each === candidate,
    }));
    const ofCard = card?.tried.map((row) => ({ ...row, chosen: false })) ?? [];
    const classes = setting.choosesOrder ? orderOf(trials.modelOn(trials.allFolds, candidate), data) : undefined;
    return this.choiceWith([...ofRules, ...ofCard], {
      ...defined({ classes, features }),
      language: name,
      ...(termsIn(setting.vocabulary, candidate.parts) as AutoOptions),
      ...proposer.optionsFor(candidate, options.maxSize !== undefined),
      ties: options.ties ?? 'margin',
    });
  }

  private prefersCard({ result, estimate }: CardAnswer, model: Model, { confusions }: Estimate): boolean {
    const isShorter = result.size < sumOf(model.rules.map(({ size }) => size));
    if (isShorter) return !isClearlyBetter(confusions, estimate.confusions, ALLOWANCE, this.setting);
    return isClearlyBetter(estimate.confusions, confusions, ALLOWANCE, this.setting);
  }

  /** Searches one space in the time that is left, beginning from the quick search's rule. */
  private async prove(
    rung: Rung,
    trials: Trials,
    card: CardAnswer | undefined,
    { isOptional, lacksTime }: { isOptional: boolean; lacksTime: boolean },
  ): Promise<Finished> {
    const { data, setting, options, around } = this;
    const model = trials.modelOn(trials.allFolds, rung.candidate);
    const choice = { ...this.choiceOf(rung, trials, card), ...(lacksTime && { lacksTime }) };
    const estimate = estimateOfRules(trials, rung.rivals, data, setting);
    const prefersCard = card !== undefined && this.prefersCard(card, model, estimate);
    const ofRule = options.test ? undefined : estimate;
    const terms = rung.features ? plural(rung.features.length, 'feature') : 'all the terms';
    around.onSearch?.(`Proving the best rule of ${setting.language!.proposer.inWords(rung.candidate)}, over ${terms}:`);

    const unset = Object.fromEntries([...LIMITS_OF_CARDS, 'folds', 'predictions'].map((key) => [key, undefined]));
    const plain = { ...options, ...choice.options, ...unset, overwrite: options.overwrite || isOptional };
    const { classes, features } = choice.options;
    const ordered = classes ? withClasses(data, renumbered(data.classes!, classes)) : data;
    const plan = await planFit(withFeatures(ordered, features), plain as Options, around);
    const seeds = options.maxSize === undefined ? model.rules : [];
    return runPlan(
      {
        ...plan,
        auto: { choice, heldOut: ofRule?.heldOut, card: card?.result, prefersCard },
        predicted: (prefersCard ? card : ofRule)?.predicted,
        isOptional,
        seeds: new Map(seeds.map((rule) => [data.classes?.names[rule.place], rule])),
        timeLimit: (performance.now() - plan.began) / 1000 + this.secondsLeft,
        outputs: { ...plan.outputs, predictions: options.predictions },
      },
      isOptional ? this.untilHopeless() : around,
    );
  }

  private untilHopeless(): Observers {
    const { around } = this;
    const giveUp = new AbortController();
    const onProgress = (progress: Progress): void => {
      const { seconds, secondsLeft } = progress;
      if (seconds > HOPELESS.afterSeconds && (secondsLeft ?? 0) > HOPELESS.times * this.secondsLeft) giveUp.abort();
      around.onProgress?.(progress);
    };
    return {
      ...around,
      onProgress,
      signal: AbortSignal.any([giveUp.signal, ...(around.signal ? [around.signal] : [])]),
    };
  }
}

/** The modules that the options name must have been loaded. */
export async function fitAutomatically(
  data: Dataset,
  given: Checked<typeof FIT_OPTIONS> & RunOptions,
  around: Surroundings,
): Promise<Finished> {
  const { timeLimit = USUAL_SECONDS, ties = 'margin' } = given;
  if (given.shard)
    throw new InputError('--auto takes no --shard. Run it whole, and give the command that it prints to the shards.');
  checkHasTwoClasses(data);
  checkBothClasses(data, labelsOf(data, 'frame'), 'frame');
  const setting = settingFor(data, given);
  if (!setting) {
    if (isLearnt(given.language)) return fitByLearning(data, { ...given, timeLimit }, around);
    around.onStep?.('--auto chooses among rules and scorecards. The options ask for something else, and are kept.');
    const left = Math.max(0, END_OF_PROOFS * timeLimit - (performance.now() - around.began) / 1000);
    return runPlan(await planFit(data, { ...given, ties, timeLimit: left }, around), around);
  }

  // What could be refused is refused before the long part.
  const test = await testDataOf(data, given);
  if (test && given.folds !== undefined) throw new InputError('Give --test or --folds, not both.');
  checkComparable(data.columns, data, relianceOfSearch(data, setting.vocabulary.windows));
  if (test) checkTestData(data, test, setting.vocabulary.windows);
  if (!setting.language) checkIsLearnable(given, questOf(data, given), data);
  const outputs = outputsOf(given, [
    ...(around.inputs ?? []),
    ...filesBehind(data),
    ...(test ? filesBehind(test) : []),
  ]);
  const options = { ...given, timeLimit, test, testStudy: undefined, testLabels: undefined };

  if (data.mayBeUnordered && setting.vocabulary.unit === 'frame' && given.windows === undefined && !given.causal)
    around.onStep?.(
      'Nothing says that the rows are in order of time, so no windows are tried. If they are, give --time, --id, --fps or --windows.',
    );
  return new AutoRun(data, setting, options, around).run(outputs);
}
