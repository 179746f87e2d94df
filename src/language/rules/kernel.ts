import { firstWhere } from '../../base/bisect.js';
import type { Sketch } from '../defined/definition.js';
import type { BuiltInDive, BuiltInKernel } from '../families.js';
import type { Dive, Workspace } from '../kernel.js';
import { Machine } from '../machine.js';
import { conditionsOf, isFlag, type Condition, type Space } from './conditions.js';
import { RuleFamilies, type FamilyKernels } from './families/index.js';
import { NO_LIMIT } from './families/row-sets.js';
import { isFilled } from './fill.js';
import { Preparation, type Prepared } from './preparation.js';
import { MAX_CONDITIONS, NEGATIVES, POSITIVES, RECORD_BYTES, type Table } from './tables.js';
import { Terms } from './terms.js';

const RECORD_WORDS = RECORD_BYTES / 4;
/** A condition whose last split changed nothing may matter once the others are narrower, so it must not wait for ever. */
const LEAST_SLOPE = 0.5;

/** The function in `assembly/count-rule.ts`, where it is described. */
type CountRule = (rule: number, limit: number) => number;

/** The loosest and the strictest level of each condition. A level is a cut, counted from the loosest. One that is absent is the sketch's own. */
type Kept = [loose: number[], strict: number[]];

function isSameTest({ term: a, sign }: Condition, { term: b, sign: otherSign }: Condition): boolean {
  return sign === otherSign && a.feature === b.feature && a.statistic === b.statistic && a.extent === b.extent;
}

/**
 * Branch and bound over the cuts, through `assembly/count-rule.ts`. A box has at most the true positives of its loosest
 * corner, and at least the false positives of its strictest.
 */
export class RulesKernel implements BuiltInKernel<Sketch, Kept> {
  private readonly kernels: FamilyKernels & { countRule: CountRule };
  private ownPreparation: Preparation | undefined;
  private ruleFamilies: RuleFamilies | undefined;
  private readonly terms: Terms;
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
  private isOneClause = false;
  private loose: number[] = [];
  private strict: number[] = [];

  constructor(
    private readonly space: Space,
    private readonly tables: Prepared,
    private readonly workspace: Workspace,
  ) {
    const { memory, scratch } = workspace;
    this.kernels = new Machine<RulesKernel['kernels']>(tables.kernels, workspace).kernels;
    this.terms = new Terms(space);
    this.i32 = new Int32Array(memory.buffer);
    this.f64 = new Float64Array(memory.buffer);
    const ruleBytes = (MAX_CONDITIONS + 2) * RECORD_BYTES;
    this.rules = [scratch / 4, (scratch + ruleBytes) / 4];
    this.bitsets = scratch + 2 * ruleBytes;
  }

  private get preparation(): Preparation {
    this.ownPreparation ??= new Preparation(this.space, this.tables, this.workspace);
    return this.ownPreparation;
  }

  prepare(stage: number, piece: number): void {
    this.preparation.run(stage, piece);
  }

  /** They are made at their first use, when the tables have been filled. */
  get families(): RuleFamilies | undefined {
    const { space, tables, kernels, workspace } = this;
    this.ruleFamilies ??=
      tables.families && new RuleFamilies(space, tables.families, tables.byTerm.length, kernels, workspace);
    return this.ruleFamilies;
  }

  /** The same test twice in a clause is the stricter of the two. A flag counts as a test with a fixed threshold. */
  redundant({ root, complete }: Sketch): boolean {
    if (!complete || this.space.template) return false;
    let clause: Condition[] = [];
    for (const condition of conditionsOf(root)) {
      if (clause.some((earlier) => isSameTest(earlier, condition))) return true;
      clause = condition.endsClause ? [] : [...clause, condition];
    }
    return false;
  }

