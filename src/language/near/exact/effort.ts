import { bitLength, primitive } from '../../../domain/rational.js';

/** Thrown when a box is too hard to settle exactly. Nothing has been dropped, so the search may go on splitting it. */
export const TOO_HARD = Symbol('too hard');

/** A budget of operations on big integers. It counts work and not time, so that a search is repeatable. */
export class Effort {
  constructor(private left: number) {}

  spend(operations: number): void {
    this.left -= operations;
    if (this.left < 0) throw TOO_HARD;
  }

  /** `primitive`, paid for in advance. Euclid's algorithm takes time in the square of the numbers' length. */
  primitive(integers: readonly bigint[]): bigint[] {
    const bits = integers.length > 1 ? bitLength(integers[integers.length - 1]) : 0;
    this.spend(integers.length + bits / 4 + bits ** 2 / 2000);
    return primitive(integers);
  }
}
