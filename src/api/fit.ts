import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { checkWritable, writeWhole } from '../files.js';
import { ProgressLog } from '../output/log.js';
import { resultOf, resultText, type Result } from '../output/result.js';
import { search, type Controls, type Progress } from '../search/search.js';
import { SEARCH_OPTIONS, textOption, withConfig } from './options.js';
import { problemOf, settingsOf } from './plan.js';

export interface FitOptions {
  /** Default: near if the labels vary within a trajectory, else quivr. */
  language?: 'near' | 'quivr';
  /** NEAR. Default: 4. */
  maxSize?: number;
  /** Quivr. Default: 3. */
  maxPredicates?: number;
  /** Quivr. Default: 2. */
  maxConstants?: number;
  /** Quivr's families of predicates. Default: always and duration. */
  predicates?: string | ('always' | 'sometime' | 'mean' | 'change' | 'duration')[];
  /** Quivr. Default: anywhere. */
  match?: 'anywhere' | 'whole';
  /** Default: f1. */
  objective?: 'f1' | 'accuracy';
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

/** Finds the program with the highest score, and proves a bound on the score of every other within the limits. */
export async function fit(data: Dataset | ArrayData, options: FitOptions = {}): Promise<Result> {
  const given = await withConfig(options, [...SEARCH_OPTIONS, 'signal', 'onProgress'], 'fit');
  const dataset = asDataset(data);
  const settings = settingsOf(given);
  const problem = problemOf(dataset, given);
  const [out, logFile] = [textOption(given, 'out'), textOption(given, 'log')];
  if (out !== undefined) checkWritable(out);
  const log = logFile === undefined ? undefined : new ProgressLog(logFile);
  try {
    let shown: string | undefined;
    const onProgress: Controls['onProgress'] = (progress) => {
      shown = progress.program ?? shown;
      log?.write(progress);
      options.onProgress?.(progress);
    };
    const began = performance.now();
    const { state, status } = await search(problem, settings, { ...settings, signal: options.signal, onProgress });
    const result = resultOf(dataset, state, status, settings.engine, began);
    const { score, upperBound, program, stats } = result;
    const last = { seconds: stats.seconds, score, upperBound, nodes: stats.nodes, frontier: state.openNodes };
    onProgress(program === shown ? last : { ...last, program });
    if (out !== undefined) writeWhole(out, resultText(result));
    return result;
  } finally {
    log?.close();
  }
}
