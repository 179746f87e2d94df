import { asDataset, type ArrayData } from '../data/arrays.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import type { LanguageDefinition, ObjectiveDefinition, PredicateDefinitions } from '../extend.js';
import { checkProblem, QUICK_SAMPLES } from '../laws/index.js';
import type { Result } from '../output/result.js';
import type { Progress } from '../search/search.js';
import { SearchState } from '../search/state.js';
import { holdingOf, testDataOf } from './held-out.js';
import { SEARCH_OPTIONS, withConfig, type Options } from './options.js';
import { withModules } from './parts.js';
import { problemOf, settingsOf } from './plan.js';
import { outputsOf, runPlan, type Plan } from './run.js';

/** The path or URL of a module, or for a search on this thread alone, its default export. */
type Own<Definition> = string | URL | Definition;

/** What is searched. */
export interface SpaceOptions {
  /** near, quivr, rules or your own. Default: near if the labels vary within a trajectory, else quivr. */
  language?: Own<LanguageDefinition>;
  /** NEAR, and languages of your own. Default: 4. */
  maxSize?: number;
  /** Quivr. Default: 3. */
  maxPredicates?: number;
  /** Quivr. Default: 2. */
  maxConstants?: number;
  /** Quivr: any of always, sometime, mean, change, duration and your own. Default: always and duration. */
  predicates?: Own<PredicateDefinitions> | Own<PredicateDefinitions>[];
  /** Quivr. Default: anywhere. */
  match?: 'anywhere' | 'whole';
  /** Rules. Default: 1. */
  maxClauses?: number;
  /** Rules: in each clause. Default: 2. */
  maxConditions?: number;
  /** Rules: odd numbers of frames. Default: none. */
  windows?: string | number[];
  /** Rules: whether windows end at their frame. */
  causal?: boolean;
  /** The options of a language of your own. */
  set?: Record<string, unknown>;
  /** Search only the completions of this partial program. */
  sketch?: string;
  /** f1 (default), accuracy, fbeta:B, balanced-accuracy, mcc, cost:FP,FN, recall-at-precision:P or your own. */
  objective?: Own<ObjectiveDefinition>;
}

export interface FitOptions extends SpaceOptions {
  /** Data to hold out, or its files, which are read as the training data was. */
  test?: Dataset | ArrayData | string | string[];
  /** The label files of `test`. */
  testLabels?: string | string[];
  /** A study to hold out, in place of `test`. */
  testStudy?: string;
  /** Hold out each of this many parts of the data in turn. */
  folds?: number;
  /** Stop once no program can beat the best by more than this. Default: 0. */
  epsilon?: number;
  /** Seconds, or a text such as "90s", "10m" or "8h". */
  timeLimit?: number | string;
  /** For the whole process: bytes, or a text such as "4G". Default: 80% of the machine's or the job's. */
  memoryLimit?: number | string;
  /** Default: the cores available, or as many as fit in memory. */
  threads?: number;
  engine?: 'fast' | 'plain';
  order?: 'best-first' | 'breadth-first';
  /** A file to write the result to. */
  out?: string;
  /** A file to write progress to, as JSON Lines. */
  log?: string;
  /** A file to save the search to, at intervals and when it stops. */
  checkpoint?: string;
  /** Seconds, or a text such as "10m". Default: 60. */
  checkpointEvery?: number | string;
  /** Whether a checkpoint that exists may be replaced. */
  overwrite?: boolean;
  /** Search only one share of the space, such as "3/16". */
  shard?: string;
  /** A folder through which shards trade their best programs. */
  shardDir?: string;
  /** A JSON file that holds any of these options. */
  config?: string;
  /** Stops the search. The promise then gives the best result so far. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The modules that the options name must have been loaded. `inputs` are other files that must not be written over. */
export async function planFit(
  dataset: Dataset,
  options: Options,
  inputs: readonly string[] = [],
  warn?: (message: string) => void,
): Promise<Plan> {
  const test = await testDataOf(dataset, options);
  const outputs = outputsOf(options, [...inputs, ...filesBehind(dataset), ...(test ? filesBehind(test) : [])]);
  const fingerprint = fingerprintOf(dataset);
  const began = performance.now();
  const problem = problemOf(dataset, options);
  const settings = settingsOf(options, problem);
  const holding = holdingOf(dataset, problem, test, options.folds);
  checkProblem(problem, QUICK_SAMPLES, 1);
  const state = new SearchState(problem, settings, began, warn);
  return { dataset, fingerprint, state, outputs, holding, controls: { began, timeLimit: settings.timeLimit } };
}

/** Finds the program with the highest score, and proves a bound on the score of every other within the limits. */
export async function fit(data: Dataset | ArrayData, options: FitOptions = {}): Promise<Result> {
  const given = await withModules(await withConfig(options, [...SEARCH_OPTIONS, 'signal', 'onProgress'], 'fit'));
  return (await runPlan(await planFit(asDataset(data), given), options)).result;
}
