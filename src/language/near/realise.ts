import { countsOf } from '../../objective/tally.js';
import type { Goal, Training } from '../space.js';
import { constantsAt, obeys, scaleOfMonomial } from './boxes.js';
import { withCopies } from './copies.js';
import { programOf } from './interpreter.js';
import { isScaleFree, scaleSlots, type Polynomial, type Sketch } from './sketch.js';
import { mapValues, type Factor, type Series, type Value } from './syntax.js';

/** The sketch with these constants, which are in the user's units. */
export function complete(sketch: Sketch, constants: readonly number[], data: Training): Series<Value> {
  const products = withCopies(sketch, constants);
  const value = ({ monomials, indicators }: Polynomial): Value =>
    monomials.map((monomial) => ({
      constant: products[monomial.slot].constant + 0,
      factors: [
        ...Array.from({ length: monomial.acc }, (): Factor => ({ kind: 'acc' })),
        ...products[monomial.slot].features.map((i): Factor => ({ kind: 'feature', feature: data.features[i] })),
        ...monomial.indicators.map((i): Factor => ({ kind: 'indicator', value: value(indicators[i]) })),
      ],
    }));
  return mapValues(sketch.series, value);
}

/** The sets of constants that can each be scaled at will. */
export function freeScales(sketch: Sketch): number[][] {
  return sketch.polynomials.filter((p) => isScaleFree(p) && !p.monomials.some((m) => m.gauge)).map(scaleSlots);
}

/** Ways to print a point of the box in the user's units, with a leading 1 where possible: a short one, then in full. */
export function* printings(
  sketch: Sketch,
  scaled: readonly number[],
  scales: readonly number[],
  frames: number,
): Iterable<number[]> {
  const limits = sketch.monomials.map((m) => (m.gauge ? Infinity : (m.reach ?? 1) / scaleOfMonomial(m, scales)));
  const constants = constantsAt(sketch, scaled, scales);
  for (const slots of freeScales(sketch)) {
    const unit = Math.abs(constants[slots.find((slot) => constants[slot] !== 0) ?? slots[0]]) || 1;
    for (const slot of slots) {
      constants[slot] = constants[slot] / unit;
      limits[slot] = Infinity;
    }
  }
  // The more frames there are, the closer together they lie.
  const digits = Math.max(5, Math.round(Math.log10(frames)) + 2);
  yield constants.map((constant, slot) => {
    const short = Number(constant.toPrecision(digits));
    const { lo, hi } = sketch.monomials[slot].given ?? { lo: -limits[slot], hi: limits[slot] };
    return short >= lo && short <= hi ? short : constant;
  });
  yield constants;
}

/**
 * Looks among `printings` for one that scores in float64 what the program is known to score in real arithmetic, and
 * says whether there was one. One that scores more would owe it to rounding or underflow, and is not offered.
 */
export function realise(
  sketch: Sketch,
  printings: Iterable<readonly number[]>,
  realScore: number,
  data: Training,
  goal: Goal,
): boolean {
  for (const constants of printings) {
    if (!constants.every(Number.isFinite) || !obeys(sketch, constants)) continue;
    const program = programOf(complete(sketch, constants, data));
    const { tp, fp } = countsOf(program.predict(data), data.labels);
    const score = goal.score(tp, fp);
    if (score <= realScore) goal.offer(program, tp, fp);
    if (score === realScore) return true;
  }
  return false;
}
