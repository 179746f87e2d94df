import { frameCount, trajectoryCount, type ColumnChoices, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { InputError } from '../errors.js';
import { readObject } from '../files.js';
import { countsOf, type Counts } from '../objective/tally.js';
import { scoreOf, sketchAt } from '../search/branch.js';
import { shareSearched } from '../search/coverage.js';
import type { Incumbent } from '../search/incumbents.js';
import type { SearchState, Status } from '../search/state.js';
import { VERSION } from '../version.js';

const RESULT_FORMAT = 1;
/** How long a search that was stopped may spend on shortening its constants. */
const HASTY_MILLISECONDS = 300;

/** What is known of the programs up to one size. The size is finished when its two numbers are equal. */
export interface SizeResult {
  size: number;
  /** The best program of this size or a smaller one. */
  program: string;
  score: number;
  upperBound: number;
  /** Only on the first size that a stopped search did not finish: roughly what share of its sketches is done. */
  searched?: number;
}

export interface Result {
  format: number;
  language: string;
  program: string;
  objective: string;
  /** What `program` scores on the training data, by the plain interpreter. */
  score: number;
  /** No program in `space` scores more. */
  upperBound: number;
  status: Status;
  size: number;
  counts: Counts;
  bySize: SizeResult[];
  stats: { nodes: number; seconds: number; threads: number; engine: string };
  /** The language's limits, and the sketch if there was one. */
  space: Record<string, unknown>;
  columns: ColumnChoices;
  data: { fingerprint: string; trajectories: number; frames: number };
  /** Of the package that wrote it. */
  version: string;
}

/** The program as it will be printed, scored afresh. */
function finished({ problem, space }: SearchState, incumbent: Incumbent, late: () => boolean): Incumbent {
  const { language, limits, objective } = problem;
  const sketch = limits.sketch === undefined ? undefined : sketchAt(space, incumbent).sketch;
  // Tidying keeps the predictions, but not the outputs.
  const program = objective.outputs ? incumbent.program : space.tidy(incumbent.program, late, sketch);
  const score = scoreOf(problem, language.parse(program, limits));
  if (score === incumbent.score) return { ...incumbent, program };
  const Fault = language.own || objective.own ? InputError : Error;
  throw new Fault(`The search gave ${program} the score ${incumbent.score}, but the interpreter gives it ${score}.`);
}

function bySize(state: SearchState, winners: readonly Incumbent[], stopped: boolean): SizeResult[] {
  const sizes: SizeResult[] = [];
  const bounds = state.upperBounds();
  for (let size = winners[0].size; size <= state.space.maxSize; size++) {
    const { program, score } = winners.findLast((winner) => winner.size <= size)!;
    sizes.push({ size, program, score, upperBound: bounds[size] });
  }
  const next = stopped ? sizes.find(({ score, upperBound }) => upperBound > score) : undefined;
  const searched = next && shareSearched(state, next.size);
  if (next && searched !== undefined) next.searched = Math.min(0.99, Math.round(100 * searched) / 100);
  return sizes;
}

/** `began` is when the search did. */
export function resultOf(dataset: Dataset, state: SearchState, status: Status, engine: string, began: number): Result {
  const { language, limits, objective, data } = state.problem;
  const stopped = status === 'time-limit' || status === 'interrupted';
  const deadline = stopped ? performance.now() + HASTY_MILLISECONDS : Infinity;
  const late = (): boolean => performance.now() > deadline;
  // The best goes first, in case time runs out.
  const winners = state.judge.incumbents.list
    .toReversed()
    .map((incumbent) => finished(state, incumbent, late))
    .reverse();
  const { program, score } = winners.at(-1)!;
  const counts = countsOf(language.parse(program, limits).predict(data), data.labels);
  return {
    format: RESULT_FORMAT,
    language: language.name,
    program,
    objective: objective.name,
    score,
    upperBound: state.upperBound(),
    status,
    size: state.best.size,
    counts,
    bySize: bySize(state, winners, stopped),
    stats: {
      nodes: state.judge.nodes,
      seconds: Math.round(performance.now() - began) / 1000,
      threads: state.settings.threads,
      engine,
    },
    space: limits,
    columns: JSON.parse(JSON.stringify(dataset.columns)) as ColumnChoices,
    data: { fingerprint: fingerprintOf(dataset), trajectories: trajectoryCount(data), frames: frameCount(data) },
    version: VERSION,
  };
}

export function resultText(result: Result): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}

/** Reads a result that `fit` wrote. */
export async function readResult(file: string): Promise<Result> {
  const result = await readObject(file, 'a result of optsynth fit');
  if (typeof result.format === 'number' && result.format > RESULT_FORMAT) {
    throw new InputError(
      `${file} has format ${result.format}, and this version reads up to format ${RESULT_FORMAT}. Update Optsynth.`,
    );
  }
  const missing =
    result.format === RESULT_FORMAT ? ['language', 'program'].find((key) => typeof result[key] !== 'string') : 'format';
  if (missing !== undefined)
    throw new InputError(`${file} is not a result of optsynth fit: its "${missing}" is missing or wrong.`);
  return result as unknown as Result;
}
