// Reads what the data files hold, without their labels, and derives the features.
import type { Catalogue, Identified } from './catalogue.js';
import type { ColumnChoices } from './columns.js';
import { hasSeconds, withDerived } from './derived.js';
import type { Source } from './formats/study.js';
import { Readers } from './parallel/readers.js';
import type { FeatureValues, ParsedTracks } from './parallel/worker.js';
import { unitsText } from './pose/features.js';
import { recordingOf } from './pose/recording.js';
import { settingsFor, type Tracked } from './pose/settings.js';
import { zonesOfEach } from './pose/study-zones.js';
import type { Tracks } from './pose/tracks.js';
import { storedColumn, type Recording } from './recording.js';

/** Parsing is about this share of the work on a file, and its features are the rest. */
const PARSING_SHARE = 0.65;

export interface ContentOptions {
  /** With this, tracks get the full set of features unless another is named. A plain table stays one. */
  readonly auto?: boolean;
  readonly threads: number;
  /** Hears roughly what share of the files has been read. */
  readonly onRead?: (share: number) => void;
}

function withValues(recording: Recording, features: FeatureValues | undefined): Recording {
  const columns = new Map(recording.columns);
  for (const [name, values] of features ?? []) columns.set(name, storedColumn(values, columns.get(name)!.place));
  return { ...recording, columns };
}

export class Contents {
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
    const { sources, catalogue } = this;
    const files: Identified[] = [];
    for (const { file } of sources) files.push(await catalogue.identify(file, 'data'));
    this.readers = await Readers.start(files, this.options.threads, catalogue.reading);
    try {
      return this.withFormulas(await this.withFeatures(await this.parseAll(files)));
    } finally {
      await this.readers?.close();
    }
  }

  private advance(shareOfFile: number): void {
    this.shareRead += shareOfFile / this.sources.length;
    this.options.onRead?.(Math.min(1, this.shareRead));
  }

  private async parseAll(files: readonly Identified[]): Promise<(Recording | Tracked)[]> {
    const { sources, rates } = this;
    const choices = sources.map(({ fps = this.choices.fps }) => ({ ...this.choices, fps }));
    const parsed = files.map((file, i) => this.readers?.parse(file, choices[i]));
    const contents: (Recording | Tracked)[] = [];
    for (const [i, { scale = this.choices.scale }] of sources.entries()) {
      const content = await this.parse(files[i], choices[i], await parsed[i]);
      const units = { fps: rates[i], isFpsGiven: choices[i].fps !== undefined, scale };
      contents.push('animals' in content ? { tracks: content, ...units } : content);
      this.advance(PARSING_SHARE);
    }
    return contents;
  }

  private async parse(
    { input, format }: Identified,
    choices: ColumnChoices,
    byWorker: ParsedTracks | undefined,
  ): Promise<Recording | Tracks> {
    try {
      input.reading.notes.push(...(byWorker?.notes ?? []));
      if (!format.readTracks) return await format.readRecording!(input, choices);
      return byWorker?.tracks ?? (await format.readTracks(input, choices.minLikelihood ?? 0, choices));
    } finally {
      input.forgetRows();
    }
  }

  private async withFeatures(contents: readonly (Recording | Tracked)[]): Promise<Recording[]> {
    const { choices } = this;
    const { reading } = this.catalogue;
    const tracked = contents.filter((content) => 'tracks' in content);
    const isFirstReading = !choices.pose;
    if (tracked.length > 0 && isFirstReading) {
      choices.pose = settingsFor(tracked, choices, reading);
      reading.notes.push(unitsText(choices.pose));
      if (this.options.auto) choices.poseFeatures ??= 'full';
    }
    const zones = await zonesOfEach(this.sources, choices, isFirstReading);
    const ofEach = zones.map((ofSource) => ({ ...choices, zones: ofSource }));
    const computed = contents.map((content, i) => 'tracks' in content && this.readers?.compute(content, ofEach[i]));
    const recordings: Recording[] = [];
    for (const [i, content] of contents.entries()) {
      const values = (await computed[i]) || undefined;
      recordings.push('tracks' in content ? withValues(recordingOf(content, ofEach[i], reading), values) : content);
      this.advance(1 - PARSING_SHARE);
    }
    return recordings;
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
