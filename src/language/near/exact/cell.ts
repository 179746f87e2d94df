import type { Range } from '../../../domain/range.js';
import type { Effort } from './effort.js';
import { solveLinear, type Inequality } from './linear.js';
import { exactly, primitive, type Rational } from './rational.js';
import { exponentOf, keyOf, type Symbolic } from './symbolic.js';
import { solveUnivariate } from './univariate.js';

const MAX_DEGREE = 32;

/** The test p ≥ 0 on the free constants. Tests that differ by a positive factor are one atom. */
export interface Atom {
  readonly name: string;
  /** The name of the atom −p ≥ 0. */
  readonly opposite: string;
  /** The inequalities for a false and for a true answer, if a solver here can handle them. */
  readonly sides?: readonly [Inequality, Inequality];
}

/** The part of a box in which some atoms have been answered. */
export interface Cell {
  readonly system: readonly Inequality[];
  readonly answers: ReadonlyMap<string, boolean>;
  /** Whether an answer was assumed without a solver, so that the cell may really be empty. */
  readonly relaxed: boolean;
}

/** Cuts a box into cells. It is exact for linear tests, and for polynomial tests on a single free constant. */
export class Cutter {
  readonly whole: Cell;
  private readonly atoms = new Map<string, Atom>();

  constructor(
    private readonly free: readonly Range[],
    private readonly effort: Effort,
  ) {
    const side = (variable: number, end: number, sign: bigint, strict: boolean): Inequality => {
      const { n, d } = exactly(end);
      return { coefficients: [-sign * n, ...free.map((_, v) => (v === variable ? sign * d : 0n))], strict };
    };
    const system = free.flatMap((r, v) => [side(v, r.lo, 1n, r.loOpen), side(v, r.hi, -1n, r.hiOpen)]);
    this.whole = { system, answers: new Map(), relaxed: false };
  }

  /** The atom for `value ≥ 0`, or the answer itself if the value is constant. */
  atomOf(value: Symbolic): Atom | boolean {
    this.effort.spend(10 * value.terms.size);
    let keys = [...value.terms.keys()].sort((a, b) => (a < b ? -1 : 1));
    let coefficients = primitive(keys.map((key) => value.terms.get(key)!));
    // A constant whose sign is fixed in the box can be divided out.
    for (const [variable, { lo, hi, loOpen, hiOpen }] of this.free.entries()) {
      const negative = hi < 0 || (hi === 0 && hiOpen);
      if (!negative && !(lo > 0 || (lo === 0 && loOpen))) continue;
      const least = keys.reduce((exponent, key) => Math.min(exponent, exponentOf(key, variable)), Infinity);
      keys = keys.map((key) => key - keyOf(variable, least));
      if (negative && least % 2 === 1) coefficients = coefficients.map((c) => -c);
    }
    if (keys.every((key) => key === 0n)) return keys.length === 0 || coefficients[0] > 0n;
    const [name, opposite] = [1n, -1n].map((sign) => keys.map((key, i) => `${key}:${sign * coefficients[i]}`).join());
    let atom = this.atoms.get(name);
    if (!atom) this.atoms.set(name, (atom = { name, opposite, sides: this.sidesOf(keys, coefficients) }));
    return atom;
  }

  private sidesOf(keys: readonly bigint[], values: readonly bigint[]): Atom['sides'] {
    const solvable =
      this.free.length === 1
        ? Array.from({ length: 1 + Math.min(MAX_DEGREE, Number(keys.at(-1))) }, (_, exponent) => BigInt(exponent))
        : [0n, ...this.free.map((_, variable) => keyOf(variable))];
    if (!keys.every((key) => solvable.includes(key))) return undefined;
    const coefficients = solvable.map((key) => values[keys.indexOf(key)] ?? 0n);
    return [
      { coefficients: coefficients.map((c) => -c), strict: true },
      { coefficients, strict: false },
    ];
  }

  /** A point of the cell, unless it is relaxed. Undefined only if the cell is empty. */
  pointIn(system: readonly Inequality[]): Rational[] | undefined {
    const { free, effort } = this;
    if (free.length !== 1 || system.every(({ coefficients }) => coefficients.length === 2)) {
      return solveLinear(system, free.length, effort);
    }
    const x = solveUnivariate(system, exactly(free[0].lo), exactly(free[0].hi), effort);
    return x && [x];
  }

  /** The parts of the cell in which the atom is false and true, leaving out any that is known to be empty. */
  cut(cell: Cell, atom: Atom): Cell[] {
    this.effort.spend(1 + (cell.answers.size >> 3));
    const answered = (answer: boolean): Cell => ({ ...cell, answers: new Map(cell.answers).set(atom.name, answer) });
    if (!atom.sides) {
      if (cell.answers.get(atom.opposite) === false) return [answered(true)];
      return [false, true].map((answer) => ({ ...answered(answer), relaxed: true }));
    }
    const [no, yes] = atom.sides.map((side) => [...cell.system, side]);
    if (!this.pointIn(no)) return [answered(true)];
    if (!this.pointIn(yes)) return [answered(false)];
    return [
      { ...answered(false), system: no },
      { ...answered(true), system: yes },
    ];
  }
}
