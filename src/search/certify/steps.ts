// Chooses the next reason for a part that its counts do not rule out.
import { BoxPart } from '../../check/box.js';
import { CornerPart } from '../../check/corners.js';
import type { ExactPart } from '../../check/near/exact.js';
import { NearPart } from '../../check/near/index.js';
import { TooLarge } from '../../check/near/polynomials.js';
import type { Part } from '../../check/part.js';
import { ASSUME, CASES, COUNTS, GROUPS, reasonText, SPLIT, type Reason } from '../../check/reasons.js';
import { trajectoryOf } from '../../data/dataset.js';
import { Meters } from '../../language/bound.js';
import { isMemoryless } from '../../language/near/sketch.js';
import { NO_STALL, patience, stallAfter, type Goal, type Space } from '../../language/space.js';
import type { Bounds } from '../../language/tokens.js';
import { NEW_COURSE, type Course } from './piece.js';
/** A constant that is passed over gains this many examples in priority each time, so none waits for ever. */
const AGEING = 0.5;
/** Ties are suspected after this many splits that decided nothing, and a box is given up after many more. */
const SPLITS_FOR_TIES = 3;
const MOST_IDLE_SPLITS = 48;
/** Exact arithmetic is tried on up to this many frames, and for up to this many cases. */
const MOST_EXACT_FRAMES = 3000;
const MOST_EXACT_CASES = 4000;
/** A fold's polynomial grows with each frame, so all of them together may have this many steps, each counted by its square. */
const MOST_EXACT_STEPS = 5000;
/** A box is not halved in an interval that is narrower than this share of its ends. */
const NARROWEST = 2 ** -44;

interface Step {
  readonly reason: Reason;
  readonly parts: readonly Part[];
  courseOf(part: Part): Course;
}

function stepBy(part: Part, reason: Reason, course = NEW_COURSE): Step {
  return { reason, parts: part.follow(reason)!, courseOf: () => course };
}

/** Of the constants that can be split, that which is expected to decide most. One that has not been split comes first. */
function mostEffective(slots: readonly number[], { effects }: Course): number | undefined {
  let best = slots.at(0);
  for (const slot of slots) if ((effects[slot] ?? Infinity) > (effects[best!] ?? Infinity)) best = slot;
  return best;
}

function effectsAfter({ effects }: Course, count: number, slot: number, effect: number, ageing: number): number[] {
  const after: number[] = [];
  for (let i = 0; i < count; i++) after.push(i === slot ? effect : (effects[i] ?? Number.MAX_VALUE) + ageing);
  return after;
}

function stepOfCorners(part: CornerPart, course: Course): Step | undefined {
  const { lowest, highest } = part;
  const open = [...lowest.keys()].filter((test) => lowest[test] < highest[test]);
  const index = mostEffective(open, course);
  if (index === undefined) return undefined;
  const parts = part.halves(index);
  const effect = (parts[0].fp - part.fp + part.tp - parts[1].tp) / 2;
  const next = { stall: NO_STALL, effects: effectsAfter(course, lowest.length, index, effect, AGEING) };
  return { reason: { kind: SPLIT, index }, parts, courseOf: () => next };
}

/** A split of a box, after which a part that is as undecided as the whole has stalled. */
function splitOf(part: BoxPart, reason: Reason, course: Course): Step {
  const parts = part.follow(reason) as BoxPart[];
  const undecidedIn = (some: Part): number => (some as BoxPart).tally.undecided.length;
  const before = undecidedIn(part);
  const stalled = parts.filter((each) => undecidedIn(each) >= before);
  const decided = before - parts.reduce((sum, each) => sum + undecidedIn(each), 0) / parts.length;
  const { length } = part.box as unknown[];
  const isHalving = reason.at === undefined;
  const effects = isHalving ? effectsAfter(course, length, reason.index!, decided / 2, 0.02 * before) : course.effects;
  const longer = stallAfter(course.stall, stalled.length);
  return {
    reason,
    parts,
    courseOf: (each) => ({ effects, stall: stalled.includes(each as BoxPart) ? longer : NO_STALL }),
  };
}

