import { frameCount, trajectoryCount, type ColumnChoices, type Dataset } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { readObject } from '../files.js';
import type { HeldOut } from '../held-out/scores.js';
import { countsOf, type Counts } from '../objective/tally.js';
import { scoreOf, tidied } from '../search/branch.js';
import { shareSearched } from '../search/coverage.js';
import { LAST_PATH, type Incumbent } from '../search/incumbents.js';
import { isOwn } from '../search/shard.js';
import { highestScore, type Moment, type SearchState, type Status } from '../search/state.js';
import { VERSION } from '../version.js';
import { wordingOf, type Wording } from './summary.js';

const RESULT_FORMAT = 1;
/** How long a search that was stopped may spend on shortening its constants. */
const HASTY_MILLISECONDS = 200;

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

/** What `merge` needs of a shard. */
export interface ShardInfo {
  index: number;
  count: number;
  /** The same for all shards of one search. */
  search: string;
  /** The bound of a shard that is missing. */
  ceiling: number;
  /** The place of each program of `bySize` in the order of structures, and whether that is in this shard's share. */
  winners: { size: number; path: readonly number[] | null; own: boolean }[];
  wording: Wording;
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
  /** Some moments of the search, each as its seconds, score and upper bound. A merged result has none. */
  history?: Moment[];
  /** Only with `test` or `folds`. */
  heldOut?: HeldOut;
  /** Why the workers could not go on, if that ended the search. */
  fault?: string;
  /** Only from a shard. Its bounds and its status are those of its own share. */
  shard?: ShardInfo;
  /** Only from `merge`: how many shards there are, and which were missing or had not closed. */
  merged?: { count: number; missing: number[]; open: number[] };
}

/** The program as it will be printed, scored afresh. */
function finished({ problem, tidied: ready }: SearchState, incumbent: Incumbent, late: () => boolean): Incumbent {
  const { language, limits, objective } = problem;
  const program = ready.get(incumbent) ?? tidied(problem, incumbent, late);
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

function shardInfo({ problem, judge, space }: SearchState, search: string): ShardInfo {
  const { shard } = problem.limits;
  const winners = judge.incumbents.list.map((winner) => ({
    size: winner.size,
    path: winner.path[0] === LAST_PATH[0] ? null : winner.path,
    own: isOwn(shard, space, winner),
  }));
  return { ...shard!, search, ceiling: highestScore(problem), winners, wording: wordingOf(problem) };
}

/** `search` is the identity of the search, if this is one of its shards. */
export function resultOf(
  dataset: Dataset,
  fingerprint: string,
  state: SearchState,
  status: Status,
  search?: string,
): Result {
  const { language, limits, objective, data } = state.problem;
  const stopped = !state.ended;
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
      seconds: Math.ceil(1000 * state.seconds) / 1000,
      threads: state.threads,
      engine: state.settings.engine,
    },
    space: limits,
    columns: JSON.parse(JSON.stringify(dataset.columns)) as ColumnChoices,
    data: { fingerprint, trajectories: trajectoryCount(data), frames: frameCount(data) },
    version: VERSION,
    history: [...state.history, state.moment],
    ...(state.fault !== undefined && { fault: state.fault }),
    ...(search !== undefined && { shard: shardInfo(state, search) }),
  };
}

export function resultText(result: Result): string {
  // Each moment of the history stands on one line. No text can match, as JSON has no line end inside one.
  return `${JSON.stringify(result, null, 2).replace(/\[\n +(\S+),\n +(\S+),\n +(\S+)\n +\]/g, '[$1, $2, $3]')}\n`;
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

/** Refuses a result that lacks what a report or a verification reads. */
export function checkShape(result: Result): void {
  const numbers = ['score', 'upperBound', 'size'] as const;
  const wrong =
    numbers.find((key) => !Number.isFinite(result?.[key])) ??
    (['language', 'program', 'objective', 'status'] as const).find((key) => typeof result[key] !== 'string') ??
    (['space', 'data', 'counts', 'columns'] as const).find(
      (key) => typeof result[key] !== 'object' || result[key] === null,
    ) ??
    (Array.isArray(result.bySize) &&
    result.bySize.every((entry) => numbers.every((key) => Number.isFinite(entry?.[key])))
      ? undefined
      : 'bySize');
  if (wrong) throw new InputError(`The result's "${wrong}" is missing or wrong.`);
}
