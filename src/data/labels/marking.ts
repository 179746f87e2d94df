// Turns events into a label for each frame.
import { firstWhere } from '../../base/bisect.js';
import { InputError, plural, quote } from '../../base/errors.js';
import { UNLABELLED } from '../../objective/objective.js';
import type { ColumnChoices } from '../columns.js';
import { startsOf } from '../dataset.js';
import type { Reading } from '../read/reading.js';
import { clockOf, usualStep, type Clock, type Recording } from '../recording.js';
import type { Event } from './events.js';
import { listed, type Observed } from './observation.js';

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** The most by which a time moves when it is rounded to milliseconds, as BORIS does, and a little for the arithmetic. */
export const ROUNDING = 0.000501;

/** The behaviour to find. One recording may lack it or its subject, but not all. */
export function behaviourOf(
  files: readonly Observed[],
  { label, unlabelled, classes }: ColumnChoices,
  subjects: readonly (string | undefined)[],
): string | undefined {
  const events = files.flatMap((ofFile) => ofFile.events);
  const where =
    distinct(files.map(({ file }) => file)).length === 1 ? `${files[0].file} has no` : 'No label file has the';
  const known = distinct(events.map(({ subject }) => subject));
  const unknown = subjects.find((subject) => subject !== undefined && !known.includes(subject));
  if (unknown !== undefined && known.length > 0)
    throw new InputError(`${where} subject ${quote(unknown)}. The subjects are: ${listed(known)}.`);
  if (classes) return label;
  const behaviours = behavioursIn(files);
  if (label !== undefined && label === unlabelled)
    throw new InputError('--label and --unlabelled name the same behaviour.');
  const isDeclared = files.some(({ declared }) => declared?.includes(label!));
  if (behaviours.length === 0 || behaviours.includes(label!) || isDeclared) return label;
  const scored = behaviours.filter((name) => name !== unlabelled);
  if (label === undefined && scored.length === 1) return scored[0];
  const fault = label === undefined ? 'Name the behaviour to find with --label' : `${where} behaviour ${quote(label)}`;
  throw new InputError(`${fault}. The behaviours are: ${listed(behaviours)}.`);
}

export function behavioursIn(files: readonly Observed[]): string[] {
  return distinct(files.flatMap(({ events }) => events.flatMap(({ behaviour }) => behaviour ?? []))).sort();
}

export function checkUnlabelledIsKnown(
  files: readonly Observed[],
  unlabelled: string | undefined,
  notes: string[],
): void {
  const isKnown = files.some(({ events }) => events.some(({ behaviour }) => behaviour === unlabelled));
  if (unlabelled !== undefined && files.length > 0 && !isKnown)
    notes.push(`Warning: no bout is of ${quote(unlabelled)} (--unlabelled).`);
}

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
    if (overlap && events[0].trajectory === undefined)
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
      else if (start + slack >= times[0] && start + slack < times.at(-1)! + step)
        labels[from + firstWhere(times.length, (i) => times[i] > start + slack) - 1] = label;
    }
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

/** In a table that was typed, "Groom" or "groom." may well be meant as "groom". */
function warnOfOtherSpellings({ file, events }: Observed, behaviour: string | undefined, notes: string[]): void {
  if (behaviour === undefined) return;
  const plain = (name: string): string =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s.,_-]/g, '');
  const names = distinct(events.map((event) => event.behaviour ?? behaviour));
  const others = names.filter((name) => name !== behaviour && plain(name) === plain(behaviour));
  if (others.length > 0)
    notes.push(`Warning: ${file} also has bouts of ${listed(others)}, which do not count as ${quote(behaviour)}.`);
}

/** Labels each frame: 1 in a bout of the `behaviour`, unlabelled if its only behaviour is the `unlabelled` one, or else 0. */
export function mark(
  recording: Recording,
  observed: Observed,
  choice: { behaviour?: string; subject?: string; unlabelled?: string; fps?: number; isOneOfSeveral?: boolean },
  reading: Reading,
): Uint8Array {
  const { file, events, end } = observed;
  const { notes } = reading;
  const isOfSubject = ({ subject }: Event): boolean => subject === (choice.subject ?? subject);
  const chosen = events.filter(
    (event) => isOfSubject(event) && (event.behaviour ?? choice.behaviour) === choice.behaviour,
  );
  const unscored = events.filter(({ behaviour }) => behaviour !== undefined && behaviour === choice.unlabelled);
  const faulty = [...chosen, ...unscored].find(({ fault }) => fault !== undefined);
  if (faulty) throw new InputError(`${faulty.place}: ${faulty.fault}. Correct it, and export the file again.`);
  warnOfOtherSpellings(observed, choice.behaviour, notes);
  const labels = new Uint8Array(recording.rows.length);
  if (chosen.length === 0 && !choice.isOneOfSeveral)
    notes.push(`Warning: ${file} has no bout to find, so every frame of ${recording.file} is negative.`);
  if (chosen.length + unscored.length === 0 && end === undefined) return labels;
  const subjects = distinct(chosen.map(({ subject }) => subject));
  if (subjects.length > 1) notes.push(`${file}: the bouts of ${listed(subjects)} all count. Pick one with --subject.`);

  const timeline = new Timeline(recording, observed, choice.fps, reading);
  if (end !== undefined) timeline.fill(labels, UNLABELLED, { start: end, stop: Infinity });
  for (const event of unscored) timeline.fill(labels, UNLABELLED, event);
  const scored = events.filter((event) => event.behaviour !== choice.unlabelled && isOfSubject(event) && !event.fault);
  if (unscored.length > 0) for (const event of scored) timeline.fill(labels, 0, event);
  for (const event of chosen) timeline.fill(labels, 1, event);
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
