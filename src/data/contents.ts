// Reads what the data files hold, without their labels, and derives the features.
import { resolve } from 'node:path';
import { plural } from '../base/errors.js';
import type { Catalogue, Identified } from './catalogue.js';
import type { ColumnChoices, PoseSettings } from './columns.js';
import { hasSeconds, withDerived } from './derived.js';
import type { Source } from './formats/study.js';
import { recordingFrom, type Computed } from './parallel/computed.js';
import { Readers } from './parallel/readers.js';
import type { ParsedTracks } from './parallel/worker.js';
import { unitsText } from './pose/features.js';
import { recast, renamedTracks } from './pose/names.js';
import { recordingOf } from './pose/recording.js';
import { repaired, repairNotes, type Repaired } from './pose/repair/index.js';
import { settingsFor, type Tracked } from './pose/settings.js';
import { zonesOfEach } from './pose/study-zones.js';
import type { Recording } from './recording.js';
import { pausesOf, rateOf } from './sampling.js';

/** Parsing is about this share of the work on a file, and its features are the rest. */
const PARSING_SHARE = 0.65;

export interface ContentOptions {
  /** With this, tracks get the full set of features unless another is named. A plain table stays one. */
  readonly auto?: boolean;
  /** Whether the zones of the choices were named for these recordings, and not taken over from a fit. */
  readonly hasOwnZones?: boolean;
  readonly threads: number;
  /** Hears roughly what share of the files has been read. */
  readonly onRead?: (share: number) => void;
}

/** Tracks with their frame rate: the user's, that of the labels, or else that of their table's times. */
type Parsed = Repaired & Pick<Tracked, 'fps'>;

export class Contents {
  /** The file of each source. */
  private readonly files: Identified[] = [];
  private readers: Readers | undefined;
  private shareRead = 0;

  /** `choices` gets the settings that the tracks decide. `rates` has the frame rate of each source. */
  constructor(
    private readonly sources: readonly Source[],
    private readonly rates: readonly (number | undefined)[],
    private readonly catalogue: Catalogue,
    private readonly choices: ColumnChoices,
    private readonly options: ContentOptions,
  ) {}

  /** All tracks are read before any feature is derived, since the features are those that every recording can have. */
  async read(): Promise<Recording[]> {
    const { sources, catalogue, files } = this;
    for (const { file } of sources) files.push(await catalogue.identify(file, 'data'));
    this.readers = await Readers.start(files, this.options.threads, catalogue.reading);
    try {
      return this.withFormulas(await this.withFeatures(await this.parseAll()));
    } finally {
      await this.readers?.close();
    }
  }

  private advance(shareOfFile: number): void {
    this.shareRead += shareOfFile / this.sources.length;
    this.options.onRead?.(Math.min(1, this.shareRead));
  }

  private choicesFor(source: number): ColumnChoices {
    const { fps = this.choices.fps, animals = this.choices.animals } = this.sources[source];
    return { ...this.choices, fps, animals };
  }

  private async parseAll(): Promise<(Recording | Tracked)[]> {
    const { sources, rates, files } = this;
    const byWorkers = files.map((file, i) => this.readers?.parse(file, { ...this.choicesFor(i), fps: rates[i] }));
    const contents: (Recording | Tracked)[] = [];
    const repairs: Repaired[] = [];
    for (const [i, { scale = this.choices.scale }] of sources.entries()) {
      const content = await this.parse(i, await byWorkers[i]);
      if ('tracks' in content) {
        const { tracks, fps } = content;
        contents.push({ tracks, fps, isFpsGiven: this.choicesFor(i).fps !== undefined, scale });
        repairs.push(content);
      } else contents.push(content);
      this.advance(PARSING_SHARE);
    }
    this.catalogue.reading.notes.push(...repairNotes(repairs));
    return contents;
  }

  private async parse(i: number, byWorker?: ParsedTracks): Promise<Recording | Parsed> {
    const { input, format } = this.files[i];
    const { notes } = input.reading;
    const choices = this.choicesFor(i);
    const stated = this.rates[i];
    try {
      if (byWorker) {
        notes.push(...byWorker.notes);
        return { ...byWorker, fps: stated };
      }
      if (!format.readTracks) return this.withPauses(await format.readRecording!(input, choices), stated);
      const tracks = renamedTracks(await format.readTracks(input, choices), input.reading);
      const table = tracks.table && this.withPauses(tracks.table, stated);
      const fps = stated ?? (table && rateOf(table, undefined)?.perSecond);
      return { ...repaired({ ...tracks, table }, { ...choices, fps }, notes), fps };
    } finally {
      input.forgetRows();
    }
  }

