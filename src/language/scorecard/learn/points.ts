// Turns real-valued weights into whole points, and proves what can be proved of them.
import { sumOf } from '../../../base/numbers.js';
import type { PointsProof } from '../../learner.js';
import { addScaled } from '../card.js';
import { Column, MOST_POINTS, type Entries } from './column.js';
import { lossOfAll, penaltyOf, rivalsOf, type LossRows } from './loss.js';
import type { Fit } from './regression.js';

/** The largest weight is tried as each of these numbers of points. */
const TOP_POINTS = Array.from({ length: 25 }, (_, i) => MOST_POINTS + 0.4 - i / 10);
/** Lines that say next to nothing get no points, and not points of a tiny scale. */
const LEAST_TOP_WEIGHT = 0.2;
const MOST_SWEEPS = 30;

/** The whole points of all columns, on some rows. */
export class Points {
  private readonly perPoint: Float64Array[];
  private readonly logOdds: Float64Array[];

  /** `shares` has, for each line, the share of its points that it gives each row. */
  constructor(
    private readonly rows: LossRows,
    shares: readonly Float64Array[],
    readonly scale: number,
    readonly entries: Entries[],
  ) {
    this.perPoint = shares.map((own) => own.map((share) => scale * share));
    this.logOdds = entries.map((own) => this.logOddsOf(own));
  }

  /** Rounds the weights at the scale at which that changes the log-odds least. */
  static near(rows: LossRows, shares: readonly Float64Array[], weights: Fit['weights']): Points {
    const total = sumOf(rows.weights);
    const meanOf = (values: Float64Array): number =>
      values.reduce((sum, x, row) => sum + x * rows.weights[row], 0) / total;
    const means = shares.map(meanOf);
    const variances = shares.map((own, i) => meanOf(own.map((share) => (share - means[i]) ** 2)));
    const ofLines = weights.map((own) => own.slice(1));
    const largest = Math.max(LEAST_TOP_WEIGHT, ...ofLines.flat().map(Math.abs));
    const restsAt = (own: readonly number[], scale: number): number[] =>
      own.map((weight) => weight - scale * Math.round(weight / scale));
    const errorAt = (scale: number): number =>
      sumOf(ofLines.flatMap((own) => restsAt(own, scale).map((rest, i) => rest ** 2 * variances[i])));
    const scales = TOP_POINTS.map((points) => Number((largest / points).toPrecision(3)));
    const scale = scales.reduce((best, next) => (errorAt(next) < errorAt(best) ? next : best));
    const entries = ofLines.map((own, column) => [
      weights[column][0] + sumOf(restsAt(own, scale).map((rest, i) => rest * means[i])),
      ...own.map((weight) => Math.round(weight / scale) + 0),
    ]);
    return new Points(rows, shares, scale, entries);
  }

  private logOddsOf([offset, ...points]: Entries): Float64Array {
    const logOdds = new Float64Array(this.rows.weights.length).fill(offset);
    for (const [line, own] of points.entries()) addScaled(logOdds, own, this.perPoint[line]);
    return logOdds;
  }

  get loss(): number {
    const penalties = this.entries.map((own) => penaltyOf(own, this.rows.ridge * this.scale ** 2));
    return lossOfAll(this.rows, this.logOdds) + sumOf(penalties);
  }

  /** Searches one column, and takes what is found if it has other points. */
  private search(place: number, run: (column: Column) => boolean): { isSettled: boolean; hasChanged: boolean } {
    const before = this.entries[place];
    const column = new Column(this.rows, place, this.perPoint, this.scale, rivalsOf(this.logOdds, place), before);
    const isSettled = run(column);
    const hasChanged = column.best.some((points, entry) => entry > 0 && points !== before[entry]);
    if (hasChanged) this.take(place, column.best);
    return { isSettled, hasChanged };
  }

  private take(place: number, entries: Entries): void {
    this.entries[place] = entries;
    this.logOdds[place] = this.logOddsOf(entries);
  }

  fitOffsets(): void {
    for (const [place, entries] of this.entries.entries())
      this.take(
        place,
        new Column(this.rows, place, this.perPoint, this.scale, rivalsOf(this.logOdds, place), entries).best,
      );
  }

  /** Moves to better neighbours for as long as there are any. Says whether it has shown that none is left. */
  descend(isLate: () => boolean): boolean {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const searches = [];
      for (const place of this.entries.keys()) {
        if (isLate()) return false;
        searches.push(this.search(place, (column) => column.tryNeighbours()));
      }
      if (searches.every(({ hasChanged }) => !hasChanged)) return searches.every(({ isSettled }) => isSettled);
    }
    return false;
  }

  /** Finds the best points that it can, and says among which they are proved best. Only a lone column is searched in full. */
  prove(among: PointsProof['among'], isLate: () => boolean): PointsProof['among'] | undefined {
    const isBestOfNeighbours = this.descend(isLate);
    if (among === 'neighbours' || this.entries.length > 1) return isBestOfNeighbours ? 'neighbours' : undefined;
    const { isSettled } = this.search(0, (column) => column.branchAndBound(isLate));
    return isSettled ? 'all' : this.prove('neighbours', isLate);
  }
}
