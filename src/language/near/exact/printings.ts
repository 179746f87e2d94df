import { nextDown, nextUp } from '../../../domain/float.js';
import { freeScales } from '../realise.js';
import type { Sketch } from '../sketch.js';
import { abs, bitLength, over, primitive, rational, toNumber, type Rational } from '../../../domain/rational.js';

/**
 * Ways to write exact constants, in the user's units, as floats. A cell can be as thin as a single point, where it
 * matters which constant is 1 and how the others are rounded.
 */
export function* exactPrintings(sketch: Sketch, constants: readonly Rational[]): Iterable<number[]> {
  const groups = freeScales(sketch);
  const rescaled = (rescale: (group: Rational[]) => Rational[]): number[] => {
    const result = [...constants];
    for (const slots of groups) {
      const group = rescale(slots.map((slot) => result[slot]));
      for (const [i, slot] of slots.entries()) result[slot] = group[i];
    }
    return result.map(toNumber);
  };
  const withUnit = (index: number): number[] =>
    rescaled((group) => {
      const { n, d } = group[index % group.length] ?? rational(0n);
      return n === 0n ? group : group.map((c) => over(c, { n: abs(n), d }));
    });
  const units = Array.from({ length: Math.max(1, ...groups.map((slots) => slots.length)) }, (_, i) => withUnit(i));
  yield* units;
  yield rescaled((group) => {
    const denominator = group.reduce((product, { d }) => product * d, 1n);
    const integers = primitive(group.map(({ n, d }) => (n * denominator) / d));
    const bits = Math.max(0, ...integers.map(bitLength));
    return integers.map((n) => rational(n, bits > 20 ? 1n << BigInt(bits) : 1n));
  });
  for (const floats of units) {
    for (const [slot, x] of floats.entries()) {
      if (x !== 0 && Math.abs(x) !== 1) yield* [floats.with(slot, nextDown(x)), floats.with(slot, nextUp(x))];
    }
  }
}
