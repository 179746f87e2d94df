import { InputError } from '../errors.js';
import type { Space } from '../language/language.js';
import type { Build } from '../language/machine.js';
import { nothingDecided } from '../objective/tally.js';
import { branch, scoreOf, sketchAt, wholeSketch } from './branch.js';
import { Frontier, type Order } from './frontier.js';
import { Incumbents, type Incumbent, type Place } from './incumbents.js';
import { Judge, raise, type Remainders } from './judge.js';
import { encode, type Node } from './messages.js';
import type { Problem } from './problem.js';

/** How to search it. */
export interface Settings {
  readonly epsilon: number;
  readonly order: Order;
  readonly threads: number;
  readonly kernels: Build;
}

export type StopReason = 'time-limit' | 'interrupted';
export type Status = 'optimal' | 'within-epsilon' | 'resolution-limit' | StopReason;

/** The caller's side of a running search. */
export interface Watcher {
  /** Aborted with a `StopReason`. */
  readonly signal: AbortSignal;
  /** Called when the best program has changed, and about every `TICK_MILLISECONDS`. */
  report(): void;
}

export const TICK_MILLISECONDS = 100;

function firstPlace(space: Space, place: Place): Place | undefined {
  const { children } = sketchAt(space, place);
  for (let choice = 0; choice < (children ?? 0); choice++) {
    const found = firstPlace(space, { size: place.size, path: [...place.path, choice] });
    if (found) return found;
  }
  return children === undefined ? place : undefined;
}

/** A score that no program exceeds. */
function highestScore({ objective, data: { labels }, score }: Problem): number {
  if (!objective.outputs) return score(nothingDecided(labels).undecidedPositives, 0);
  const [lo, hi] = [-Infinity, Infinity].map((end) => new Float64Array(labels.length).fill(end));
  return objective.outputs.bound(lo, hi, labels);
}

/**
 * All that a search knows, in either engine. Every program of the space is beaten by an incumbent, or lies in a node of
 * the frontier, in a node that is out with a worker, or under one of the judge's remainders.
 */
export class SearchState {
  readonly space: Space;
  readonly judge: Judge;
  readonly frontier: Frontier;
  /** The batches that are out with workers. */
  readonly out = new Set<readonly Node[]>();
  /** How long the workers have been busy, in all. */
  workerMilliseconds = 0;

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
  ) {
    const space = (this.space = problem.space);
    this.judge = new Judge(problem.score, new Incumbents(), settings.epsilon);
    this.frontier = new Frontier(settings.order);
    const bound = highestScore(problem);
    let first: Place | undefined;
    for (let size = space.minSize; size <= space.maxSize; size++) {
      first ??= firstPlace(space, { size, path: [] });
      if (first) this.frontier.push({ size, bound, record: encode({ path: [] }) });
    }
    if (!first) throw new InputError('No program fits the limits on this data. Raise them, or change the sketch.');
    this.begin(first);
  }

  /** Scores the first program in the space, so that there is a result however soon the search is stopped. */
  private begin(first: Place): void {
    const { space, judge, problem } = this;
    const { sketch } = sketchAt(space, first);
    const parts = wholeSketch(space, sketch);
    judge.focus(first);
    branch(problem, sketch, { ...parts, boxes: parts.boxes.slice(0, 1) }, nothingDecided(problem.data.labels), judge);
    if (judge.incumbents.best) return;
    const program = space.sample(sketch, parts.boxes[0]);
    const score = scoreOf(problem, program);
    if (!Number.isFinite(score)) throw new InputError(`The objective gives ${score} for ${program.print()}.`);
    judge.accept(program, score);
  }

  get best(): Incumbent {
    return this.judge.incumbents.best!;
  }

  get openNodes(): number {
    return [...this.out].reduce((count, batch) => count + batch.length, this.frontier.length);
  }

  private openBounds(): Remainders {
    const bounds: Remainders = new Map();
    const { frontier, judge } = this;
    for (const [size, bound] of [...frontier.bounds(), ...judge.setAside, ...judge.givenUp]) raise(bounds, size, bound);
    for (const batch of this.out) for (const { size, bound } of batch) raise(bounds, size, bound);
    return bounds;
  }

  /** For each size, a score that no program of at most that size exceeds. */
  upperBounds(): number[] {
    const open = this.openBounds();
    for (const { size, score } of this.judge.incumbents.list) raise(open, size, score);
    let upper = -Infinity;
    return Array.from(
      { length: this.space.maxSize + 1 },
      (_, size) => (upper = Math.max(upper, open.get(size) ?? -Infinity)),
    );
  }

  upperBound(): number {
    return this.upperBounds()[this.space.maxSize];
  }

  status(stopped: StopReason | undefined): Status {
    const { score, size } = this.best;
    if (this.upperBound() === score && this.upperBounds()[size - 1] < score) return 'optimal';
    const { epsilon } = this.settings;
    if (epsilon > 0 && this.upperBound() - score <= epsilon) return 'within-epsilon';
    return stopped ?? 'resolution-limit';
  }
}
