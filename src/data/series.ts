// Collects whole series, as the archives of time series store them: one on each line, with its class.
import { InputError, plural, quote } from '../base/errors.js';
import type { ColumnChoices } from './columns.js';
import { startsOf, trajectoryOf } from './dataset.js';
import { Chunks, isMissing } from './read/cells.js';
import { numberWith } from './read/numbers.js';
import { checkRoom, type Reading } from './read/reading.js';
import {
  featureNamesFor,
  inOrder,
  labelFrames,
  numberColumn,
  textColumn,
  type LabelReader,
  type Recording,
} from './recording.js';

const BYTES_FOR_EACH_SERIES = 200;
const BYTES_FOR_EACH_CHANNEL = 2000;
const VALUES_BETWEEN_CHECKS = 1 << 16;

export class SeriesList {
  private channels: Chunks[] = [];
  private readonly lengths: number[] = [];
  private readonly lines: number[] = [];
  private readonly classes: string[] = [];
  private frames = 0;
  private valuesSinceCheck = 0;

  constructor(
    private readonly file: string,
    private readonly reading: Reading,
  ) {}

  private numberIn(text: string, line: number): number {
    const cell = text.trim();
    const value = numberWith('.', cell);
    if (!Number.isNaN(value) || cell === '?' || isMissing(cell)) return value;
    throw new InputError(`${this.file}, line ${line}: found ${quote(cell)} among the numbers. Correct it.`);
  }

  /** `cells` holds the values of each channel, as text. */
  add(cells: readonly (readonly string[])[], className: string | undefined, line: number): void {
    const { file, reading } = this;
    if (this.lengths.length === 0) {
      checkRoom(reading, BYTES_FOR_EACH_CHANNEL * cells.length, file);
      this.channels = cells.map(() => new Chunks());
    }
    if (cells.length !== this.channels.length || cells.length === 0)
      throw new InputError(
        `${file}, line ${line}: the series has ${plural(cells.length, 'channel')}, and the first has ${this.channels.length}.`,
      );
    const values = cells.map((channel) => channel.map((text) => this.numberIn(text, line)));
    // A short series may be padded with missing values.
    const length = values.reduce(
      (most, channel) => Math.max(most, 1 + channel.findLastIndex((x) => !Number.isNaN(x))),
      0,
    );
    if (length === 0) throw new InputError(`${file}, line ${line}: the series has no value.`);
    if (values.some((channel) => channel.length < length))
      throw new InputError(
        `${file}, line ${line}: the channels of the series differ in length, so they have no frames in common.`,
      );
    values.forEach((channel, c) => {
      for (let t = 0; t < length; t++) this.channels[c].set(this.frames + t, channel[t]);
    });
    this.frames += length;
    this.lengths.push(length);
    this.lines.push(line);
    // A copy, since a slice would keep alive all the text that it was cut from.
    if (className !== undefined) this.classes.push(Buffer.from(className.trim()).toString());
    this.valuesSinceCheck += length * values.length;
    if (this.valuesSinceCheck < VALUES_BETWEEN_CHECKS) return;
    this.valuesSinceCheck = 0;
    checkRoom(reading, 24 * this.frames + BYTES_FOR_EACH_SERIES * this.lengths.length, file);
  }

  recording(choices: ColumnChoices): Recording {
    const { file, lengths, lines, classes } = this;
    if (lengths.length === 0) throw new InputError(`${file} holds no series.`);
    const starts = startsOf(lengths);
    const lineOf = (row: number): number => lines[trajectoryOf({ starts }, row)];
    const columns = featureNamesFor(file, this.channels.length, choices).map((name, c) => {
      const channel = this.channels[c];
      const column = numberColumn(
        (row) => channel.get(row),
        (row) => `${file}, line ${lineOf(row)}, channel ${c}`,
      );
      return [name, { ...column, release: () => channel.release() }] as const;
    });
    const names = lengths.map((_, i) => String(i));
    const recording = { file, names, lengths, rows: inOrder(this.frames), columns: new Map(columns) };
    if (classes.length === 0) return recording;
    const column = textColumn(
      (i) => classes[i],
      (i) => `${file}, line ${lines[i]}`,
    );
    function labelsInside(spelling: LabelReader): Uint8Array {
      const labels = lengths.map((_, i) => spelling.at(column, i));
      return labelFrames(recording, (i) => labels[i]);
    }
    return { ...recording, labelsInside };
  }
}
