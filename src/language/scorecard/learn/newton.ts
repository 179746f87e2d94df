// Newton's method for smooth convex functions.

/** A function's value and gradient at a point. Its Hessian can be asked for only until the next point is tried. */
export interface Expansion {
  readonly value: number;
  readonly gradient: readonly number[];
  /** Each row ends at the diagonal. */
  hessian(): number[][];
}

const MOST_STEPS = 60;
const MOST_HALVINGS = 30;
/** Rounding can make a pivot that is nearly 0 negative, so each keeps this share of its diagonal. */
const LEAST_PIVOT = 1e-9;

/** The rows of a symmetric matrix, up to its diagonal. */
export function triangle(size: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from({ length: row + 1 }, (__, column) => entry(row, column)));
}

/** Solves `lower` · x = `right`. */
export function substituted(lower: readonly (readonly number[])[], right: readonly number[]): number[] {
  const x: number[] = [];
  for (const [i, row] of lower.entries()) {
    let rest = right[i];
    for (let k = 0; k < i; k++) rest -= row[k] * x[k];
    x.push(rest / row[i]);
  }
  return x;
}

export const squaredLength = (x: readonly number[]): number => x.reduce((sum, each) => sum + each * each, 0);

/** Cholesky's factor of a positive definite matrix. */
export function factorOf(matrix: readonly (readonly number[])[]): number[][] {
  const lower: number[][] = [];
  for (const [i, row] of matrix.entries()) {
    const before = substituted(lower, row);
    lower.push([...before, Math.sqrt(Math.max(LEAST_PIVOT * row[i], row[i] - squaredLength(before)))]);
  }
  return lower;
}

/** Newton's step, and by how much it is expected to lower the value. */
function stepFrom(at: Expansion): { step: number[]; gain: number } {
  const lower = factorOf(at.hessian());
  const step = substituted(lower, at.gradient);
  const gain = squaredLength(step) / 2;
  for (let i = step.length - 1; i >= 0; i--) {
    step[i] /= lower[i][i];
    for (let k = 0; k < i; k++) step[k] -= lower[i][k] * step[i];
  }
  return { step, gain };
}

export interface Minimum {
  readonly x: number[];
  readonly at: Expansion;
}

/**
 * Goes downhill until `isEnough`, or until a step has gained less than `leastGain`. The point that it returns is the last
 * that `expand` was called with.
 */
export function minimise(
  expand: (x: readonly number[]) => Expansion,
  start: readonly number[],
  leastGain: number,
  isEnough: (at: Expansion) => boolean = () => false,
): Minimum {
  let x = [...start];
  let at = expand(x);
  for (let steps = 0; steps < MOST_STEPS && !isEnough(at); steps++) {
    const { step, gain } = stepFrom(at);
    // So small a gain may be lost in the rounding of the value, so the last step is taken on trust.
    const isLast = gain < leastGain;
    const next = downhill(expand, x, step, isLast ? Infinity : at.value);
    if (!next) return { x, at: expand(x) };
    x = next.x;
    at = next.at;
    if (isLast) break;
  }
  return { x, at };
}

/** Halves a step until it ends below `value`. */
function downhill(
  expand: (x: readonly number[]) => Expansion,
  from: readonly number[],
  step: readonly number[],
  value: number,
): Minimum | undefined {
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const x = from.map((each, i) => each - step[i] / 2 ** halvings);
    const at = expand(x);
    if (at.value < value) return { x, at };
  }
  return undefined;
}
