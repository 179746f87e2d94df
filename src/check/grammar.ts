// The parts that the grammar makes. They cover a size, since every program is one path through the grammar.
import { sketchAt } from '../language/places.js';
import { isInShare } from '../language/shard.js';
import { highestScore } from '../objective/objective.js';
import { BoxPart } from './box.js';
import { closedIf, type Claim, type Part } from './part.js';
import { CASES, COUNTS, type Reason } from './reasons.js';

/** How the parts of a language are evaluated, where there is a faster way than its plain interpreter. */
export interface Evaluators {
  /** Parts that together hold the programs of a sketch without structural holes. */
  partsOf(sketch: unknown, claim: Claim): Part[] | undefined;
  /** Parts that together hold all programs of the claim's size, by a kind of reason that only clauses have. */
  clausesOf?(claim: Claim, kind: string): Part[] | undefined;
}

/** The programs whose choices in the grammar begin with a path. */
export class GrammarPart implements Part {
  constructor(
    readonly claim: Claim,
    private readonly evaluators: Evaluators | undefined,
    readonly path: readonly number[] = [],
  ) {}

  follow({ kind }: Reason): readonly Part[] | undefined {
    const { claim, evaluators, path } = this;
    const { objective, data } = claim.subject;
    if (kind === CASES) return this.cases();
    // A structural hole may be any program.
    if (kind === COUNTS) return closedIf(highestScore(objective, data.labels) <= claim.bound);
    return path.length === 0 ? evaluators?.clausesOf?.(claim, kind) : undefined;
  }

  /** A shard claims nothing of the sketches that were dealt to others. */
  private cases(): Part[] {
    const { claim, evaluators, path } = this;
    const { space, limits } = claim.subject;
    const place = { size: claim.size, path };
    const built = sketchAt(space, place);
    const { sketch, children } = built;
    if (children === undefined) {
      if (!isInShare(limits.shard, place, built)) return [];
      return evaluators?.partsOf(sketch, claim) ?? space.boxes(sketch).map((box) => new BoxPart(claim, sketch, box));
    }
    const choices = [...Array(children).keys()].filter((choice) => isInShare(limits.shard, place, built, choice));
    return choices.map((choice) => new GrammarPart(claim, evaluators, [...path, choice]));
  }
}
