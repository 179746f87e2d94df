// Goes through the rules of two or three conditions by their terms. Each passes the bounds from the cheapest to the dearest.
import type { Meter, Meters, Sampler } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import { BINS } from '../bounds/bins/index.js';
import { PAIR_TABLES, type Triples } from '../bounds/pair-tables/index.js';
import { pairCount } from '../bounds/pair-tables/tables.js';
import type { BoxSearch } from '../cells/box-search.js';
import { CELLS } from '../cells/edges.js';
import type { Cells, Span } from '../cells/tables.js';
import type { Literal } from './literals.js';
import type { Options, Visitor } from './visitor.js';

/** The rules that have their turn from `from` up to `to`. Those with the same first two terms have the same turn. */
export interface Turns {
  readonly from: number;
  readonly to: number;
  /** In the first of these turns, the rules whose third term is an earlier one are done. */
  readonly third?: number;
}

/** The pairs take their turns this far apart, which keeps the pace steady. It is a prime, so every pair gets one turn. */
const STRIDE = 1_000_003;
/** A turn can be interrupted after this many third terms. */
const THIRDS_AT_ONCE = 32;
/** After this many halvings in the bitsets, a grid is faster. */
const MOST_HALVINGS = Number(process.env.MH ?? 100);

/** What a worker has for its walk. */
export interface Aids {
  readonly cells: Cells;
  readonly search: BoxSearch;
  readonly triples: Triples | undefined;
  readonly visitor: Visitor;
  readonly meters: Meters;
}

const whole = (direction: number): Span => ({ direction, loose: 0, strict: CELLS });

export class TermWalk {
  readonly allTurns: Turns;
  private readonly terms: number;
  private readonly byDirection: Literal[][];
  private readonly bins: Meter;
  private readonly pairTables: Meter;
  /** For each direction, the first edge that too few positives pass for this target. */
  private strictest: number[] = [];
  private target = NaN;

  constructor(
    literals: readonly Literal[],
    private readonly aids: Aids,
  ) {
    this.terms = aids.cells.tables.terms;
    this.allTurns = { from: 0, to: pairCount(this.terms) };
    this.byDirection = Array.from({ length: 2 * this.terms }, () => []);
    for (const literal of literals) this.byDirection[literal.direction].push(literal);
    this.bins = aids.meters.of(BINS);
    this.pairTables = aids.meters.of(PAIR_TABLES);
  }

  private pairAt(turn: number): number[] {
    const number = (turn * STRIDE) % this.allTurns.to;
    let second = Math.floor(Math.sqrt(2 * number));
    if (pairCount(second) > number) second--;
    return [number - pairCount(second), second];
  }

  private optionsIn(box: readonly Span[]): Options {
    return box.map(({ direction }) => this.byDirection[direction]);
  }

  private sampleOf(box: readonly Span[]): Sampler {
    return (random) => this.aids.visitor.sampleOf(this.optionsIn(box), box)(random);
  }

  private byBins(box: readonly Span[], dive: FamilyDive): Span[] | undefined {
    const { cells, search } = this.aids;
    if (dive.target !== this.target) {
      this.target = dive.target;
      this.strictest = this.byDirection.map((_, direction) => cells.strictestFor(direction, dive.tpNeeded(0)));
    }
    const keeping = box.map(({ direction, loose, strict }) => ({
      direction,
      loose,
      strict: Math.min(strict, this.strictest[direction]),
    }));
    return keeping.every(({ loose, strict }) => loose < strict)
      ? search.byBitsets(keeping, dive, MOST_HALVINGS)
      : undefined;
  }

  private searchBox(box: readonly Span[], dive: FamilyDive): void {
    const { bins } = this;
    let left: readonly Span[] | undefined = box;
    if (bins.isOn) {
      left = bins.timed(() => this.byBins(box, dive));
      bins.count(1, left ? 0 : 1, this.sampleOf(box));
    }
    if (left) this.aids.visitor.visit(this.optionsIn(left), left, dive);
  }

  /** A checkpoint may be resumed without the tables. Then every third direction is open. */
  private openTriples(first: number, second: number, from: number, to: number, dive: FamilyDive): Span[][] {
    const { triples } = this.aids;
    const all = (): Span[][] => Array.from({ length: to - from }, (_, i) => [first, second, from + i].map(whole));
    const open = triples && this.pairTables.timed(() => triples.openBoxes(first, second, from, to, dive));
    if (!open) return all();
    this.pairTables.count(to - from, to - from - open.length, (random) => {
      const isOpen = (box: Span[]): boolean => open.some((other) => other[2].direction === box[2].direction);
      return this.sampleOf(random.among(all().filter((box) => !isOpen(box))))(random);
    });
    return open;
  }

  /** Searches the rules over a pair of terms, or with `third` those that have one of the next terms from that on, too. */
  private searchTerms([first, second]: readonly number[], third: number | undefined, dive: FamilyDive): void {
    for (let a = 2 * first; a < 2 * first + 2; a++) {
      // The same direction twice would be one condition.
      for (let b = Math.max(a + 1, 2 * second); b < 2 * second + 2; b++) {
        if (third === undefined) {
          dive.count(1);
          this.searchBox([whole(a), whole(b)], dive);
          continue;
        }
        const from = Math.max(b + 1, 2 * third);
        const to = 2 * Math.min(this.terms, third + THIRDS_AT_ONCE);
        dive.count(to - from);
        for (const box of this.openTriples(a, b, from, to, dive)) this.searchBox(box, dive);
      }
    }
  }

  search(size: number, turns: Turns, share: number, dive: FamilyDive): void {
    const { from, to } = turns;
    const shareOfEach = share / (to - from);
    let isFirstStep = true;
    for (let turn = from; turn < to; turn++) {
      const pair = this.pairAt(turn);
      const firstThird = (turn === from && turns.third) || pair[1];
      for (let third = firstThird; third < (size === 2 ? firstThird + 1 : this.terms); third += THIRDS_AT_ONCE) {
        if (!isFirstStep && dive.spent()) {
          // What is left goes back in halves, so that it spreads over the workers.
          const middle = (turn + to + 1) >> 1;
          dive.keep({ from: turn, to: middle, third }, (middle - turn) * shareOfEach);
          if (middle < to) dive.keep({ from: middle, to }, (to - middle) * shareOfEach);
          return;
        }
        isFirstStep = false;
        this.searchTerms(pair, size === 2 ? undefined : third, dive);
      }
    }
  }
}
