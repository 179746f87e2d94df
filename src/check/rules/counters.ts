import { valuesOf } from '../../data/dataset.js';
import { nameOfTerm, type Term } from '../../language/rules/conditions.js';
import type { Training } from '../../language/space.js';
import { spanning, type Bounds } from '../../language/tokens.js';
import { nothingDecided } from '../../objective/tally.js';
import { bitsIn, NEGATIVE, POSITIVE, TestCache, type Counter, type Tested } from '../corners.js';
/** A term with a sign, whose threshold lies within bounds. The bounds are those of the term's values times the sign. */
export interface Test {
  readonly term: Term;
  readonly sign: number;
  readonly bounds: Bounds;
}

/** The examples of each label, in rising order. */
export function examplesBySide(labels: Uint8Array): Int32Array[] {
  const { undecided } = nothingDecided(labels);
  return [NEGATIVE, POSITIVE].map((label) => undecided.filter((example) => labels[example] === label));
}

export function signedAt(values: Float64Array, places: ArrayLike<number>, sign: number): Float64Array {
  const picked = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) picked[i] = sign * values[places[i]];
  return picked;
}

/** Counts what rules hold of, on all examples. */
export class RuleCounters {
  private readonly cache = new TestCache();
  private readonly sides: Int32Array[];

  constructor(private readonly data: Training) {
    this.sides = examplesBySide(data.labels);
  }

  private testedBy({ term, sign }: Test): Tested {
    const { feature, statistic, extent } = term;
    return this.cache.testedBy(
      `${sign} ${statistic} ${extent} ${JSON.stringify([feature.column, feature.value])}`,
      () => {
        const values = valuesOf(this.data, nameOfTerm(term));
        return this.sides.map((examples) => signedAt(values, examples, sign));
      },
    );
  }

  /** A rule is an "or" of clauses, each of which is an "and" of tests. */
  counterOf(clauses: readonly (readonly Test[])[]): Counter {
    return counterOf(
      clauses,
      clauses.flat().map((test) => this.testedBy(test)),
      this.cache,
    );
  }
}

/** `tested` has the values for each test. `known` counts, by side, further examples of which the rule always holds. */
export function counterOf(
  clauses: readonly (readonly Test[])[],
  tested: readonly Tested[],
  cache: TestCache,
  known = [0, 0],
): Counter {
  const endsClause = clauses.flatMap((clause) => clause.map((_, i) => i === clause.length - 1));
  function count(side: number, corner: readonly number[], limit: number): number {
    const bitsets = tested.map((each, i) => cache.passing(each, side, corner[i]));
    let holds = known[side];
    for (let word = 0; word < bitsets[0].length && holds <= limit; word++) {
      let inAny = 0;
      let inAll = -1;
      for (let i = 0; i < bitsets.length; i++) {
        inAll &= bitsets[i][word];
        if (!endsClause[i]) continue;
        inAny |= inAll;
        inAll = -1;
      }
      holds += bitsIn(inAny);
    }
    return holds;
  }
  return { thresholds: clauses.flat().map(({ bounds }, i) => tested[i].thresholdsWithin(bounds)), count };
}

export const signed = ({ lo, hi }: Bounds, sign: number): Bounds => spanning(sign * lo, sign * hi);
