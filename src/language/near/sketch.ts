import type { Choices } from '../choices.js';
import type { Bounds } from '../tokens.js';
import type { Series, Total } from './syntax.js';

/**
 * Beside constants that a user gave, `??` is any real number. To search that in a finite box, the whole polynomial is
 * multiplied by λ / `divisor`, where λ in (0, 1] is one more interval of the box. Then either λ is 1, or the largest of
 * the free constants is +1 or −1.
 */
export interface Gauge {
  /** The slot of λ. */
  slot: number;
  /** A power of two above the size that the given terms can reach together. */
  readonly divisor: number;
}

/** A constant hole times variables, which may repeat. */
export interface Monomial {
  /** Which of the sketch's constants multiplies it. */
  readonly slot: number;
  /** The power of `acc`. */
  readonly acc: number;
  /** Indices into the data's features. */
  features: readonly number[];
  /** Indices into its polynomial's indicators. */
  indicators: readonly number[];
  /** Where the user's sketch confines the constant, in the user's units. */
  readonly given?: Bounds;
  gauge?: Gauge;
  /** How large a free constant may be, if not 1. */
  reach?: number;
}

/** A value in normal form: a sum of distinct monomials. */
export interface Polynomial {
  readonly monomials: readonly Monomial[];
  readonly indicators: readonly Polynomial[];
  /** Whether it stands inside an indicator. */
  readonly nested: boolean;
  /** Whether it depends on `acc`, directly or through an indicator. */
  readonly recurrent: boolean;
  /** Whether the user's sketch forbids what `scaleSlots` allows. */
  fixedScale?: boolean;
}

/** A structural hole. At the other levels a hole is `fold(...)` or `map(...)`, which mean ⊤ just the same. */
export const HOLE: Polynomial = { monomials: [], indicators: [], nested: false, recurrent: false };

/** One monomial's copy is replaced by its residual, and its `partners` make up for that. */
export interface Replacement {
  readonly slot: number;
  /** The monomial's features as the program has them. */
  readonly features: readonly number[];
  /** A partner's constant in the program is its own, less `factor` times that of the slot. */
  readonly partners: readonly { readonly slot: number; readonly factor: number }[];
}

export interface Sketch {
  readonly series: Series<Polynomial>;
  readonly size: number;
  /** Every polynomial, each after its indicators. */
  readonly polynomials: readonly Polynomial[];
  /** Every monomial, by slot. */
  readonly monomials: readonly Monomial[];
  /** Present if it completes a user's sketch, or has replacements: the slots whose monomials no smaller sketch leaves out. */
  readonly kept?: readonly number[];
  /** Present if it weighs residuals in place of copied columns. */
  readonly replacements?: readonly Replacement[];
}

const MIN_TOTAL = 1;
export const MIN_SERIES = 2;
/** The size of `map(??*x + ??*y + ??)`, and of the smallest fold with a ratio to sweep. */
export const LINE_SIZE = 6;

export class Builder {
  readonly polynomials: Polynomial[] = [];
  readonly monomials: Monomial[] = [];

  constructor(
    protected readonly choices: Choices,
    protected readonly features: readonly number[],
  ) {}

  series(size: number): Series<Polynomial> {
    const production = this.choices.pick(size >= 1 + MIN_TOTAL + 2 * MIN_SERIES ? 3 : 2);
    if (production === 0) return { kind: 'map', value: this.polynomial(size - 1, false, false) };
    if (production === 1) return { kind: 'mapprefix', total: this.total(size - 1) };
    const sizes = production === 2 && this.iteSizes(size, MIN_SERIES);
    if (!sizes) return { kind: 'map', value: HOLE };
    return { kind: 'ite', condition: this.total(sizes[0]), yes: this.series(sizes[1]), no: this.series(sizes[2]) };
  }

  protected total(size: number): Total<Polynomial> {
    const production = this.choices.pick(size >= 1 + 3 * MIN_TOTAL ? 2 : 1);
    if (production === 0) return { kind: 'fold', value: this.polynomial(size, true, false) };
    const sizes = production === 1 && this.iteSizes(size, MIN_TOTAL);
    if (!sizes) return { kind: 'fold', value: HOLE };
    return { kind: 'ite', condition: this.total(sizes[0]), yes: this.total(sizes[1]), no: this.total(sizes[2]) };
  }

