import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import type { LanguageDefinition, ObjectiveDefinition, PredicateDefinitions } from '../extend.js';
import { checkWritable, writeWhole } from '../files.js';
import { checkProblem } from '../laws/index.js';
import { ProgressLog } from '../output/log.js';
import { resultOf, resultText, type Result } from '../output/result.js';
import type { Problem } from '../search/problem.js';
import { search, type Controls, type Progress } from '../search/search.js';
import { SEARCH_OPTIONS, textOption, withConfig, type Options } from './options.js';
import { withModules } from './parts.js';
import { problemOf, settingsOf } from './plan.js';

/** How many random cases a user's language and objective get before each search. */
const QUICK_SAMPLES = 100;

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
  /** Stop once no program can beat the best by more than this. Default: 0. */
  epsilon?: number;
  /** Seconds, or a text such as "90s", "10m" or "8h". */
  timeLimit?: number | string;
  /** Default: the cores available. */
  threads?: number;
  engine?: 'fast' | 'plain';
  order?: 'best-first' | 'breadth-first';
  /** A file to write the result to. */
  out?: string;
  /** A file to write progress to, as JSON Lines. */
  log?: string;
  /** A JSON file that holds any of these options. */
  config?: string;
  /** Stops the search. The promise then gives the best result so far. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A search that is ready to run. */
export interface Plan {
  readonly dataset: Dataset;
  readonly problem: Problem;
  readonly settings: ReturnType<typeof settingsOf>;
  readonly began: number;
}

/** The modules that the options name must have been loaded. */
export function planFit(dataset: Dataset, options: Options): Plan {
  const began = performance.now();
  const problem = problemOf(dataset, options);
  const settings = settingsOf(options, problem);
  checkProblem(problem, QUICK_SAMPLES, 1);
  return { dataset, problem, settings, began };
}

export async function runFit(
  { dataset, problem, settings, began }: Plan,
  options: Pick<FitOptions, 'log' | 'signal' | 'onProgress'>,
): Promise<Result> {
  const log = options.log === undefined ? undefined : new ProgressLog(options.log);
  try {
    let shown: string | undefined;
    const onProgress: Controls['onProgress'] = (progress) => {
      shown = progress.program ?? shown;
      log?.write(progress);
      options.onProgress?.(progress);
    };
    const { state, status } = await search(problem, settings, {
      ...settings,
      began,
      signal: options.signal,
      onProgress,
    });
    const result = resultOf(dataset, state, status, settings.engine, began);
    const { score, upperBound, program, stats } = result;
    const last = { seconds: stats.seconds, score, upperBound, nodes: stats.nodes, frontier: state.openNodes };
    onProgress(program === shown ? last : { ...last, program });
    return result;
  } finally {
    log?.close();
  }
}

/** Finds the program with the highest score, and proves a bound on the score of every other within the limits. */
export async function fit(data: Dataset | ArrayData, options: FitOptions = {}): Promise<Result> {
  const given = await withModules(await withConfig(options, [...SEARCH_OPTIONS, 'signal', 'onProgress'], 'fit'));
  const out = textOption(given, 'out');
  if (out !== undefined) checkWritable(out);
  const result = await runFit(planFit(asDataset(data), given), { ...options, log: textOption(given, 'log') });
  if (out !== undefined) writeWhole(out, resultText(result));
  return result;
}
