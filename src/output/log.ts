import { closeSync, openSync, writeSync } from 'node:fs';
import { fileError } from '../errors.js';
import type { Progress } from '../search/search.js';

/** Progress as JSON Lines. A long search writes ever fewer lines while nothing changes. */
export class ProgressLog {
  private readonly descriptor: number;
  private written: Progress | undefined;
  private held: Progress | undefined;
  private broken = false;

  constructor(private readonly file: string) {
    try {
      this.descriptor = openSync(file, 'w');
    } catch (error) {
      throw fileError('write', file, error);
    }
  }

  write(progress: Progress): void {
    const { written } = this;
    const changed = progress.program !== undefined || progress.upperBound !== written?.upperBound;
    this.held = progress;
    if (!written || changed || progress.seconds >= 1.01 * written.seconds) this.flush();
  }

  private flush(): void {
    if (!this.held || this.broken) return;
    try {
      writeSync(this.descriptor, `${JSON.stringify(this.held)}\n`);
    } catch (error) {
      // The search is worth more than its log.
      this.broken = true;
      process.emitWarning(
        `${(fileError('write', this.file, error) as Error).message} The search goes on without its log.`,
      );
    }
    [this.written, this.held] = [this.held, undefined];
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}
