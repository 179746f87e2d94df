// Gives the recordings of a data set their labels, from wherever these stand.
import { InputError, plural, quote } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import type { Catalogue } from '../catalogue.js';
import type { ColumnChoices } from '../columns.js';
import type { Dataset } from '../dataset.js';
import type { Source } from '../formats/study.js';
import type { Reading } from '../read/reading.js';
import { columnOf } from '../read/table.js';
import { labelFrames, type Recording } from '../recording.js';
import { behaviourOf, behavioursIn, checkUnlabelledIsKnown, Spellings } from './behaviours.js';
import { ClassReader } from './class-reader.js';
import type { Events } from './events.js';
import { confine, mark, type Marking } from './marking.js';
import { observed, ofRater, type Observed } from './observation.js';
import { Spelling } from './spelling.js';
import { onRecording } from './video.js';

/** Whether labels are read. With `optional`, a recording that lacks the label column has none. */
export type Labelled = boolean | 'optional';

export class Labeller {
  private readonly choices: ColumnChoices;
  private readonly reading: Reading;
  private readonly spelling: Spelling;
  private readonly classReader: ClassReader | undefined;
  /** For each source, its events, if its labels are events. */
  private events: (Observed | undefined)[] = [];
  /** The behaviour to find. The user need not name it if the events have only one. */
  behaviour: string | undefined;

  constructor(
    private readonly sources: readonly Source[],
    private readonly catalogue: Catalogue,
    private readonly options: { readonly study?: string; readonly followsFit?: boolean },
    private readonly labelled: Labelled,
  ) {
    this.choices = catalogue.choices;
    this.reading = catalogue.reading;
    const { classes, positive, unlabelled, label } = this.choices;
    // A new recording need not show all the classes of a result.
    this.classReader = classes && new ClassReader(classes, !options.followsFit);
    this.spelling = new Spelling(positive, unlabelled, this.classReader);
    this.behaviour = label;
  }

  /** Reads the files of events, and returns the frame rate of each source: the user's, or else the one that they give. */
  async readEvents(): Promise<(number | undefined)[]> {
    const { sources, choices } = this;
    const { notes } = this.reading;
    const spellings = new Spellings(choices);
    const byFile = new Map<string | undefined, Events | undefined>();
    for (const { labels } of sources) {
      if (labels === undefined || byFile.has(labels)) continue;
      const { input, format } = await this.catalogue.identify(labels, 'labels');
      const events = await format.readEvents?.(input, choices);
      byFile.set(labels, events && spellings.unify(events, notes));
    }
    const isShared = this.options.study === undefined && sources.length > 1 && byFile.size === 1;
    if (isShared) await this.checkLabelsAll(sources[0].labels!, byFile.get(sources[0].labels));
    this.events = sources.map(({ file, labels, observation = choices.observation, rater = choices.rater }) => {
      const events = byFile.get(labels);
      return events && ofRater(observed(events, file, observation, notes), rater);
    });
    this.checkMatchedOnce(this.events);
    if (this.labelled) this.chooseBehaviour();
    return sources.map(({ fps }, i) => fps ?? choices.fps ?? this.events[i]?.rate);
  }

  private chooseBehaviour(): void {
    const { sources, choices } = this;
    const all = this.events.filter((ofSource) => ofSource !== undefined);
    this.behaviour = behaviourOf(
      all,
      choices,
      sources.map(({ subject }) => subject ?? choices.subject),
    );
    if (!this.options.followsFit) checkUnlabelledIsKnown(all, choices, this.reading.notes);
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

  /** The labels of the source with the index `i`, if it has any. */
  async labelsOf(recording: Recording, i: number): Promise<Uint8Array | undefined> {
    const { choices, behaviour } = this;
    const { notes } = this.reading;
    const source = this.sources[i];
    const { interval, subject = choices.subject, fps: given = choices.fps } = source;
    const placed = this.events[i] && onRecording(this.events[i], recording, given, notes);
    if (!this.labelled) return undefined;
    const marking = {
      behaviour,
      subject,
      unlabelled: choices.unlabelled,
      fps: placed?.fps,
      hasInterval: interval !== undefined,
    };
    const labels = placed
      ? this.markEvents(recording, placed.observed, marking)
      : await this.readLabels(source, recording, given);
    if (labels && interval) confine(labels, recording, interval, given ?? placed?.fps, this.options.study!, notes);
    return labels;
  }

  private markEvents(recording: Recording, events: Observed, choice: Marking): Uint8Array {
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

  /** Makes one data set of the labelled recordings. `assemble` gets them with labels of 0 and 1. */
  dataset(recordings: Recording[], assemble: (recordings: Recording[]) => Dataset): Dataset {
    const { notes } = this.reading;
    this.spelling.check(notes);
    return this.classReader?.dataset(recordings, assemble, notes) ?? assemble(recordings);
  }
}
