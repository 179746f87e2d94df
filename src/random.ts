import { Choices } from './language/choices.js';

/** Numbers that look random and are the same on every run (Lehmer's generator). */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = 1 + ((Math.imul(seed, 0x9e3779b1) >>> 0) % 0x7ffffffe);
  }

  /** In (0, 1). */
  next(): number {
    return (this.state = (this.state * 48271) % 0x7fffffff) / 0x7fffffff;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  among<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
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
    return this.taken[this.taken.push(this.random.below(count)) - 1];
  }
}
