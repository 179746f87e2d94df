// The table that goes into a lab's statistics: the bouts of each recording, counted and timed.
import { InputError } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import type { Dataset } from '../data/dataset.js';
import { piecesOf, type Piece } from '../data/excerpt.js';
import { UNLABELLED } from '../objective/objective.js';
import { recordingsOf, UNKNOWN, type Classified, type Predicted } from '../result/predictions.js';
import { runsWithin, Timing, whereLabelled } from './bouts.js';
import { behavioursOf } from './predictions.js';

/** More rows than this come from a mistaken unit. */
const MOST_BINS = 1_000_000;

/** Times are from the study's start. A study's further columns follow these fields. */
export interface SummaryRow {
  trajectory: string;
  behavior: string;
  /** Only with bins. */
  bin_start?: number;
  /** Those that begin in the bin. */
  bouts: number;
  /** The time within the bin that lies in any bout. */
  duration: number;
  /** Of the bouts that begin in the bin, at their whole length. */
  mean_duration: number;
  /** When the first of them begins. */
  latency: number | null;
  /** The time for which tracking was lost. */
  unknown: number;
  /** Only if the data has labels. Null if no frame of the bin has one. */
  labelled_duration?: number | null;
  [further: string]: string | number | null | undefined;
}

const FIELDS = /^(trajectory|behavior|bin_start|bouts|(mean_|labelled_)?duration|latency|unknown)$/;

/** The part of a trajectory that counts, cut into bins. */
class Bins {
  readonly count: number;
  private readonly part: Piece;
  private readonly origin: number;

  constructor(
    data: Dataset,
    private readonly timing: Timing,
    whole: Piece,
    private readonly width = Infinity,
  ) {
    const { interval, fault } = data.study?.[whole.trajectory] ?? {};
    if (fault !== undefined) throw new InputError(fault);
    this.part = interval ? { ...whole, from: whole.from + interval.from, to: whole.from + interval.to } : whole;
    if (this.part.from === this.part.to)
      throw new InputError(`${data.names[whole.trajectory]} has no frame between the study's start and stop.`);
    this.origin = interval?.start ?? timing.start(this.part);
    const end = Math.min(interval?.stop ?? Infinity, timing.stop(this.part));
    this.count = Math.max(1, Math.ceil(neat((end - this.origin) / width)));
    if (!(this.count <= MOST_BINS)) throw new InputError('--bin is too short for these recordings.');
  }

  private binAt(time: number): number {
    return Math.min(this.count - 1, Math.floor(neat(time / this.width)));
  }

  /** The runs of one value in the part that counts, with their times from the origin and the bin in which they begin. */
  runs(values: Uint8Array, wanted: number): { start: number; stop: number; bin: number }[] {
    return runsWithin(values, this.part, wanted).map((run) => {
      const start = this.timing.start(run) - this.origin;
      return { start, stop: this.timing.stop(run) - this.origin, bin: this.binAt(start) };
    });
  }

  /** For each bin, the time for which the frames have this value. */
  durations(values: Uint8Array, wanted: number): number[] {
    const totals = new Array<number>(this.count).fill(0);
    for (const { start, stop, bin: first } of this.runs(values, wanted)) {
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

/** A further column that has the name of one of the summary's is renamed. */
function furtherOf(data: Dataset, trajectory: number): Record<string, string> {
  const cells = Object.entries(data.study?.[trajectory].further ?? {});
  return Object.fromEntries(cells.map(([name, text]) => [FIELDS.test(name) ? `study_${name}` : name, text]));
}

/** For each trajectory, the rows of one behaviour: one row, or one for each bin. */
function rowsOfBehaviour({ predictions, data }: Predicted, behavior: string, bin?: number): SummaryRow[][] {
  const timing = new Timing(data);
  if (bin !== undefined && timing.unit === 'frames')
    throw new InputError('--bin is in seconds, and the data counts frames. Give --fps.');
  return piecesOf(data).map((whole) => {
    const bins = new Bins(data, timing, whole, bin);
    const durations = bins.durations(predictions, 1);
    const unknown = bins.durations(predictions, UNKNOWN);
    const [negative, positive] = [0, 1].map((label) => data.labels && bins.durations(data.labels, label));
    const boutsByBin = durations.map((): { start: number; stop: number }[] => []);
    for (const bout of bins.runs(predictions, 1)) boutsByBin[bout.bin].push(bout);
    return boutsByBin.map((bouts, k) => ({
      trajectory: data.names[whole.trajectory],
      behavior,
      ...(bin !== undefined && { bin_start: neat(k * bin) }),
      bouts: bouts.length,
      duration: durations[k],
      mean_duration: neat(bouts.reduce((sum, { start, stop }) => sum + stop - start, 0) / (bouts.length || 1)),
      latency: bouts.length > 0 ? neat(bouts[0].start) : null,
      unknown: unknown[k],
      ...(positive && { labelled_duration: positive[k] + negative![k] > 0 ? positive[k] : null }),
      ...furtherOf(data, whole.trajectory),
    }));
  });
}

/** The rows of each trajectory and behaviour. `name` is that of the behaviour, unless there are several. */
export function summaryRows(predicted: Predicted | Classified, name: string, bin?: number): SummaryRow[] {
  const tables = behavioursOf(predicted).map((each) => rowsOfBehaviour(each, each.behavior ?? name, bin));
  return predicted.data.names.flatMap((_, trajectory) => tables.flatMap((table) => table[trajectory]));
}

/** The columns of the rows, in order. The keys of a row do not give that if a further column is named by a number. */
export function summaryHeader([first]: readonly SummaryRow[]): string[] {
  const keys = Object.keys(first);
  return [...keys.filter((key) => FIELDS.test(key)), ...keys.filter((key) => !FIELDS.test(key))];
}

export interface Durations {
  readonly predicted: number;
  readonly labelled: number;
}

/** For each recording that has labels, both durations over its labelled frames. */
export function durationsByRecording(predictions: Uint8Array, data: Dataset): Durations[] {
  const labels = data.labels!;
  const timing = new Timing(data);
  const scored = whereLabelled(predictions, labels);
  const pieces = piecesOf(data);
  const total = (values: Uint8Array, trajectories: readonly number[]): number =>
    trajectories.flatMap((i) => runsWithin(values, pieces[i])).reduce((sum, run) => sum + timing.duration(run), 0);
  const hasLabels = (i: number): boolean =>
    labels.subarray(pieces[i].from, pieces[i].to).some((label) => label !== UNLABELLED);
  return [...recordingsOf(data, 'frame').values()]
    .filter((trajectories) => trajectories.some(hasLabels))
    .map((ofRecording) => ({
      predicted: total(scored, ofRecording),
      labelled: total(labels, ofRecording),
    }));
}
