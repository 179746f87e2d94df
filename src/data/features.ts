// Turns the columns of several recordings into the features of one data set.
import { InputError, quote, suggest } from '../base/errors.js';
import { quantile } from '../base/numbers.js';
import { getOrCreate } from '../base/objects.js';
import type { ColumnChoices } from './columns.js';
import { featureOf, LARGEST_VALUE, sharedArray, startsOf, trajectoryOf, type Feature } from './dataset.js';
import { countRuns, FILLED, fillIn, LOST, markRuns, missingRuns, type Gaps, type Run } from './fill.js';
import { isCopyOfLabel, isCounter } from './giveaways.js';
import { longGaps, type Timeline } from './lost.js';
import { isMissing } from './read/cells.js';
import { checkRoom, type Reading } from './read/reading.js';
import { columnOf } from './read/table.js';
import type { Column, Recording } from './recording.js';

/** A text column with more values than this is a name or a date, not a category. */
const MAX_TEXTS = 200;

/** NaN if it is missing. */
export function valueAt(column: Column, row: number): number {
  const value = column.number(row);
  if (Math.abs(value) <= LARGEST_VALUE || isMissing(column.text(row))) return value;
  const text = column.text(row);
  const fault = Number.isNaN(value)
    ? `found ${quote(text)} in a column of numbers`
    : `${text} is too large; the limit is ${LARGEST_VALUE}`;
  throw new InputError(`${column.place(row)}: ${fault}. Correct it, or leave the column out with --ignore.`);
}

/** Copies the values of some rows to the start of `out`. */
function copyValues(column: Column, rows: Int32Array, out: Float64Array): void {
  const { values } = column;
  for (let frame = 0; frame < rows.length; frame++) {
    const row = rows[frame];
    out[frame] = values && Math.abs(values[row]) <= LARGEST_VALUE ? values[row] : valueAt(column, row);
  }
}

/** The usual number of frames from one value to the next. It is more than 1 for a sensor that is read less often than others. */
function spacingOf(frames: number, gaps: readonly Run[]): number {
  const lengths = Float64Array.from(gaps, ([from, to]) => to - from).sort();
  const values = frames - lengths.reduce((sum, length) => sum + length, 0);
  return 2 * gaps.length > values ? 1 + quantile(lengths, 0.5) : 1;
}

/** One column of all the recordings, before its gaps are filled in. */
interface Joined {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly values: Float64Array;
  /** Present if it holds texts. Its values are then their places in this list. */
  readonly texts?: readonly string[];
  readonly missing: readonly Run[];
  readonly lost: readonly Run[];
}

export class FeatureMaker {
  /** Where each recording's frames begin. */
  private readonly files: { starts: Int32Array };
  private readonly frames: number;
  /** The names of the columns that were left out, by the reason. */
  private readonly leftOut = new Map<string, string[]>();

  /** Without `reading`, the recordings are arrays that a program has put together, and all their columns are meant. */
  constructor(
    private readonly recordings: readonly Recording[],
    private readonly choices: ColumnChoices,
    private readonly data: Timeline & { readonly labels?: Uint8Array },
    private readonly gaps: Gaps,
    private readonly reading: Reading | undefined,
  ) {
    this.files = { starts: startsOf(recordings.map(({ rows }) => rows.length)) };
    this.frames = gaps.touched.length;
  }

  get notes(): string[] {
    return [...this.leftOut].map(([reason, names]) => `Left out ${reason}: ${names.map(quote).join(', ')}.`);
  }

  /** The features of the columns that the user has named, or else of all that suit. */
  make(ignore: readonly string[]): Feature[] {
    const { recordings, choices, reading, data } = this;
    const names = this.candidates(ignore);
    // The columns of a table are freed as their features are made, and all others are held beside them.
    const added = names.filter((name) => !recordings[0].columns.get(name)?.release).length;
    if (reading) checkRoom(reading, this.frames * (8 * added + 24), data.source);
    // The only column of numbers in a file is as good as named.
    const areNamed = choices.features !== undefined || !reading || names.length === 1;
    const features = names.flatMap((name) => {
      const joined = this.join(name);
      const reason = areNamed ? undefined : this.reasonAgainstValues(joined);
      if (reason === undefined) return this.featuresOf(joined);
      this.leaveOut(name, `${reason}, unless --features names it`);
      return [];
    });
    if (features.length > 0 || choices.features) return features;
    const notes = [...(reading?.notes ?? []), ...this.notes];
    throw new InputError(`${data.source} has no column of numbers to use as a feature. ${notes.join(' ')}`.trim());
  }

  private leaveOut(name: string, reason: string): void {
    getOrCreate(this.leftOut, reason, () => []).push(name);
  }