  private iteSizes(size: number, least: number): number[] | undefined {
    const condition = this.choices.between(MIN_TOTAL, size - 1 - 2 * least);
    if (condition === undefined) return undefined;
    const yes = this.choices.between(least, size - 1 - condition - least);
    return yes === undefined ? undefined : [condition, yes, size - 1 - condition - yes];
  }

  protected polynomial(size: number, inFold: boolean, nested: boolean): Polynomial {
    const indicators: Polynomial[] = [];
    let left = size;
    for (;;) {
      // An indicator costs 1 more than its polynomial, and must leave room for a monomial that uses them all.
      const inner = this.choices.between(0, Math.max(0, left - 3 - indicators.length));
      if (inner === undefined) return HOLE;
      if (inner === 0) break;
      indicators.push(this.polynomial(inner, inFold, true));
      left -= 1 + inner;
    }
    // Variables are numbered: acc (in a fold), then the features, then the indicators.
    const firstFeature = inFold ? 1 : 0;
    const firstIndicator = firstFeature + this.features.length;
    const degrees = this.degrees(left);
    if (!degrees) return HOLE;
    const products = this.products(degrees, firstIndicator + indicators.length);
    if (!products) return HOLE;
    if (indicators.some((_, i) => !products.some((variables) => variables.includes(firstIndicator + i)))) {
      this.choices.reject();
      return HOLE;
    }
    const monomials = products.map((variables) => {
      const monomial = { slot: this.monomials.length, acc: 0, features: [] as number[], indicators: [] as number[] };
      for (const variable of variables) {
        if (variable < firstFeature) monomial.acc++;
        else if (variable < firstIndicator) monomial.features.push(this.features[variable - firstFeature]);
        else monomial.indicators.push(variable - firstIndicator);
      }
      this.monomials.push(monomial);
      return monomial;
    });
    const recurrent = monomials.some((m) => m.acc > 0) || indicators.some((p) => p.recurrent);
    const polynomial = { monomials, indicators, nested, recurrent };
    this.polynomials.push(polynomial);
    return polynomial;
  }

  /** The degrees of a polynomial's monomials, falling. */
  private degrees(size: number): number[] | undefined {
    const degrees: number[] = [];
    for (let left = size; left > 0;) {
      const degree = this.choices.between(left === 1 ? 0 : 1, Math.min(left - 1, degrees.at(-1) ?? Infinity));
      if (degree === undefined) return undefined;
      degrees.push(degree);
      left -= 1 + degree;
    }
    return degrees;
  }

  /** Distinct products of variables, each set once: those of one degree stand in dictionary order. */
  private products(degrees: readonly number[], variableCount: number): number[][] | undefined {
    const products: number[][] = [];
    for (const degree of degrees) {
      let tied = products.at(-1)?.length === degree ? products.at(-1) : undefined;
      const variables: number[] = [];
      for (let i = 0; i < degree; i++) {
        const afterPrevious = tied ? tied[i] + (i === degree - 1 ? 1 : 0) : 0;
        const variable = this.choices.between(Math.max(afterPrevious, variables.at(-1) ?? 0), variableCount - 1);
        if (variable === undefined) return undefined;
        if (tied && variable > tied[i]) tied = undefined;
        variables.push(variable);
      }
      products.push(variables);
    }
    return products;
  }
}

export function buildSketch(size: number, choices: Choices, features: readonly number[]): Sketch {
  const builder = new Builder(choices, features);
  const series = builder.series(size);
  const { polynomials, monomials } = builder;
  return { series, size, polynomials, monomials };
}

/**
 * The constants of which the largest may be taken to be +1 or −1, since only the polynomial's sign is used. In a fold,
 * dividing those on acc-free monomials by s ≤ 1 divides `acc` by s, and the constant on accᵈ is then multiplied by
 * sᵈ⁻¹, which keeps it in [−1, 1]. An indicator does not feed its value back, so all of its constants scale together.
 */
export function scaleSlots({ monomials, nested }: Polynomial): number[] {
  return monomials.filter((monomial) => nested || monomial.acc === 0).map((monomial) => monomial.slot);
}

/** Whether the constants of `scaleSlots` can be multiplied by any positive number, with no other change and no effect. */
export function isScaleFree({ nested, monomials, indicators }: Polynomial): boolean {
  return nested || (monomials.every((m) => m.acc <= 1) && !indicators.some((i) => i.recurrent));
}

/** Whether each frame is predicted from that frame alone. */
export function isMemoryless({ series, polynomials }: Sketch): boolean {
  return series.kind !== 'ite' && polynomials.every((polynomial) => !polynomial.recurrent);
}
