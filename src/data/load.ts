// Reads the files that a user names into one data set.
import { resolve } from 'node:path';
import { InputError, plural, quote } from '../base/errors.js';
import { defaultMemoryLimit, heldBefore, MEGABYTE, tooLarge } from '../base/memory.js';
import { assemble } from './assemble.js';
import { Catalogue } from './catalogue.js';
import { choicesOf, type ColumnChoices } from './columns.js';
import type { Dataset } from './dataset.js';
import type { Source } from './formats/study.js';
import type { Events } from './labels/events.js';
import { behaviourOf, confine, mark, observed, rateOf } from './labels/marking.js';
import { Spelling } from './labels/spelling.js';
import type { DataOptions } from './options.js';
import { derive, unitsText } from './pose/features.js';
import { bodiesOf, factorsOf, settingsFor } from './pose/settings.js';
import { columnOf } from './read/table.js';
import { clockOf, labelFrames, type Recording } from './recording.js';
import { sourcesOf } from './sources.js';

/** Data that takes less than this is never the reason why a memory limit cannot be kept. */
const NEGLIGIBLE_BYTES = MEGABYTE;

export type ReadOptions = DataOptions & Pick<ColumnChoices, 'pose'> & { memoryLimit?: number };

/** The steps of reading a list of recordings, and what they share. */
class Loader {
  private readonly choices: ColumnChoices;
  private readonly notes: string[];
  private readonly spelling: Spelling;

  constructor(
    private readonly sources: readonly Source[],
    private readonly catalogue: Catalogue,
    private readonly options: ReadOptions,
    private readonly labelled: boolean,
  ) {
    this.choices = { ...catalogue.choices };
    this.notes = catalogue.reading.notes;
    this.spelling = new Spelling(this.choices.positive);
  }

  async load(): Promise<Dataset> {
    const { sources, choices } = this;
    await this.checkRoom();
    // Events are read first, since they may give a recording's frame rate.
    const events = await this.readEvents();
    const subjects = sources.map((source) => source.subject ?? choices.subject);
    const behaviour = behaviourOf(
      events.filter((ofFile) => ofFile !== undefined),
      choices.label,
      subjects,
    );
    const recordings: Recording[] = [];
    for (const [i, source] of sources.entries()) recordings.push(await this.readSource(source, events[i], behaviour));
    this.spelling.check();
    const dataset = assemble(recordings, { ...choices, label: behaviour }, this.options.ignore, this.notes);
    return { ...dataset, origin: this.origin() };
  }

  private async checkRoom(): Promise<void> {
    const { sources, catalogue } = this;
    const { memoryLimit = defaultMemoryLimit() } = this.options;
    let bytes = 0;
    for (const { file, labels } of sources) {
      bytes += (await catalogue.identify(file, 'data')).bytes;
      if (labels !== undefined) bytes += (await catalogue.identify(labels, 'labels')).bytes;
    }
    if (bytes < NEGLIGIBLE_BYTES) return;
    const needed = bytes + heldBefore(bytes, memoryLimit);
    const what = `Reading ${sources.length > 1 ? 'these files' : sources[0].file}`;
    if (needed > memoryLimit) throw tooLarge(what, needed, memoryLimit, 'use less data');
  }

  /** For each source, its events, if its labels are events. */
  private async readEvents(): Promise<(Events | undefined)[]> {
    const { sources, choices } = this;
    const byFile = new Map<string | undefined, Events | undefined>();
    for (const { labels } of sources) {
      if (labels === undefined || byFile.has(labels)) continue;
      const { input, format } = await this.catalogue.identify(labels, 'labels');
      byFile.set(labels, await format.readEvents?.(input, choices));
    }
    const isShared = this.options.study === undefined && sources.length > 1 && byFile.size === 1;
    if (isShared) await this.checkLabelsAll(sources[0].labels!, byFile.get(sources[0].labels));
    return sources.map(({ file, labels, observation = choices.observation }) => {
      const events = byFile.get(labels);
      return events && observed(events, file, observation, this.notes);
    });
  }