/** Follows the language's own way to split a box. */
function stepOfBox(part: BoxPart, course: Course, space: Space): Step | undefined {
  const { sketch, claim } = part;
  const box = part.box as readonly Bounds[];
  const isSmooth = claim.subject.objective.outputs !== undefined;
  if (!isSmooth && part.tally.undecided.length === 0) return undefined;
  const goal: Goal = {
    score: claim.score,
    meters: new Meters(),
    wants: () => true,
    improves: () => false,
    conceded: () => false,
    offer() {},
    giveUp() {},
  };
  const boxes = isSmooth ? space.halve!(sketch, box) : space.split(sketch, box, part.tally, course.stall, goal);
  const [first] = boxes as (readonly Bounds[])[];
  const index = first?.findIndex((interval, slot) => interval !== box[slot]) ?? -1;
  if (index < 0) return undefined;
  const reason = { kind: SPLIT, index, at: boxes.length > 1 ? first[index].hi : undefined };
  if (boxes.length === 1 && first[index].lo === box[index].lo && first[index].hi === box[index].hi) return undefined;
  return isSmooth ? stepBy(part, reason) : splitOf(part, reason, course);
}

function isExactCheap({ sketch, tally, claim }: NearPart): boolean {
  const { data } = claim.subject;
  if (isMemoryless(sketch)) return tally.undecided.length <= MOST_EXACT_FRAMES;
  const steps = (frame: number): number => 1 + frame - data.starts[trajectoryOf(data, frame)];
  return tally.undecided.reduce((sum, frame) => sum + steps(frame) ** 2, 0) <= MOST_EXACT_STEPS;
}

/** All the reasons for a part in exact arithmetic, unless some case beats the claim or there are too many. */
function exactReasons(whole: NearPart): string | undefined {
  const reasons = [ASSUME];
  function closes(part: ExactPart): boolean {
    const { undecided } = part.tally;
    if (part.follow({ kind: COUNTS })) return reasons.push(COUNTS) > 0;
    if (undecided.length === 0 || reasons.length > MOST_EXACT_CASES) return false;
    // Frames that follow each other tend to cut the box in nearly the same place.
    const reason = { kind: ASSUME, index: undecided[(7919 * reasons.length) % undecided.length] };
    reasons.push(reasonText(reason));
    return (part.follow(reason) as ExactPart[]).every(closes);
  }
  try {
    const [part] = (whole.follow({ kind: ASSUME }) ?? []) as ExactPart[];
    return part && closes(part) ? reasons.join('') : undefined;
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

function stepOfNear(part: NearPart, course: Course): Step | string | undefined {
  const { box, sketch, tally } = part;
  const { splits, doublings } = course.stall;
  const undecided = tally.undecided.length;
  if (undecided === 0) return undefined;
  const isStalled = splits >= SPLITS_FOR_TIES && (undecided <= 32 || doublings >= 2 || splits >= 2 * SPLITS_FOR_TIES);
  const isBlind = sketch.monomials.every(({ features }) => features.length === 0);
  if ((isStalled || (isBlind && course.effects.length === 0)) && part.follow({ kind: GROUPS })) return GROUPS;

  // Outputs are often exactly 0 where a constant is 0, or at the end of an interval, so these get boxes of their own.
  const acrossZero = box.findIndex(({ lo, hi }) => lo < 0 && hi > 0);
  if (acrossZero >= 0) return stepBy(part, { kind: SPLIT, index: acrossZero, at: 0 }, course);
  const closed = box.findIndex(({ lo, hi, loOpen, hiOpen }) => lo < hi && !(loOpen && hiOpen));
  if (isStalled && closed >= 0) {
    const { lo, hi, loOpen } = box[closed];
    return stepBy(part, { kind: SPLIT, index: closed, at: loOpen ? hi : lo }, course);
  }

  const wide = [...box.keys()].filter(
    (slot) => box[slot].hi - box[slot].lo > NARROWEST * Math.max(-box[slot].lo, box[slot].hi),
  );
  const isLast = wide.length === 0 || splits >= MOST_IDLE_SPLITS || doublings >= patience(undecided, true);
  const isTimeForExact = isLast || (isStalled && Number.isInteger(Math.log2(splits / SPLITS_FOR_TIES)));
  const exact = isTimeForExact && isExactCheap(part) ? exactReasons(part) : undefined;
  if (exact !== undefined || isLast) return exact;
  return splitOf(part, { kind: SPLIT, index: mostEffective(wide, course) }, course);
}

/** A reason with the parts that it leaves, or all the reasons for the part as text. Undefined if none is found. */
export function nextStep(part: Part, course: Course, space: Space): Step | string | undefined {
  if (part instanceof CornerPart) return stepOfCorners(part, course);
  if (part instanceof NearPart) return stepOfNear(part, course);
  if (part instanceof BoxPart) return stepOfBox(part, course, space);
  return stepBy(part, { kind: CASES });
}
