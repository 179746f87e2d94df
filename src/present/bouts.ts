import { InputError } from '../base/errors.js';
import { medianOf, neat } from '../base/numbers.js';
import type { Dataset } from '../data/dataset.js';
import type { Piece } from '../data/excerpt.js';
import { dateText } from '../data/read/times.js';
import { clockOf, usualStep, type Clock } from '../data/recording.js';
import { piecesCutAt } from '../data/stretches.js';
import { UNLABELLED } from '../objective/objective.js';
import type { Span } from '../options/span.js';
import type { BoutOptions } from './options.js';

/** A run of true frames, in the unit of the data's time. It stops at the first frame that is not in it. */
export interface Bout {
  trajectory: string;
  /** Only with --each-animal. */
  animal?: string;
  /** Only with several behaviours. */
  behavior?: string;
  start: number | string;
  stop: number | string;
  duration: number;
}

/** Predicted bouts against labelled ones. Unlabelled frames are left out of both. */
export interface BoutScores {
  /** "time" is the unit of the time column. */
  unit: 'seconds' | 'frames' | 'time';
  labelled: number;
  /** Labelled bouts that a predicted one overlaps. */
  found: number;
  missed: number;
  /** Predicted bouts that overlap no labelled one. */
  false: number;
  /** Over the bouts found: from the labelled start to that of the first predicted bout in it. Negative if that is earlier. */
  medianOnsetDelay: number | null;
  meanOnsetDelay: number | null;
  predictedDuration: number;
  labelledDuration: number;
}

export function runsWithin(values: Uint8Array, { trajectory, from: first, to: end }: Piece, wanted = 1): Piece[] {
  const runs: Piece[] = [];
  let from = first;
  while (from < end) {
    let to = from;
    while (to < end && values[to] === wanted) to++;
    if (to > from) runs.push({ trajectory, from, to });
    from = to + 1;
  }
  return runs;
}

/** The runs of one value in a list that is no data set's. */
export const runsIn = (values: Uint8Array, wanted = 1): Piece[] =>
  runsWithin(values, { trajectory: 0, from: 0, to: values.length }, wanted);

/** The runs of one value among the frames. None goes on into another trajectory, or across a pause. */
export function runsOf(values: Uint8Array, data: Dataset, wanted = 1): Piece[] {
  return piecesCutAt(data, data.pauses ?? []).flatMap((piece) => runsWithin(values, piece, wanted));
}

const UNITS = { frames: 'frames', numbers: 'time', seconds: 'seconds', dates: 'seconds' } as const;

export class Timing {
  readonly unit: BoutScores['unit'];
  private readonly clock: Clock;
  /** The usual time from one frame to the next. */
  readonly step: number;
  private readonly pauses: ReadonlySet<number>;

  constructor(private readonly data: Dataset) {
    this.clock = clockOf({ clock: data.clock, lengths: data.names.map((_, i) => data.starts[i + 1] - data.starts[i]) });
    this.step = usualStep(this.clock.values);
    this.pauses = new Set(data.pauses);
    const { kind } = this.clock;
    this.unit = UNITS[kind];
  }

  start({ from }: Piece): number {
    return this.clock.values[from];
  }

  /** Whether a frame of a trajectory follows the one before it, with no pause between them. */
  followsOn(trajectory: number, frame: number): boolean {
    const { starts } = this.data;
    return frame > starts[trajectory] && frame < starts[trajectory + 1] && !this.pauses.has(frame);
  }

  /** A frame lasts until the next, or else for one usual step. */
  stop({ trajectory, to }: Piece): number {
    return this.followsOn(trajectory, to) ? this.clock.values[to] : this.clock.values[to - 1] + this.step;
  }

  /** When the video of a trajectory begins. Dates are counted from its first frame. */
  originOf(trajectory: number): number {
    return this.clock.kind === 'dates' ? this.clock.values[this.data.starts[trajectory]] : 0;
  }

  duration(run: Piece): number {
    return neat(this.stop(run) - this.start(run));
  }

