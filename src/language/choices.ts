import type { Random } from '../base/random.js';

/**
 * A structure is named by its path: which option was taken at each choice in the grammar. A path that stops early
 * names a partial program, and its children are the path with one more choice.
 */
export class Choices {
  private used = 0;
  /** The number of options at the first choice that the path leaves open. Undefined if the structure is complete. */
  open: number | undefined;
  /** The product of the numbers of options at the choices that were made. */
  branches = 1;

  constructor(private readonly path: readonly number[]) {}

  /** One of 0 to count − 1, or undefined for a structural hole. */
  pick(count: number): number | undefined {
    if (this.open !== undefined) return undefined;
    if (count === 1) return 0;
    if (this.used < this.path.length) {
      this.branches *= count;
      this.used++;
      return this.path[this.used - 1];
    }
    this.open = Math.max(0, count);
    return undefined;
  }

  /** One of the whole numbers from `least` to `most`. */
  between(least: number, most: number): number | undefined {
    const index = this.pick(most - least + 1);
    return index === undefined ? undefined : least + index;
  }

  among<T>(options: readonly T[]): T | undefined {
    const index = this.pick(options.length);
    return index === undefined ? undefined : options[index];
  }

  /** Says that the choices so far lead to no program, unless a hole came first. */
  reject(): void {
    this.open ??= 0;
  }
}

/** A random walk through a grammar. It is left `open` only if it meets a dead end. */
export class RandomChoices extends Choices {
  readonly taken: number[] = [];

  constructor(private readonly random: Random) {
    super([]);
  }

  override pick(count: number): number | undefined {
    if (count <= 1 || this.open !== undefined) return super.pick(count);
    const choice = this.random.below(count);
    this.taken.push(choice);
    return choice;
  }
}
