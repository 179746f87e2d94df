// Reads the files that a user names into one data set.
import { resolve } from 'node:path';
import { InputError, plural, quote } from '../base/errors.js';
import { collectGarbage, defaultMemoryLimit } from '../base/memory.js';
import { getOrCreate } from '../base/objects.js';
import { defaultThreads } from '../base/workers.js';
import { assemble } from './assemble.js';
import { Catalogue } from './catalogue.js';
import { choicesOf, type ColumnChoices, type Decided } from './columns.js';
import { Contents, type ContentOptions } from './contents.js';
import type { Dataset } from './dataset.js';
import type { Source } from './formats/study.js';
import { ClassReader } from './labels/class-reader.js';
import type { Events } from './labels/events.js';
import { behaviourOf, behavioursIn, checkUnlabelledIsKnown, confine, mark } from './labels/marking.js';
import { observed, ofRater, type Observed } from './labels/observation.js';
import { Spelling } from './labels/spelling.js';
import type { DataOptions } from './options.js';
import { checkRoom, type Reading } from './read/reading.js';
import { columnOf } from './read/table.js';
import { clockOf, labelFrames, type Recording } from './recording.js';
import { sourcesOf } from './sources.js';
import { entriesOf } from './study-entry.js';

export interface ReadOptions extends DataOptions, Decided, Partial<ContentOptions> {
  memoryLimit?: number;
}

/** Reading this many columns leaves much garbage. It is collected at once, so that the search can use its memory. */
const MANY_COLUMNS = 5000;

/** Whether labels are read. With `optional`, a recording that lacks the label column has none. */
export type Labelled = boolean | 'optional';

/** The steps of reading a list of recordings, and what they share. */
class Loader {
  private readonly choices: ColumnChoices;
  private readonly reading: Reading;
  private readonly spelling: Spelling;
  private readonly classReader: ClassReader | undefined;

  constructor(
    private readonly sources: readonly Source[],
    private readonly catalogue: Catalogue,
    private readonly options: ReadOptions,
    private readonly labelled: Labelled,
  ) {
    this.choices = { ...catalogue.choices };
    this.reading = catalogue.reading;
    const { classes, positive, unlabelled } = this.choices;
    // A new recording need not show all the classes of a result.
    this.classReader = classes && new ClassReader(classes, !options.followsFit);
    this.spelling = new Spelling(positive, unlabelled, this.classReader);
  }

  async load(): Promise<Dataset> {
    const { sources, choices, reading } = this;
    await this.checkRoomForAll();
    // Events are read first, since they may give a recording's frame rate.
    const events = await this.readEvents();
    const allEvents = events.filter((ofSource) => ofSource !== undefined);
    const behaviour = behaviourOf(
      allEvents,
      choices,
      sources.map((source) => source.subject ?? choices.subject),
    );
    const rates = sources.map((source, i) => this.frameRateOf(source, events[i]));
    const { auto, threads = defaultThreads(), onRead } = this.options;
    const unlabelled = await new Contents(sources, rates, this.catalogue, choices, { auto, threads, onRead }).read();
    const recordings: Recording[] = [];
    for (const [i, source] of sources.entries())
      recordings.push(await this.withLabels(unlabelled[i], source, events[i], behaviour, rates[i]));
    this.spelling.check(reading.notes);
    checkUnlabelledIsKnown(allEvents, choices.unlabelled, reading.notes);
    const join = (all: Recording[]): Dataset =>
      assemble(all, { ...choices, label: behaviour }, this.options.ignore, reading);
    const dataset = this.classReader?.dataset(recordings, join, reading.notes) ?? join(recordings);
    return { ...dataset, origin: this.origin() };
  }

  private async checkRoomForAll(): Promise<void> {
    const { sources, catalogue } = this;
    let bytes = 0;
    for (const { file } of sources) bytes += (await catalogue.identify(file, 'data')).bytes;
    for (const file of new Set(sources.flatMap(({ labels }) => labels ?? [])))
      bytes += (await catalogue.identify(file, 'labels')).bytes;
    checkRoom(
      this.reading,
      bytes,
      sources.length > 1 ? 'these files' : [sources[0].file, sources[0].labels ?? []].flat().join(' and '),
    );
  }

  /** For each source, its events, if its labels are events. */
  private async readEvents(): Promise<(Observed | undefined)[]> {
    const { sources, choices } = this;
    const byFile = new Map<string | undefined, Events | undefined>();
    for (const { labels } of sources) {
      if (labels === undefined || byFile.has(labels)) continue;
      const { input, format } = await this.catalogue.identify(labels, 'labels');
      byFile.set(labels, await format.readEvents?.(input, choices));
    }
    const isShared = this.options.study === undefined && sources.length > 1 && byFile.size === 1;
    if (isShared) await this.checkLabelsAll(sources[0].labels!, byFile.get(sources[0].labels));
    const found = sources.map(({ file, labels, observation = choices.observation, rater = choices.rater }) => {
      const events = byFile.get(labels);
      return events && ofRater(observed(events, file, observation, this.reading), rater);
    });
    this.checkMatchedOnce(found);
    return found;
  }