  boutOf(run: Piece): Bout {
    const shown = (time: number): number | string =>
      this.clock.kind === 'dates'
        ? dateText(Math.round(1000 * time))
        : // Rounded down, so that the same frames are inside the bout when it is read as labels.
          Math.floor(1e6 * time + 1e-4) / 1e6;
    return {
      trajectory: this.data.names[run.trajectory],
      start: shown(this.start(run)),
      stop: shown(this.stop(run)),
      duration: this.duration(run),
    };
  }

  /** Returns a function that says by how much a run is longer than `limit`. */
  excessOver({ amount, unit }: Span, flag: string): (run: Piece) => number {
    if (unit === 'frames') return ({ from, to }) => to - from - amount;
    if (this.unit === 'frames') throw new InputError(`${flag} is in seconds, and the data counts frames. Give --fps.`);
    return (run) => this.duration(run) - amount;
  }
}

const NO_FRAMES: Span = { amount: 0, unit: 'frames' };

/** Closes gaps of at most `maxGap` between bouts, and then drops bouts that are shorter than `minBout`. */
export function tidyBouts(
  predictions: Uint8Array,
  data: Dataset,
  { minBout = NO_FRAMES, maxGap = NO_FRAMES }: BoutOptions,
): void {
  const timing = new Timing(data);
  const overGap = timing.excessOver(maxGap, '--max-gap');
  const overBout = timing.excessOver(minBout, '--min-bout');
  for (const gap of runsOf(predictions, data, 0)) {
    const { trajectory, from, to } = gap;
    const isInside = timing.followsOn(trajectory, from) && timing.followsOn(trajectory, to);
    const isBetweenBouts = isInside && predictions[from - 1] === 1 && predictions[to] === 1;
    if (isBetweenBouts && overGap(gap) <= 0) predictions.fill(1, from, to);
  }
  for (const bout of runsOf(predictions, data)) if (overBout(bout) < 0) predictions.fill(0, bout.from, bout.to);
}

/** The predictions, with every unlabelled frame as false. */
export function whereLabelled(predictions: Uint8Array, labels: Uint8Array): Uint8Array {
  return predictions.map((prediction, frame) => (labels[frame] === UNLABELLED ? 0 : prediction));
}

const overlappingNone = (runs: readonly Piece[], other: Uint8Array): Piece[] =>
  runs.filter(({ from, to }) => !other.subarray(from, to).includes(1));

/** The predicted bouts that overlap no labelled one, and the labelled bouts that no predicted one overlaps. */
export function wrongRuns(
  all: Uint8Array,
  labels: Uint8Array,
  data: Dataset,
): { run: Piece; kind: 'false' | 'missed' }[] {
  const predictions = whereLabelled(all, labels);
  return [
    ...overlappingNone(runsOf(predictions, data), labels).map((run) => ({ run, kind: 'false' as const })),
    ...overlappingNone(runsOf(labels, data), predictions).map((run) => ({ run, kind: 'missed' as const })),
  ];
}

export function scoreBouts(all: Uint8Array, labels: Uint8Array, data: Dataset): BoutScores {
  const timing = new Timing(data);
  const predictions = whereLabelled(all, labels);
  const [predicted, labelled] = [predictions, labels].map((values) => runsOf(values, data));
  const delays: number[] = [];
  let next = 0;
  for (const bout of labelled) {
    while (predicted[next]?.to <= bout.from) next++;
    if (predicted[next]?.from < bout.to) delays.push(timing.start(predicted[next]) - timing.start(bout));
  }
  delays.sort((a, b) => a - b);
  const found = delays.length;
  const total = (runs: readonly Piece[]): number =>
    neat(runs.reduce((sum, run) => sum + timing.stop(run) - timing.start(run), 0));
  return {
    unit: timing.unit,
    labelled: labelled.length,
    found,
    missed: labelled.length - found,
    false: overlappingNone(predicted, labels).length,
    medianOnsetDelay: found === 0 ? null : neat(medianOf(delays)),
    meanOnsetDelay: found === 0 ? null : neat(delays.reduce((sum, delay) => sum + delay) / found),
    predictedDuration: total(predicted),
    labelledDuration: total(labelled),
  };
}
