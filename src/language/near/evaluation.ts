import { trajectoryOf, type Trajectories } from '../../data/dataset.js';
import { FALSE, ite, TRUE, UNDECIDED, type Truth } from '../../domain/truth.js';
import { HOLE, type Monomial, type Polynomial, type Sketch } from './sketch.js';
import type { Ite, Series, Total } from './syntax.js';

/** The values that a sketch is run on: intervals, or exact polynomials in its constants. */
export interface Arithmetic<V> {
  readonly zero: V;
  /** The monomial's constant times its features at a frame. */
  coefficient(monomial: Monomial, frame: number): V;
  add(a: V, b: V): V;
  multiply(a: V, b: V): V;
  power(a: V, exponent: number): V;
  /** Covers both the value and zero. */
  orZero(a: V): V;
  nonNegative(a: V): Truth;
}

/** Runs a sketch frame by frame. Asked for frames in ascending order, it goes through each fold once. */
export class Evaluation<V> {
  private readonly folds = new Map<Polynomial, { next: number; acc: V }>();
  private start = 0;
  private end = 0;

  constructor(
    private readonly sketch: Sketch,
    private readonly data: Trajectories,
    private readonly arithmetic: Arithmetic<V>,
  ) {}

  at(frame: number): Truth {
    if (frame >= this.end) {
      const trajectory = trajectoryOf(this.data, frame);
      this.start = this.data.starts[trajectory];
      this.end = this.data.starts[trajectory + 1];
      this.folds.clear();
    }
    return this.truth(this.sketch.series, frame);
  }

  private truth(node: Series<Polynomial> | Total<Polynomial>, frame: number, isTotal = false): Truth {
    if (node.kind === 'mapprefix') return this.truth(node.total, frame, true);
    if (node.kind === 'ite') return this.choose(node, frame, isTotal);
    return node.value === HOLE ? UNDECIDED : this.arithmetic.nonNegative(this.fold(node.value, frame));
  }

  private choose(
    node: Ite<Total<Polynomial>, Series<Polynomial> | Total<Polynomial>>,
    frame: number,
    isTotal: boolean,
  ): Truth {
    // At the series level the condition sees the whole trajectory.
    const condition = this.truth(node.condition, isTotal ? frame : this.end - 1, true);
    const yes = condition === FALSE ? UNDECIDED : this.truth(node.yes, frame, isTotal);
    const no = condition === TRUE ? UNDECIDED : this.truth(node.no, frame, isTotal);
    return ite(condition, yes, no);
  }

  private fold(polynomial: Polynomial, last: number): V {
    const { zero } = this.arithmetic;
    if (!polynomial.recurrent) return this.value(polynomial, last, zero);
    let state = this.folds.get(polynomial);
    if (!state) this.folds.set(polynomial, (state = { next: this.start, acc: zero }));
    for (; state.next <= last; state.next++) state.acc = this.value(polynomial, state.next, state.acc);
    return state.acc;
  }

  private value(polynomial: Polynomial, frame: number, acc: V): V {
    const { arithmetic } = this;
    const indicators = polynomial.indicators.map((inner) =>
      inner === HOLE ? UNDECIDED : arithmetic.nonNegative(this.value(inner, frame, acc)),
    );
    let sum: V | undefined;
    for (const monomial of polynomial.monomials) {
      let on: Truth = TRUE;
      for (const index of monomial.indicators) if (on !== FALSE && indicators[index] !== TRUE) on = indicators[index];
      if (on === FALSE) continue;
      let term = arithmetic.coefficient(monomial, frame);
      if (monomial.acc > 0) term = arithmetic.multiply(term, arithmetic.power(acc, monomial.acc));
      if (on === UNDECIDED) term = arithmetic.orZero(term);
      sum = sum === undefined ? term : arithmetic.add(sum, term);
    }
    return sum ?? arithmetic.zero;
  }
}