  /** One label file can serve several data files only if it tells their labels apart. */
  private async checkLabelsAll(file: string, events: Events | undefined): Promise<void> {
    const observations = [...(events?.observations.values() ?? [])];
    if (observations.length > 1 || observations[0]?.videos.length > 1) return;
    const { input, format } = await this.catalogue.identify(file, 'labels');
    if (await format.namesTrajectories?.(input, this.choices)) return;
    throw new InputError(
      `There are ${plural(this.sources.length, 'data file')}, and ${file} labels only one. Give --labels for each.`,
    );
  }

  /** Two recordings share a video's labels only if the user says so, or if they are of different subjects or trajectories. */
  private checkMatchedOnce(found: readonly (Observed | undefined)[]): void {
    const takenBy = new Map<string, string>();
    for (const [i, { file, subject }] of this.sources.entries()) {
      const { matched, events = [] } = found[i] ?? {};
      if (matched === undefined || events.some(({ trajectory }) => trajectory !== undefined)) continue;
      const earlier = getOrCreate(takenBy, `${subject} ${matched}`, () => file);
      if (earlier !== file)
        throw new InputError(
          `${earlier} and ${file} would both get the labels of ${matched}. Name the observation of each in a --study.`,
        );
    }
  }

  private frameRateOf(source: Source, events: Observed | undefined): number | undefined {
    const stated = events?.rate;
    const fps = source.fps ?? this.choices.fps ?? stated;
    if (stated && Math.abs(fps! / stated - 1) > 0.0005)
      this.reading.notes.push(
        `Warning: ${source.labels} says ${stated} frames a second, and ${fps} is used, as you gave it.`,
      );
    return fps;
  }

  private async withLabels(
    recording: Recording,
    source: Source,
    events: Observed | undefined,
    behaviour: string | undefined,
    fps: number | undefined,
  ): Promise<Recording> {
    const { choices, reading } = this;
    const choice = { behaviour, subject: source.subject ?? choices.subject, unlabelled: choices.unlabelled, fps };
    const labels = events ? this.markEvents(recording, events, choice) : await this.readLabels(source, recording, fps);
    if (labels && source.interval) confine(labels, recording, source.interval, fps, this.options.study!, reading.notes);
    const groups = source.group === undefined ? recording.groups : recording.lengths.map(() => source.group!);
    const { study: studyFile } = this.options;
    const study = studyFile === undefined ? undefined : entriesOf(recording, source, fps, studyFile);
    return { ...recording, labels, groups, study, clock: fps ? clockOf(recording, fps) : recording.clock };
  }

  private markEvents(recording: Recording, events: Observed, choice: Parameters<typeof mark>[2]): Uint8Array {
    const { classReader, reading } = this;
    if (!classReader) return mark(recording, events, choice, reading);
    if (events.events.some(({ behaviour }) => behaviour === undefined))
      throw new InputError(`--classes needs the behaviour of each bout, and ${events.file} does not name it.`);
    const markOne = (behaviour: string): Uint8Array =>
      mark(recording, events, { ...choice, behaviour, isOneOfSeveral: true }, reading);
    const behaviours = behavioursIn([events]).filter((behaviour) => behaviour !== choice.unlabelled);
    return classReader.codesOfEvents(behaviours, markOne);
  }

  /** The labels in a file that holds no events, or else in the recording itself. */
  private async readLabels(
    source: Source,
    recording: Recording,
    fps: number | undefined,
  ): Promise<Uint8Array | undefined> {
    const { choices, spelling } = this;
    if (source.labels !== undefined) {
      const { input, format } = await this.catalogue.identify(source.labels, 'labels');
      return format.readLabels!(input, recording, spelling, { ...choices, fps });
    }
    if (!this.labelled) return undefined;
    const { label } = choices;
    if (recording.labelsInside && !recording.columns.has(label!)) return recording.labelsInside(spelling);
    if (label === undefined) return undefined;
    const mayLack = this.labelled === 'optional' || this.sources.some(({ labels }) => labels !== undefined);
    if (!recording.columns.has(label) && mayLack) return undefined;
    if (!recording.columns.has(label) && recording.gaps)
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
      zones: absolute(this.sources.map(({ zones }) => zones)),
      study: absolute([this.options.study]).at(0),
    };
  }
}

/** Reads files or folders, or else the options' study. With `labelled` false, no labels are read. */
export async function readData(
  paths: readonly string[],
  options: ReadOptions,
  labelled: Labelled = true,
): Promise<Dataset> {
  const choices = await choicesOf(options);
  const { id, time, label, group, features = [], decimal, sheet } = choices;
  const named = [id, time, label, group, ...features].filter((name) => name !== undefined);
  const { memoryLimit = defaultMemoryLimit() } = options;
  const keepsLikelihoods = choices.poseFeatures === 'full' || options.auto;
  const reading = { named, decimal, sheet, keepsLikelihoods, memoryLimit, notes: [] };
  const catalogue = new Catalogue(reading, choices);
  const sources = await sourcesOf(paths, options, labelled !== false, catalogue);
  const dataset = await new Loader(sources, catalogue, options, labelled).load();
  if (sources.length * dataset.features.length > MANY_COLUMNS) collectGarbage();
  return dataset;
}
