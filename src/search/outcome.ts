import { InputError } from '../base/errors.js';
import { processorTimeSince, type ProcessorTime } from '../base/processor.js';
import { summed, type BoundStats } from '../language/bound.js';
import { scoreOf, tidied } from './branch.js';
import { shareSearched } from './coverage.js';
import type { Incumbent } from './incumbents.js';
import type { Problem } from './problem.js';
import type { Engine } from './settings.js';
import type { SearchState } from './state.js';
import type { Moment, Status, StopReason } from './status.js';

/** How long a search that was stopped may spend on shortening its constants. */
const HASTY_MILLISECONDS = 200;

/** What a search found. It is frozen, and holds nothing that the search could still change. */
export interface Outcome {
  readonly problem: Problem;
  readonly status: Status;
  /** Whether the search came to its end without being stopped. */
  readonly ended: boolean;
  /** The programs as they are printed. Each is larger than the one before, and scores more. */
  readonly winners: readonly Incumbent[];
  /** For each size, a score that no program of at most that size exceeds. */
  readonly upperBounds: readonly number[];
  /** The first size that a stopped search did not finish, and roughly what share of its sketches is done. */
  readonly unfinished?: { readonly size: number; readonly share: number };
  readonly history: readonly Readonly<Moment>[];
  readonly nodes: number;
  readonly bounds: readonly BoundStats[];
  readonly openNodes: number;
  readonly seconds: number;
  /** How long the workers were busy, in all. */
  readonly workerMilliseconds: number;
  readonly threads: number;
  /** How many of those it had work for. */
  readonly workersWanted: number;
  readonly processor: ProcessorTime;
  readonly engine: Engine;
  /** Why the workers could not go on, if that ended the search. */
  readonly fault?: string;
}

/** The incumbent with its program as it will be printed, which is parsed and scored afresh as a last check. */
function printed(state: SearchState, incumbent: Incumbent, late: () => boolean): Incumbent {
  const { problem } = state;
  const { language, limits, objective } = problem;
  const program = state.tidied.get(incumbent) ?? tidied(problem, incumbent, late);
  const score = scoreOf(problem, language.parse(program, limits));
  if (score === incumbent.score) return { ...incumbent, path: [...incumbent.path], program };
  const Fault = language.custom || objective.custom ? InputError : Error;
  throw new Fault(`The search gave ${program} the score ${incumbent.score}, but the interpreter gives it ${score}.`);
}

function winnersOf(state: SearchState): Incumbent[] {
  const deadline = state.ended ? Infinity : performance.now() + HASTY_MILLISECONDS;
  const late = (): boolean => performance.now() > deadline;
  // The best goes first, in case time runs out.
  const bestFirst = state.pruner.incumbents.list.toReversed();
  return bestFirst.map((incumbent) => printed(state, incumbent, late)).reverse();
}

function unfinishedSize(state: SearchState, upperBounds: readonly number[]): Outcome['unfinished'] {
  if (state.ended) return undefined;
  const { incumbents } = state.pruner;
  for (let size = incumbents.list[0].size; size < upperBounds.length; size++) {
    if (upperBounds[size] === incumbents.upTo(size)!.score) continue;
    const share = shareSearched(state, size);
    return share === undefined ? undefined : { size, share };
  }
  return undefined;
}

function deeplyFrozen<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  Object.values(value).forEach(deeplyFrozen);
  return Object.freeze(value);
}

export function outcomeOf(state: SearchState, stopped: StopReason | undefined): Outcome {
  const winners = winnersOf(state);
  const upperBounds = state.upperBounds();
  const found = deeplyFrozen({
    status: state.status(stopped),
    ended: state.ended,
    winners,
    upperBounds,
    unfinished: unfinishedSize(state, upperBounds),
    nodes: state.pruner.nodes,
    bounds: summed([...state.boundStats, ...state.pruner.meters.read()]),
    openNodes: state.openNodes,
    seconds: state.seconds,
    history: structuredClone([...state.history, state.moment]),
    workerMilliseconds: state.workerMilliseconds,
    threads: state.mostThreads,
    workersWanted: state.workersWanted,
    processor: processorTimeSince(state.processorBefore),
    engine: state.settings.engine,
    fault: state.fault,
  });
  return Object.freeze({ ...found, problem: state.problem });
}
