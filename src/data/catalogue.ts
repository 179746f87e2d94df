import { MEGABYTE } from '../base/memory.js';
import type { ColumnChoices } from './columns.js';
import type { Format } from './formats/format.js';
import { FORMATS } from './formats/index.js';
import { Input } from './read/input.js';
import type { Reading } from './read/reading.js';

/** What a file is wanted for. In a folder it may be anything. */
type Role = 'data' | 'labels' | 'anything';

/** A file whose format is known. */
export interface Identified {
  readonly input: Input;
  readonly format: Format;
  /** About how much memory it takes to read it. */
  readonly bytes: number;
}

/** Files stay parsed from when they are recognised until they are read, while they take no more than this in all. */
const MOST_KEPT_BYTES = 64 * MEGABYTE;

/** However small a file is, its first rows take about this much as texts. */
const BYTES_FOR_EACH_FILE = MEGABYTE / 4;

function canPlay(format: Format, role: Role): boolean {
  if (role === 'data') return Boolean(format.readTracks ?? format.readRecording);
  if (role === 'labels') return Boolean(format.readEvents ?? format.readLabels);
  return true;
}

/** The files of one data set. Each is opened once, and its format is found once. */
export class Catalogue {
  private readonly known = new Map<string, Identified>();
  private keptBytes = 0;

  constructor(
    readonly reading: Reading,
    readonly choices: ColumnChoices,
  ) {}

  async identify(file: string, role: Role): Promise<Identified> {
    const earlier = this.known.get(file);
    if (earlier && canPlay(earlier.format, role)) return earlier;
    const input = earlier?.input ?? (await Input.open(file, this.reading));
    const format = await this.formatOf(input, role);
    const identified = { input, format, bytes: await format.bytesToRead(input, this.choices) };
    this.known.set(file, identified);
    if (this.keptBytes > MOST_KEPT_BYTES) input.forgetRows();
    this.keptBytes += identified.bytes + BYTES_FOR_EACH_FILE;
    return identified;
  }

  private async formatOf(input: Input, role: Role): Promise<Format> {
    for (const format of FORMATS) {
      if (canPlay(format, role) && (await format.recognises(input, this.choices))) return format;
    }
    throw new Error(`No format takes ${input.file}, though the plain table should take any file.`);
  }
}
