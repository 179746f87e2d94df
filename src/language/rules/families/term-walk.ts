// Goes through the rules of two or three conditions by their terms. Each passes the bounds from the cheapest to the dearest.
import type { Meter, Sampler } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import { BLOCKS } from '../bounds/blocks.js';
import { PAIR_TABLES, type Triples } from '../bounds/pair-tables/index.js';
import { pairCount } from '../bounds/pair-tables/tables.js';
import type { BoxSearch } from '../cells/box-search.js';
import { CELLS } from '../cells/edges.js';
import type { Span } from '../cells/tables.js';
import { Descent, type Means } from './descent.js';
import type { Literal } from './literals.js';
import { choicesAmong, type Options } from './visitor.js';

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
/** After this many halvings on the blocks, a grid is faster. */
const MOST_HALVINGS = 400;

/** What a worker has for its walk. */
export interface Aids {
  readonly means: Means;
  /** A checkpoint may be resumed with less memory, and so without these two. */
  readonly search: BoxSearch | undefined;

  readonly triples: Triples | undefined;
}

const whole = (direction: number): Span => ({ direction, loose: 0, strict: CELLS });

export class TermWalk {
  readonly allTurns: Turns;
  private readonly terms: number;
  private readonly byDirection: Literal[][];
  private readonly blocks: Meter;
  private readonly pairTables: Meter;
  /** For each direction, the first edge that too few positives pass for this target. */
  private strictest: number[] = [];
  private target = NaN;

  constructor(
    literals: readonly Literal[],
    private readonly aids: Aids,
  ) {
    this.terms = aids.means.cells.tables.terms;
    this.allTurns = { from: 0, to: pairCount(this.terms) };
    this.byDirection = Array.from({ length: 2 * this.terms }, () => []);
    for (const literal of literals) this.byDirection[literal.direction].push(literal);
    this.blocks = aids.means.meters.of(BLOCKS);
    this.pairTables = aids.means.meters.of(PAIR_TABLES);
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
    return (random) => this.aids.means.visitor.sampleOf(this.optionsIn(box), box)(random);
  }

  private byBlocks(search: BoxSearch, box: readonly Span[], dive: FamilyDive): Span[] | undefined {
    const { cells } = this.aids.means;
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
      ? search.byBlocks(keeping, dive, MOST_HALVINGS)
      : undefined;
  }

  /** Hands a box to a descent, with the last condition as a candidate. */
  private descend(box: readonly Span[], dive: FamilyDive): void {
    const descent = new Descent(box.length, this.aids.means, dive);
    for (const literals of choicesAmong(this.optionsIn(box))) {
      const chosen = literals.map((literal) => ({ literal, from: 0, to: literal.bins - 1 }));
      descent.explore({ candidates: chosen.splice(-1), chosen, least: 0, most: Infinity }, 0);
    }
  }

  private searchBox(box: readonly Span[], dive: FamilyDive): void {
    const { blocks } = this;
    const { search, means } = this.aids;
    if (!search) return this.descend(box, dive);
    let left: readonly Span[] | undefined = box;
    if (blocks.takesTurn()) {
      left = blocks.timed(() => this.byBlocks(search, box, dive));
      blocks.count(1, left ? 0 : 1, this.sampleOf(box));
    }
    if (left) means.visitor.visit(this.optionsIn(left), left, dive);
  }

  /** Without the tables, every third direction is open. */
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
