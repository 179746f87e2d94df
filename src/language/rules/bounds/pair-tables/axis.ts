import { LAST_EDGE } from './cells.js';

/** A term with a sign, on a grid. Its edges and cells are numbered from the loosest. */
export class Axis {
  readonly term: number;
  /** 1 if it passes the rows above an edge, and 0 if it passes those below. */
  readonly above: number;
  /** A bit for each cell that holds a single value. The two thresholds of such a point belong to the cells beside it. */
  readonly points: number = 0;
  /** The edge beyond which too few positives pass. */
  strictest = LAST_EDGE;

  /** `edges` are the term's, from the lowest up, and `positivesBelow` counts the positives below each. */
  constructor(
    readonly direction: number,
    private readonly edges: Int32Array,
    private readonly positivesBelow: Int32Array,
  ) {
    this.term = direction >> 1;
    this.above = 1 - (direction % 2);
    for (let cell = 0; cell < LAST_EDGE; cell++) {
      const lower = Math.min(this.indexOf(cell), this.indexOf(cell + 1));
      if (edges[lower] % 2 === 1 && edges[lower + 1] === edges[lower] + 1) this.points |= 1 << cell;
    }
  }

  private indexOf(edge: number): number {
    return this.above ? edge : LAST_EDGE - edge;
  }

  private positivesAt(edge: number): number {
    const below = this.positivesBelow[this.indexOf(edge)];
    return this.above ? this.positivesBelow[LAST_EDGE] - below : below;
  }

  /** Leaves out the cells in which fewer than this many positives pass. */
  require(positives: number): void {
    this.strictest = 1;
    while (this.strictest < LAST_EDGE && this.positivesAt(this.strictest) >= positives) this.strictest++;
  }

  /** The loosest and the strictest level of a range that holds all thresholds between two edges. */
  levelsBetween(loose: number, strict: number): [number, number] {
    const levels = this.edges[LAST_EDGE] / 2;
    const levelAt = (edge: number): number => {
      const index = this.edges[this.indexOf(edge)];
      return this.above ? (index - 1) / 2 : levels - index / 2;
    };
    const inRange = (level: number): number => Math.max(0, Math.min(levels - 1, level));
    return [inRange(Math.floor(levelAt(loose))), inRange(Math.ceil(levelAt(strict)))];
  }
}
