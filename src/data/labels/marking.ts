// Turns events into a label for each frame.
import { firstWhere } from '../../base/bisect.js';
import { InputError, plural } from '../../base/errors.js';
import { UNLABELLED } from '../../objective/objective.js';
import { startsOf } from '../dataset.js';
import type { Reading } from '../read/reading.js';
import { clockOf, usualStep, type Clock, type Recording } from '../recording.js';
import type { Event } from './events.js';
import { listed, type Observed } from './observation.js';

/** The most by which a time moves when it is rounded to milliseconds, as BORIS does, and a little for the arithmetic. */
export const ROUNDING = 0.000502;

/** The frames' times, in the unit of `kind`. */
export function timesFor(
  recording: Recording,
  kind: Clock['kind'],
  fps: number | undefined,
  source: string,
  notes: string[],
): Float64Array {
  const clock = clockOf(
    kind === 'frames' && recording.clock?.kind !== 'frames' ? { lengths: recording.lengths } : recording,
    kind === 'frames' ? undefined : fps,
  );
  if (kind === 'numbers' && clock.written) return clock.written.values;
  if (clock.kind === kind || (kind === 'numbers' && clock.kind === 'seconds')) return clock.values;
  if (kind === 'dates')
    throw new InputError(`${source} has dates, so ${recording.file} needs a --time column of dates.`);
  if (clock.kind === 'dates') {
    notes.push(`The times in ${source} are taken as seconds from the first row of ${recording.file}.`);
    return clock.values.map((time) => time - clock.values[0]);
  }
  if (clock.kind === 'frames' && (kind === 'seconds' || !recording.time)) {
    const advice =
      kind === 'seconds'
        ? 'gives no single frame rate. Give --fps'
        : 'may count seconds or frames. Give --fps, or name its columns start_frame and stop_frame';
    throw new InputError(`${recording.file} counts frames, and ${source} ${advice}.`);
  }
  notes.push(`The times in ${source} are taken to be in the unit of the time column of ${recording.file}.`);
  return clock.values;
}

/** The frames of one trajectory, from the frame `from` on. */
interface Stretch {
  readonly name: string | undefined;
  readonly from: number;
  readonly times: Float64Array;
}

/** Finds the frames of a recording that events cover. */
class Timeline {
  private readonly inOrder: Stretch[];
  private readonly byName: Map<string | undefined, Stretch>;
  private readonly step: number;
  /** A time that was rounded up still counts as the time of its frame. */
  private readonly slack: number;

  constructor(
    private readonly recording: Recording,
    { file, kind, events }: Observed,
    fps: number | undefined,
    { notes }: Reading,
  ) {
    const times = timesFor(recording, kind, fps, file, notes);
    const starts = startsOf(recording.lengths);
    const stretches = recording.lengths.map((_, i) => ({
      name: recording.names?.[i],
      from: starts[i],
      times: times.subarray(starts[i], starts[i + 1]),
    }));
    this.inOrder = stretches.toSorted((a, b) => a.times[0] - b.times[0]);
    this.byName = new Map(stretches.map((stretch) => [stretch.name, stretch]));
    const overlap = this.inOrder.some((stretch, i) => i > 0 && stretch.times[0] <= this.inOrder[i - 1].times.at(-1)!);
    if (overlap && events[0]?.trajectory === undefined)
      throw new InputError(
        `The trajectories of ${recording.file} overlap in time, so ${file} needs their --id column too.`,
      );
    this.step = usualStep(times);
    const isInSeconds = kind === 'seconds' || (kind === 'numbers' && fps !== undefined && !recording.clock?.written);
    this.slack = isInSeconds && this.step > 2 * ROUNDING ? ROUNDING : 0;
  }

  private stretchesOf({ trajectory }: Pick<Event, 'trajectory'>): Stretch[] {
    if (trajectory === undefined || !this.recording.names) return this.inOrder;
    return this.byName.has(trajectory) ? [this.byName.get(trajectory)!] : [];
  }

  /** A frame is inside a bout when start ≤ its time < stop. A point event covers the frame that it falls in. */
  fill(labels: Uint8Array, label: number, event: Pick<Event, 'start' | 'stop' | 'trajectory'>): void {
    const { start, stop } = event;
    const { slack, step } = this;
    for (const { from, times } of this.stretchesOf(event)) {
      const firstFrom = (time: number): number => from + firstWhere(times.length, (i) => times[i] >= time - slack);
      if (stop !== undefined) labels.fill(label, firstFrom(start), firstFrom(stop));
      else {
        const frame = firstWhere(times.length, (i) => times[i] > start + slack) - 1;
        const lastsOneStep = frame === times.length - 1 || this.recording.pauses?.includes(from + frame + 1);
        if (frame >= 0 && (!lastsOneStep || start + slack < times[frame] + step)) labels[from + frame] = label;
      }
    }
  }

