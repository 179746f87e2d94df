// --auto compares kinds of program by quick searches, and proves the smallest that holds up about as well as the best.
import { InputError, plural } from '../../base/errors.js';
import { defined } from '../../base/objects.js';
import { renumbered, withClasses } from '../../data/classes.js';
import { checkComparable } from '../../data/comparable.js';
import { filesBehind, labelsOf, type Dataset } from '../../data/dataset.js';
import { relianceOfSearch } from '../../language/reliance.js';
import type { Checked } from '../../options/option.js';
import type { AutoChoice } from '../../result/auto.js';
import type { Classified } from '../../result/predictions.js';
import { checkTestData, testDataOf } from '../held-out.js';
import { checkHasTwoClasses } from '../list.js';
import type { FIT_OPTIONS, RunOptions } from '../options.js';
import { outputsOf } from '../outputs.js';
import { planFit, type Plan } from '../plan.js';
import { checkBothClasses } from '../problem.js';
import { runPlan, type Finished, type Observers } from '../run.js';
import { candidateInWords, type Candidate } from './candidates.js';
import { nestedHeldOut, predictByFolds } from './estimate.js';
import { sampleOf, type Sample } from './sample.js';
import { settingFor, USUAL_SECONDS, type Setting } from './setting.js';
import { needsAllFeatures, Spaces, withFeatures, type ProofSpace } from './spaces.js';
import { Trials, type Model } from './trials.js';

// These are shares of the time that the reading leaves.
/** A space is widened as long as its proof is expected to take no more than this. */
const FOR_A_WIDE_PROOF = 0.1;
/** A kind of program is tried if its narrowest proof is expected to take no more than this. */
const FOR_ANY_PROOF = 0.25;
/** What the quick searches do not need of this share goes to the proof too. */
const FOR_TRIALS = 0.25;
/** The quick searches are given up at this point. */
const END_OF_TRIALS = 0.7;
/** The last search ends at this share of the whole limit, which leaves time to write the result. */
const END_OF_SEARCH = 0.97;
/** If a narrower space can stand in, a proof gets this share of the time that is left. */
const BEFORE_FALLING_BACK = 0.65;

type Options = Checked<typeof FIT_OPTIONS> & RunOptions;

export interface Surroundings extends Observers {
  /** When the run began, by `performance.now()`. Reading the data counts towards the time limit. */
  readonly began: number;
  /** Whether the user has named the features, which are then all kept. */
  readonly hasNamedFeatures?: boolean;
  readonly inputs?: readonly string[];
  readonly warn?: (message: string) => void;
}

/** A kind of program, what the quick search has found of it on all the data, and the spaces that hold that. */
interface Entry {
  readonly candidate: Candidate;
  readonly model: Model;
  readonly proofs: readonly ProofSpace[];
  readonly score?: number;
}

/** The classes in the order of the model's rules. */
function orderOf({ rules, otherwise }: Model, { classes }: Dataset): string[] {
  const { names } = classes!;
  const places = new Set([...rules.map(({ place }) => place), otherwise, ...names.keys()]);
  return [...places].map((place) => names[place]);
}

class AutoRun {
  private readonly timeLimit: number;
  private readonly warn: (message: string) => void;
  private entries: Entry[] = [];
  private predicted: Classified | undefined;
  private hasSearched = false;

  constructor(
    private readonly data: Dataset,
    private readonly setting: Setting,
    private readonly sample: Sample,
    private readonly options: Options,
    private readonly around: Surroundings,
  ) {
    this.timeLimit = options.timeLimit!;
    this.warn = around.warn ?? ((message) => process.emitWarning(message));
  }

  private fitsTime({ seconds }: ProofSpace): boolean {
    return seconds <= (FOR_ANY_PROOF + FOR_TRIALS * (1 - this.setting.effort)) * this.setting.seconds;
  }

  private get secondsUsed(): number {
    return (performance.now() - this.around.began) / 1000;
  }