  /** One label file can serve several data files only if it tells their labels apart. */
  private async checkLabelsAll(file: string, events: Events | undefined): Promise<void> {
    if (new Set(events?.events.map(({ observation }) => observation)).size > 1) return;
    const { input, format } = await this.catalogue.identify(file, 'labels');
    if (await format.namesTrajectories?.(input, this.choices)) return;
    throw new InputError(
      `There are ${plural(this.sources.length, 'data file')}, and ${file} labels only one. Give --labels for each.`,
    );
  }

  private async readSource(
    source: Source,
    events: Events | undefined,
    behaviour: string | undefined,
  ): Promise<Recording> {
    const { choices, notes } = this;
    const stated = events && rateOf(events);
    const fps = source.fps ?? choices.fps ?? stated;
    if (stated && Math.abs(fps! / stated - 1) > 0.0005)
      notes.push(`Warning: ${source.labels} says ${stated} frames a second, and ${fps} is used, as you gave it.`);
    const recording = await this.readRecording(source, fps);
    const subject = source.subject ?? choices.subject;
    const labels = events
      ? mark(recording, events, { behaviour, subject, fps }, notes)
      : await this.readLabels(source, recording);
    if (labels && source.interval) confine(labels, recording, source.interval, fps, this.options.study!, notes);
    const groups = source.group === undefined ? recording.groups : recording.lengths.map(() => source.group!);
    return { ...recording, labels, groups, clock: fps ? clockOf(recording, fps) : recording.clock };
  }

  /** `fps` is the recording's frame rate, whether the user gave it or its labels did. */
  private async readRecording(source: Source, fps: number | undefined): Promise<Recording> {
    const { choices, notes } = this;
    const { file, scale = choices.scale } = source;
    const givenFps = source.fps ?? choices.fps;
    const { input, format } = await this.catalogue.identify(file, 'data');
    try {
      if (!format.readTracks) return await format.readRecording!(input, { ...choices, fps: givenFps });
      const tracks = await format.readTracks(input, choices.minLikelihood ?? 0);
      // The first pose file decides how features are derived, unless a result has.
      if (!choices.pose) {
        choices.pose = settingsFor(tracks, choices, { fps, seconds: givenFps !== undefined, scale }, notes);
        notes.push(unitsText(choices.pose));
      }
      const bodies = bodiesOf(tracks, choices.pose, choices, notes);
      return derive(tracks, bodies, choices.pose, factorsOf(file, choices.pose, { fps, scale }, notes));
    } finally {
      input.forgetRows();
    }
  }

  /** The labels in a file that holds no events, or else in a column of the recording. */
  private async readLabels(source: Source, recording: Recording): Promise<Uint8Array | undefined> {
    const { choices, spelling } = this;
    if (source.labels !== undefined) {
      const { input, format } = await this.catalogue.identify(source.labels, 'labels');
      return format.readLabels!(input, recording, spelling, choices);
    }
    const { label } = choices;
    if (label === undefined || !this.labelled) return undefined;
    if (!recording.columns.has(label) && this.sources.some(({ labels }) => labels !== undefined)) return undefined;
    if (recording.gaps)
      throw new InputError(
        `${source.file} holds pose tracks, and no labels. Name the file that has ${quote(label)} with --labels.`,
      );
    const column = columnOf(recording, label, '--label');
    return labelFrames(recording, (_, row) => spelling.at(column, row));
  }

  private origin(): Dataset['origin'] {
    const absolute = (files: readonly (string | undefined)[]): string[] =>
      [...new Set(files)].flatMap((file) => (file === undefined ? [] : resolve(file)));
    return {
      files: absolute(this.sources.map(({ file }) => file)),
      labels: absolute(this.sources.map(({ labels }) => labels)),
      study: absolute([this.options.study]).at(0),
    };
  }
}

/** Reads files or folders, or else the options' study. With `labelled` false, no labels are read. */
export async function readData(paths: readonly string[], options: ReadOptions, labelled = true): Promise<Dataset> {
  const choices = await choicesOf(options);
  const { id, time, label, group, features = [], decimal, sheet } = choices;
  const named = [id, time, label, group, ...features].filter((name) => name !== undefined);
  const catalogue = new Catalogue({ named, decimal, sheet, notes: [] }, choices);
  const sources = await sourcesOf(paths, options, labelled, catalogue);
  return new Loader(sources, catalogue, options, labelled).load();
}
