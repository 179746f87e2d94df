// Bounds the queries that differ only in their last predicate, without building them. Each is first bounded as its *set* of
// predicates, which serves every shape over that set, and then as itself. Only what is left goes to the exact kernel.
import { getOrCreate } from '../../../base/objects.js';
import { positivesIn } from '../../../objective/objective.js';
import type { BuiltInDive, Screen } from '../../families.js';
import type { Allocator } from '../../machine.js';
import type { QuivrMachine } from '../kernel/exports.js';
import { testsOf, type Predicate, type Query } from '../query.js';
import type { QuivrSpace, Sketch } from '../space.js';
import { always, automatonOf, MOST_STATES, sequence, shortestMatch, type Automaton } from './automaton.js';
import { MOST_SETS, type Planes } from './planes.js';

// The records of `../assembly/screen.ts`, in 32-bit words.
const RECORD = { passes: 11, testCount: 12, tests: 13 + MOST_STATES };
const TEST_WORDS = 4;
const SOMEWHERE = 0;

/** A query with more tests than this is not screened. */
const MOST_TESTS = 8;
const AUTOMATON_BYTES = 4 + 16 * MOST_STATES;
/** A shape has two automata, and a sketch has a shape for each of the two families that can fill its hole. */
const SHAPE_BYTES = 2 * AUTOMATON_BYTES;
const SKETCH_BYTES = 2 * SHAPE_BYTES;
/** The automata of this many kinds of sketch are kept. */
const MOST_SKETCHES = 128;
/** A query gets about this many words of passes, and a set fewer, since it is ruled out soon or not at all. */
const EFFORT = 1_000_000;
const MOST_PASSES = 4000;
const MOST_PASSES_FOR_SET = 200;
const MOST_LOOSENESS = 2 ** 31 - 1;

/** Offsets into a worker's scratch bytes. */
export interface ScreenScratch {
  readonly record: number;
  readonly fpLimits: number;
  readonly automata: number;
  readonly work: number;
  readonly noFrames: number;
}

export function planScreen(
  { data }: QuivrSpace,
  { wordBytes }: Planes,
  longest: number,
  perWorker: Allocator,
): ScreenScratch {
  return {
    record: perWorker.take(4 * (RECORD.tests + TEST_WORDS * MOST_TESTS)),
    fpLimits: perWorker.take(4 * (positivesIn(data.labels) + 1)),
    automata: perWorker.take(MOST_SKETCHES * SKETCH_BYTES),
    work: perWorker.take((2 + MOST_STATES) * wordBytes * longest),
    noFrames: perWorker.take(wordBytes * longest),
  };
}

/** The addresses of a shape's automata. */
interface Shape {
  readonly automaton: number;
  /** The fewest frames of a match. Wherever as many in a row pass all the tests, the query matches. */
  readonly frames: number;
  readonly inARow: number;
}

/** The shapes of a sketch, by the family that fills its hole. */
type Shapes = Partial<Record<Predicate['family'], Shape>>;

/** The same for all queries of one shape. Their tests must be of `always` or `sometime`. */
function keyOf(query: Query): string {
  if (query.kind === 'test') return query.predicate.family === 'always' ? 'A' : 'S';
  if (!('parts' in query)) return query.kind === 'any' ? '_' : '?';
  let key = query.kind === 'and' ? '&' : ';';
  for (const part of query.parts) key += keyOf(part);
  return `${key})`;
}

export class QuivrScreen {
  private readonly record: number;
  private readonly indices: ReadonlyMap<Predicate, number>;
  private readonly shapes = new Map<string, Shapes>();
  /** By set: the looseness under which a worker ruled it out, or minus that under which one could not, or 0. */
  private readonly sets: Int32Array;
  /** For each place in a sorted set and each predicate there, its part of the set's number. */
  private readonly setParts: number[][] = [];
  private readonly mostPasses: number;
  private fpLimits: Int32Array | undefined;
  /** The limits of a lower target are nowhere lower, so their sum tells which of two is looser. It is above 0. */
  private looseness = 1;

  constructor(
    private readonly space: QuivrSpace,
    private readonly planes: Planes,
    private readonly scratch: ScreenScratch,
    private readonly machine: QuivrMachine,
  ) {
    const { predicates, limits, data } = space;
    this.indices = new Map(predicates.map((predicate, i) => [predicate, i]));
    this.record = machine.scratch + scratch.record;
    this.sets = new Int32Array(machine.i32.buffer, planes.sets, MOST_SETS);
    this.mostPasses = Math.min(MOST_PASSES, Math.ceil(EFFORT / (planes.planeBytes / planes.wordBytes)));
    const { offsets, positiveBlocks, members, planeBytes, frames, finishes } = planes;
    const ofData = [offsets, positiveBlocks, members.length, planeBytes, frames, finishes];
    const own = [scratch.fpLimits, scratch.work, scratch.noFrames].map((offset) => machine.scratch + offset);
    machine.u32.set(
      [...ofData, Number(limits.match === 'anywhere'), positivesIn(data.labels), ...own],
      this.record / 4,
    );
    // These are binomial coefficients, which number the sorted sets without gaps. A place that is not used holds 0.
    const counts = [...Array(predicates.length + 2).keys()];
    for (let place = 0; place < Math.min(MOST_TESTS, space.maxSize); place++) {
      this.setParts.push([...counts]);
      for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
    }
  }

