import { range } from '../../../domain/range.js';
import type { Stall } from '../../space.js';
import type { Orthant } from '../bounds/intervals/bounder.js';
import type { Box } from '../boxes.js';
import { scaleSlots, type Sketch } from '../sketch.js';

/** A box as the frontier holds it. */
export interface KeptBox {
  readonly box: Box;
  readonly stall: Stall;
}

/**
 * The faces of `boxesOf`, cut into orthants. No constant is 0 in them: a program with such a constant predicts
 * like the smaller one without that monomial.
 */
export function orthants(sketch: Sketch): Orthant[] {
  let boxes = [sketch.monomials.flatMap(() => [0, 1])];
  for (const slots of sketch.polynomials.map(scaleSlots)) {
    boxes = boxes.flatMap((box) => slots.map((slot) => box.with(2 * slot, 1)));
  }
  for (let at = 0; at < 2 * sketch.monomials.length; at += 2) {
    const signed: number[][] = [];
    for (const box of boxes) {
      const mirrored = box.slice();
      mirrored[at] = 0 - box[at];
      mirrored[at + 1] = -1;
      signed.push(box, mirrored);
    }
    boxes = signed;
  }
  return boxes;
}

export function cut(box: Orthant, slot: number, ways: number): Orthant[] {
  const inner = box[2 * slot];
  const step = (box[2 * slot + 1] - inner) / ways;
  const parts: Orthant[] = [];
  // Each part ends on the very float that the next begins on, so they leave no gap.
  for (let i = 0; i < ways; i++) {
    const part = box.slice();
    part[2 * slot] = inner + i * step;
    if (i + 1 < ways) part[2 * slot + 1] = inner + (i + 1) * step;
    parts.push(part);
  }
  return parts;
}

export function centreOf(box: Orthant): Orthant {
  return box.map((_, i) => (box[i] + box[i ^ 1]) / 2);
}

export function boxOf(box: Orthant): Box {
  return Array.from({ length: box.length / 2 }, (_, slot) => {
    const inner = box[2 * slot];
    const outer = box[2 * slot + 1];
    return outer > 0 ? range(inner, outer, inner === 0) : range(outer, inner, false, inner === 0);
  });
}

/** The way back, for a box in which no constant changes its sign. */
export const orthantOf = (box: Box): Orthant => box.flatMap(({ lo, hi }) => (hi > 0 ? [lo, hi] : [hi, lo]));
