import type { Range } from '../../../domain/range.js';
import type { Effort } from './effort.js';
import { solveLinear } from './linear.js';
import { solvePlanar } from './planar.js';
import { exactly, type Rational } from '../../../domain/rational.js';
import { exponentOf, keyOf, type Symbolic } from './symbolic.js';
import { solveUnivariate } from './univariate.js';

const MAX_DEGREE = 32;

/** A polynomial in the free constants, by the keys of `Symbolic`, that must be ≥ 0, or > 0 if strict. */
interface Condition {
  readonly terms: ReadonlyMap<bigint, bigint>;
  readonly strict: boolean;
}

/** The test p ≥ 0 on the free constants. Tests that differ by a positive factor are one atom. */
export interface Atom {
  readonly name: string;
  /** The name of the atom −p ≥ 0. */
  readonly opposite: string;
  /** The conditions for a false and for a true answer, if a solver here can handle them. */
  readonly sides?: readonly [Condition, Condition];
}

/** The part of a box in which some atoms have been answered. */
export interface Cell {
  readonly system: readonly Condition[];
  readonly answers: ReadonlyMap<string, boolean>;
  /** Whether an answer was assumed without a solver, so that the cell may really be empty. */
  readonly relaxed: boolean;
}

/**
 * Cuts a box into cells. It is exact for linear tests, for polynomial tests on a single free constant, and for tests on
 * two free constants that are linear in one of them.
 */
export class Cutter {
  readonly whole: Cell;
  private readonly atoms = new Map<string, Atom>();
  private readonly linearKeys: bigint[];

  /** `curved` is the free constant that tests may hold to a power. */
  constructor(
    private readonly free: readonly Range[],
    private readonly curved: number,
    private readonly effort: Effort,
  ) {
    const side = (variable: number, end: number, sign: bigint, strict: boolean): Condition => {
      const { n, d } = exactly(end);
      return { terms: new Map<bigint, bigint>().set(0n, -sign * n).set(keyOf(variable), sign * d), strict };
    };
    const system = free.flatMap((r, v) => [side(v, r.lo, 1n, r.loOpen), side(v, r.hi, -1n, r.hiOpen)]);
    this.whole = { system, answers: new Map(), relaxed: false };
    this.linearKeys = [0n, ...free.map((_, variable) => keyOf(variable))];
  }

  /** The atom for `value ≥ 0`, or the answer itself if the value is constant. */
  atomOf(value: Symbolic): Atom | boolean {
    this.effort.spend(10 * value.terms.size);
    let keys = [...value.terms.keys()].sort((a, b) => (a < b ? -1 : 1));
    let coefficients = this.effort.primitive(keys.map((key) => value.terms.get(key)!));
    // A constant whose sign is fixed in the box can be divided out.
    for (const [variable, { lo, hi, loOpen, hiOpen }] of this.free.entries()) {
      const negative = hi < 0 || (hi === 0 && hiOpen);
      if (keys.length === 0 || (!negative && !(lo > 0 || (lo === 0 && loOpen)))) continue;
      const least = keys.reduce((exponent, key) => Math.min(exponent, exponentOf(key, variable)), Infinity);
      keys = keys.map((key) => key - keyOf(variable, least));
      if (negative && least % 2 === 1) coefficients = coefficients.map((c) => -c);
    }
    if (keys.every((key) => key === 0n)) return keys.length === 0 || coefficients[0] > 0n;
    const signed = (sign: bigint): Map<bigint, bigint> => new Map(keys.map((key, i) => [key, sign * coefficients[i]]));
    const name = [...signed(1n)].join();
    if (!this.atoms.has(name)) {
      const sides = [
        { terms: signed(-1n), strict: true },
        { terms: signed(1n), strict: false },
      ] as const;
      this.atoms.set(name, { name, opposite: [...signed(-1n)].join(), sides: this.solvable(keys) ? sides : undefined });
    }
    return this.atoms.get(name)!;
  }

  private solvable(keys: readonly bigint[]): boolean {
    if (this.free.length > 2) return keys.every((key) => this.linearKeys.includes(key));
    return keys.every((key) => exponentOf(key, this.curved) <= MAX_DEGREE && exponentOf(key, 1 - this.curved) <= 1);
  }

  /**
   * The free constants at a point that meets the system, or undefined if there is none. The list is too short if the
   * only such points are irrational.
   */
  pointIn(system: readonly Condition[]): Rational[] | undefined {
    const { free, curved, effort, linearKeys } = this;
    if (system.every(({ terms }) => [...terms.keys()].every((key) => linearKeys.includes(key)))) {
      const linear = system.map(({ terms, strict }) => ({
        coefficients: linearKeys.map((key) => terms.get(key) ?? 0n),
        strict,
      }));
      return solveLinear(linear, free.length, effort);
    }
    const inCurved = (terms: Condition['terms'], power: number): bigint[] => {
      const ofPower = [...terms].filter(([key]) => exponentOf(key, 1 - curved) === power);
      const polynomial = new Array<bigint>(1 + Math.max(-1, ...ofPower.map(([key]) => exponentOf(key, curved)))).fill(
        0n,
      );
      for (const [key, coefficient] of ofPower) polynomial[exponentOf(key, curved)] = coefficient;
      return polynomial;
    };
    const lo = exactly(free[curved].lo);
    const hi = exactly(free[curved].hi);
    if (free.length === 1) {
      const x = solveUnivariate(
        system.map(({ terms, strict }) => ({ coefficients: inCurved(terms, 0), strict })),
        lo,
        hi,
        effort,
      );
      return x && [x];
    }
    const planar = system.map(({ terms, strict }) => ({
      offset: inCurved(terms, 0),
      slope: inCurved(terms, 1),
      strict,
    }));
    const point = solvePlanar(planar, lo, hi, effort);
    return curved === 0 ? point : point?.reverse();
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
