// Turns events into a label for each frame.
import { firstWhere } from '../../base/bisect.js';
import { InputError, plural, quote, suggest } from '../../base/errors.js';
import { UNLABELLED } from '../../objective/objective.js';
import { startsOf } from '../dataset.js';
import { bestMatch } from '../pairing.js';
import { clockOf, usualStep, type Clock, type Recording } from '../recording.js';
import type { Event, Events } from './events.js';

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];
const listed = (names: readonly string[]): string => names.slice(0, 30).map(quote).join(', ');

/** The events of one observation: the one named, the only one, or the one whose name or video is the recording's. */
export function observed(
  { file, kind, events }: Events,
  tracks: string,
  named: string | undefined,
  notes: string[],
): Events {
  const all = distinct(events.map(({ observation }) => observation));
  if (named !== undefined && all.some(Boolean) && !all.includes(named))
    throw new InputError(`${file} has no observation ${quote(named)}. ${suggest(named, all)}`);
  if (all.length <= 1) return { file, kind, events };
  const videos = all.map((name) => events.find(({ observation }) => observation === name)!.media);
  const match = bestMatch(tracks, videos) ?? bestMatch(tracks, all);
  const chosen = named ?? (match === undefined ? undefined : all[match]);
  if (chosen === undefined)
    throw new InputError(
      `${file} holds the observations ${listed(all)}. Name that of ${tracks} with --observation, or in a --study.`,
    );
  if (named === undefined) notes.push(`Paired ${tracks} with the observation ${quote(chosen)}.`);
  return { file, kind, events: events.filter(({ observation }) => observation === chosen) };
}

/** The frame rate that the file gives, if it gives just one. */
export function rateOf({ events }: Events): number | undefined {
  const rates = distinct(events.flatMap((event) => event.rates));
  return rates.length === 1 ? rates[0] : undefined;
}

/** The behaviour to find. One recording may lack it or its subject, but not all. */
export function behaviourOf(
  files: readonly Events[],
  label: string | undefined,
  subjects: readonly (string | undefined)[],
): string | undefined {
  const events = files.flatMap((ofFile) => ofFile.events);
  const where =
    distinct(files.map(({ file }) => file)).length === 1 ? `${files[0].file} has no` : 'No label file has the';
  const known = distinct(events.map(({ subject }) => subject));
  const unknown = subjects.find((subject) => subject !== undefined && !known.includes(subject));
  if (unknown !== undefined && known.length > 0)
    throw new InputError(`${where} subject ${quote(unknown)}. The subjects are: ${listed(known)}.`);
  const behaviours = distinct(events.flatMap(({ behaviour }) => behaviour ?? [])).sort();
  if (behaviours.length === 0 || behaviours.includes(label!)) return label;
  if (label === undefined && behaviours.length === 1) return behaviours[0];
  const fault = label === undefined ? 'Name the behaviour to find with --label' : `${where} behaviour ${quote(label)}`;
  throw new InputError(`${fault}. The behaviours are: ${listed(behaviours)}.`);
}

/** The frames' times, in the unit of `kind`. */
function timesFor(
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

/** A frame is inside a bout when start ≤ its time < stop. A point event marks the frame that it falls in. */
export function mark(
  recording: Recording,
  { file, kind, events }: Events,
  choice: { behaviour?: string; subject?: string; fps?: number },
  notes: string[],
): Uint8Array {
  const chosen = events.filter(
    ({ behaviour, subject }) =>
      (behaviour === undefined || behaviour === choice.behaviour) && subject === (choice.subject ?? subject),
  );
  const labels = new Uint8Array(recording.rows.length);
  const faulty = chosen.find(({ fault }) => fault !== undefined);
  if (faulty) throw new InputError(`${faulty.place}: ${faulty.fault}. Correct it, and export the file again.`);
  if (chosen.length === 0) {
    notes.push(`Warning: ${file} has no bout to find, so every frame of ${recording.file} is negative.`);
    return labels;
  }
  const subjects = distinct(chosen.map(({ subject }) => subject));
  if (subjects.length > 1) notes.push(`${file}: the bouts of ${listed(subjects)} all count. Pick one with --subject.`);
  const times = timesFor(recording, kind, choice.fps, file, notes);
  const starts = startsOf(recording.lengths);
  const spans = recording.lengths.map((_, i) => ({
    name: recording.names?.[i],
    from: starts[i],
    frameTimes: times.subarray(starts[i], starts[i + 1]),
  }));
  const ordered = spans.toSorted((a, b) => a.frameTimes[0] - b.frameTimes[0]);
  if (
    chosen[0].trajectory === undefined &&
    ordered.some(({ frameTimes }, i) => i > 0 && frameTimes[0] <= ordered[i - 1].frameTimes.at(-1)!)
  )
    throw new InputError(
      `The trajectories of ${recording.file} overlap in time, so ${file} needs their --id column too.`,
    );
  const step = usualStep(times);
  const byName = new Map(spans.map((span) => [span.name, [span]]));
  const beyond: Event[] = [];
  for (const event of chosen) {
    const { start, stop, trajectory } = event;
    const within = trajectory === undefined || !recording.names ? ordered : (byName.get(trajectory) ?? []);
    for (const { from, frameTimes } of within) {
      const reach = (time: number): number => from + firstWhere(frameTimes.length, (i) => frameTimes[i] >= time);
      if (stop !== undefined) labels.fill(1, reach(start), reach(stop));
      else if (start >= frameTimes[0] && start < frameTimes.at(-1)! + step)
        labels[from + firstWhere(frameTimes.length, (i) => frameTimes[i] > start) - 1] = 1;
    }
    if (
      within.length === 0 ||
      start < within[0].frameTimes[0] - step ||
      (stop ?? start) > within.at(-1)!.frameTimes.at(-1)! + 1.5 * step
    )
      beyond.push(event);
  }
  if (beyond.length > 0) {
    const more =
      beyond.length > 1 ? `, and so ${beyond.length > 2 ? 'do' : 'does'} ${plural(beyond.length - 1, 'other')}` : '';
    notes.push(
      `Warning: ${beyond[0].place}: this bout runs past the frames of ${recording.file}${more}. Check the pairing and the frame rate.`,
    );
  }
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