  private candidates(ignore: readonly string[]): string[] {
    const { recordings, choices } = this;
    const all = [...new Set(recordings.flatMap(({ columns }) => [...columns.keys()]))];
    const unknown = ignore.find((name) => !all.includes(name));
    if (unknown !== undefined)
      throw new InputError(
        `${recordings[0].file} has no column ${quote(unknown)} (--ignore). ${suggest(unknown, all)}`,
      );
    if (choices.label !== undefined && choices.features?.includes(choices.label) && all.includes(choices.label))
      throw new InputError(`${quote(choices.label)} is the label, so it cannot be in --features too.`);
    if (choices.features) return [...new Set(choices.features)].filter((name) => !ignore.includes(name));
    const isKey = (name: string): boolean =>
      [choices.id, choices.time, choices.label, choices.group].includes(name) ||
      recordings.some(({ columns, time }) => time && columns.get(name) === time);
    return all.filter((name) => {
      if (isKey(name)) return false;
      const reason = ignore.includes(name) ? 'by --ignore' : this.reasonAgainstKind(name);
      if (reason !== undefined) this.leaveOut(name, reason);
      return reason === undefined;
    });
  }

  private reasonAgainstKind(name: string): string | undefined {
    const kinds = this.recordings.map(({ columns }) => columns.get(name)?.kind);
    if (this.choices.pose && kinds.includes(undefined)) return 'as a recording lacks the points';
    if (kinds.includes('numbers')) return undefined;
    return kinds.includes('text') ? 'as text' : 'as empty';
  }

  private reasonAgainstValues({ name, columns, values, lost }: Joined): string | undefined {
    const { starts, labels } = this.data;
    if (columns[0].bases) return undefined;
    if (isCounter(name, values, starts)) return 'as a row counter or a clock';
    if (labels && isCopyOfLabel(values, labels, this.classReader(labels))) return 'as a copy of the label';
    const isMostlyLost = 2 * lost.reduce((sum, [from, to]) => sum + to - from, 0) > this.frames;
    return isMostlyLost && this.choices.maxFill === undefined ? 'as mostly missing' : undefined;
  }

  /** Gives a frame's class as the label column has it, since a column of codes may copy more classes than two. */
  private classReader(labels: Uint8Array): (frame: number) => unknown {
    const { recordings, choices } = this;
    const columns = recordings.map((recording) => recording.columns.get(choices.label!));
    if (columns.includes(undefined) || (choices.positive ?? choices.classes) === undefined)
      return (frame) => labels[frame];
    return (frame) => {
      const { file, row } = this.rowOf(frame);
      return columns[file]!.text(row);
    };
  }

  private rowOf(frame: number): { file: number; row: number } {
    const file = trajectoryOf(this.files, frame);
    return { file, row: this.recordings[file].rows[frame - this.files.starts[file]] };
  }

  private textsIn(name: string, columns: readonly Column[]): string[] {
    const all = this.recordings.flatMap((recording, i) => Array.from(recording.rows, (row) => columns[i].text(row)));
    const texts = [...new Set(all)].filter((text) => !isMissing(text)).sort();
    if (texts.length <= MAX_TEXTS) return texts;
    throw new InputError(
      `${this.data.source}: column ${quote(name)} holds ${texts.length} different texts. A text feature may hold at most ${MAX_TEXTS}.`,
    );
  }

  private join(name: string): Joined {
    const { recordings, choices, data } = this;
    const wantedAs = choices.features ? 'a feature' : 'which another file has';
    const columns = recordings.map((recording) => columnOf(recording, name, wantedAs));
    const isText = columns.some(({ kind }) => kind === 'text') && !columns.some(({ kind }) => kind === 'numbers');
    const texts = isText ? this.textsIn(name, columns) : undefined;
    const codes = new Map(texts?.map((text, code) => [text, code]));
    const values = sharedArray<Float64Array>(Float64Array, this.frames);
    recordings.forEach(({ rows }, i) => {
      const out = values.subarray(this.files.starts[i]);
      if (texts) out.set(Float64Array.from(rows, (row) => codes.get(columns[i].text(row)) ?? NaN));
      else copyValues(columns[i], rows, out);
    });
    for (const [i, column] of columns.entries())
      if (column !== recordings[i].time && !this.reading?.keepsColumns) column.release?.();
    const missing = missingRuns(values, data.starts);
    const lost = longGaps(missing, data, choices.maxFill, spacingOf(this.frames, missing));
    return { name, columns, values, texts, missing, lost };
  }

  private fill({ name, columns, values, texts, missing, lost }: Joined): void {
    const { starts } = this.data;
    const hold = texts !== undefined || values.every((x) => x === 0 || x === 1 || Number.isNaN(x));
    for (let i = 1; i < starts.length; i++) {
      if (fillIn(values, starts[i - 1], starts[i], hold)) continue;
      const { file, row } = this.rowOf(starts[i - 1]);
      throw new InputError(
        `${columns[file].place(row)}: the value is missing, and its trajectory has none to fill it from. ` +
          'Fill it in, or leave the column out with --ignore.',
      );
    }
    countRuns(this.gaps, name, missing);
    markRuns(this.gaps, missing, FILLED);
    markRuns(this.gaps, lost, LOST);
  }

  private featuresOf(joined: Joined): Feature[] {
    const { name, values, texts, missing } = joined;
    const { frames, reading } = this;
    if (missing.length > 0) this.fill(joined);
    if (!texts) return [featureOf({ column: name }, values)];
    if (reading) checkRoom(reading, 8 * frames * texts.length, this.data.source);
    return texts.map((value, code) => {
      const flags = sharedArray<Float64Array>(Float64Array, frames);
      for (let frame = 0; frame < frames; frame++) flags[frame] = Number(values[frame] === code);
      return featureOf({ column: name, value }, flags);
    });
  }
}
