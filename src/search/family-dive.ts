import type { Families, FamilyDive } from '../language/families.js';
import { sketchAt } from '../language/places.js';
import { isInShardShare } from '../language/shard.js';
import type { Shard } from '../language/space.js';
import type { Score } from '../objective/objective.js';
import type { SketchDive } from './dive.js';

/** Searches one size as families of sketches. Between two visits, the dive is in focus on that size as a whole. */
export class FamilySearch implements FamilyDive {
  readonly score: Score;
  target = -Infinity;
  /** Proposals may be any shard's. */
  private shard: Shard | undefined;

  constructor(
    private readonly dive: SketchDive,
    private readonly families: Families,
    private readonly size: number,
  ) {
    this.score = dive.score;
    this.focusOnSize();
  }

  private focusOnSize(): void {
    const { dive } = this;
    dive.focus({ size: this.size, path: [] });
    this.target = dive.lowestWanted(dive.ceiling);
  }

  /** The first cut-off rests on the proposals, so they are searched to their end. */
  propose(): void {
    const { dive } = this;
    const { clock } = dive;
    dive.clock = { isOver: false, spent: () => dive.isStopped };
    this.families.propose(this.size, this);
    dive.clock = clock;
  }

  search(family: unknown, share: number): void {
    this.shard = this.dive.context.limits.shard;
    this.families.search(this.size, family, share, this);
  }

  count(boxes: number): void {
    this.dive.count(boxes);
  }

  spent(): boolean {
    return this.dive.spent();
  }

  fpLimit(tp: number): number {
    return this.dive.context.contour.fpLimit(tp, this.target);
  }

  tpNeeded(fp: number): number {
    return this.dive.context.contour.tpNeeded(fp, this.target);
  }

  fpLimits(): Int32Array {
    return this.dive.context.contour.fpLimitsFor(this.target);
  }

  keep(family: unknown, share: number): void {
    this.dive.hold({ path: [], family, share });
  }

  visit(path: readonly number[], box: unknown): void {
    const { dive, shard } = this;
    const { space } = dive.context;
    const place = { size: this.size, path };
    if (shard && !isInShardShare(shard, space, place)) return;
    dive.focus(place);
    if (dive.wantsBound(dive.ceiling)) {
      const { sketch } = sketchAt(space, place);
      if (!dive.isRedundant(sketch)) dive.searchSketch(sketch, box);
    }
    this.focusOnSize();
  }
}
