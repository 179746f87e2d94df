import type { Polynomial, Sketch } from '../../sketch.js';
import type { Series, Total } from '../../syntax.js';
import { roundingOf, type Orthant } from './bounder.js';
import type { NearMachine } from '../../kernel/exports.js';

// The records of `../../assembly/circuit.ts`, in 32-bit words.
const GATE = { fold: 1, rounding: 5, terms: 44 };
const TERM = { column: 1, power: 2, inner: 4, outer: 8, middle: 12, radius: 16, indicators: 28 };

export interface Circuit {
  /** The gates from `start` to `split` are the conditions that see the whole trajectory, and are run on it first. */
  readonly start: number;
  readonly split: number;
  readonly end: number;
  /** For each slot, the word at which its term begins. */
  readonly terms: readonly number[];
  readonly rounding: number;
}

/** Writes a sketch as gates at the address `start`. `columns` has the address of each monomial's features. */
export function writeCircuit(
  sketch: Sketch,
  columns: readonly number[],
  { u32, f32 }: NearMachine,
  start: number,
): Circuit {
  const terms: number[] = [];
  const rounding = roundingOf(sketch);
  let next = start / 4;

  function polynomial({ monomials, indicators, nested, recurrent }: Polynomial, readers: number[]): number {
    const inputs = indicators.map((inner) => polynomial(inner, readers));
    const gate = next;
    next += GATE.terms;
    for (const { slot, acc, indicators: used } of monomials) {
      const term = next;
      terms[slot] = term;
      next += TERM.indicators + 4 * Math.ceil((used.length + 1) / 4);
      u32[term] = 4 * next;
      u32[term + TERM.column] = columns[slot];
      u32[term + TERM.power] = acc;
      u32.set([...used.map((i) => inputs[i]), 0], term + TERM.indicators);
    }
    u32[gate] = 4 * next;
    // An affine form goes through up to twice as many roundings as an interval.
    f32[gate + GATE.rounding] = recurrent && !nested && indicators.length === 0 ? 2 * rounding : 0;
    readers.push(gate);
    return 4 * gate;
  }

  function fold(value: Polynomial): number {
    const readers: number[] = [];
    const gate = polynomial(value, readers);
    for (const reader of readers) u32[reader + GATE.fold] = gate;
    return gate;
  }

  function ite(condition: number, yes: number, no: number): number {
    const gate = next;
    next += GATE.terms;
    u32.set([4 * next, 0, condition, yes, no], gate);
    return 4 * gate;
  }

  const total = (t: Total<Polynomial>): number =>
    t.kind === 'fold' ? fold(t.value) : ite(total(t.condition), total(t.yes), total(t.no));

  /** Writes the series' conditions now, and the rest when the result is called. */
  function series(s: Series<Polynomial>): () => number {
    if (s.kind !== 'ite') return () => (s.kind === 'map' ? fold(s.value) : total(s.total));
    const condition = total(s.condition);
    const yes = series(s.yes);
    const no = series(s.no);
    return () => ite(condition, yes(), no());
  }

  const writeRest = series(sketch.series);
  const split = 4 * next;
  writeRest();
  return { start, split, end: 4 * next, terms, rounding };
}

export function writeBox({ terms, rounding }: Circuit, box: Orthant, lane: number, { f32 }: NearMachine): void {
  for (let slot = 0; slot < terms.length; slot++) {
    const inner = box[2 * slot];
    const outer = box[2 * slot + 1];
    const at = terms[slot] + lane;
    f32[at + TERM.inner] = inner * (1 - rounding);
    f32[at + TERM.outer] = outer * (1 + rounding);
    f32[at + TERM.middle] = (inner + outer) / 2;
    f32[at + TERM.radius] = (outer - inner) / 2;
  }
}
