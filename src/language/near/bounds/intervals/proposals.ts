import type { Score } from '../../../../objective/objective.js';
import { centreOf, cut } from '../../kernel/orthants.js';
import type { Bounded, Bounder, Orthant, Scope } from './bounder.js';

const BEAM = 4;
const LEVELS = 8;
const EVERYTHING = { wants: () => true, fpLimit: () => 2 ** 31 - 1 };

const widthOf = (box: Orthant, slot: number): number => Math.abs(box[2 * slot + 1] - box[2 * slot]);

function quarters(box: Orthant): Orthant[] {
  let widest = 0;
  for (let slot = 1; 2 * slot < box.length; slot++) if (widthOf(box, slot) > widthOf(box, widest)) widest = slot;
  return cut(box, widest, 4);
}

/**
 * Looks for a good point in some boxes, by a beam search on the scores of their middles. A depth-first search can spend
 * long proving that a poor hill is no higher, when a far higher one would have ruled it out at once.
 */
export function bestMiddle(boxes: readonly Orthant[], bounder: Bounder, scope: Scope, score: Score): Bounded {
  let beam = boxes;
  let best: { centre: Bounded; score: number } | undefined;
  for (let level = 0; level < LEVELS; level++) {
    // The first look is finer, since the middles of whole orthants say little.
    const parts = (level === 0 ? beam.flatMap(quarters) : beam).flatMap(quarters);
    const scored = bounder
      .bound(parts.map(centreOf), scope, EVERYTHING)
      .map((centre, i) => ({
        box: parts[i],
        centre,
        score: score(centre.tp - centre.undecidedPositives, centre.fp + centre.undecidedNegatives),
      }))
      .sort((a, b) => b.score - a.score);
    if (!best || scored[0].score > best.score) best = scored[0];
    beam = scored.slice(0, BEAM).map(({ box }) => box);
  }
  return best!.centre;
}
