import { Choices } from '../language/choices.js';
import { NO_STALL, stallAfter, type Space, type Stall } from '../language/language.js';
import { decide, type Tally } from '../objective/tally.js';
import type { Place } from './incumbents.js';
import type { Judge } from './judge.js';

/** The sketch at a place, and how many children it has if it holds a structural hole. */
export function sketchAt(
  space: Space,
  { size, path }: Place,
  features?: readonly number[],
): { sketch: unknown; children: number | undefined } {
  const choices = new Choices(path);
  const sketch = space.build(size, choices, features);
  return { sketch, children: choices.open };
}

/** Boxes that cover their parent, and what was known of the parent. */
export interface Parts {
  readonly boxes: readonly unknown[];
  readonly undecided: number;
  readonly stall: Stall;
}

/** A box that can still beat the incumbent, ready to be expanded. */
export interface Open {
  readonly tally: Tally;
  readonly bound: number;
  readonly parts: Parts;
}

export function wholeSketch(space: Space, sketch: unknown): Parts {
  return { boxes: space.boxes(sketch), undecided: Infinity, stall: NO_STALL };
}

/** Bounds each box on the examples that `known` leaves undecided, tries its midpoint, and splits it if it stays open. */
export function branch(
  space: Space,
  sketch: unknown,
  parts: Parts,
  known: Tally,
  labels: Uint8Array,
  judge: Judge,
): Open[] {
  judge.nodes += parts.boxes.length;
  const tallies = parts.boxes.map((box) => decide(known, space.interpret(sketch, box, known.undecided), labels));
  const boundOf = (tally: Tally): number => judge.score(tally.tp + tally.undecidedPositives, tally.fp);
  const isStalled = (tally: Tally): boolean => tally.undecided.length >= parts.undecided;
  const longer = stallAfter(parts.stall, tallies.filter(isStalled).length);
  return tallies.flatMap((tally, i) => {
    const bound = boundOf(tally);
    if (!judge.wantsBound(bound)) return [];
    space.probe(sketch, parts.boxes[i], tally, judge);
    if (!judge.wantsBound(bound)) return [];
    const stall = isStalled(tally) ? longer : NO_STALL;
    const boxes = space.split(sketch, parts.boxes[i], tally, stall, judge);
    return boxes.length === 0 ? [] : [{ tally, bound, parts: { boxes, undecided: tally.undecided.length, stall } }];
  });
}
