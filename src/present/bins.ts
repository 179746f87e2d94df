// The time of a trajectory that counts in a summary, cut into bins.
import { InputError } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import type { Dataset } from '../data/dataset.js';
import { pausesWithin, type Piece } from '../data/excerpt.js';
import type { StudyRow } from '../data/recording.js';
import { runsWithin, type Timing } from './bouts.js';

/** More rows than this come from a mistaken unit. */
const MOST_BINS = 1_000_000;

/** From one time to another, measured from the origin. */
export interface Period {
  readonly start: number;
  readonly stop: number;
}

/** Frames that count, and the times between which they do, on the data's clock. */
interface Counted extends Piece, Period {}

/** The intervals of a study's rows in order of time, with those that meet joined. Without rows, the whole trajectory counts. */
function countedOf(data: Dataset, timing: Timing, whole: Piece, rows: readonly StudyRow[]): Counted[] {
  const all = (rows.length > 0 ? rows : [undefined]).map((row): Counted => {
    const { interval, fault } = row ?? {};
    if (fault !== undefined) throw new InputError(fault);
    const part = interval ? { ...whole, from: whole.from + interval.from, to: whole.from + interval.to } : whole;
    if (part.from === part.to)
      throw new InputError(`${data.names[whole.trajectory]} has no frame between the study's start and stop.`);
    const endsInPause = part.to < whole.to && !timing.followsOn(whole.trajectory, part.to);
    const stop = endsInPause ? interval?.stop : Math.min(interval?.stop ?? Infinity, timing.stop(part));
    return { ...part, start: interval?.start ?? timing.start(part), stop: stop ?? timing.stop(part) };
  });
  const joined: Counted[] = [];
  for (const next of all.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (!last || next.start > last.stop) joined.push(next);
    else joined[joined.length - 1] = { ...last, to: Math.max(last.to, next.to), stop: Math.max(last.stop, next.stop) };
  }
  return joined;
}

export class Bins {
  private readonly count: number;
  private readonly counted: readonly Counted[];
  private readonly origin: number;

  constructor(
    private readonly data: Dataset,
    private readonly timing: Timing,
    private readonly whole: Piece,
    rows: readonly StudyRow[],
    private readonly width = Infinity,
  ) {
    this.counted = countedOf(data, timing, whole, rows);
    this.origin = this.counted[0].start;
    this.count = Math.max(1, Math.ceil(neat((this.counted.at(-1)!.stop - this.origin) / width)));
    if (!(this.count <= MOST_BINS)) throw new InputError('--bin is too short for these recordings.');
  }

  /** The bins in which any time counts. */
  get used(): number[] {
    const times = this.durationsOf(this.counted.map(({ start, stop }) => this.period(start, stop)));
    return [...times.keys()].filter((bin) => bin === 0 || times[bin] > 0);
  }

  binAt(time: number): number {
    return Math.min(this.count - 1, Math.floor(neat(time / this.width)));
  }

  private period(start: number, stop: number): Period {
    return { start: start - this.origin, stop: stop - this.origin };
  }

  /** The runs of one value among the frames that count. */
  runs(values: Uint8Array, wanted: number): Period[] {
    const { data, timing } = this;
    return this.counted.flatMap((part) => {
      const edges = [part.from, ...pausesWithin(data, part), part.to];
      const runs = edges
        .slice(1)
        .flatMap((to, k) => runsWithin(values, { trajectory: part.trajectory, from: edges[k], to }, wanted));
      return runs.map((run) => this.period(timing.start(run), timing.stop(run)));
    });
  }

  /** The time that counts, and in which nothing was recorded. */
  get pauses(): Period[] {
    const { data, timing, whole } = this;
    const all = pausesWithin(data, whole).map((frame) => ({
      start: timing.stop({ ...whole, to: frame }),
      stop: timing.start({ ...whole, from: frame }),
    }));
    return this.counted
      .flatMap((part) =>
        all.map(({ start, stop }) => this.period(Math.max(start, part.start), Math.min(stop, part.stop))),
      )
      .filter(({ start, stop }) => start < stop);
  }

  /** For each bin, the time that lies in any of the periods. */
  durationsOf(periods: readonly Period[]): number[] {
    const totals = new Array<number>(this.count).fill(0);
    for (const { start, stop } of periods) {
      const first = this.binAt(start);
      const last = this.binAt(stop);
      for (let bin = first; bin <= last; bin++) {
        const from = bin === first ? start : bin * this.width;
        const to = bin === last ? stop : (bin + 1) * this.width;
        totals[bin] += to - from;
      }
    }
    return totals.map((total) => Math.max(0, neat(total)));
  }
}
