import { UNLABELLED } from '../../../../objective/objective.js';
import { tallyOf, type Tally } from '../../../../objective/tally.js';
import type { Training } from '../../../space.js';
import type { Columns, Layout } from '../../kernel/columns.js';
import type { NearMachine } from '../../kernel/exports.js';
import type { Sketch } from '../../sketch.js';
import { hardFirst } from '../hard-first.js';
import type { Bounded, Bounder, Cutoff, Orthant, Scope } from './bounder.js';
import { writeBox, writeCircuit, type Circuit } from './circuit.js';

/** How many frames are run between two looks at whether any box is still wanted. */
const STRETCH = 256;

// The kernel's counts, as offsets in 32-bit words. Each has one word for each lane.
const NEGATIVES_MAYBE_TRUE = 0;
const NEGATIVES_MAYBE_FALSE = 4;
const POSITIVES_MAYBE_TRUE = 8;
const POSITIVES_MAYBE_FALSE = 12;
const COUNT_WORDS = 16;
/** The kernel always writes counts. A run whose counts are not wanted writes them here, after those of unlabelled frames. */
const IGNORED_COUNTS = 24;

/** A decided frame still feeds `acc`, so only whole trajectories can be left out. */
interface Unfinished extends Scope {
  readonly trajectories: readonly number[];
  readonly positives: number;
}

interface Run extends Bounded {
  readonly rest: Unfinished;
}

/** Bounds any sketch, several boxes at once, through `../../assembly/gates.ts`. */
export class GateBounder implements Bounder<Unfinished, Run> {
  readonly ways = 4;
  private readonly counts: number;
  /** How many positives come before each frame. */
  private readonly positivesBefore: Int32Array;
  private readonly negativesBefore: Int32Array;
  private readonly everything: Unfinished;
  /** The counts after each trajectory of the last run. */
  private readonly history: Int32Array;
  private circuit!: Circuit;

  constructor(
    private readonly machine: NearMachine,
    private readonly layout: Layout,
    private readonly columns: Columns,
    private readonly data: Training,
  ) {
    this.counts = machine.scratch + layout.scratch.counts;
    [this.negativesBefore, this.positivesBefore] = layout.before.map(
      (address) => new Int32Array(machine.i32.buffer, address, data.labels.length + 1),
    );
    const trajectories = hardFirst(data).map(({ number }) => number);
    this.everything = { tp: 0, fp: 0, trajectories, positives: layout.positives };
    this.history = new Int32Array(COUNT_WORDS * data.starts.length);
  }

  load(sketch: Sketch): Unfinished | undefined {
    const columns = this.columns.of(this.layout.byTime, sketch.monomials);
    if (!columns) return undefined;
    this.circuit = writeCircuit(sketch, columns, this.machine, this.machine.scratch + this.layout.scratch.program);
    return this.everything;
  }

  bound(boxes: readonly Orthant[], scope: Unfinished, dive: Cutoff): Run[] {
    const { lanes } = this.machine;
    const runs: Run[] = [];
    for (let first = 0; first < boxes.length; first += lanes.floats) {
      const group = boxes.slice(first, first + lanes.floats);
      for (let lane = 0; lane < lanes.floats; lane++)
        writeBox(this.circuit, group[lane] ?? group[0], lane, this.machine);
      const wanted = this.run(group.length, scope, dive);
      group.forEach((box, lane) => wanted & (1 << lane) && runs.push(this.read(box, lane, scope)));
    }
    return runs;
  }

  /** Runs the circuit while any of the first lanes is wanted, and returns a bit for each that is. */
  private run(lanes: number, scope: Unfinished, dive: Cutoff): number {
    const { kernels, i32 } = this.machine;
    const { start, split, end } = this.circuit;
    const { counts, history, positivesBefore, negativesBefore } = this;
    const words = counts / 4;
    i32.fill(0, words, words + COUNT_WORDS);
    let wanted = (1 << lanes) - 1;
    let seen = 0;
    let positives = 0;
    let negatives = 0;
    let lastLook = 0;
    const look = (): void => {
      lastLook = seen;
      for (let lane = 0; lane < lanes; lane++) {
        const tp = scope.tp + scope.positives - positives + i32[words + POSITIVES_MAYBE_TRUE + lane];
        const fp = scope.fp + negatives - i32[words + NEGATIVES_MAYBE_FALSE + lane];
        if (wanted & (1 << lane) && !dive.wants(tp, fp)) wanted &= ~(1 << lane);
      }
    };
    for (let i = 0; i < scope.trajectories.length && wanted; i++) {
      const first = this.data.starts[scope.trajectories[i]];
      const last = this.data.starts[scope.trajectories[i] + 1];
      kernels.resetGates(start, end);
      if (split > start) kernels.runGates(start, split, first, last, this.layout.labels, counts + 4 * IGNORED_COUNTS);
      for (let from = first; from < last && wanted; from += STRETCH) {
        const to = Math.min(last, from + STRETCH);
        kernels.runGates(split, end, from, to, this.layout.labels, counts);
        seen += to - from;
        positives += positivesBefore[to] - positivesBefore[from];
        negatives += negativesBefore[to] - negativesBefore[from];
        if (seen - lastLook >= STRETCH) look();
      }
      for (let word = 0; word < COUNT_WORDS; word++) history[COUNT_WORDS * (i + 1) + word] = i32[words + word];
    }
    look();
    return wanted;
  }

  private read(box: Orthant, lane: number, scope: Unfinished): Run {
    const { history, positivesBefore, negativesBefore } = this;
    const rest = { tp: scope.tp, fp: scope.fp, trajectories: [] as number[], positives: 0 };
    const run = { box, tp: scope.tp, fp: scope.fp, undecidedPositives: 0, undecidedNegatives: 0, rest };
    for (let i = 0; i < scope.trajectories.length; i++) {
      const at = COUNT_WORDS * i + lane;
      const count = (word: number): number => history[at + COUNT_WORDS + word] - history[at + word];
      const first = this.data.starts[scope.trajectories[i]];
      const last = this.data.starts[scope.trajectories[i] + 1];
      const positives = positivesBefore[last] - positivesBefore[first];
      const tp = count(POSITIVES_MAYBE_TRUE);
      const fp = negativesBefore[last] - negativesBefore[first] - count(NEGATIVES_MAYBE_FALSE);
      const undecidedPositives = tp + count(POSITIVES_MAYBE_FALSE) - positives;
      const undecidedNegatives = count(NEGATIVES_MAYBE_TRUE) - fp;
      run.tp += tp;
      run.fp += fp;
      run.undecidedPositives += undecidedPositives;
      run.undecidedNegatives += undecidedNegatives;
      if (undecidedPositives + undecidedNegatives > 0) {
        rest.trajectories.push(scope.trajectories[i]);
        rest.positives += positives;
      } else {
        rest.tp += tp;
        rest.fp += fp;
      }
    }
    return run;
  }

  narrow({ rest }: Run): Unfinished {
    return rest;
  }

  tally({ rest }: Run): Tally {
    const { starts, labels } = this.data;
    const frames = new Int32Array(rest.trajectories.reduce((sum, i) => sum + starts[i + 1] - starts[i], 0));
    let next = 0;
    // The interpreter takes frames in rising order.
    for (const i of rest.trajectories.toSorted((a, b) => a - b))
      for (let frame = starts[i]; frame < starts[i + 1]; frame++)
        if (labels[frame] !== UNLABELLED) {
          frames[next] = frame;
          next++;
        }
    return tallyOf(rest.tp, rest.fp, frames.subarray(0, next), labels);
  }
}