  /** Fills the tables that these terms still lack, and says whether there was time for that. */
  private fillInTime(terms: readonly number[], dive: BuiltInDive): boolean {
    for (const t of terms) {
      if (isFilled(this.i32, this.tables.byTerm[t])) continue;
      if (dive.isStopped) return false;
      this.preparation.fillTerm(t);
    }
    return true;
  }

  search(sketch: Sketch, kept: Kept | undefined, dive: BuiltInDive): void {
    const conditions = conditionsOf(sketch.root);
    const terms = conditions.map(({ term }) => this.terms.numberOf(term));
    if (conditions.length > MAX_CONDITIONS || terms.includes(-1)) return dive.decline();
    if (!this.fillInTime(terms, dive)) return dive.keep(kept ?? [[], []], this.tables.sides[POSITIVES].rows, 0);
    this.sketch = sketch;
    this.dive = dive;
    this.conditions = conditions;
    this.termTables = terms.map((t) => this.tables.byTerm[t]);
    this.isOneClause = conditions.findIndex(({ endsClause }) => endsClause) === conditions.length - 1;
    this.slopes.fill(NO_LIMIT);
    this.load();
    const ends = conditions.map((_, c) => this.levelsOf(c));
    // A family's box knows nothing of a flag's fixed threshold, so it is cut down to the sketch's own.
    this.loose = ends.map(([loosest], c) => Math.max(loosest, kept?.[0][c] ?? loosest));
    this.strict = ends.map(([, strictest], c) => Math.min(strictest, kept?.[1][c] ?? strictest));
    if (this.loose.some((level, c) => level > this.strict[c])) return;
    dive.count(1);
    const tp = this.count(POSITIVES, this.loose, NO_LIMIT);
    this.descend(tp, this.count(NEGATIVES, this.strict, dive.fpLimit(tp)));
  }

  private cutCount(c: number): number {
    return this.f64[this.termTables[c].cuts / 8];
  }

  private threshold(c: number, level: number): number {
    return this.f64[this.termTables[c].cuts / 8 + (this.conditions[c].sign > 0 ? 1 + level : this.cutCount(c) - level)];
  }

  private levelsOf(c: number): [number, number] {
    const { sign, threshold } = this.conditions[c];
    const [from, to] = sign > 0 ? [threshold.lo, threshold.hi] : [-threshold.hi, -threshold.lo];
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

  private positivesAt(c: number, level: number): number {
    const prefix = this.i32[this.prefixes[POSITIVES][c] + this.steps[c] * level];
    return this.steps[c] > 0 ? this.tables.sides[POSITIVES].rows - prefix : prefix;
  }

  /**
   * With `fp` false positives, beating the incumbent takes some number of true ones. In a single clause, each condition
   * alone must pass that many, so stricter levels are cut off. Returns `this.strict` itself if there are none.
   */
  private capped(fp: number): number[] {
    const { loose } = this;
    let { strict } = this;
    const needed = this.dive.tpNeeded(fp);
    for (let c = 0; c < strict.length; c++) {
      if (this.positivesAt(c, strict[c]) >= needed) continue;
      if (strict === this.strict) strict = strict.slice();
      strict[c] = loose[c] + firstWhere(strict[c] - loose[c], (i) => this.positivesAt(c, loose[c] + i + 1) < needed);
    }
    return strict;
  }

  private descend(tp: number, fp: number): void {
    const { dive } = this;
    if (!dive.wants(tp, fp)) return;
    const outer = this.strict;
    this.strict = this.isOneClause ? this.capped(fp) : outer;
    if (this.strict === outer) return this.split(tp, fp);
    dive.count(1);
    this.descend(tp, this.count(NEGATIVES, this.strict, dive.fpLimit(tp)));
    this.strict = outer;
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
    if (dive.spent()) return dive.keep([loose, strict], tp, fp);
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
    const box = this.conditions.flatMap((condition, c) => {
      const x = this.threshold(c, this.loose[c]);
      return isFlag(condition) ? [] : [{ lo: x, hi: x }];
    });
    this.dive.offer(this.space.sample(this.sketch, box), tp, fp);
  }
}
