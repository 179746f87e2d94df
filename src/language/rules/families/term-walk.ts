// Goes through the rules of two or three conditions by their terms. The grids rule most out, and the rest are families.
import type { Meter } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import type { Ranged } from '../bounds/bins/row-sets.js';
import { pairCount } from '../bounds/pair-tables/cells.js';
import { signingsOf, type Grids, type Span } from '../bounds/pair-tables/index.js';
import type { Descent } from './descent.js';
import { binOf, type Literal } from './literals.js';

/** The rules that have their turn from `from` up to `to`. Those with the same first two terms have the same turn. */
export interface Turns {
  readonly from: number;
  readonly to: number;
}

/** The pairs take their turns this far apart, which keeps the pace steady. It is a prime, so every pair gets one turn. */
const STRIDE = 1_000_003;

export class TermWalk {
  readonly allTurns: Turns;
  private readonly byDirection: Literal[][];
  private readonly wholeSpans: readonly Span[];

  constructor(
    private readonly terms: number,
    literals: readonly Literal[],
    private readonly grids: Grids | undefined,
    private readonly meter: Meter,
  ) {
    this.allTurns = { from: 0, to: pairCount(terms) };
    this.byDirection = Array.from({ length: 2 * terms }, () => []);
    for (const literal of literals) this.byDirection[literal.direction].push(literal);
    this.wholeSpans = this.byDirection.map((_, direction) => ({ direction, levels: [0, Infinity] }));
  }

  private pairAt(turn: number): number[] {
    const number = (turn * STRIDE) % this.allTurns.to;
    let second = Math.floor(Math.sqrt(2 * number));
    if (pairCount(second) > number) second--;
    return [number - pairCount(second), second];
  }

  /** A checkpoint may be resumed without the tables. Then every signing of the terms is open. */
  private openBoxes(terms: readonly number[], descent: Descent, dive: FamilyDive): Span[][] {
    const { grids, meter } = this;
    const signings = signingsOf(terms, this.wholeSpans);
    if (!grids?.cover(terms.length)) return signings;
    const open = meter.timed(() => grids.openBoxes(terms, dive));
    meter.count(signings.length, signings.length - open.length, (random) => {
      const isOpen = (signing: Span[]): boolean =>
        open.some((box) => box.every(({ direction }, i) => direction === signing[i].direction));
      const dropped = random.among(signings.filter((signing) => !isOpen(signing)));
      const chosen = dropped.map((span) => random.among(this.rangesOf(span)));
      return descent.sampleOf({ chosen, candidates: [] })(random);
    });
    return open;
  }

  private rangesOf({ direction, levels: [loose, strict] }: Span): Ranged[] {
    return this.byDirection[direction].map((literal) => ({
      literal,
      from: binOf(literal, loose),
      to: Math.min(literal.bins - 1, binOf(literal, strict)),
    }));
  }

  private searchBox(box: readonly Span[], descent: Descent): void {
    const ranges = box.map((span) => this.rangesOf(span));
    const candidates = ranges.pop()!;
    let choices: Ranged[][] = [[]];
    for (const options of ranges) choices = choices.flatMap((chosen) => options.map((range) => [...chosen, range]));
    for (const chosen of choices) descent.explore({ chosen, candidates, least: 0, most: Infinity }, 0);
  }

  private takeTurn(size: number, turn: number, descent: Descent, dive: FamilyDive): void {
    const pair = this.pairAt(turn);
    const thirds = Array.from({ length: this.terms - pair[1] }, (_, i) => pair[1] + i);
    for (const terms of size === 2 ? [pair] : thirds.map((third) => [...pair, third])) {
      for (const box of this.openBoxes(terms, descent, dive)) this.searchBox(box, descent);
    }
  }

  search(size: number, { from, to }: Turns, share: number, descent: Descent, dive: FamilyDive): void {
    const shareOfEach = share / (to - from);
    for (let turn = from; turn < to; turn++) {
      if (turn > from && dive.spent()) {
        // What is left goes back in halves, so that it spreads over the workers.
        const middle = (turn + to) >> 1;
        if (middle > turn) dive.keep({ from: turn, to: middle }, (middle - turn) * shareOfEach);
        return dive.keep({ from: middle, to }, (to - middle) * shareOfEach);
      }
      this.takeTurn(size, turn, descent, dive);
    }
  }
}