  /** Takes a sketch whose one hole is its last leaf. `isRedundant` says whether a predicate there would make it so. */
  of({ query, fillers }: Sketch, dive: BuiltInDive, isRedundant: (filler: Predicate) => boolean): Screen | undefined {
    if (!fillers) return undefined;
    const tests = testsOf(query).map(({ predicate }) => this.indices.get(predicate)!);
    if (tests.length >= MOST_TESTS || tests.some((index) => this.planes.firstPlanes[index] < 0)) return undefined;
    // The levels leave out the thresholds that no positive passes.
    if (!this.aim(dive.fpLimits())) return undefined;
    for (const [place, index] of tests.entries()) this.writeTest(place, index);
    this.machine.u32[this.record / 4 + RECORD.testCount] = tests.length + 1;
    if (this.shapes.size === MOST_SKETCHES) this.shapes.clear();
    const shapes = getOrCreate(this.shapes, keyOf(query), () => this.shapesOf(query, tests.length + 1));
    tests.sort((a, b) => a - b);
    return (choice) => {
      const filler = fillers[choice - 1];
      const shape = filler && shapes[filler.family];
      if (!shape) return true;
      // The lookahead has fewer fillers than the space has predicates.
      const index = fillers === this.space.predicates ? choice - 1 : this.indices.get(filler)!;
      if (this.isSetRuledOut(tests, index, shape, dive) || isRedundant(filler)) return false;
      this.writeTest(tests.length, index);
      return this.run(shape.automaton, shape.automaton, this.mostPasses, dive);
    };
  }

  /** Hands the limits to the kernel, and says whether every program without a true positive lies outside them. */
  private aim(fpLimits: Int32Array): boolean {
    if (fpLimits !== this.fpLimits) {
      this.fpLimits = fpLimits;
      this.machine.i32.set(fpLimits, (this.machine.scratch + this.scratch.fpLimits) / 4);
      this.looseness = fpLimits.reduce((sum, limit) => sum + limit + 1, 1);
    }
    return fpLimits[0] < 0;
  }

  private writeTest(place: number, index: number): void {
    const { u32 } = this.machine;
    const at = this.record / 4 + RECORD.tests + TEST_WORDS * place;
    u32[at] = this.planes.firstPlanes[index];
    u32[at + 1] = this.planes.caps[index];
    u32[at + 2] = 0;
    u32[at + 3] = this.planes.levels[index] - 1;
  }

  private shapesOf(query: Query, tests: number): Shapes {
    const address = this.machine.scratch + this.scratch.automata + this.shapes.size * SKETCH_BYTES;
    return {
      always: this.shapeOf(automatonOf(query, 'always'), tests, address),
      sometime: this.shapeOf(automatonOf(query, 'sometime'), tests, address + SHAPE_BYTES),
    };
  }

  private shapeOf(automaton: Automaton | undefined, tests: number, address: number): Shape | undefined {
    if (!automaton) return undefined;
    const frames = shortestMatch(automaton);
    const inARow = Array.from({ length: frames }, () => always(2 ** tests - 1)).reduce(sequence);
    return {
      automaton: this.write(automaton, address),
      frames,
      inARow: this.write(inARow, address + AUTOMATON_BYTES),
    };
  }

  private write({ states }: Automaton, address: number): number {
    const words = states.flatMap(({ tests, after, isFirst, isLast }) => {
      return [tests, after.reduce((set, state) => set | (1 << state), 0), Number(isFirst), Number(isLast)];
    });
    this.machine.u32.set([states.length, ...words], address / 4);
    return address;
  }

  /**
   * Whatever its shape, a query has at most the positives in which each of its tests passes somewhere. It has at least the
   * negatives in which they all pass, on as many frames in a row as its shortest match takes.
   */
  private isSetRuledOut(
    sorted: readonly number[],
    last: number,
    { frames, inARow }: Shape,
    dive: BuiltInDive,
  ): boolean {
    const { setParts, sets, looseness } = this;
    let place = setParts.length - 1 - sorted.length;
    let number = 0;
    let pending = last;
    for (const index of sorted) {
      number += setParts[place][1 + Math.min(index, pending)];
      pending = Math.max(index, pending);
      place++;
    }
    const entry = (number + setParts[place][1 + pending]) * setParts.length + frames - 1;
    if (entry >= sets.length || looseness > MOST_LOOSENESS) return false;
    const known = Atomics.load(sets, entry);
    if (known >= looseness) return true;
    if (known < 0 && -known <= looseness) return false;
    this.writeTest(sorted.length, last);
    const isOpen = this.run(SOMEWHERE, inARow, Math.min(MOST_PASSES_FOR_SET, this.mostPasses), dive);
    Atomics.store(sets, entry, isOpen ? -looseness : looseness);
    return !isOpen;
  }

  private run(forPositives: number, forNegatives: number, passes: number, dive: BuiltInDive): boolean {
    const { i32, kernels } = this.machine;
    const left = this.record / 4 + RECORD.passes;
    i32[left] = passes;
    const isOpen = kernels.mayBeWanted(this.record, forPositives, forNegatives) !== 0;
    dive.count(passes - i32[left]);
    return isOpen;
  }
}
