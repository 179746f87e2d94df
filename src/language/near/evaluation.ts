import { trajectoryOf, type Trajectories } from '../../data/dataset.js';
import { FALSE, ite, TRUE, UNDECIDED, type Truth } from '../../domain/truth.js';
import { HOLE, type Monomial, type Polynomial, type Sketch } from './sketch.js';
import type { Series, Total } from './syntax.js';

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

type Node = Series<Polynomial> | Total<Polynomial>;
type Leaf<Out> = (polynomial: Polynomial, last: number) => Out;
type Either<Out> = (condition: Truth, yes: Out, no: Out) => Out;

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

  /** The frame's prediction. */
  at(frame: number): Truth {
    return this.select(frame, this.truth, ite);
  }

  /** The frame's output. `hull` covers both branches of an undecided `ite`. */
  outputAt(frame: number, hull: (a: V, b: V) => V): V {
    return this.select(
      frame,
      (polynomial, last) => this.fold(polynomial, last),
      (_, yes, no) => hull(yes, no),
    );
  }

  private readonly truth = (polynomial: Polynomial, last: number): Truth =>
    polynomial === HOLE ? UNDECIDED : this.arithmetic.nonNegative(this.fold(polynomial, last));

  private select<Out>(frame: number, leaf: Leaf<Out>, either: Either<Out>): Out {
    if (frame >= this.end) {
      const trajectory = trajectoryOf(this.data, frame);
      this.start = this.data.starts[trajectory];
      this.end = this.data.starts[trajectory + 1];
      this.folds.clear();
    }
    return this.walk(this.sketch.series, frame, false, leaf, either);
  }

  private walk<Out>(node: Node, frame: number, isTotal: boolean, leaf: Leaf<Out>, either: Either<Out>): Out {
    if (node.kind === 'mapprefix') return this.walk(node.total, frame, true, leaf, either);
    if (node.kind !== 'ite') return leaf(node.value, frame);
    // At the series level the condition sees the whole trajectory.
    const condition = this.walk(node.condition, isTotal ? frame : this.end - 1, true, this.truth, ite);
    const branch = (part: Node): Out => this.walk(part, frame, isTotal, leaf, either);
    if (condition === UNDECIDED) return either(condition, branch(node.yes), branch(node.no));
    return branch(condition === TRUE ? node.yes : node.no);
  }

  private fold(polynomial: Polynomial, last: number): V {
    const { zero } = this.arithmetic;
    if (!polynomial.recurrent) return this.value(polynomial, last, zero);
    let state = this.folds.get(polynomial);
    if (!state) {
      state = { next: this.start, acc: zero };
      this.folds.set(polynomial, state);
    }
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
