import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, InputError } from '../base/errors.js';
import { checkWritable, writeWhole } from '../base/files.js';
import { scoreOf } from '../search/branch.js';
import { LAST_PATH, type Incumbent } from '../search/incumbents.js';
import type { SearchState } from '../search/state.js';

/** Shards trade often at first, when a good program saves most, and then ever less, to spare a shared disk. */
const LEAST_MILLISECONDS = 100;
const MOST_MILLISECONDS = 30_000;

/** Trades incumbents with the other shards of a search, through a file for each in a folder that all can reach. */
export class Exchange {
  private readonly began = performance.now();
  private readonly prefix: string;
  private readonly fileName: string;
  private published: readonly Incumbent[] | undefined;
  private due = 0;
  private warned = false;

  constructor(
    private readonly folder: string,
    search: string,
    private readonly state: SearchState,
  ) {
    this.prefix = `best-${search.slice(0, 16)}-`;
    this.fileName = `${this.prefix}${state.problem.limits.shard!.index}.json`;
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw fileError('write', folder, error);
    }
    checkWritable(join(folder, this.fileName));
  }

  tradeIfDue(): void {
    const now = performance.now();
    if (now < this.due) return;
    this.attempt(() => {
      for (const name of readdirSync(this.folder))
        if (name.startsWith(this.prefix) && name.endsWith('.json')) this.take(join(this.folder, name));
    });
    this.publish();
    const wait = Math.max(LEAST_MILLISECONDS, (now - this.began) / 20, 50 * (performance.now() - now));
    this.due = now + Math.min(MOST_MILLISECONDS, wait);
  }

  publish(): void {
    const { list } = this.state.pruner.incumbents;
    if (list === this.published) return;
    this.attempt(() => writeWhole(join(this.folder, this.fileName), JSON.stringify({ format: 1, incumbents: list })));
    this.published = list;
  }

  /** Trading only saves time, so no fault in it ends the search. */
  private attempt(trade: () => void): void {
    try {
      trade();
    } catch (error) {
      if (!this.warned)
        this.state.warn(`Trading through ${this.folder} failed, and the search goes on: ${(error as Error).message}`);
      this.warned = true;
    }
  }

  /** A score that is too high would prune what it should not, so each program is scored again here. */
  private take(file: string): void {
    this.attempt(() => {
      const { problem, pruner, space } = this.state;
      const { incumbents } = JSON.parse(readFileSync(file, 'utf8')) as { incumbents: Incumbent[] };
      for (const { size, path, program, score } of incumbents) {
        // JSON has no Infinity.
        const incumbent = { size, path: path.every(Number.isInteger) ? path : LAST_PATH, program, score };
        if (!pruner.incumbents.wouldTake(incumbent)) continue;
        const fits = size >= pruner.incumbents.list[0].size && size <= space.maxSize;
        if (!fits || scoreOf(problem, problem.language.parse(program, problem.limits)) !== score)
          throw new InputError(`${file} holds a program that does not score what it says.`);
        pruner.incumbents.offer(incumbent);
      }
    });
  }
}
