// Matching is antitone in each threshold. So a box has at most the true positives of its loosest corner, and at least the
// false positives of its strictest. Each half of a split shares one corner with its parent, so a split costs one pass over
// the positives and one over the negatives.
import { firstWhere } from '../../../base/bisect.js';
import { tallyOf } from '../../../objective/tally.js';
import type { Bound, Meter, Meters, Sampler } from '../../bound.js';
import type { Dive } from '../../kernel.js';
import { NO_STALL } from '../../space.js';
import { SplitChooser } from '../../split-chooser.js';
import { clamp, UNBOUNDED, type Bounds } from '../../tokens.js';
import { Compiler, type Hole } from '../kernel/compile.js';
import type { QuivrMachine } from '../kernel/exports.js';
import { BLOCK_BYTES, MAX_PREDICATES, type Layout } from '../kernel/layout.js';
import type { Levels } from '../kernel/levels.js';
import type { Box, QuivrSpace, Sketch } from '../space.js';
import { CAPS } from './caps.js';

export const CORNERS: Bound = { name: 'corners', appliesTo: 'a box of thresholds in any query' };

const NO_LIMIT = 2 ** 31 - 1;

/** The loosest and the strictest level that together cover the thresholds within bounds. */
function levelsWithin(levels: Levels, bounds: Bounds | undefined): [number, number] {
  if (!bounds) return [0, levels.last];
  const [loose, strict] = [bounds.lo, bounds.hi].map((x) =>
    firstWhere(levels.last, (level) => levels.threshold(level) >= x),
  );
  return [levels.exact || levels.threshold(loose) === bounds.lo ? loose : Math.max(0, loose - 1), strict];
}

/** Branch and bound over the ranks of the thresholds. */
export class Corners {
  private readonly compiler: Compiler;
  private readonly meter: Meter;
  private readonly caps: Meter;
  private readonly chooser = new SplitChooser();
  private sketch!: Sketch;
  private dive!: Dive;
  private holes: Hole[] = [];
  private loose: number[] = [];
  private strict: number[] = [];

  constructor(
    private readonly space: QuivrSpace,
    private readonly layout: Layout,
    private readonly machine: QuivrMachine,
    meters: Meters,
  ) {
    this.compiler = new Compiler(space, layout, machine);
    this.meter = meters.of(CORNERS);
    this.caps = meters.of(CAPS);
  }

  takes({ size, query }: Sketch): boolean {
    return this.meter.isOn && size <= MAX_PREDICATES && this.compiler.supports(query);
  }

  search(sketch: Sketch, box: Box | undefined, dive: Dive): void {
    this.sketch = sketch;
    this.dive = dive;
    this.holes = this.compiler.compile(sketch.query);
    const ends = this.holes.map(({ levels }, slot) => levelsWithin(levels, (box ?? sketch.given)?.[slot]));
    this.loose = ends.map(([loosest]) => loosest);
    this.strict = ends.map(([, strictest]) => strictest);
    this.chooser.reset(this.holes.length);
    this.meter.timed(() => {
      if (!this.caps.timed(() => this.cap(0))) return;
      dive.count(1);
      const tp = this.truePositives();
      this.descend(tp, this.falsePositives(dive.fpLimit(tp)), 0);
    });
  }

  /** The thresholds that act like these levels, as far as the user's sketch allows them. */
  private boxOf(loose: readonly number[], strict: readonly number[]): Box {
    return this.holes.map(({ levels }, slot) => {
      const given = this.sketch.given?.[slot] ?? UNBOUNDED;
      const lo = levels.exact ? levels.from(loose[slot]) : levels.threshold(loose[slot]);
      return { lo: clamp(lo, given), hi: clamp(levels.threshold(strict[slot]), given) };
    });
  }

  private readonly boxInHand: Sampler = () => ({ boxes: [this.boxOf(this.loose, this.strict)] });

  /** Cuts off the levels too strict for the true positives that `fp` false ones call for. False if none is left. */
  private cap(fp: number): boolean {
    const { holes, loose, strict } = this;
    if (!this.caps.isOn) return true;
    const needed = this.dive.tpNeeded(fp);
    let uncapped = 0;
    for (let slot = 0; slot < holes.length; slot++) {
      const { caps } = holes[slot];
      const cap = needed < caps.length ? caps[needed] : -1;
      if (cap < loose[slot]) return !this.caps.drops(true, this.boxInHand);
      if (cap < strict[slot]) this.cutOff(slot, cap);
      else uncapped++;
    }
    this.caps.count(uncapped, 0, this.boxInHand);
    return true;
  }

  private cutOff(slot: number, cap: number): void {
    this.caps.drops(true, () => ({ boxes: [this.boxOf(this.loose.with(slot, cap + 1), this.strict)] }));
    this.strict[slot] = cap;
  }

