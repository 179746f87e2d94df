import type { Programs } from '../language/space.js';
import type { Line } from './checker.js';

/** Keeps account of whether the lines that hold cover the whole space. They may come in any order. */
export class Cover {
  /** By size, the parts that need a line, and those that have one. */
  private readonly needed = new Map<number, Set<string>>();
  private readonly proved = new Map<number, Set<string>>();

  constructor({ minSize, maxSize }: Programs) {
    for (let size = minSize; size <= maxSize; size++) {
      this.needed.set(size, new Set(['']));
      this.proved.set(size, new Set());
    }
  }

  has(size: number): boolean {
    return this.needed.has(size);
  }

  /** Takes a line that holds. A part that it leaves to another line lies further down, so lines cannot prove each other. */
  add({ size, at }: Pick<Line, 'size' | 'at'>, elsewhere: readonly string[]): void {
    this.proved.get(size)!.add(at);
    for (const part of elsewhere) this.needed.get(size)!.add(part);
  }

  /** The parts for which no line holds, from the smallest size up. */
  get gaps(): Pick<Line, 'size' | 'at'>[] {
    return [...this.needed].flatMap(([size, parts]) =>
      [...parts].filter((at) => !this.proved.get(size)!.has(at)).map((at) => ({ size, at })),
    );
  }
}
