/** Numbers that look random and are the same on every run (Lehmer's generator). */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = 1 + ((Math.imul(seed, 0x9e3779b1) >>> 0) % 0x7ffffffe);
  }

  /** In (0, 1). */
  next(): number {
    this.state = (this.state * 48271) % 0x7fffffff;
    return this.state / 0x7fffffff;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  among<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }
}