  private match(corner: readonly number[], fromBlock: number, toBlock: number, limit: number): number {
    const { holes, machine, layout } = this;
    for (let i = 0; i < holes.length; i++) machine.i32[holes[i].word] = holes[i].levels.base + corner[i];
    return machine.kernels.matchBlocks(
      this.compiler.address,
      layout.blocks + BLOCK_BYTES * fromBlock,
      layout.blocks + BLOCK_BYTES * toBlock,
      limit,
      machine.scratch + layout.scratch.work,
      machine.scratch + layout.scratch.matches,
    );
  }

  private truePositives(): number {
    return this.match(this.loose, 0, this.layout.positiveBlocks, NO_LIMIT);
  }

  private falsePositives(limit: number): number {
    return this.match(this.strict, this.layout.positiveBlocks, this.layout.blockCount, limit);
  }

  /** Where levels are exact, the halves of a split share none. Otherwise they share one, to cover what lies between. */
  private gap(slot: number): number {
    return this.holes[slot].levels.exact ? 1 : 0;
  }

  private slotToSplit(depth: number): number | undefined {
    const { chooser, loose, strict } = this;
    let best: number | undefined;
    for (let slot = 0; slot < loose.length; slot++) {
      if (strict[slot] - loose[slot] + this.gap(slot) < 2) continue;
      if (best === undefined || chooser.priority(depth, slot) > chooser.priority(depth, best)) best = slot;
    }
    return best;
  }

  private descend(tp: number, fp: number, depth: number): void {
    const { dive } = this;
    if (this.meter.drops(!dive.wants(tp, fp), this.boxInHand)) return;
    // Capping a threshold loosens the box's strictest corner, which raises its least number of false positives. Beating
    // the incumbent then takes more true positives, which lowers the caps again. This repeats until nothing changes.
    const outer = this.strict;
    for (let before = outer; ; before = this.strict) {
      this.strict = before.slice();
      if (!this.cap(fp)) break;
      if (this.strict.every((level, slot) => level === before[slot])) {
        this.split(tp, fp, depth);
        break;
      }
      dive.count(1);
      fp = this.falsePositives(dive.fpLimit(tp));
      if (this.meter.drops(!dive.wants(tp, fp), this.boxInHand)) break;
    }
    this.strict = outer;
  }

  private split(tp: number, fp: number, depth: number): void {
    const { dive, loose, strict } = this;
    const slot = this.slotToSplit(depth);
    if (slot === undefined) return this.finish(tp, fp);
    if (dive.spent()) return dive.keep(this.boxOf(loose, strict), tp, fp);

    const from = loose[slot];
    const to = strict[slot];
    const middle = (from + to) >> 1;
    dive.count(2);
    strict[slot] = middle;
    const looserFp = this.falsePositives(dive.fpLimit(tp));
    loose[slot] = middle + this.gap(slot);
    const stricterTp = this.truePositives();

    const looserFirst = dive.score(tp, looserFp) >= dive.score(stricterTp, fp);
    for (let turn = 0; turn < 2; turn++) {
      const looser = looserFirst === (turn === 0);
      loose[slot] = looser ? from : middle + this.gap(slot);
      strict[slot] = looser ? middle : to;
      this.chooser.descend(depth, slot, (looserFp - fp + tp - stricterTp) / 2, 10);
      this.descend(looser ? tp : stricterTp, looser ? looserFp : fp, depth + 1);
    }
    loose[slot] = from;
    strict[slot] = to;
  }

  /** The box is a single program, or lies between neighbouring levels. */
  private finish(tp: number, fp: number): void {
    const { holes, loose, strict, layout, machine, space } = this;
    const box = this.boxOf(loose, strict);
    if (holes.every(({ levels }) => levels.exact)) return this.dive.offer(space.sample(this.sketch, box), tp, fp);
    const [possible, certain] = [loose, strict].map((corner) => {
      this.match(corner, 0, layout.blockCount, NO_LIMIT);
      return new Uint8Array(machine.i32.buffer, machine.scratch + layout.scratch.matches, layout.blockCount).slice();
    });
    const undecided: number[] = [];
    for (let block = 0; block < layout.blockCount; block++) {
      for (let lane = 0, bits = possible[block] & ~certain[block]; bits > 0; lane++, bits >>= 1) {
        if (bits & 1) undecided.push(layout.order[block * machine.lanes.ranks + lane]);
      }
    }
    const tally = tallyOf(0, fp, Int32Array.from(undecided).sort(), space.data.labels);
    this.dive.handOver(box, { ...tally, tp: tp - tally.undecidedPositives }, NO_STALL);
  }
}
