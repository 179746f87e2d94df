/** Marks a frame in which a value was filled in. */
export const FILLED = 1;
/** Marks a frame that is unknown, as it lies in a long gap. */
export const LOST = 2;

/** The frames from one up to another. */
export type Run = readonly [from: number, to: number];

/** The runs of NaN within each of the trajectories that begin at `starts`. */
export function missingRuns(values: Float64Array, starts: ArrayLike<number>): Run[] {
  const runs: Run[] = [];
  for (let i = 1; i < starts.length; i++) {
    const end = starts[i];
    for (let from = starts[i - 1]; from < end; from++) {
      if (!Number.isNaN(values[from])) continue;
      let to = from;
      while (to < end && Number.isNaN(values[to])) to++;
      runs.push([from, to]);
      from = to;
    }
  }
  return runs;
}

/**
 * Fills each run of NaN between `from` and `to` with a straight line, or with `hold` and at the ends with the nearest
 * value. Says whether there was any value to go by.
 */
export function fillIn(values: Float64Array, from: number, to: number, hold: boolean): boolean {
  for (const [start, end] of missingRuns(values, [from, to])) {
    if (end - start === to - from) return false;
    const before = values[start > from ? start - 1 : end];
    const after = values[end < to ? end : start - 1];
    for (let frame = start; frame < end; frame++) {
      const share = (frame - start + 1) / (end - start + 1);
      const nearest = share <= 0.5 ? before : after;
      values[frame] = hold ? nearest : before + share * (after - before);
    }
  }
  return true;
}

/** What was missing. */
export interface Gaps {
  readonly byColumn: Map<string, { count: number; longest: number }>;
  /** For each frame, 0, `FILLED` or `LOST`. */
  readonly touched: Uint8Array;
}

export const noGaps = (frames: number): Gaps => ({ byColumn: new Map(), touched: new Uint8Array(frames) });

function count({ byColumn }: Gaps, column: string, missing: number, longest: number): void {
  const known = byColumn.get(column) ?? { count: 0, longest: 0 };
  byColumn.set(column, { count: known.count + missing, longest: Math.max(known.longest, longest) });
}

export function countRuns(gaps: Gaps, column: string, runs: readonly Run[]): void {
  for (const [from, to] of runs) count(gaps, column, to - from, to - from);
}

/** A frame that is lost stays so. */
export function markRuns({ touched }: Gaps, runs: readonly Run[], mark: typeof FILLED | typeof LOST): void {
  for (const [from, to] of runs)
    for (let frame = from; frame < to; frame++) touched[frame] = Math.max(touched[frame], mark);
}

/** Adds the gaps of a recording that begins at the frame `offset`. */
export function includeGaps(gaps: Gaps, other: Gaps, offset: number): void {
  gaps.touched.set(other.touched, offset);
  for (const [column, { count: missing, longest }] of other.byColumn) count(gaps, column, missing, longest);
}