  async run(): Promise<Finished> {
    const winner = await this.compare();
    const { proofs } = winner;
    // A proof for one shape of rule says least, so it is the last resort.
    const wide = proofs.find(
      ({ seconds, isOfOneShape }) => !isOfOneShape && seconds <= FOR_A_WIDE_PROOF * this.setting.seconds,
    );
    const proof = wide ?? proofs.findLast((each) => !each.isOfOneShape && this.fitsTime(each)) ?? proofs.at(-1)!;
    // Should the proof not close, a far easier one stands in: of the same rule, or else of the best other rule.
    const rules = this.entries
      .filter(({ candidate }) => candidate.language.proposer.alwaysCloses)
      .sort((a, b) => (b.score ?? 0) - (a.score ?? 0));
    const standIn = [winner, ...rules].find(
      (entry) =>
        rules.includes(entry) &&
        (entry.proofs.at(-1)!.seconds <= proof.seconds / 2 || !winner.candidate.language.proposer.alwaysCloses),
    );
    const first = await this.prove(winner, proof, standIn ? BEFORE_FALLING_BACK : 1);
    const { status, score, upperBound } = first.result;
    // The time can run out after the bound has met the score, while the constants are being shortened.
    const isSettled = upperBound === score || ['optimal', 'within-epsilon', 'interrupted'].includes(status);
    if (!standIn || isSettled) return first;
    this.around.onStep?.('That proof did not close, so a narrower space is searched.');
    return this.prove(standIn, standIn.proofs.at(-1)!, 1);
  }

  /** Tries the candidates, and returns the one that is kept. */
  private async compare(): Promise<Entry> {
    const { data, options, around, timeLimit } = this;
    const { vocabulary, candidates, folds } = this.setting;
    const deadline = this.secondsUsed + END_OF_TRIALS * (timeLimit - this.secondsUsed);
    const isLate = (): boolean => around.signal?.aborted === true || this.secondsUsed > deadline;
    const trials = new Trials(this.sample, this.setting, isLate);
    const spaces = new Spaces(data, vocabulary, {
      features: around.hasNamedFeatures === true || needsAllFeatures(data),
      windows: options.windows !== undefined,
      statistics: options.statistics !== undefined,
      maxSize: options.maxSize !== undefined,
      maxClauses: options.maxClauses !== undefined,
      maxConditions: options.maxConditions !== undefined,
    });
    const allFolds = [...folds.parts.keys()];
    const models = await trials.fitOn(candidates, allFolds);
    const ranking = [...trials.termsUsed.map(({ column }) => column), ...trials.ranking];
    const entries = models.map((model, i) => ({
      model,
      candidate: candidates[i],
      proofs: spaces.around(candidates[i], model, ranking),
    }));
    const fitting = entries.filter(({ proofs }, i) => i === 0 || this.fitsTime(proofs.at(-1)!));
    const tried = fitting.map(({ candidate }) => candidate);

    const choice = await trials.choose(tried, allFolds);
    this.entries = fitting.map((entry, i) => ({ ...entry, score: choice?.scores[i] }));
    if (!choice) {
      this.warn(
        'There was no time to compare the programs on held-out data, so a small one is taken. Raise --time-limit.',
      );
      return this.entries.find(({ candidate }) => candidate.conditions === 2) ?? this.entries[0];
    }
    if (options.test === undefined) {
      around.onStep?.('Making the choice again without each fold, for a fair held-out score.');
      this.predicted = await predictByFolds(trials, tried, data, vocabulary.unit, folds);
      if (!this.predicted) this.warn('There was no time for a held-out score. Raise --time-limit.');
    }
    return this.entries[choice.chosen];
  }

