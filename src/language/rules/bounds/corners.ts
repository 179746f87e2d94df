// A rule is monotone in each threshold. So a box has at most the true positives of its loosest corner, and at least the
// false positives of its strictest. The corners are counted on all frames, through `../assembly/count-rule.ts`.
import { firstWhere } from '../../../base/bisect.js';
import type { Bound, Meter, Sampler } from '../../bound.js';
import type { Constant, Sketch } from '../../defined/definition.js';
import type { Dive, Workspace } from '../../kernel.js';
import { spanning, type Bounds } from '../../tokens.js';
import { FLAG_BOUNDS, isFlag, type Condition, type Space } from '../conditions.js';
import {
  cutCountOf,
  MAX_CONDITIONS,
  NEGATIVES,
  POSITIVES,
  RECORD_BYTES,
  thresholdAt,
  type Table,
  type Tables,
} from '../kernel/tables.js';
import { NO_LIMIT } from './bins/row-sets.js';

export const CORNERS: Bound = { name: 'corners', appliesTo: 'a box of thresholds in any rule' };

const RECORD_WORDS = RECORD_BYTES / 4;
/** A condition whose last split changed nothing may matter once the others are narrower, so it must not wait for ever. */
const LEAST_SLOPE = 0.5;

/** The intervals of a rule's thresholds, by slot. */
export type Box = readonly Bounds[];

/** The function in `../assembly/count-rule.ts`, where it is described. */
export interface CountKernels {
  countRule(rule: number, limit: number): number;
}

/** Branch and bound over the cuts. The box in hand has a loosest and a strictest level for each condition. */
export class Corners {
  private readonly meter: Meter;
  private readonly i32: Int32Array;
  private readonly f64: Float64Array;
  /** For each side, the word at which its copy of the rule begins. */
  private readonly rules: number[];
  private readonly bitsets: number;
  private sketch!: Sketch;
  private dive!: Dive;
  private conditions: Condition[] = [];
  private termTables: Table[] = [];
  /** For each side and condition, the word that holds the prefix of level 0. Each level is `steps` words on. */
  private readonly prefixes = [new Int32Array(MAX_CONDITIONS), new Int32Array(MAX_CONDITIONS)];
  private readonly steps = new Int32Array(MAX_CONDITIONS);
  /** How much the counts changed for each level, when a condition was last split on the way down. */
  private readonly slopes = new Float64Array(MAX_CONDITIONS);
  private loose: number[] = [];
  private strict: number[] = [];

  constructor(
    private readonly space: Space,
    private readonly tables: Tables,
    private readonly kernels: CountKernels,
    { memory, scratch, meters }: Workspace,
  ) {
    this.meter = meters.of(CORNERS);

    this.i32 = new Int32Array(memory.buffer);
    this.f64 = new Float64Array(memory.buffer);
    const ruleBytes = (MAX_CONDITIONS + 2) * RECORD_BYTES;
    this.rules = [scratch / 4, (scratch + ruleBytes) / 4];
    this.bitsets = scratch + 2 * ruleBytes;
  }

  get isOn(): boolean {
    return this.meter.isOn;
  }

  /** `termTables` has the filled table of each condition's term. */
  search(sketch: Sketch, conditions: Condition[], termTables: Table[], box: Box, dive: Dive): void {
    this.sketch = sketch;
    this.dive = dive;
    this.conditions = conditions;
    this.termTables = termTables;
    this.slopes.fill(NO_LIMIT);
    this.load();
    const ends = conditions.map((condition, c) =>
      this.levelsOf(c, isFlag(condition) ? FLAG_BOUNDS : box[(condition.threshold as Constant).slot]),
    );
    this.loose = ends.map(([loosest]) => loosest);
    this.strict = ends.map(([, strictest]) => strictest);
    // Each threshold in a range without a cut does no better than the next cut, which lies in another box.
    if (ends.some(([loosest, strictest]) => loosest > strictest)) return;
    dive.count(1);
    this.meter.timed(() => {
      const tp = this.count(POSITIVES, this.loose, NO_LIMIT);
      this.descend(tp, this.count(NEGATIVES, this.strict, dive.fpLimit(tp)));
    });
  }

  private cutCount(c: number): number {
    return cutCountOf(this.f64, this.termTables[c]);
  }

