// Reads the tracks of a large study on several threads. The workers only save time: whatever one of them fails at, the
// caller does itself, and so meets every fault in the same order and with the same message as on one thread.
import { stat } from 'node:fs/promises';
import type { Piscina } from 'piscina';
import { addressSpaceLeft, MEGABYTE, resident } from '../../base/memory.js';
import { startWorkers } from '../../base/workers.js';
import type { Identified } from '../catalogue.js';
import type { ColumnChoices } from '../columns.js';
import { FORMATS } from '../formats/index.js';
import type { Tracked } from '../pose/settings.js';
import { arraysOf } from '../pose/tracks.js';
import type { Reading } from '../read/reading.js';
import type { Computed } from './computed.js';
import type { ParsedTracks, Request } from './worker.js';

/** A worker takes as long to start as it takes to read about this many bytes of cells. */
const LEAST_BYTES_FOR_EACH_WORKER = 16 * MEGABYTE;
/** What a worker holds beside the file that it reads. */
const BYTES_OF_WORKER = 128 * MEGABYTE;
/** Tracks and features exist in up to this many copies on their way. */
const COPIES = 4;

/** Points in a plain table keep that table, which cannot be sent to another thread. A pipe can be read only once. */
async function suitsWorkers({ input, format }: Identified): Promise<boolean> {
  return format.readTracks !== undefined && !format.keepsTable && (await stat(input.file)).isFile();
}

export class Readers {
  private constructor(
    private readonly workers: Piscina<Request, unknown>,
    private readonly reading: Reading,
  ) {}

  /** Starts up to `threads` workers, if the files are worth it and memory is ample. */
  static async start(files: readonly Identified[], threads: number, reading: Reading): Promise<Readers | undefined> {
    const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
    const room = reading.memoryLimit - resident() - COPIES * bytes;
    const worth = Math.floor(bytes / LEAST_BYTES_FOR_EACH_WORKER);
    const count = Math.min(threads, files.length, worth, Math.floor(room / BYTES_OF_WORKER));
    if (count < 2 || addressSpaceLeft() < Infinity) return undefined;
    for (const file of files) if (!(await suitsWorkers(file))) return undefined;
    return new Readers(startWorkers('#reader', count), { ...reading, notes: [] });
  }

  private async ask<T>(request: Request, handedOver: readonly Float64Array[] = []): Promise<T | undefined> {
    const transferList = [...new Set(handedOver.map(({ buffer }) => buffer as ArrayBuffer))];
    return (await this.workers.run(request, { transferList }).catch(() => undefined)) as T | undefined;
  }

  parse({ input, format }: Identified, choices: ColumnChoices): Promise<ParsedTracks | undefined> {
    return this.ask({ file: input.file, format: FORMATS.indexOf(format), choices, reading: this.reading });
  }

  /** The points go to the worker for good, unless formulas need them. Then they must stay as they are until it answers. */
  compute(tracked: Tracked, choices: ColumnChoices): Promise<Computed | undefined> {
    return this.ask({ tracked, choices }, choices.derive ? [] : arraysOf(tracked.tracks));
  }

  close(): Promise<void> {
    return this.workers.destroy();
  }
}
