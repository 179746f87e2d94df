import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { csvOf } from '../base/csv.js';
import { checkEnding, type FileFormat } from '../base/endings.js';
import { printable } from '../base/errors.js';
import { checkWritable, replaceFile } from '../base/files.js';
import { inputsOf, type InputOptions } from './command.js';

export type Emit = (pieces: Iterable<string>) => Promise<void>;

const BATCH_CHARACTERS = 1 << 16;

function* batches(pieces: Iterable<string>): Iterable<string> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_CHARACTERS) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

/** Writes a command's output to `--out`, which may be none of its inputs, or else prints it. */
export function emitterOf(
  options: InputOptions & { out?: string },
  inputs: readonly string[],
  format: FileFormat,
): Emit {
  const { out } = options;
  if (out !== undefined) checkWritable(out, inputsOf(inputs, options));
  checkEnding(out, format);
  return async (pieces) => {
    if (out !== undefined) {
      return replaceFile(out, (descriptor) => {
        for (const batch of batches(pieces)) writeFileSync(descriptor, batch);
      });
    }
    for (const batch of batches(pieces)) {
      // A reader that has seen enough closes the pipe.
      if (!process.stdout.write(batch) && !(await once(process.stdout, 'drain').catch(() => false))) return;
    }
  };
}

/** Prints lines for the user, apart from the command's output. */
export function tell(lines: readonly string[]): void {
  for (const line of lines) console.error(printable(line));
}

/** Writes rows as CSV, or as JSON. */
export function emitTable(
  { header, rows }: { header: readonly string[]; rows: readonly object[] },
  options: InputOptions & { out?: string; json?: boolean },
  inputs: readonly string[],
): Promise<void> {
  if (options.json) return emitterOf(options, inputs, 'JSON')([`${JSON.stringify(rows)}\n`]);
  return emitterOf(options, inputs, 'CSV')(csvOf(header, rows as Record<string, unknown>[]));
}
