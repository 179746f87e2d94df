import { multiply, point, range, rounded, type Range } from '../../domain/range.js';
import { scaleSlots, type Monomial, type Polynomial, type Sketch } from './sketch.js';

/**
 * An interval for each constant, then for each gauge. A constant is in the units of the scaled features, unless the
 * user's sketch gave its bounds: then it is in the user's units.
 */
export type Box = readonly Range[];

/** The size that the product of a monomial's features can reach. */
export const scaleOfMonomial = ({ features }: Monomial, scales: readonly number[]): number =>
  features.reduce((product, f) => product * scales[f], 1);

/** Every constant as free as the space allows, and every gauge at 1. */
export function wholeBox({ monomials }: Sketch): Box {
  const box = monomials.map(({ given, reach = 1 }) => (given ? range(given.lo, given.hi) : range(-reach, reach)));
  for (const { gauge } of monomials) if (gauge) box[gauge.slot] = point(1);
  return box;
}

const zeroed = (box: Box, slots: readonly number[]): Box => box.map((r, slot) => (slots.includes(slot) ? point(0) : r));

/** Where a point of the box comes to rest if these constants are scaled up together, unless they are all 0. */
function faces(box: Box, slots: readonly number[]): Box[] {
  if (slots.some((slot) => box[slot].lo === box[slot].hi && box[slot].lo !== 0)) return [box];
  return slots.flatMap((slot) => {
    const { lo, hi } = box[slot];
    return [...(hi > 0 ? [hi] : []), ...(lo < 0 ? [lo] : [])].map((end) => box.with(slot, point(end)));
  });
}

function cover(box: Box, polynomial: Polynomial): Box[] {
  if (polynomial.fixedScale) return [box];
  const scaled = polynomial.monomials.filter(({ slot }) => scaleSlots(polynomial).includes(slot));
  const [given, free] = [true, false].map((is) => scaled.filter((m) => !!m.given === is).map(({ slot }) => slot));
  const gauge = scaled[0]?.gauge?.slot;
  const boxes = faces(box, given).flatMap((face) => [face, ...faces(face.with(gauge!, range(0, 1, true)), free)]);
  if (given.some((slot) => box[slot].lo > 0 || box[slot].hi < 0)) return boxes;
  const without = zeroed(box, given);
  return [...boxes, ...faces(without, free), zeroed(without, free)];
}

/** More orthants than this would take long to list, and could never be searched. */
const MOST_ORTHANTS = 2 ** 16;

/** Whether a sketch has so many constants that it is searched in one box, which is slower to close and quick to begin. */
export function hasTooManyFaces({ polynomials, monomials }: Sketch): boolean {
  const faces = polynomials.reduce((count, polynomial) => count * Math.max(1, scaleSlots(polynomial).length), 1);
  const signs = monomials.filter(({ given }) => !given || (given.lo <= 0 && given.hi >= 0)).length;
  return faces * 2 ** signs > MOST_ORTHANTS;
}

/** One box that holds every program of the sketch. */
export function freeBox(sketch: Sketch): Box {
  return wholeBox(sketch).map((r, slot) => (slot < sketch.monomials.length ? r : range(0, 1, true)));
}

/** For each polynomial, each face of its box (see `scaleSlots` and `Gauge`) and the case where those constants are 0. */
export function boxesOf(sketch: Sketch): Box[] {
  if (hasTooManyFaces(sketch)) return [freeBox(sketch)];
  return sketch.polynomials.reduce((boxes, p) => boxes.flatMap((box) => cover(box, p)), [wholeBox(sketch)]);
}

/** For each monomial, an interval that contains what its scaled features are multiplied by. */
export function coefficientsOf({ monomials, kept }: Sketch, box: Box, scales: readonly number[]): Box {
  if (!kept) return box;
  return monomials.map(({ slot, given, gauge, features }) => {
    if (!given) return box[slot];
    const unscaled = features.reduce((r, f) => multiply(r, point(scales[f])), box[slot]);
    if (!gauge) return unscaled;
    return multiply(multiply(unscaled, box[gauge.slot]), rounded(1 / gauge.divisor, false, 0));
  });
}

/** The constants, in the user's units, of a point of a box. */
export function constantsAt({ monomials }: Sketch, at: readonly number[], scales: readonly number[]): number[] {
  return monomials.map(({ slot, given, gauge, features }) => {
    if (given) return at[slot];
    const unit = gauge ? gauge.divisor / at[gauge.slot] : 1;
    return at[slot] * features.reduce((limit, f) => limit / scales[f], unit);
  });
}

/** Whether each constant lies where the user's sketch confines it. */
export function obeys({ monomials }: Sketch, constants: readonly number[]): boolean {
  return monomials.every(({ given, slot }) => !given || (constants[slot] >= given.lo && constants[slot] <= given.hi));
}
