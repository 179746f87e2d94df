import type { Programs } from '../language/space.js';
import { decide, type Tally } from '../objective/tally.js';
import { closedIf, type Claim, type Part } from './part.js';
import { COUNTS, SPLIT, type Reason } from './reasons.js';
/** The programs of a sketch whose constants lie in a box. This serves any language, through its interval interpreter. */
export class BoxPart<Sketch = unknown, Box = unknown> implements Part {
  private known: Tally | undefined;

  constructor(
    readonly claim: Claim,
    readonly sketch: Sketch,
    readonly box: Box,
    /** What is decided for a larger box is decided for this one. */
    protected readonly outer?: BoxPart<Sketch, Box>,
  ) {}

  protected get space(): Programs<Sketch, Box> {
    return this.claim.subject.space as Programs<Sketch, Box>;
  }

  protected interpret(examples: Int32Array): Uint8Array {
    return this.space.interpret(this.sketch, this.box, examples);
  }

  protected inner(box: Box): BoxPart<Sketch, Box> {
    return new BoxPart(this.claim, this.sketch, box, this);
  }

  get tally(): Tally {
    if (this.known) return this.known;
    const { labels } = this.claim.subject.data;
    const before = this.outer?.tally ?? this.claim.nothingDecided;
    this.known = decide(before, this.interpret(before.undecided), labels);
    return this.known;
  }

  private isRuledOut(): boolean {
    const { claim } = this;
    const { objective, data } = claim.subject;
    if (!objective.outputs) return !claim.mayBeBeaten(this.tally.tp + this.tally.undecidedPositives, this.tally.fp);
    const { lo, hi } = this.space.outputs!(this.sketch, this.box);
    return objective.outputs.bound(lo, hi, data.labels) <= claim.bound;
  }

  follow({ kind, index, at }: Reason): readonly Part[] | undefined {
    if (kind === COUNTS) return closedIf(this.isRuledOut());
    if (kind !== SPLIT || index === undefined || index >= (this.box as unknown[]).length) return undefined;
    return this.space.cut(this.sketch, this.box, index, at).map((box) => this.inner(box));
  }
}