  private withPauses(recording: Recording, fps: number | undefined): Recording {
    const pauses = pausesOf(recording, fps, this.choices.maxFill);
    const { time, rows } = recording;
    if (pauses.length > 0 && time) {
      const [before, after] = [pauses[0] - 1, pauses[0]].map((frame) => time.text(rows[frame]));
      const more = pauses.length > 1 ? `, nor in ${plural(pauses.length - 1, 'more pause')} of this file` : '';
      this.catalogue.reading.notes.push(
        `${time.place(rows[pauses[0]])}: nothing was recorded between ${before} and ${after}${more}. That time is unknown.`,
      );
    }
    return { ...recording, pauses };
  }

  /** Where a study names each recording's animals, the features get the names of the first, unless --animals gives others. */
  private settingsOf(contents: readonly (Recording | Tracked)[]): PoseSettings {
    const { sources, choices } = this;
    const roles = choices.animals ?? sources.find((source) => source.animals)?.animals;
    const tracked = contents.flatMap((content, i) => {
      if (!('tracks' in content)) return [];
      const { animals } = sources[i];
      return animals ? { ...content, tracks: recast(content.tracks, animals, roles!) } : content;
    });
    return settingsFor(tracked, { ...choices, animals: roles }, this.catalogue.reading);
  }

  private async withFeatures(contents: readonly (Recording | Tracked)[]): Promise<Recording[]> {
    const { choices } = this;
    const { reading } = this.catalogue;

    const isFirstReading = !choices.pose;
    if (isFirstReading && contents.some((content) => 'tracks' in content)) {
      choices.pose = this.settingsOf(contents);
      reading.notes.push(unitsText(choices.pose));
      if (this.options.auto) choices.poseFeatures ??= 'full';
    }
    const zones = await zonesOfEach(this.sources, choices, isFirstReading);
    const ofEach = zones.map((ofSource, i) => ({ ...choices, zones: ofSource, animals: this.choicesFor(i).animals }));
    const computed = contents.map((content, i) =>
      'tracks' in content ? this.readers?.compute(content, ofEach[i]) : undefined,
    );
    const recordings: Recording[] = [];
    for (const [i, content] of contents.entries()) {
      const recording =
        'tracks' in content ? await this.recordingOfTracks(i, content, ofEach[i], await computed[i]) : content;
      recordings.push(this.withProfile(recording, i));
      this.advance(1 - PARSING_SHARE);
    }
    return recordings;
  }

  private async recordingOfTracks(
    i: number,
    tracked: Tracked,
    choices: ColumnChoices,
    byWorker: Computed | undefined,
  ): Promise<Recording> {
    if (byWorker) return recordingFrom(byWorker, tracked, choices);
    if (!this.readers) return recordingOf(tracked, choices);
    // A worker that has failed does not give the points back.
    const { tracks } = (await this.parse(i)) as Parsed;
    return recordingOf({ ...tracked, tracks }, choices);
  }

  private withProfile(recording: Recording, i: number): Recording {
    const { file, time, mayBeUnordered } = recording;
    const fps = this.rates[i];
    // Without a time column, there is a row for each frame.
    const rate = rateOf(time ? recording : { ...recording, clock: undefined }, fps);
    const hasOwnZones = this.options.hasOwnZones || this.sources[i].zones !== undefined;
    return {
      ...recording,
      profile: { file, key: resolve(file), ...recording.profile, rate, hasOwnZones },
      mayBeUnordered: mayBeUnordered && !fps,
    };
  }

  private withFormulas(recordings: Recording[]): Recording[] {
    const { choices, rates } = this;
    if (!choices.derive) return recordings;
    const isTimed = choices.pose
      ? choices.pose.time === 'second'
      : recordings.every((each, i) => hasSeconds(each, rates[i]));
    choices.ratesPer ??= isTimed ? 'second' : 'step';
    const { notes } = this.catalogue.reading;
    return recordings.map((recording, i) => withDerived(recording, { ...choices, fps: rates[i] }, notes));
  }
}
