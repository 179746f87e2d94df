// A column y that is another, x, in other units differs from a·x + b only by its rounding. A sum of both then has a
// direction in which that rounding decides every frame, and which halving the constants can never resolve. So the search
// weighs x and the *residual* y − a·x − b. They span the same sums as x and y, and the residual has a scale of its own.
import { frameCount, sharedArray, type Feature, type Trajectories } from '../../data/dataset.js';
import { sumError } from '../../domain/range.js';
import { exactly, plus, times, type Rational } from '../../domain/rational.js';
import type { Training } from '../space.js';
import { isScaleFree, type Monomial, type Replacement, type Sketch } from './sketch.js';

/** On fewer frames, exact arithmetic settles such a sum by itself. */
const FEWEST_FRAMES = 64;
/** A copy differs by no more than this share of its size. That takes in a table with six digits. */
const TOLERANCE = 2 ** -17;
/** Splitting a factor at this point makes its products exact (Dekker's method). */
const SPLITTER = 2 ** 27 + 1;
/** Within this range, no exact product overflows or underflows. */
const LARGEST = 1e100;

/** The feature `copy` is `factor` times the feature `original`, plus `offset`, plus the residual. */
export interface Copy {
  readonly copy: number;
  readonly original: number;
  readonly factor: number;
  readonly offset: number;
}

/** Its values are rounded to float64, by less than the intervals allow for. Exact arithmetic works them out afresh. */
export type Residual = Feature & { readonly residualOf: Copy };

export const isResidual = (feature: Feature): feature is Residual => 'residualOf' in feature;

function halvesOfBits(x: number): number[] {
  const scaled = SPLITTER * x;
  const high = scaled - (scaled - x);
  return [high, x - high];
}

/** The sum of some numbers, right to its last bit or so however much cancels (Shewchuk's method). */
function accurateSum(terms: readonly number[]): number {
  const partials: number[] = [];
  for (const term of terms) {
    let sum = term;
    for (const [i, partial] of partials.entries()) {
      const next = sum + partial;
      partials[i] = sumError(sum, partial, next);
      sum = next;
    }
    partials.push(sum);
  }
  return partials.reduceRight((a, b) => a + b);
}

function residualOf({ features }: Trajectories, residual: Copy): Residual {
  const { copy, original, factor, offset } = residual;
  const [high, low] = halvesOfBits(-factor);
  const values = sharedArray<Float64Array>(Float64Array, features[copy].values.length);
  for (let frame = 0; frame < values.length; frame++) {
    const [xHigh, xLow] = halvesOfBits(features[original].values[frame]);
    values[frame] = accurateSum([
      features[copy].values[frame],
      -offset,
      high * xHigh,
      high * xLow,
      low * xHigh,
      low * xLow,
    ]);
  }
  return { column: '', flag: false, derived: true, values, residualOf: residual };
}

/** The frames with the least and the greatest value. */
function extremesOf({ values }: Feature): number[] {
  let least = 0;
  let greatest = 0;
  for (let frame = 1; frame < values.length; frame++) {
    if (values[frame] < values[least]) least = frame;
    else if (values[frame] > values[greatest]) greatest = frame;
  }
  return [least, greatest];
}

/** The units in which `y` is `x`, if there are any. */
function unitsOf(
  x: Float64Array,
  y: Float64Array,
  [least, greatest]: number[],
): Pick<Copy, 'factor' | 'offset'> | undefined {
  const far = Math.abs(x[least]) > Math.abs(x[greatest]) ? least : greatest;
  const slope = (y[greatest] - y[least]) / (x[greatest] - x[least]);
  const slack = TOLERANCE * Math.abs(y[greatest] - y[least]);
  const isModerate = (value: number): boolean => Math.abs(value) < LARGEST && Math.abs(value) > 1 / LARGEST;
  const fits = ({ factor, offset }: Pick<Copy, 'factor' | 'offset'>): boolean =>
    isModerate(factor) &&
    x.every(
      (value, frame) => (value === 0 || isModerate(value)) && Math.abs(y[frame] - factor * value - offset) < slack,
    );
  const proportional = { factor: y[far] / x[far], offset: 0 };
  return [proportional, { factor: slope, offset: y[least] - slope * x[least] }].find(fits);
}

