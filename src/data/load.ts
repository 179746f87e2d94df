import { resolve } from 'node:path';
import { InputError, plural, quote } from '../errors.js';
import { heldBefore, tooLarge } from '../memory.js';
import { assemble } from './assemble.js';
import type { ColumnChoices, Dataset } from './dataset.js';
import { footprintOf } from './footprint.js';
import { eventsHeaderOf, readEvents, type Events } from './labels/events.js';
import { labelsFromNpy, labelsFromTable } from './labels/file.js';
import { behaviourOf, confine, mark, observed, rateOf } from './labels/marking.js';
import { Spelling } from './labels/spelling.js';
import { derive, unitsText } from './pose/features.js';
import { bodiesOf, factorsOf, settingsFor } from './pose/settings.js';
import { isPose, readTracks } from './pose/tracks.js';
import { isNpy, readNpyRecording } from './read/npy.js';
import { openRows, type Reading, type Rows } from './read/rows.js';
import { columnOf } from './read/table.js';
import { clockOf, labelFrames, type Recording } from './recording.js';
import { sourcesOf, type Loading } from './sources.js';
import type { Source } from './study.js';
import { readTableRecording } from './tabular.js';

/** A source's label file, opened. Events are read at once, since they may give the frame rate. */
interface Opened {
  readonly rows?: Rows;
  readonly events?: Events;
}

async function openLabels(
  sources: readonly Source[],
  choices: ColumnChoices,
  reading: Reading,
  shared: boolean,
): Promise<Opened[]> {
  const read = new Map<string, Opened>();
  for (const { labels: file } of sources) {
    if (file === undefined || read.has(file)) continue;
    const rows = isNpy(file) ? undefined : await openRows(file, reading);
    const header = rows && eventsHeaderOf(rows, choices.label);
    read.set(file, { rows, events: header && (await readEvents(rows, header, choices.id, reading)) });
  }
  if (shared) {
    const [{ rows, events }] = read.values();
    const tellsApart =
      new Set(events?.events.map(({ observation }) => observation)).size > 1 ||
      rows?.head.some((cells) => cells.includes(choices.id!));
    if (!tellsApart)
      throw new InputError(
        `There are ${plural(sources.length, 'data file')}, and ${sources[0].labels} labels only one. Give --labels for each.`,
      );
  }
  return sources.map(({ file, labels, observation = choices.observation }) => {
    const { rows, events } = read.get(labels!) ?? {};
    return { rows, events: events && observed(events, file, observation, reading.notes) };
  });
}

/** The first pose file fixes `choices.pose`, unless a result has. */
async function readRecording(
  source: Source,
  fps: number | undefined,
  choices: ColumnChoices,
  reading: Reading,
): Promise<Recording> {
  const { file, scale = choices.scale } = source;
  if (isNpy(file)) return readNpyRecording(file, choices.featureNames);
  const rows = await openRows(file, reading);
  const givenFps = source.fps ?? choices.fps;
  if (!isPose(rows)) return readTableRecording(rows, { ...choices, fps: givenFps }, reading);
  const tracks = await readTracks(rows, choices.minLikelihood ?? 0, reading);
  const { notes } = reading;
  if (!choices.pose) {
    choices.pose = settingsFor(tracks, choices, { fps, seconds: givenFps !== undefined, scale }, notes);
    notes.push(unitsText(choices.pose));
  }
  return derive(
    tracks,
    bodiesOf(tracks, choices.pose, choices, notes),
    choices.pose,
    factorsOf(file, choices.pose, { fps, scale }, notes),
  );
}

async function checkRoom(sources: readonly Source[], features: number | undefined, memoryLimit: number): Promise<void> {
  const footprint = await footprintOf(
    sources.flatMap(({ file, labels }) => [file, labels ?? []].flat()),
    features,
  );
  const needed = footprint + heldBefore(footprint, memoryLimit);
  if (footprint > 0 && needed > memoryLimit)
    throw tooLarge(
      `Reading ${sources.length > 1 ? 'these files' : sources[0].file}`,
      needed,
      memoryLimit,
      'use less data',
    );
}

export async function load(loading: Loading, given: ColumnChoices): Promise<Dataset> {
  const choices = { ...given };
  const { id, time, label, group, decimal, sheet } = choices;
  const notes: string[] = [];
  const named = [id, time, label, group, ...(choices.features ?? [])].filter((name) => name !== undefined);
  const reading: Reading = { named, decimal, sheet, notes };
  const sources = await sourcesOf(loading, label, reading);
  await checkRoom(sources, choices.features?.length, loading.memoryLimit);
  const shared =
    loading.study === undefined &&
    sources.length > 1 &&
    sources[0].labels !== undefined &&
    sources[0].labels === sources[1].labels;
  const opened = await openLabels(sources, choices, reading, shared);
  const subjects = sources.map((source) => source.subject ?? choices.subject);
  const behaviour = behaviourOf(
    opened.flatMap(({ events }) => events ?? []),
    label,
    subjects,
  );
  const spelling = new Spelling(choices.positive);

  async function labelsOf(
    source: Source,
    i: number,
    recording: Recording,
    fps: number | undefined,
  ): Promise<Uint8Array | undefined> {
    const { rows, events } = opened[i];
    if (events) return mark(recording, events, { behaviour, subject: subjects[i], fps }, notes);
    if (rows) return labelsFromTable(rows, recording, choices, spelling, reading);
    if (source.labels !== undefined) return labelsFromNpy(source.labels, recording, spelling);
    if (label === undefined || !loading.labelled) return undefined;
    if (!recording.columns.has(label) && sources.some(({ labels }) => labels !== undefined)) return undefined;
    if (recording.gaps)
      throw new InputError(
        `${source.file} holds pose tracks, and no labels. Name the file that has ${quote(label)} with --labels.`,
      );
    const column = columnOf(recording, label, '--label');
    return labelFrames(recording, (_, row) => spelling.at(column, row));
  }

  const recordings: Recording[] = [];
  for (const [i, source] of sources.entries()) {
    const stated = opened[i].events && rateOf(opened[i].events);
    const fps = source.fps ?? choices.fps ?? stated;
    if (stated && Math.abs(fps! / stated - 1) > 0.0005)
      notes.push(`Warning: ${source.labels} says ${stated} frames a second, and ${fps} is used, as you gave it.`);
    const recording = await readRecording(source, fps, choices, reading);
    const labels = await labelsOf(source, i, recording, fps);
    if (labels && source.interval) confine(labels, recording, source.interval, fps, loading.study!, notes);
    const groups = source.group === undefined ? recording.groups : recording.lengths.map(() => source.group!);
    recordings.push({ ...recording, labels, groups, clock: fps ? clockOf(recording, fps) : recording.clock });
  }
  spelling.check();
  const paths = (files: readonly (string | undefined)[]): string[] =>
    [...new Set(files)].flatMap((file) => (file === undefined ? [] : resolve(file)));
  const origin = {
    files: paths(sources.map(({ file }) => file)),
    labels: paths(sources.map(({ labels }) => labels)),
    study: paths([loading.study]).at(0),
  };
  return { ...assemble(recordings, { ...choices, label: behaviour }, loading.ignore, notes), origin };
}
