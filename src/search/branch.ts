import { sketchAt } from '../language/places.js';
import { NO_STALL, stallAfter, type Program, type Space, type Stall } from '../language/space.js';
import { countsOf, decide, type Tally } from '../objective/tally.js';
import { hasKnownPath, type Incumbent } from './incumbents.js';
import type { Problem } from './problem.js';
import type { Pruner } from './pruner.js';

/** Boxes that cover their parent, and what was known of the parent. */
export interface Split {
  readonly boxes: readonly unknown[];
  readonly undecided: number;
  readonly stall: Stall;
}

/** A box that can still beat the incumbent, ready to be expanded. */
export interface Open {
  readonly tally: Tally;
  readonly bound: number;
  readonly split: Split;
}

export function wholeSketch(space: Space, sketch: unknown): Split {
  return { boxes: space.boxes(sketch), undecided: Infinity, stall: NO_STALL };
}

/** What a program scores, by the plain interpreter. */
export function scoreOf(
  { objective, data, score }: Pick<Problem, 'objective' | 'data' | 'score'>,
  program: Program,
): number {
  if (objective.outputs) return objective.outputs.score(program.outputs!(data), data.labels);
  const { tp, fp } = countsOf(program.predict(data), data.labels);
  return score(tp, fp);
}

/** The incumbent's program with short constants. The shortening stops early once `late` returns true. */
export function tidied({ space, limits, objective }: Problem, incumbent: Incumbent, late: () => boolean): string {
  // Tidying keeps the predictions, but not the outputs.
  if (objective.outputs) return incumbent.program;
  return space.tidy(
    incumbent.program,
    late,
    limits.sketch !== undefined && hasKnownPath(incumbent) ? sketchAt(space, incumbent).sketch : undefined,
  );
}

function branchOnCounts({ space, data }: Problem, sketch: unknown, split: Split, known: Tally, pruner: Pruner): Open[] {
  const tallies = split.boxes.map((box) => decide(known, space.interpret(sketch, box, known.undecided), data.labels));
  const boundOf = (tally: Tally): number => pruner.score(tally.tp + tally.undecidedPositives, tally.fp);
  const isStalled = (tally: Tally): boolean => tally.undecided.length >= split.undecided;
  const longer = stallAfter(split.stall, tallies.filter(isStalled).length);
  return tallies.flatMap((tally, i) => {
    const bound = boundOf(tally);
    if (!pruner.wantsBound(bound)) return [];
    space.probe(sketch, split.boxes[i], tally, pruner);
    if (!pruner.wantsBound(bound)) return [];
    const stall = isStalled(tally) ? longer : NO_STALL;
    const boxes = space.split(sketch, split.boxes[i], tally, stall, pruner);
    return boxes.length === 0 ? [] : [{ tally, bound, split: { boxes, undecided: tally.undecided.length, stall } }];
  });
}

/** A real-valued output is never decided, so every box is run on all the data. */
function branchOnOutputs(problem: Problem, sketch: unknown, split: Split, known: Tally, pruner: Pruner): Open[] {
  const { space, objective, data } = problem;
  return split.boxes.flatMap((box) => {
    const { lo, hi } = space.outputs!(sketch, box);
    const bound = objective.outputs!.bound(lo, hi, data.labels);
    if (!pruner.wantsBound(bound)) return [];
    const program = space.sample(sketch, box);
    pruner.accept(program, scoreOf(problem, program));
    if (!pruner.wantsBound(bound)) return [];
    const boxes = space.halve!(sketch, box);
    if (boxes.length === 0) pruner.concede(bound);
    return boxes.length === 0 ? [] : [{ tally: known, bound, split: { ...split, boxes } }];
  });
}

/** Bounds each box on the examples that `known` leaves undecided, tries its midpoint, and splits it if it stays open. */
export function branch(problem: Problem, sketch: unknown, split: Split, known: Tally, pruner: Pruner): Open[] {
  pruner.nodes += split.boxes.length;
  return (problem.objective.outputs ? branchOnOutputs : branchOnCounts)(problem, sketch, split, known, pruner);
}