/** Adds a residual for each pair of features of which one is a copy of the other, up to one for each feature. */
export function withResiduals(data: Training): Training {
  const { features } = data;
  if (frameCount(data) < FEWEST_FRAMES) return data;
  const residuals: Residual[] = [];
  for (const [original, feature] of features.entries()) {
    const extremes = extremesOf(feature);
    for (
      let copy = original + 1;
      copy < features.length && residuals.length < features.length && !feature.flag;
      copy++
    ) {
      const units = unitsOf(feature.values, features[copy].values, extremes);
      if (units) residuals.push(residualOf(data, { copy, original, ...units }));
    }
  }
  return { ...data, features: [...features, ...residuals] };
}

/** A feature's value in real arithmetic. */
export function exactValue({ features }: Trajectories, index: number, frame: number): Rational {
  const feature = features[index];
  if (!isResidual(feature)) return exactly(feature.values[frame]);
  const { copy, original, factor, offset } = feature.residualOf;
  const scaled = times(exactly(-factor), exactly(features[original].values[frame]));
  return [scaled, exactly(-offset)].reduce(plus, exactly(features[copy].values[frame]));
}

/** The monomials of a polynomial that take up the rest of a copy, if it has them all. */
function partnersOf(
  monomial: Monomial,
  others: readonly Monomial[],
  copied: Copy,
): Replacement['partners'] | undefined {
  const { copy, original, factor, offset } = copied;
  const rest = monomial.features.toSpliced(monomial.features.indexOf(copy), 1);
  const wanted = [
    { features: [...rest, original], factor },
    ...(offset === 0 ? [] : [{ features: rest, factor: offset }]),
  ];
  const keyOf = (features: readonly number[], { indicators }: Monomial): string =>
    `${features.toSorted()};${indicators}`;
  const partners = wanted.flatMap(({ features, factor: share }) => {
    const partner = others.find((other) => keyOf(other.features, other) === keyOf(features, monomial));
    return partner ? [{ slot: partner.slot, factor: share }] : [];
  });
  return partners.length === wanted.length ? partners : undefined;
}

/** The same programs, with residuals in place of copies. This changes the monomials of the sketch that it is given. */
export function withoutCopies(sketch: Sketch, data: Trajectories): Sketch {
  const replacements: Replacement[] = [];
  // Only constants that may be any real number can take up a part of another.
  const sums = sketch.polynomials.filter((each) => isScaleFree(each) && !each.monomials.some(({ given }) => given));
  for (const [index, feature] of data.features.entries()) {
    if (!isResidual(feature)) continue;
    for (const polynomial of sums) {
      const monomials = polynomial.monomials.filter(({ acc }) => acc === 0);
      for (const monomial of monomials) {
        const { slot, features } = monomial;
        const place = features.indexOf(feature.residualOf.copy);
        const partners = place < 0 ? undefined : partnersOf(monomial, monomials, feature.residualOf);
        if (!partners) continue;
        replacements.push({ slot, features, partners });
        monomial.features = features.with(place, index);
      }
    }
  }
  if (replacements.length === 0) return sketch;
  // Where a partner's constant is 0, the program still has all its monomials, so no smaller sketch holds it.
  const partnerSlots = replacements.flatMap(({ partners }) => partners.map(({ slot }) => slot));
  return { ...sketch, replacements, kept: [...new Set([...(sketch.kept ?? []), ...partnerSlots])] };
}

/** The constant and the features of each monomial, as the program has them. */
export function withCopies(
  sketch: Sketch,
  constants: readonly number[],
): { constant: number; features: readonly number[] }[] {
  const products = sketch.monomials.map(({ slot, features }) => ({ constant: constants[slot], features }));
  for (const { slot, features, partners } of sketch.replacements?.toReversed() ?? []) {
    products[slot].features = features;
    for (const partner of partners) products[partner.slot].constant -= partner.factor * products[slot].constant;
  }
  return products;
}
