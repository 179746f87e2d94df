import type { Language, Limits, Space, Training } from '../language/language.js';
import type { Build } from '../language/machine.js';
import { scoreOn } from '../objective/objective.js';
import { nothingDecided } from '../objective/tally.js';
import { branch, sketchAt, wholeSketch } from './branch.js';
import { Frontier, type Order } from './frontier.js';
import { Incumbents, type Incumbent } from './incumbents.js';
import { Judge, raise, type Remainders } from './judge.js';
import { encode, type Node } from './messages.js';

/** What to search. */
export interface Problem {
  readonly language: Language;
  readonly limits: Limits;
  readonly objective: string;
  readonly data: Training;
}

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
    const { language, limits, objective, data } = problem;
    this.space = language.space(data, limits);
    this.judge = new Judge(scoreOn(objective, data.labels), new Incumbents(), settings.epsilon);
    this.frontier = new Frontier(settings.order);
    const nothing = nothingDecided(data.labels);
    const bound = this.judge.score(nothing.undecidedPositives, 0);
    for (let size = this.space.minSize; size <= this.space.maxSize; size++) {
      this.frontier.push({ size, bound, record: encode({ path: [] }) });
    }

    // The first program in the space, so that there is a result however soon the search is stopped.
    const first = { size: this.space.minSize, path: [] as number[] };
    while (sketchAt(this.space, first).children !== undefined) first.path.push(0);
    const { sketch } = sketchAt(this.space, first);
    const parts = wholeSketch(this.space, sketch);
    this.judge.focus(first);
    branch(this.space, sketch, { ...parts, boxes: parts.boxes.slice(0, 1) }, nothing, data.labels, this.judge);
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
