// A hole that is passed over gains this share of the undecided examples in priority each time, so none waits for ever.
const AGEING = 0.02;

/**
 * Chooses the hole to split, by how many examples its last split decided. The choice affects only speed. Each level of
 * a depth-first search derives its state from the level above, so what it does depends on no earlier search.
 */
export class SplitChooser {
  private priorities = new Float64Array(1024);
  private holes = 0;

  /** Begins at depth 0, where every hole is worth trying. */
  reset(holes: number): void {
    this.holes = holes;
    this.reserve(0);
    this.priorities.fill(Number.MAX_VALUE, 0, holes);
  }

  private reserve(depth: number): void {
    if ((depth + 1) * this.holes <= this.priorities.length) return;
    const larger = new Float64Array(2 * (depth + 1) * this.holes);
    larger.set(this.priorities);
    this.priorities = larger;
  }

  priority(depth: number, hole: number): number {
    return this.priorities[depth * this.holes + hole];
  }

  /** Notes that a trial split of a hole decided nothing. */
  demote(depth: number, hole: number): void {
    this.priorities[depth * this.holes + hole] = 0;
  }

  /** Prepares depth + 1, after `hole` was split. `expected` is what splitting it again should decide. */
  descend(depth: number, hole: number, expected: number, undecided: number): void {
    this.reserve(depth + 1);
    const { priorities, holes } = this;
    for (let h = 0, at = depth * holes; h < holes; h++, at++) {
      priorities[at + holes] = h === hole ? expected : priorities[at] + AGEING * undecided;
    }
  }
}
