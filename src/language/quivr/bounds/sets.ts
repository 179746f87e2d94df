// Whatever its shape, a query has at most the positives in which each of its tests passes somewhere. It has at least the
// negatives in which they all pass, on as many frames in a row as its shortest match takes. So a *set* of predicates is
// bounded once, and that serves every shape of query over it.
import type { Bound } from '../../bound.js';

export const SETS: Bound = { name: 'sets', appliesTo: 'the same queries as `automata`' };

/** What is known of a set of predicates is kept if its number is below this. */
export const MOST_SETS = 2 ** 20;
const MOST_LOOSENESS = 2 ** 31 - 1;

/** Remembers, for all workers, which sets have been ruled out. */
export class Sets {
  /** For each place in a sorted set and each predicate there, its part of the set's number. */
  private readonly parts: number[][] = [];
  /** The limits of a lower target are nowhere lower, so their sum tells which of two is looser. It is above 0. */
  private looseness = 1;

  constructor(
    /** By set: the looseness under which a worker ruled it out, or minus that under which one could not, or 0. */
    private readonly known: Int32Array,
    predicates: number,
    places: number,
  ) {
    // These are binomial coefficients, which number the sorted sets without gaps. A place that is not used holds 0.
    const counts = [...Array(predicates + 2).keys()];
    for (let place = 0; place < places; place++) {
      this.parts.push([...counts]);
      for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
    }
  }

  aim(fpLimits: Int32Array): void {
    this.looseness = fpLimits.reduce((sum, limit) => sum + limit + 1, 1);
  }

  /** The set has the `sorted` predicates and the `last`. `isOpen` bounds it, if that has not been done. */
  isRuledOut(sorted: readonly number[], last: number, frames: number, isOpen: () => boolean): boolean {
    const { parts, known, looseness } = this;
    let place = parts.length - 1 - sorted.length;
    let number = 0;
    let pending = last;
    for (const index of sorted) {
      number += parts[place][1 + Math.min(index, pending)];
      pending = Math.max(index, pending);
      place++;
    }
    const entry = (number + parts[place][1 + pending]) * parts.length + frames - 1;
    if (entry >= known.length || looseness > MOST_LOOSENESS) return false;
    const before = Atomics.load(known, entry);
    if (before >= looseness) return true;
    if (before < 0 && -before <= looseness) return false;
    const isRuledOut = !isOpen();
    Atomics.store(known, entry, isRuledOut ? looseness : -looseness);
    return isRuledOut;
  }
}
