/** What has been filled in. */
export class Gaps {
  readonly byColumn = new Map<string, { count: number; longest: number }>();
  /** For each frame, whether any of its values was. */
  readonly touched: Uint8Array;

  constructor(frames: number) {
    this.touched = new Uint8Array(frames);
  }

  record(column: string, count: number, longest: number): void {
    const known = this.byColumn.get(column) ?? { count: 0, longest: 0 };
    this.byColumn.set(column, { count: known.count + count, longest: Math.max(known.longest, longest) });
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
      this.touched.fill(1, start, end);
      if (column !== undefined) this.record(column, end - start, end - start);
      start = end;
    }
    return true;
  }
}
