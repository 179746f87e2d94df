import type { Incumbent } from './incumbents.js';
import { encode, type Node } from './messages.js';
import type { SearchState } from './state.js';

/** How many sizes beyond the incumbent's are scouted. */
const SIZES_AHEAD = 2;
/** Scouting may take a large share of the workers' first seconds, and a small share of the rest. */
const EARLY_SHARE = 0.3;
const EARLY_MILLISECONDS = 2000;
const LATER_SHARE = 0.05;

/** Nodes of the space over a few features only. */
export interface Errand {
  readonly features: readonly number[];
  readonly nodes: readonly Node[];
}

/**
 * Good programs tend to share their features. So whenever the incumbent changes, the small part of the space that uses
 * only its features is searched ahead of its turn. That finds good programs early, and they prune the rest. The proof
 * rests on none of it: the frontier still covers the whole space, and an errand can be dropped at any time.
 */
export class Scout {
  private features: readonly number[] = [];
  /** The smallest size last. */
  private errands: Errand[] = [];
  private plannedSize = 0;
  private running = 0;
  private milliseconds = 0;

  constructor(private readonly state: SearchState) {}

  private featuresOf({ program }: Incumbent): number[] {
    const { language, limits, data } = this.state.problem;
    const used = language.parse(program, limits).features;
    return [...data.features.keys()].filter((i) => used.some(({ column }) => column === data.features[i].column));
  }

  /** Follows a new incumbent. If it has no new feature, the errands in hand go on. */
  plan(): void {
    const { problem, best, space, settings } = this.state;
    // Nothing is to be gained under a user's sketch, or from the stand-ins for programs that a verification begins with.
    if (problem.limits.sketch !== undefined || best.program === '') return;
    const own = this.featuresOf(best);
    if (!own.every((feature) => this.features.includes(feature)))
      [this.features, this.errands, this.plannedSize] = [own, [], 0];
    const { features } = this;
    if (settings.order !== 'best-first' || features.length === 0 || 3 * features.length > problem.data.features.length)
      return;
    const last = Math.min(space.maxSize, best.size + SIZES_AHEAD);
    for (let size = Math.max(best.size, this.plannedSize + 1); size <= last; size++) {
      this.errands.unshift({ features, nodes: [{ size, bound: Infinity, record: encode({ path: [] }) }] });
      this.plannedSize = size;
    }
  }

  /** An errand of about this length, if scouting has time for it. */
  next(milliseconds: number): Errand | undefined {
    const workers = this.state.workerMilliseconds;
    const allowed = EARLY_SHARE * Math.min(workers, EARLY_MILLISECONDS) + LATER_SHARE * workers;
    if (this.errands.length === 0 || this.milliseconds + (this.running + 1) * milliseconds > allowed) return undefined;
    this.running++;
    return this.errands.pop();
  }

  /** Takes back what is left of an errand, unless the incumbent has moved on to other features. */
  resume(errand: Errand, milliseconds: number): void {
    this.milliseconds += milliseconds;
    this.running--;
    if (errand.nodes.length === 0 || errand.features !== this.features) return;
    this.errands.push(errand);
    this.errands.sort((a, b) => b.nodes[0].size - a.nodes[0].size);
  }
}