  private threshold(c: number, level: number): number {
    return thresholdAt(this.f64, this.termTables[c], this.conditions[c].sign, level);
  }

  private boxOf(loose: readonly number[], strict: readonly number[]): Box {
    return this.conditions.flatMap((condition, c) =>
      isFlag(condition) ? [] : [spanning(this.threshold(c, loose[c]), this.threshold(c, strict[c]))],
    );
  }

  private readonly boxInHand: Sampler = () => ({ boxes: [this.boxOf(this.loose, this.strict)] });

  private levelsOf(c: number, { lo, hi }: Bounds): [number, number] {
    const { sign } = this.conditions[c];
    const [from, to] = sign > 0 ? [lo, hi] : [-hi, -lo];
    const count = this.cutCount(c);
    if (from === -Infinity && to === Infinity) return [0, count - 1];
    return [
      firstWhere(count, (level) => sign * this.threshold(c, level) >= from),
      firstWhere(count, (level) => sign * this.threshold(c, level) > to) - 1,
    ];
  }

  /** Writes the rule in the form that the kernel runs. */
  private load(): void {
    const { i32, conditions } = this;
    let next = this.bitsets;
    this.tables.sides.forEach(({ bytes, shift, rows, all }, side) => {
      const rule = this.rules[side];
      i32.set([4 * rule + RECORD_BYTES * (1 + conditions.length), bytes, shift, rows, all, -1], rule);
      conditions.forEach(({ sign, endsClause }, c) => {
        const { order, counts, snapshots } = this.termTables[c].sorted[side];
        i32.set([0, -1, next, order, snapshots, sign > 0 ? -1 : 0, Number(endsClause)], rule + RECORD_WORDS * (1 + c));
        next += bytes;
        this.prefixes[side][c] = counts / 4 + (sign > 0 ? 1 : 2 * this.cutCount(c));
        this.steps[c] = 2 * sign;
      });
    });
  }

  private count(side: number, corner: readonly number[], limit: number): number {
    const { i32, steps } = this;
    const prefixes = this.prefixes[side];
    const rule = this.rules[side];
    for (let c = 0; c < corner.length; c++)
      i32[rule + RECORD_WORDS * (1 + c)] = i32[prefixes[c] + steps[c] * corner[c]];
    return this.kernels.countRule(4 * rule, limit);
  }

  private descend(tp: number, fp: number): void {
    if (!this.meter.drops(!this.dive.wants(tp, fp), this.boxInHand)) this.split(tp, fp);
  }

  private conditionToSplit(): number | undefined {
    const { loose, strict, slopes } = this;
    let best: number | undefined;
    let most = 0;
    for (let c = 0; c < loose.length; c++) {
      const effect = (strict[c] - loose[c]) * (LEAST_SLOPE + slopes[c]);
      if (effect > most) {
        best = c;
        most = effect;
      }
    }
    return best;
  }

  private split(tp: number, fp: number): void {
    const { dive, loose, strict, slopes } = this;
    const c = this.conditionToSplit();
    if (c === undefined) return this.offer(tp, fp);
    if (dive.spent()) return dive.keep(this.boxOf(loose, strict), tp, fp);
    const from = loose[c];
    const to = strict[c];
    const slope = slopes[c];
    const middle = (from + to) >> 1;
    dive.count(2);
    strict[c] = middle;
    const looserFp = this.count(NEGATIVES, strict, dive.fpLimit(tp));
    loose[c] = middle + 1;
    const stricterTp = this.count(POSITIVES, loose, NO_LIMIT);
    slopes[c] = (1 + looserFp - fp + tp - stricterTp) / (to - from);

    const looserFirst = dive.score(tp, looserFp) >= dive.score(stricterTp, fp);
    for (let turn = 0; turn < 2; turn++) {
      const looser = looserFirst === (turn === 0);
      loose[c] = looser ? from : middle + 1;
      strict[c] = looser ? middle : to;
      this.descend(looser ? tp : stricterTp, looser ? looserFp : fp);
    }
    loose[c] = from;
    strict[c] = to;
    slopes[c] = slope;
  }

  private offer(tp: number, fp: number): void {
    this.dive.offer(this.space.sample(this.sketch, this.boxOf(this.loose, this.loose)), tp, fp);
  }
}
