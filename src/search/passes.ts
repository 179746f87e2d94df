// Searches one size as families of sketches, in passes. Ruling out every score above a high cut-off costs a small part of
// the proof, and once such a pass has ended, its cut-off is the upper bound. What it dropped is still covered, by the node
// of the next pass, whose bound is that cut-off.
import { nextUp } from '../domain/float.js';
import type { Families, FamilyDive } from '../language/families.js';
import type { Contour } from '../objective/contour.js';
import type { Score } from '../objective/objective.js';
import type { Pass } from './messages.js';

/** A pass leaves this share of the gap between the incumbent and the bound. */
const GAP_LEFT = 0.45;
/** A pass with a cut-off any nearer to the incumbent would cost much of what the last one does. */
const LEAST_GAP = 0.3;
/** The share of the remaining work that a pass with a cut-off is taken to be. */
const PASS_SHARE = 0.12;

/** What passes need of the search that runs them. It is in focus on their size as a whole. */
export interface PassHost {
  readonly score: Score;
  /** The first cut-off rests on the suggestions, so they are searched to their end. They may be any shard's. */
  isSuggesting: boolean;
  count(boxes: number): void;
  spent(): boolean;
  wantsBound(bound: number): boolean;
  lowestWanted(ceiling: number): number;
  holdPass(pass: Pass, bound: number): void;
  /** Searches a sketch of the size, none of whose wanted programs scores above `bound`. */
  visit(path: readonly number[], box: unknown, bound: number): void;
}

export class Passes implements FamilyDive {
  readonly score: Score;
  private ceiling = Infinity;
  private cutOff: number | undefined;
  target = -Infinity;

  constructor(
    private readonly host: PassHost,
    private readonly families: Families,
    private readonly contour: Contour,
    private readonly size: number,
  ) {
    this.score = host.score;
  }

  /** Searches the whole size, in which no program scores above `bound`. */
  begin(bound: number): void {
    this.ceiling = bound;
    this.host.isSuggesting = true;
    this.families.suggest(this.size, this);
    this.host.isSuggesting = false;
    this.resume({ share: 1 }, bound);
  }

  resume(pass: Pass, bound: number): void {
    const { host } = this;
    if (!host.wantsBound(bound)) return;
    if (pass.family) return this.search(pass, bound);
    if (host.spent()) return host.holdPass(pass, bound);
    if (!this.families.gainFromCutOff(this.size)) return this.search(pass, bound);
    const isFirst = pass.share === 1;
    const lowest = host.lowestWanted(bound);
    const gap = bound - lowest;
    if (!(gap < Infinity) || gap <= 0 || (gap < LEAST_GAP && !isFirst)) return this.search(pass, bound);
    const cutOff = lowest + GAP_LEFT * gap;
    if (cutOff >= bound) return this.search(pass, bound);
    this.search({ cutOff, share: PASS_SHARE * pass.share }, bound);
    this.resume({ share: (1 - PASS_SHARE) * pass.share }, cutOff);
  }

  private search({ family, cutOff, share }: Pass, bound: number): void {
    this.ceiling = bound;
    this.cutOff = cutOff ?? undefined;
    this.updateTarget();
    this.families.search(this.size, family, share, this);
  }

  private updateTarget(): void {
    this.target = Math.max(this.host.lowestWanted(this.ceiling), nextUp(this.cutOff ?? -Infinity));
  }

  count(boxes: number): void {
    this.host.count(boxes);
  }

  spent(): boolean {
    return this.host.spent();
  }

  fpLimit(tp: number): number {
    return this.contour.fpLimit(tp, this.target);
  }

  tpNeeded(fp: number): number {
    return this.contour.tpNeeded(fp, this.target);
  }

  keep(family: unknown, share: number): void {
    this.host.holdPass({ family, cutOff: this.cutOff, share }, this.ceiling);
  }

  visit(path: readonly number[], box: unknown): void {
    this.host.visit(path, box, this.ceiling);
    this.updateTarget();
  }
}
