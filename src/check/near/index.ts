import { getOrCreate } from '../../base/objects.js';
import { trajectoryOf } from '../../data/dataset.js';
import type { Box } from '../../language/near/boxes.js';
import type { NearPrograms } from '../../language/near/programs.js';
import { isMemoryless, type Sketch } from '../../language/near/sketch.js';
import { bestCounts, type Group } from '../../objective/groups.js';
import { BoxPart } from '../box.js';
import { POSITIVE } from '../corners.js';
import type { Evaluators } from '../grammar.js';
import { closedIf, type Claim, type Part } from '../part.js';
import { ASSUME, GROUPS, type Reason } from '../reasons.js';
import { exactPartOf } from './exact.js';
import { Intervals, TOO_CLOSE } from './intervals.js';
/** The programs of a NEAR sketch in a box. Beside what any box has, there are two reasons for ties in the data. */
export class NearPart extends BoxPart<Sketch, Box> {
  constructor(
    claim: Claim,
    sketch: Sketch,
    box: Box,
    private readonly intervals: Intervals | undefined,
    outer?: NearPart,
  ) {
    super(claim, sketch, box, outer);
  }

  protected override inner(box: Box): NearPart {
    return new NearPart(this.claim, this.sketch, box, this.intervals, this);
  }

  protected override interpret(frames: Int32Array): Uint8Array {
    if (!this.intervals) return super.interpret(frames);
    const truths = this.intervals.interpret(this.box, frames);
    const close: number[] = [];
    for (let i = truths.indexOf(TOO_CLOSE); i >= 0 && i < truths.length; i++)
      if (truths[i] === TOO_CLOSE) close.push(i);
    if (close.length === 0) return truths;
    const decided = super.interpret(Int32Array.from(close.map((i) => frames[i])));
    for (let k = 0; k < close.length; k++) truths[close[k]] = decided[k];
    return truths;
  }

  /**
   * The undecided frames, of which those with the same inputs make a group. The inputs of a frame are the sketch's features
   * there, and for a fold also in all earlier frames of its trajectory.
   */
  private groups(): Group[] {
    const { sketch } = this;
    const { data } = this.claim.subject;
    const products = [...sketch.monomials, ...(sketch.replacements ?? [])];
    const columns = products.flatMap(({ features }) => features.map((f) => data.features[f].values));
    const hasMemory = !isMemoryless(sketch);
    const numbers = new Map<string, number>();
    const groups = new Map<number, { positives: number; negatives: number }>();
    let next = 0;
    let inputs = -1;
    for (const frame of this.tally.undecided) {
      const start = hasMemory ? data.starts[trajectoryOf(data, frame)] : frame;
      if (next <= start) inputs = -1;
      for (next = Math.max(next, start); next <= frame; next++)
        inputs = getOrCreate(numbers, `${inputs} ${columns.map((values) => values[next])}`, () => numbers.size);
      const group = getOrCreate(groups, inputs, () => ({ positives: 0, negatives: 0 }));
      group[data.labels[frame] === POSITIVE ? 'positives' : 'negatives']++;
    }
    return [...groups.values()];
  }

  /** The condition of an `ite` at the top sees later frames too. */
  private isRuledOutByGroups(): boolean {
    if (this.sketch.series.kind === 'ite') return false;
    const { claim, tally } = this;
    const best = bestCounts(this.groups(), (tp, fp) => claim.score(tally.tp + tp, tally.fp + fp));
    return !claim.mayBeBeaten(tally.tp + best.tp, tally.fp + best.fp);
  }

  override follow(reason: Reason): readonly Part[] | undefined {
    if (reason.kind === GROUPS) return closedIf(this.isRuledOutByGroups());
    if (reason.kind === ASSUME) return exactPartOf(this.claim, this.sketch, this.box, this.tally)?.follow(reason);
    return super.follow(reason);
  }
}

export class NearEvaluators implements Evaluators {
  constructor(private readonly programs: NearPrograms) {}

  partsOf(built: unknown, claim: Claim): Part[] {
    const { programs } = this;
    const sketch = built as Sketch;
    const intervals = Intervals.takes(sketch) ? new Intervals(sketch, programs) : undefined;
    return programs.boxes(sketch).map((box) => new NearPart(claim, sketch, box, intervals));
  }
}
