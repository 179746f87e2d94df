import type { Polynomial, Sketch } from '../sketch.js';
import type { Series, Total } from '../syntax.js';

// The records of `workers/kernels/gates.ts`, in 32-bit words.
const GATE_WORDS = 32;
const TERM = { column: 1, power: 2, inner: 4, outer: 8, indicators: 12 };

export interface Circuit {
  /** The gates from `start` to `split` are the conditions that see the whole trajectory, and are run on it first. */
  readonly start: number;
  readonly split: number;
  readonly end: number;
  /** For each slot, the words at which the lanes of its two ends begin. */
  readonly constants: readonly { inner: number; outer: number }[];
}

/** Writes a sketch as gates at the address `start`. `columns` has the address of each monomial's features. */
export function writeCircuit(sketch: Sketch, columns: readonly number[], memory: Uint32Array, start: number): Circuit {
  const constants: { inner: number; outer: number }[] = [];
  let next = start / 4;

  function polynomial({ monomials, indicators }: Polynomial, readers: number[]): number {
    const inputs = indicators.map((inner) => polynomial(inner, readers));
    const gate = next;
    next += GATE_WORDS;
    for (const { slot, acc, indicators: used } of monomials) {
      const term = next;
      next += TERM.indicators + 4 * Math.ceil((used.length + 1) / 4);
      memory[term] = 4 * next;
      memory[term + TERM.column] = columns[slot];
      memory[term + TERM.power] = acc;
      memory.set([...used.map((i) => inputs[i]), 0], term + TERM.indicators);
      constants[slot] = { inner: term + TERM.inner, outer: term + TERM.outer };
    }
    memory[gate] = 4 * next;
    readers.push(gate);
    return 4 * gate;
  }

  function fold(value: Polynomial): number {
    const readers: number[] = [];
    const gate = polynomial(value, readers);
    for (const reader of readers) memory[reader + 1] = gate;
    return gate;
  }

  function ite(condition: number, yes: number, no: number): number {
    const gate = next;
    next += GATE_WORDS;
    memory.set([4 * next, 0, condition, yes, no], gate);
    return 4 * gate;
  }

  const total = (t: Total<Polynomial>): number =>
    t.kind === 'fold' ? fold(t.value) : ite(total(t.condition), total(t.yes), total(t.no));

  /** Writes the series' conditions now, and the rest when the result is called. */
  function series(s: Series<Polynomial>): () => number {
    if (s.kind !== 'ite') return () => (s.kind === 'map' ? fold(s.value) : total(s.total));
    const [condition, yes, no] = [total(s.condition), series(s.yes), series(s.no)];
    return () => ite(condition, yes(), no());
  }

  const writeRest = series(sketch.series);
  const split = 4 * next;
  writeRest();
  return { start, split, end: 4 * next, constants };
}
