import { basename } from 'node:path';
import { plural } from '../base/errors.js';
import { UNLABELLED } from '../objective/objective.js';
import type { ColumnChoices } from './columns.js';
import { measuredIn } from './comparable.js';
import { sharedArray, startsOf, trajectoryOf, type Dataset } from './dataset.js';
import { FeatureMaker } from './features.js';
import { includeGaps, noGaps } from './fill.js';
import { unlabelLostFrames } from './lost.js';
import type { Reading } from './read/reading.js';
import { clockOf, isInSeconds, type Clock, type Column, type Recording } from './recording.js';
import { remarksOnFilling } from './remarks.js';

/** Names trajectories by their id, adding the file's name where that is needed to tell them apart. */
function nameTrajectories(recordings: readonly Recording[]): string[] {
  const styles = [
    (file: string, name?: string): string => name ?? basename(file),
    (file: string, name?: string): string => (name === undefined ? basename(file) : `${basename(file)}:${name}`),
    (file: string, name?: string): string => (name === undefined ? file : `${file}:${name}`),
  ];
  const namings = styles.map((style) =>
    recordings.flatMap(({ file, names = [undefined] }) => names.map((name) => style(file, name))),
  );
  return (
    namings.find((names) => new Set(names).size === names.length) ?? namings[1].map((name, i) => `${name} (${i + 1})`)
  );
}

function joinClocks(recordings: readonly Recording[], starts: Int32Array): Clock | undefined {
  const [kind, ...others] = new Set(recordings.map(({ clock }) => clock?.kind));
  if (kind === undefined || others.length > 0) return undefined;
  if (recordings.length === 1) return recordings[0].clock;
  const values = new Float64Array(starts.at(-1)!);
  recordings.forEach((recording, i) => values.set(clockOf(recording).values, starts[i]));
  return { kind, values };
}

function secondsOn(clock: Clock | undefined): Float64Array | undefined {
  if (!isInSeconds(clock)) return undefined;
  const seconds = sharedArray<Float64Array>(Float64Array, clock.values.length);
  seconds.set(clock.values);
  return seconds;
}

/** Joins files into one data set in shared memory, matching their columns by name and filling in what is missing. */
export function assemble(
  recordings: readonly Recording[],
  choices: ColumnChoices,
  ignore: readonly string[] = [],
  reading?: Reading,
): Dataset {
  const [first] = recordings;
  const source =
    recordings.length === 1 ? first.file : `${first.file} and ${plural(recordings.length - 1, 'more file')}`;
  const offsets = startsOf(recordings.map(({ rows }) => rows.length));
  const frames = offsets[recordings.length];
  const gaps = noGaps(frames);
  const rows = new Int32Array(frames);
  const labels = recordings.some((recording) => recording.labels)
    ? sharedArray<Uint8Array>(Uint8Array, frames).fill(UNLABELLED)
    : undefined;
  recordings.forEach((recording, i) => {
    for (let frame = 0; frame < recording.rows.length; frame++)
      rows[offsets[i] + frame] = offsets[i] + recording.rows[frame];
    labels?.set(recording.labels ?? [], offsets[i]);
    if (recording.gaps) includeGaps(gaps, recording.gaps, offsets[i]);
  });
  const data = {
    starts: startsOf(recordings.flatMap(({ lengths }) => lengths)),
    labels,
    source,
    clock: joinClocks(recordings, offsets),
    pauses: recordings.flatMap(({ pauses = [] }, i) => pauses.map((frame) => offsets[i] + frame)),
  };
  const maker = new FeatureMaker(recordings, choices, data, gaps, reading);
  const features = maker.make(ignore);
  const names = [...new Set(features.map(({ column }) => column))];
  const onLostFrames = unlabelLostFrames(data, gaps.touched, choices.maxFill);
  const forEachTrajectory = <T>(of: (recording: Recording) => T): T[] =>
    recordings.flatMap((recording) => recording.lengths.map(() => of(recording)));
  const grouped = recordings.some(({ groups }) => groups);
  const profiles = first.profile && recordings.map(({ profile }) => profile!);
  return {
    ...data,
    features,
    seconds: secondsOn(data.clock),
    names: nameTrajectories(recordings),
    recordings: forEachTrajectory(({ file }) => file),
    groups: grouped ? recordings.flatMap(({ file, groups, lengths }) => groups ?? lengths.map(() => file)) : undefined,
    rows,
    times: timesOf(recordings, offsets, rows),
    columns: { ...choices, features: names, ...(profiles && measuredIn(profiles)) },
    filling: gaps.byColumn.size > 0 ? gaps.touched : undefined,
    mayBeUnordered: recordings.some(({ mayBeUnordered }) => mayBeUnordered),
    profiles: profiles && forEachTrajectory(({ profile }) => profile!),
    bases: new Map(names.map((name) => [name, first.columns.get(name)!.bases ?? []])),
    studyRows: first.studyRows && recordings.flatMap(({ studyRows }) => studyRows!),
    filled: [...gaps.byColumn.values()].reduce((sum, { count }) => sum + count, 0),
    notes: [
      ...new Set([...(reading?.notes ?? []), ...maker.notes, ...remarksOnFilling(labels, gaps), ...onLostFrames]),
    ],
  };
}

/** Apart from `assemble`, so that the data set keeps only the time columns of its files alive. */
function timesOf(recordings: readonly Recording[], starts: Int32Array, rows: Int32Array): Dataset['times'] {
  const columns = recordings.map(({ time }) => time);
  return columns.every((column) => column !== undefined) ? textsIn(columns, starts, rows) : undefined;
}

function textsIn(columns: readonly Column[], starts: Int32Array, rows: Int32Array): Dataset['times'] {
  return (frame) => {
    const file = trajectoryOf({ starts }, frame);
    return columns[file].text(rows[frame] - starts[file]);
  };
}
