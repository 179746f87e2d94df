// Bounds a linear fold for all its negative decays at once. Let u be what a frame adds to the fold. If the decay is not
// positive and the frame before was false, then u ≥ 0 makes this one true. If that frame was true, u < 0 makes this one false.
// So wherever the `map` of u is wrong on a frame that has the label of the frame before, the fold is wrong on one of the two.
// It makes at least half as many such errors as the `map`.
import type { Bound } from '../../bound.js';
import type { Training } from '../../space.js';

export const ALTERNATION: Bound = {
  name: 'alternation',
  appliesTo: 'the negative decays of a `fold` that is linear in `acc`',
};

export class Alternation {
  /** By label, the frames that do not follow a frame with the same label. */
  private readonly runStarts = [0, 0, 0];
  private last: { forFold: Int32Array; forMap: Int32Array } | undefined;

  constructor({ starts, labels }: Training) {
    for (let i = 1; i < starts.length; i++) {
      for (let frame = starts[i - 1]; frame < starts[i]; frame++)
        if (frame === starts[i - 1] || labels[frame] !== labels[frame - 1]) this.runStarts[labels[frame]]++;
    }
  }

  /** Limits on the false positives of the `map`, by its true ones. Beyond them, the fold lies beyond its own limits. */
  limitsForMap(forFold: Int32Array): Int32Array {
    if (this.last?.forFold === forFold) return this.last.forMap;
    const [negativeStarts, positiveStarts] = this.runStarts;
    const positives = forFold.length - 1;
    const forMap = forFold.map((_, tp) => {
      const missed = Math.max(0, Math.ceil((positives - tp - positiveStarts) / 2));
      const limit = forFold[positives - missed];
      return limit < 0 ? limit : 2 * limit + negativeStarts;
    });
    this.last = { forFold, forMap };
    return forMap;
  }
}
