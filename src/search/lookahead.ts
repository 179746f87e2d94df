import { encode, type Node } from './messages.js';
import { featuresUsedBy } from './problem.js';
import type { SearchState } from './state.js';

/** How many sizes beyond the incumbent's are searched ahead of their turn. */
const SIZES_AHEAD = 2;
/** The lookahead may take a large share of the workers' first seconds, and a small share of the rest. */
const EARLY_SHARE = 0.3;
const EARLY_MILLISECONDS = 2000;
const LATER_SHARE = 0.05;
/** It pays only if the data has at least this many times as many features as the incumbent uses. */
const LEAST_NARROWING = 3;

/** Open nodes in the part of the space that uses only a few features. */
export interface Subspace {
  readonly features: readonly number[];
  readonly nodes: readonly Node[];
}

/**
 * Good programs tend to share their features. So whenever the incumbent changes, the small part of the space that uses
 * only its features is searched ahead of its turn. That finds good programs early, and they prune the rest. The proof
 * rests on none of it: the frontier still covers the whole space, so a subspace can be dropped at any time.
 */
export class Lookahead {
  private features: readonly number[] = [];
  /** The subspace of the smallest size stands last, and is searched first. */
  private waiting: Subspace[] = [];
  private plannedSize = 0;
  private running = 0;
  private milliseconds = 0;

  constructor(private readonly state: SearchState) {}

  /** Follows a new incumbent. If it has no new feature, the subspaces that are waiting stay. */
  plan(): void {
    const { problem, best, space, settings } = this.state;
    if (problem.limits.sketch !== undefined || settings.order !== 'best-first') return;
    const used = featuresUsedBy(best.program, problem);
    if (!used.every((feature) => this.features.includes(feature))) {
      this.features = used;
      this.waiting = [];
      this.plannedSize = 0;
    }
    const { features } = this;
    if (features.length === 0 || LEAST_NARROWING * features.length > problem.data.features.length) return;
    const last = Math.min(space.maxSize, best.size + SIZES_AHEAD);
    for (let size = Math.max(best.size, this.plannedSize + 1); size <= last; size++) {
      this.waiting.unshift({ features, nodes: [{ size, bound: Infinity, record: encode({ path: [] }) }] });
      this.plannedSize = size;
    }
  }

  /** A subspace to search for about this long, unless the lookahead has used up its share of the time. */
  next(milliseconds: number): Subspace | undefined {
    const workers = this.state.workerMilliseconds;
    const allowed = EARLY_SHARE * Math.min(workers, EARLY_MILLISECONDS) + LATER_SHARE * workers;
    if (this.waiting.length === 0 || this.milliseconds + (this.running + 1) * milliseconds > allowed) return undefined;
    this.running++;
    return this.waiting.pop();
  }

  /** Takes back what is left of a subspace, unless the incumbent has moved on to other features. */
  takeBack(left: Subspace, milliseconds: number): void {
    this.milliseconds += milliseconds;
    this.running--;
    if (left.nodes.length === 0 || left.features !== this.features) return;
    this.waiting.push(left);
    this.waiting.sort((a, b) => b.nodes[0].size - a.nodes[0].size);
  }
}