  private choiceOf(kept: Entry, { options }: ProofSpace): AutoChoice {
    const { folds, candidates, choosesOrder } = this.setting;
    const classes = choosesOrder ? orderOf(kept.model, this.data) : undefined;
    const { poseFeatures } = this.data.columns;
    return {
      tried: candidates.map((candidate) => ({
        language: candidate.language.name,
        programs: candidateInWords(candidate),
        ...defined({ parts: candidate.parts }),
        score: this.entries.find((entry) => entry.candidate === candidate)?.score ?? null,
        chosen: candidate === kept.candidate,
      })),
      folds: folds.parts.length,
      splitBy: folds.splitBy,
      terms: this.sample.terms.length,
      examples: this.sample.folds.length,
      options: { ...defined({ poseFeatures, classes }), ...options, ties: this.options.ties ?? 'margin' },
    };
  }

  /** Searches one space in a share of the time that is left, beginning from the quick search's program. */
  private async prove(entry: Entry, proof: ProofSpace, share: number): Promise<Finished> {
    const { data, options, around, setting, predicted } = this;
    const choice = this.choiceOf(entry, proof);
    around.onSearch?.(`Chose ${candidateInWords(entry.candidate)}. Searching for the best such program:`);
    const overwrite = options.overwrite || this.hasSearched;
    this.hasSearched = true;
    const plain = { ...options, ...choice.options, overwrite, folds: undefined, predictions: undefined };
    const { classes, features } = choice.options;
    const ordered = classes ? withClasses(data, renumbered(data.classes!, classes)) : data;
    const plan = await planFit(withFeatures(ordered, features), plain, around);
    const left = Math.max(0, END_OF_SEARCH * this.timeLimit - this.secondsUsed);
    const fitsSpace = options.maxSize === undefined;
    const seeds = new Map(
      fitsSpace ? entry.model.rules.map(({ place, quick }) => [data.classes?.names[place], quick]) : [],
    );
    const auto: Plan['auto'] = {
      choice,
      heldOut: predicted && ((trained) => nestedHeldOut(predicted, setting.folds, trained, setting.objective)),
    };
    const timeLimit = (performance.now() - plan.began) / 1000 + share * left;
    return runPlan(
      { ...plan, auto, seeds, timeLimit, outputs: { ...plan.outputs, predictions: options.predictions } },
      around,
    );
  }
}

/** The modules that the options name must have been loaded. */
export async function fitAutomatically(data: Dataset, given: Options, around: Surroundings): Promise<Finished> {
  const { timeLimit = USUAL_SECONDS, ties = 'margin' } = given;
  if (given.shard)
    throw new InputError('--auto takes no --shard. Run it whole, and give the command that it prints to the shards.');
  checkHasTwoClasses(data);
  checkBothClasses(data, labelsOf(data, 'frame'), 'frame');
  const setting = settingFor(data, given, timeLimit);
  if (!setting) {
    around.onStep?.('--auto chooses among rules and weighted sums. The options ask for something else, and are kept.');
    const left = Math.max(0, END_OF_SEARCH * timeLimit - (performance.now() - around.began) / 1000);
    return runPlan(await planFit(data, { ...given, ties, timeLimit: left }, around), around);
  }
  // What could be refused is refused before the long part.
  const test = await testDataOf(data, given);
  if (test && given.folds !== undefined) throw new InputError('Give --test or --folds, not both.');
  checkComparable(data.columns, data, relianceOfSearch(data, setting.vocabulary.windows));
  if (test) checkTestData(data, test, setting.vocabulary.windows);
  outputsOf(given, [...(around.inputs ?? []), ...filesBehind(data), ...(test ? filesBehind(test) : [])]);
  const options = { ...given, timeLimit, test, testStudy: undefined, testLabels: undefined };
  if (data.mayBeUnordered && setting.vocabulary.unit === 'frame' && given.windows === undefined && !given.causal)
    around.onStep?.(
      'Nothing says that the rows are in order of time, so no windows are tried. If they are, give --time, --id, --fps or --windows.',
    );
  const sample = await sampleOf(data, setting.vocabulary, setting.folds, setting.rows);
  around.onStep?.(
    `Comparing ${plural(setting.candidates.length, 'kind')} of program over ${plural(sample.terms.length, 'term')}, by quick searches.`,
  );
  return new AutoRun(data, setting, sample, options, around).run();
}
