import { featureNamed, type Trajectories } from '../../data/dataset.js';
import type { Choices } from '../choices.js';
import {
  Builder,
  HOLE,
  isScaleFree,
  scaleSlots,
  type Gauge,
  type Monomial,
  type Polynomial,
  type Sketch,
} from './sketch.js';
import { mapValues, type Series, type Total } from './syntax.js';
import {
  holesIn,
  leastOfHole,
  leastSize,
  parseTemplate,
  SERIES_HOLE,
  TOTAL_HOLE,
  type Sum,
  type Term,
} from './template.js';

/** The number of `acc` among the variables, just before that of the first feature. */
const ACC = -1;

const keyOf = ({ acc, features, indicators }: Monomial): string => `${acc};${features};${indicators}`;
const ascending = (a: number, b: number): number => a - b;

/** Two terms `??*...` can swap their features. Of the two orders, only the rising one is searched. */
function isMirrored(terms: readonly Term[], monomials: readonly Monomial[]): boolean {
  const features = terms.flatMap((term, i) => {
    const isOpen = term.holes === 1 && !term.given && term.features.length + term.indicators.length === 0;
    return isOpen && monomials[i].acc === 0 && monomials[i].features.length === 1 ? monomials[i].features : [];
  });
  return features.some((feature, i) => i > 0 && feature < features[i - 1]);
}

/** Fills the holes of a user's sketch from the grammar, sharing out the size that is to spare. */
class Completion extends Builder {
  readonly kept: number[] = [];
  readonly gauges: Gauge[] = [];

  constructor(
    choices: Choices,
    private readonly of: Completions,
    private holes: number,
    private spare: number,
  ) {
    super(choices, of.features);
  }

  private sizeOfHole(least: number): number {
    this.holes--;
    // The last hole must take all the size that is left.
    const extra = this.choices.between(this.holes === 0 ? this.spare : 0, this.spare) ?? 0;
    this.spare -= extra;
    return least + extra;
  }

  completeSeries(node: Series<Sum>): Series<Polynomial> {
    if (node.kind === 'mapprefix') return { kind: 'mapprefix', total: this.completeTotal(node.total) };
    if (node.kind === 'map') {
      if (node.value === SERIES_HOLE) return this.series(this.sizeOfHole(leastSize(node)));
      return { kind: 'map', value: this.completeSum(node.value, false, false) };
    }
    const condition = this.completeTotal(node.condition);
    return { kind: 'ite', condition, yes: this.completeSeries(node.yes), no: this.completeSeries(node.no) };
  }

  private completeTotal(node: Total<Sum>): Total<Polynomial> {
    if (node.kind === 'fold') {
      if (node.value === TOTAL_HOLE) return this.total(this.sizeOfHole(leastSize(node)));
      return { kind: 'fold', value: this.completeSum(node.value, true, false) };
    }
    const [condition, yes, no] = [node.condition, node.yes, node.no].map((part) => this.completeTotal(part));
    return { kind: 'ite', condition, yes, no };
  }

  private completeTerm(term: Term, inFold: boolean): Monomial {
    let { acc } = term;
    const features = term.features.map((name) => this.of.data.features.indexOf(featureNamed(this.of.data, name)));
    for (let hole = 0; hole < term.holes; hole++) {
      // The variables are `acc` and then the features. They are chosen in that order, so each product comes once.
      for (let left = this.sizeOfHole(1), variable = inFold ? ACC : 0; left > 0; left--) {
        variable = this.choices.between(variable, this.features.length - 1) ?? 0;
        if (variable === ACC) acc++;
        else features.push(variable);
      }
    }
    const slot = this.monomials.length;
    const indicators = term.indicators.toSorted(ascending);
    this.kept.push(slot);
    this.monomials.push({ slot, acc, features: features.sort(ascending), indicators, given: term.given });
    return this.monomials[slot];
  }

  private completeSum(sum: Sum, inFold: boolean, nested: boolean): Polynomial {
    if (sum.terms.length === 0 && sum.holes === 1) return this.polynomial(this.sizeOfHole(1), inFold, nested);
    const indicators = sum.indicators.map((inner) => this.completeSum(inner, inFold, true));
    const monomials = sum.terms.map((term) => this.completeTerm(term, inFold));
    if (isMirrored(sum.terms, monomials)) this.choices.reject();
    for (let hole = 0; hole < sum.holes; hole++) {
      const part = this.polynomial(this.sizeOfHole(leastOfHole(sum, hole)), inFold, nested);
      if (part === HOLE) return HOLE;
      this.polynomials.pop();
      if (part.monomials.length === 1) this.kept.push(part.monomials[0].slot);
      for (const monomial of part.monomials)
        monomial.indicators = monomial.indicators.map((i) => i + indicators.length);
      monomials.push(...part.monomials);
      indicators.push(...part.indicators);
    }
    if (new Set(monomials.map(keyOf)).size < monomials.length) this.choices.reject();
    const recurrent = monomials.some((m) => m.acc > 0) || indicators.some((p) => p.recurrent);
    const polynomial = { monomials, indicators, nested, recurrent };
    this.makeRoom(polynomial);
    this.polynomials.push(polynomial);
    return polynomial;
  }

  /** Lets each `??` be large enough to matter beside the constants that the user gave in the data's units. */
  private makeRoom(polynomial: Polynomial): void {
    const hasGiven = (p: Polynomial): boolean => p.monomials.some((m) => m.given) || p.indicators.some(hasGiven);
    if (!hasGiven(polynomial)) return;
    const scaled = scaleSlots(polynomial).map((slot) => this.monomials[slot]);
    let largest = 0;
    for (const { given, features } of scaled)
      if (given) largest += features.reduce((size, f) => size * this.of.scales[f], Math.max(-given.lo, given.hi));
    const reach = largest > 0 ? 2 ** Math.min(1000, Math.floor(Math.log2(largest * (1 + 1e-9))) + 1) : 1;
    if (this.of.real || !isScaleFree(polynomial)) {
      polynomial.fixedScale = true;
      for (const monomial of scaled) monomial.reach = Math.max(1, reach);
    } else if (scaled.some((m) => m.given)) {
      // The gauges come after all the monomials in a box, so their slots are set when the sketch is complete.
      const gauge = { slot: 0, divisor: reach };
      this.gauges.push(gauge);
      for (const monomial of scaled) monomial.gauge = gauge;
    }
  }
}

/** The sketches that complete a user's. */
export class Completions {
  readonly minSize: number;
  readonly holes: number;
  readonly template: Series<Sum>;

  constructor(
    text: string,
    readonly data: Trajectories,
    readonly features: readonly number[],
    readonly scales: readonly number[],
    readonly real: boolean,
  ) {
    this.template = parseTemplate(text);
    this.minSize = leastSize(this.template);
    let holes = 0;
    mapValues(this.template, (sum) => {
      holes += holesIn(sum);
    });
    this.holes = holes;
  }

  build(size: number, choices: Choices): Sketch {
    const completion = new Completion(choices, this, this.holes, size - this.minSize);
    const series = completion.completeSeries(this.template);
    if (choices.open !== undefined)
      return { series: { kind: 'map', value: HOLE }, size, polynomials: [], monomials: [] };
    const { polynomials, monomials, kept, gauges } = completion;
    for (const [i, gauge] of gauges.entries()) gauge.slot = monomials.length + i;
    return { series, size, polynomials, monomials, kept };
  }
}
