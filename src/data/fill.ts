/** Marks a frame in which a value was filled in. */
export const FILLED = 1;
/** Marks a frame in a gap that is longer than --max-fill. */
export const LOST = 2;

/** What has been filled in. */
export class Gaps {
  readonly byColumn = new Map<string, { count: number; longest: number }>();
  /** For each frame, 0, `FILLED` or `LOST`. */
  readonly touched: Uint8Array;
  /** The first frame of each gap, and then the frame after its last. */
  private readonly ends: number[] = [];

  constructor(frames: number) {
    this.touched = new Uint8Array(frames);
  }

  private record(column: string, count: number, longest: number): void {
    const known = this.byColumn.get(column) ?? { count: 0, longest: 0 };
    this.byColumn.set(column, { count: known.count + count, longest: Math.max(known.longest, longest) });
  }

  *runs(): Iterable<[from: number, to: number]> {
    for (let i = 0; i < this.ends.length; i += 2) yield [this.ends[i], this.ends[i + 1]];
  }

  /** Adds the gaps of a recording that begins at the frame `offset`. */
  include(other: Gaps, offset: number): void {
    this.touched.set(other.touched, offset);
    for (const end of other.ends) this.ends.push(offset + end);
    this.includeCounts(other);
  }

  includeCounts({ byColumn }: Gaps): void {
    for (const [column, { count, longest }] of byColumn) this.record(column, count, longest);
  }

  /**
   * Fills each run of NaN between `from` and `to` with a straight line, or with `hold` and at the ends with the nearest
   * value. Says whether there was any value to go by. Without a `column`, nothing is recorded.
   */
  fill(column: string | undefined, values: Float64Array, from: number, to: number, hold: boolean): boolean {
    for (let start = from; start < to; start++) {
      if (!Number.isNaN(values[start])) continue;
      let end = start;
      while (end < to && Number.isNaN(values[end])) end++;
      if (end - start === to - from) return false;
      const before = values[start > from ? start - 1 : end];
      const after = values[end < to ? end : start - 1];
      for (let frame = start; frame < end; frame++) {
        const share = (frame - start + 1) / (end - start + 1);
        const nearest = share <= 0.5 ? before : after;
        values[frame] = hold ? nearest : before + share * (after - before);
      }
      if (column !== undefined) {
        this.touched.fill(FILLED, start, end);
        this.ends.push(start, end);
        this.record(column, end - start, end - start);
      }
      start = end;
    }
    return true;
  }
}
