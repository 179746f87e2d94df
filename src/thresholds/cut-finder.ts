/**
 * Finds where values lie among cuts that are in rising order. A binary search through thousands of cuts is slow, so the
 * range of the cuts is divided into equal cells, and only the cuts of a value's cell are searched.
 */
export class CutFinder {
  private readonly origin: number;
  private readonly cellsPerUnit: number;
  private readonly lastCell: number;
  /** For each cell, the number of cuts in earlier cells. */
  private readonly before: Int32Array;

  /** The first and the last cut lie far beyond the data, so the cells span only those between them. */
  constructor(private readonly cuts: Float64Array) {
    this.lastCell = 4 * cuts.length;
    this.origin = cuts[1];
    const cellsPerUnit = this.lastCell / (cuts[cuts.length - 2] - this.origin);
    this.cellsPerUnit = cellsPerUnit > 0 && cellsPerUnit < Infinity ? cellsPerUnit : 0;
    this.before = new Int32Array(this.lastCell + 2);
    for (const cut of cuts) this.before[this.cellOf(cut) + 1]++;
    for (let cell = 1; cell < this.before.length; cell++) this.before[cell] += this.before[cell - 1];
  }

  /** Rounding never reverses an order. So a cut in an earlier cell than a value's is lower, and one in a later cell is higher. */
  private cellOf(value: number): number {
    const position = (value - this.origin) * this.cellsPerUnit;
    return position > 0 ? Math.min(this.lastCell, position) | 0 : 0;
  }

  /** The index of the last cut that is not above the value, or −1. */
  lastUpTo(value: number): number {
    const { cuts, before } = this;
    const cell = this.cellOf(value);
    let from = before[cell];
    let to = before[cell + 1];
    while (from < to) {
      const middle = (from + to) >> 1;
      if (cuts[middle] <= value) from = middle + 1;
      else to = middle;
    }
    return from - 1;
  }
}
