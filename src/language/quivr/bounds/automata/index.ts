// Bounds the queries that differ only in their last predicate, without building them. A query of `always`, `sometime` and
// `any` is a small automaton, which runs over the bitsets of many trajectories at once. In a bitset, a positive's frame is
// set if it passes any threshold of a level, and a negative's only if it passes all. So the counts err on the safe side.
import { getOrCreate } from '../../../../base/objects.js';
import { positivesIn } from '../../../../objective/objective.js';
import type { Bound, Meter, Meters, Sampler } from '../../../bound.js';
import type { Dive, Screen } from '../../../kernel.js';
import type { Allocator } from '../../../machine.js';
import type { QuivrMachine } from '../../kernel/exports.js';
import { testsOf, type Predicate, type Query } from '../../query.js';
import type { QuivrSpace, Sketch } from '../../space.js';

import { automatonOf, MOST_STATES, type Automaton } from './automaton.js';
import type { Bitsets } from './bitsets.js';

export const AUTOMATA: Bound = {
  name: 'automata',
  appliesTo: 'queries of `always`, `sometime` and `any`, in a space with three predicates or more',
};

// The records of `../../assembly/screen.ts`, in 32-bit words.
const RECORD = { passes: 11, testCount: 12, tests: 13 + MOST_STATES };
const TEST_WORDS = 4;

/** A query with more tests than this is not screened. */
const MOST_TESTS = 8;
const AUTOMATON_BYTES = 4 + 16 * MOST_STATES;
/** A sketch has an automaton for each of the two families that can fill its hole. */
const SKETCH_BYTES = 2 * AUTOMATON_BYTES;
/** The automata of this many kinds of sketch are kept. */
const MOST_SKETCHES = 128;
/** A query gets about this many words of passes. */
const EFFORT = 1_000_000;
const MOST_PASSES = 4000;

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
  { wordBytes }: Bitsets,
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

/** The addresses of a sketch's automata, by the family that fills its hole. */
type Addresses = Partial<Record<Predicate['family'], number>>;

/** The same for all queries of one shape. Their tests must be of `always` or `sometime`. */
function keyOf(query: Query): string {
  if (query.kind === 'test') return query.predicate.family === 'always' ? 'A' : 'S';
  if (!('parts' in query)) return query.kind === 'any' ? '_' : '?';
  let key = query.kind === 'and' ? '&' : ';';
  for (const part of query.parts) key += keyOf(part);
  return `${key})`;
}

export class Automata {
  private readonly record: number;
  private readonly indices: ReadonlyMap<Predicate, number>;
  private readonly shapes = new Map<string, Addresses>();

  private readonly meter: Meter;

  private readonly mostPasses: number;
  private fpLimits: Int32Array | undefined;

  constructor(
    space: QuivrSpace,
    private readonly bitsets: Bitsets,
    private readonly scratch: ScreenScratch,
    private readonly machine: QuivrMachine,
    meters: Meters,
  ) {
    const { predicates, limits, data } = space;
    this.indices = new Map(predicates.map((predicate, i) => [predicate, i]));
    this.record = machine.scratch + scratch.record;
    this.meter = meters.of(AUTOMATA);

    this.mostPasses = Math.min(MOST_PASSES, Math.ceil(EFFORT / (bitsets.bitsetBytes / bitsets.wordBytes)));
    const { offsets, positiveBlocks, members, bitsetBytes, frames, finishes } = bitsets;
    const ofData = [offsets, positiveBlocks, members.length, bitsetBytes, frames, finishes];
    const own = [scratch.fpLimits, scratch.work, scratch.noFrames].map((offset) => machine.scratch + offset);
    machine.u32.set(
      [...ofData, Number(limits.match === 'anywhere'), positivesIn(data.labels), ...own],
      this.record / 4,
    );
  }

  /** Takes a sketch whose one hole is its last leaf. `isRedundant` says whether a predicate there would make it so. */
  screenOf(
    { query, fillers }: Sketch,
    path: readonly number[],
    dive: Dive,
    isRedundant: (filler: Predicate) => boolean,
  ): Screen | undefined {
    if (!fillers) return undefined;
    const tests = testsOf(query).map(({ predicate }) => this.indices.get(predicate)!);
    if (tests.length >= MOST_TESTS || tests.some((index) => this.bitsets.firstBitsets[index] < 0)) return undefined;
    // The levels leave out the thresholds that no positive passes.
    if (!this.aim(dive.fpLimits())) return undefined;
    for (const [place, index] of tests.entries()) this.writeTest(place, index);
    this.machine.u32[this.record / 4 + RECORD.testCount] = tests.length + 1;
    if (this.shapes.size === MOST_SKETCHES) this.shapes.clear();
    const addresses = getOrCreate(this.shapes, keyOf(query), () => this.writeAutomata(query));
    let index = 0;
    let automaton: number | undefined;
    const child: Sampler = () => ({ path: [...path, index + 1] });
    const isRuledOut = (): boolean => {
      this.writeTest(tests.length, index);
      return !this.mayBeWanted(automaton!, dive);
    };
    return (choice) => {
      // The first child has `any` in the hole.
      index = choice - 1;
      const filler = fillers[index];
      automaton = filler && addresses[filler.family];
      if (automaton === undefined) return true;
      return !isRedundant(filler) && !this.meter.rulesOut(isRuledOut, child);
    };
  }

  /** Hands the limits to the kernel, and says whether every program without a true positive lies outside them. */
  private aim(fpLimits: Int32Array): boolean {
    if (fpLimits !== this.fpLimits) {
      this.fpLimits = fpLimits;
      this.machine.i32.set(fpLimits, (this.machine.scratch + this.scratch.fpLimits) / 4);
    }
    return fpLimits[0] < 0;
  }

  private writeTest(place: number, index: number): void {
    const { u32 } = this.machine;
    const at = this.record / 4 + RECORD.tests + TEST_WORDS * place;
    u32[at] = this.bitsets.firstBitsets[index];
    u32[at + 1] = this.bitsets.caps[index];
    u32[at + 2] = 0;
    u32[at + 3] = this.bitsets.levels[index] - 1;
  }

  private writeAutomata(query: Query): Addresses {
    const address = this.machine.scratch + this.scratch.automata + this.shapes.size * SKETCH_BYTES;
    const [always, sometime] = ['always', 'sometime'].map((family) => automatonOf(query, family));
    return {
      always: always && this.write(always, address),
      sometime: sometime && this.write(sometime, address + AUTOMATON_BYTES),
    };
  }

  private write({ states }: Automaton, address: number): number {
    const words = states.flatMap(({ tests, after, isFirst, isLast }) => {
      return [tests, after.reduce((set, state) => set | (1 << state), 0), Number(isFirst), Number(isLast)];
    });
    this.machine.u32.set([states.length, ...words], address / 4);
    return address;
  }

  private mayBeWanted(automaton: number, dive: Dive): boolean {
    const { i32, kernels } = this.machine;
    const left = this.record / 4 + RECORD.passes;
    i32[left] = this.mostPasses;
    const isOpen = kernels.mayBeWanted(this.record, automaton) !== 0;
    dive.count(this.mostPasses - i32[left]);
    return isOpen;
  }
}
