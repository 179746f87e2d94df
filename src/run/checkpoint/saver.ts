import { existsSync, realpathSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { removeDrafts } from '../../base/files.js';
import type { SearchState } from '../../search/state.js';
import { writeCheckpoint } from './file.js';
import type { Head } from './head.js';

/** Whatever the interval, a search runs this many times as long as its last save took before it saves again. */
const WORK_FOR_EACH_SAVE = 50;

/** Writes a search's checkpoint at intervals. */
export class Saver {
  /** The time spent on saving. */
  milliseconds = 0;
  /** Why the last save failed, if it did. */
  failure: string | undefined;
  private readonly file: string;
  private due = 0;

  constructor(
    readonly name: string,
    private readonly everySeconds: number,
    private readonly about: Omit<Head, 'snapshot'>,
    private readonly state: SearchState,
  ) {
    // The file behind a link is replaced, and the link stays.
    this.file = existsSync(name) ? realpathSync(name) : name;
    removeDrafts(this.file);
  }

  saveIfDue(): void {
    if (performance.now() >= this.due) this.save();
  }

  save(): void {
    const began = performance.now();
    try {
      const { snapshot, sections } = this.state.snapshot();
      writeCheckpoint(this.file, { ...this.about, snapshot } satisfies Head, sections);
      this.failure = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The search is worth more than its checkpoint, and the disk may have room again later.
      if (this.failure !== error.message) this.state.warn(`${error.message} The last good checkpoint stays.`);
      this.failure = error.message;
    }
    const spent = performance.now() - began;
    this.milliseconds += spent;
    this.due = performance.now() + Math.max(1000 * this.everySeconds, WORK_FOR_EACH_SAVE * spent);
  }
}