  liesOutside(event: Event): boolean {
    const { start, stop = start } = event;
    return stop < this.inOrder[0].times[0] || start > this.inOrder.at(-1)!.times.at(-1)! + this.step;
  }

  runsPastFrames(event: Event): boolean {
    const stretches = this.stretchesOf(event);
    if (stretches.length === 0) return true;
    const { start, stop = start } = event;
    return start < stretches[0].times[0] - this.step || stop > stretches.at(-1)!.times.at(-1)! + 1.5 * this.step;
  }
}

function pastFramesWarning([first, ...others]: readonly Event[], file: string): string {
  const more =
    others.length > 0 ? `, and so ${others.length > 1 ? 'do' : 'does'} ${plural(others.length, 'other')}` : '';
  return `Warning: ${first.place}: this bout runs past the frames of ${file}${more}. Check the pairing and the frame rate.`;
}

/** If most bouts miss the frames, the others are not where they belong either. A diary with dates may well cover many files. */
function checkMostLieWithin(chosen: readonly Event[], timeline: Timeline, { kind }: Observed, file: string): void {
  const outside = chosen.filter((event) => event.trajectory === undefined && timeline.liesOutside(event));
  if (kind === 'dates' || 2 * outside.length <= chosen.length) return;
  throw new InputError(
    `${outside[0].place}: this bout lies outside the frames of ${file}, as ${outside.length} of ${plural(chosen.length, 'bout')} do. ` +
      'Check the pairing, the frame rate, and the unit and the origin of the times. If the recording is only a part of what was labelled, give its start and stop in a --study.',
  );
}

export interface Marking {
  readonly behaviour?: string;
  readonly subject?: string;
  readonly unlabelled?: string;
  readonly fps?: number;
  readonly isOneOfSeveral?: boolean;
  /** Whether a study says which part of the recording was labelled. */
  readonly hasInterval?: boolean;
}

/** Labels each frame: 1 in a bout of the `behaviour`, unlabelled if its only behaviour is the `unlabelled` one or it was not watched, or else 0. */
export function mark(recording: Recording, observed: Observed, choice: Marking, reading: Reading): Uint8Array {
  const { file, events, watched } = observed;
  const { notes } = reading;
  const isOfSubject = ({ subject }: Event): boolean => subject === (choice.subject ?? subject);
  const chosen = events.filter(
    (event) => isOfSubject(event) && (event.behaviour ?? choice.behaviour) === choice.behaviour,
  );
  const unscored = events.filter(({ behaviour }) => behaviour !== undefined && behaviour === choice.unlabelled);
  const faulty = [...chosen, ...unscored].find(({ fault }) => fault !== undefined);
  if (faulty) throw new InputError(`${faulty.place}: ${faulty.fault}. Correct it, and export the file again.`);
  const labels = new Uint8Array(recording.rows.length);
  if (chosen.length === 0 && !choice.isOneOfSeveral)
    notes.push(`Warning: ${file} has no bout to find, so every frame of ${recording.file} is negative.`);
  if (chosen.length + unscored.length === 0 && !watched) return labels;
  const subjects = [...new Set(chosen.map(({ subject }) => subject))];
  if (subjects.length > 1) notes.push(`${file}: the bouts of ${listed(subjects)} all count. Pick one with --subject.`);

  const timeline = new Timeline(recording, observed, choice.fps, reading);
  if (!choice.hasInterval) checkMostLieWithin(chosen, timeline, observed, recording.file);
  for (const event of unscored) timeline.fill(labels, UNLABELLED, event);
  const scored = events.filter((event) => event.behaviour !== choice.unlabelled && isOfSubject(event) && !event.fault);
  if (unscored.length > 0) for (const event of scored) timeline.fill(labels, 0, event);
  for (const event of chosen) timeline.fill(labels, 1, event);
  if (watched) {
    timeline.fill(labels, UNLABELLED, { start: -Infinity, stop: watched.start });
    timeline.fill(labels, UNLABELLED, { start: watched.stop, stop: Infinity });
  }
  const past = chosen.filter((event) => timeline.runsPastFrames(event));
  if (past.length > 0) notes.push(pastFramesWarning(past, recording.file));
  return labels;
}

/** Makes the frames outside the interval that was labelled unlabelled. */
export function confine(
  labels: Uint8Array,
  recording: Recording,
  interval: { kind: Clock['kind']; start: number; stop: number },
  fps: number | undefined,
  study: string,
  notes: string[],
): void {
  timesFor(recording, interval.kind, fps, study, notes).forEach((time, frame) => {
    if (time < interval.start || time >= interval.stop) labels[frame] = UNLABELLED;
  });
}
