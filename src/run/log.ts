import { closeSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { fileError } from '../base/errors.js';
import type { Progress } from '../search/status.js';

/** Progress as JSON Lines. A long search writes ever fewer lines while nothing changes. */
export class ProgressLog {
  private readonly descriptor: number;
  private written: Progress | undefined;
  private held: Progress | undefined;
  private broken = false;

  /** With `resumedAt`, the file keeps its lines up to that moment. Later ones tell of work that was lost. */
  constructor(
    private readonly file: string,
    private readonly warn: (message: string) => void,
    resumedAt?: number,
  ) {
    try {
      const earlier = resumedAt !== undefined && statSync(file, { throwIfNoEntry: false })?.isFile();
      const lines = earlier ? readFileSync(file, 'utf8').split('\n') : [];
      const kept = lines.filter((line) => Number(/^\{"seconds":([^,]+),.*\}$/.exec(line)?.[1]) <= resumedAt! + 0.001);
      this.descriptor = openSync(file, 'w');
      if (kept.length > 0) writeSync(this.descriptor, `${kept.join('\n')}\n`);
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
      this.warn(`${(fileError('write', this.file, error) as Error).message} The search goes on without its log.`);
    }
    this.written = this.held;
    this.held = undefined;
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}
