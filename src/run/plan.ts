import { InputError } from '../base/errors.js';
import { checkComparable } from '../data/comparable.js';
import type { Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { relianceOfSearch } from '../language/reliance.js';
import type { BesideRule } from '../result/answers.js';
import type { Classified, Predicted } from '../result/predictions.js';
import type { RuleResult } from '../result/result.js';
import type { Quest } from '../search/problem.js';
import { SearchState } from '../search/state.js';
import { holdingOf, testDataOf, type Holding } from './held-out.js';
import { checkProblem, QUICK_SAMPLES } from './laws/index.js';
import type { Seed } from './list-search.js';
import { checkHasTwoClasses, stepAfter } from './list.js';
import type { AllFitOptions, RunOptions } from './options.js';
import { inputsOf, outputsOf, type Outputs } from './outputs.js';
import { problemOn, questOf } from './problem.js';
import { settingsOf } from './settings.js';

/** A search that is ready to run, or to go on. Everything that could be refused has been checked. */
export interface Plan {
  readonly dataset: Dataset;
  readonly fingerprint: string;
  readonly state: SearchState;
  readonly outputs: Outputs;
  readonly holding?: Holding;
  /** When the data had been read, by `performance.now()`. */
  readonly began: number;
  /** In seconds from then. */
  readonly timeLimit: number;
  /** The share of that time that the training data may take. By default, it gets as much as each fold. */
  readonly shareForTraining?: number;
  /** With several classes: the rules that come before the one that `state` searches for. */
  readonly rules?: readonly RuleResult[];
  /** A good program to begin from: for each class by its name, or for the only one without a name. */
  readonly seeds?: ReadonlyMap<string | undefined, Seed>;
  /** What `auto` has found out before this search. */
  readonly auto?: BesideRule;
  /** The held-out predictions of the answer that `auto` has chosen, unless they come from this search. */
  readonly predicted?: Predicted | Classified;
  /** Set if there is a result already, which this search replaces only if it comes to its end. */
  readonly isOptional?: boolean;
  /** The age of the search when its checkpoint was saved, in seconds. */
  readonly resumedAt?: number;
}

/** What differs between a new search and a resumed one. */
interface Start {
  readonly dataset: Dataset;
  quest(): Quest;
  /** Files beside the data that must not be written over. */
  readonly inputs?: readonly string[];
  /** The checkpoint that is resumed, and the rules that it has finished. */
  readonly resumed?: string;
  readonly rules?: readonly RuleResult[];
  readonly warn?: (message: string) => void;
}

export async function planFrom(start: Start, options: RunOptions): Promise<Plan> {
  const { dataset, inputs = [] } = start;
  const test = await testDataOf(dataset, options);
  const allInputs = inputsOf(dataset, test, inputs);
  const outputs = outputsOf(options, allInputs, start.resumed);
  const began = performance.now();
  checkHasTwoClasses(dataset);
  const quest = start.quest();
  if (dataset.classes && quest.limits.shard)
    throw new InputError('Each rule of --classes needs those before it, so it takes no --shard.');
  const rules = dataset.classes && (start.rules ?? []);
  const problem = await problemOn(rules?.length ? stepAfter(rules, dataset, quest).data : dataset, quest, options);
  if (outputs.shardDir !== undefined && !problem.limits.shard) throw new InputError('--shard-dir needs --shard.');
  const settings = settingsOf(options, problem);
  const holding = holdingOf(dataset, problem, test, options.folds);
  if (outputs.predictions !== undefined && !holding) throw new InputError('--predictions needs --folds or --test.');
  checkProblem(problem, QUICK_SAMPLES, 1);
  const fingerprint = fingerprintOf(dataset, problem.limits);
  const state = new SearchState(problem, settings, began, start.warn);
  return { dataset, fingerprint, state, outputs, holding, rules, began, timeLimit: options.timeLimit ?? Infinity };
}

/** The modules that the options name must have been loaded. */
export function planFit(
  dataset: Dataset,
  options: AllFitOptions,
  around: Pick<Start, 'inputs' | 'warn'> = {},
): Promise<Plan> {
  function quest(): Quest {
    const asked = questOf(dataset, options);
    checkComparable(dataset.columns, dataset, relianceOfSearch(dataset, asked.limits.windows));
    return asked;
  }
  return planFrom({ ...around, dataset, quest }, options);
}
