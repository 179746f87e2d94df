// The loop that checks a claim. It has no frontier, incumbent, kernel or rule of redundancy in common with the search, and
// rests on the language's plain interpreter alone.
import { NO_STALL, stallAfter } from '../../language/space.js';
import { decide, nothingDecided, type Tally } from '../../objective/tally.js';
import { scoreOf, sketchAt, wholeSketch, type Split } from '../branch.js';
import type { Place } from '../incumbents.js';
import type { Problem } from '../problem.js';
import { isInShare } from '../shard.js';
import { Claim, type Standing } from './claim.js';

/** A worker hands back what is open after this long, so that even one sketch spreads over all workers. */
const MILLISECONDS = 100;
/** Starting on a piece costs a pass over all the data. It gets at least this many steps, so that the pass pays. */
const LEAST_STEPS = 24;

/** The programs below a place in the grammar. With `parts`, only those in these boxes. */
export interface Piece extends Place {
  readonly parts?: Split;
  /** If present, the path leads through the grammar that has only these features. */
  readonly features?: readonly number[];
}

export interface Check {
  readonly piece: Piece;
  readonly standing: Standing;
}

export interface Finding {
  readonly standing: Standing;
  /** What has not been checked yet. The last should be checked first. */
  readonly open: readonly Piece[];
  readonly nodes: number;
}

/** The boxes into which one was split, with what is known of all their programs. */
interface Narrowed {
  readonly parts: Split;
  readonly known: Tally;
  readonly bound: number;
}

/** The pieces that fill the first structural hole, or undefined if there is none. A shard gets only its own. */
export function childrenOf({ space, limits }: Problem, piece: Piece): Piece[] | undefined {
  const built = sketchAt(space, piece);
  if (built.children === undefined) return isInShare(limits.shard, piece, built) ? undefined : [];
  const choices = Array.from({ length: built.children }, (_, choice) => choice);
  const own = choices.filter((choice) => isInShare(limits.shard, piece, built, choice));
  return own.map((choice) => ({ ...piece, path: [...piece.path, choice] }));
}

function narrowByCounts(
  { space, data }: Problem,
  sketch: unknown,
  parts: Split,
  known: Tally,
  claim: Claim,
): Narrowed[] {
  const tallies = parts.boxes.map((box) => decide(known, space.interpret(sketch, box, known.undecided), data.labels));
  const stalled = tallies.filter(({ undecided }) => undecided.length >= parts.undecided);
  const narrowed: Narrowed[] = [];
  for (const [i, tally] of tallies.entries()) {
    const bound = claim.score(tally.tp + tally.undecidedPositives, tally.fp);
    if (claim.matters(bound)) space.probe(sketch, parts.boxes[i], tally, claim);
    if (!claim.matters(bound)) continue;
    const stall = stalled.includes(tally) ? stallAfter(parts.stall, stalled.length) : NO_STALL;
    const boxes = space.split(sketch, parts.boxes[i], tally, stall, claim);
    narrowed.push({ parts: { boxes, undecided: tally.undecided.length, stall }, known: tally, bound });
  }
  return narrowed;
}

function narrowByOutputs(problem: Problem, sketch: unknown, parts: Split, known: Tally, claim: Claim): Narrowed[] {
  const { space, objective, data } = problem;
  const narrowed: Narrowed[] = [];
  for (const box of parts.boxes) {
    const { lo, hi } = space.outputs!(sketch, box);
    const bound = objective.outputs!.bound(lo, hi, data.labels);
    if (!claim.matters(bound)) continue;
    const program = space.sample(sketch, box);
    claim.see(program, scoreOf(problem, program));
    const boxes = space.halve!(sketch, box);
    if (boxes.length === 0) claim.leaveOpen(bound);
    narrowed.push({ parts: { ...parts, boxes }, known, bound });
  }
  return narrowed;
}

/** Goes depth-first through a piece, until it is finished, the claim is refuted, or the time is up. */
export function check(problem: Problem, { piece: first, standing }: Check, isStopped: () => boolean): Finding {
  const { space, objective, data } = problem;
  const claim = new Claim(problem.score, standing);
  const narrow = objective.outputs ? narrowByOutputs : narrowByCounts;
  const end = performance.now() + MILLISECONDS;
  const open: { piece: Piece; known: Tally; sketch?: unknown }[] = [
    { piece: first, known: nothingDecided(data.labels) },
  ];
  let nodes = 0;
  for (let step = 0; open.length > 0 && !standing.better && !isStopped(); step++) {
    if (step >= LEAST_STEPS && performance.now() > end) break;
    const { piece, known, sketch: built } = open.pop()!;
    const children = piece.parts ? undefined : childrenOf(problem, piece);
    if (children) {
      for (const child of children.reverse()) open.push({ piece: child, known });
      continue;
    }
    const sketch = built ?? sketchAt(space, piece).sketch;
    const parts = piece.parts ?? wholeSketch(space, sketch);
    nodes += parts.boxes.length;
    for (const next of narrow(problem, sketch, parts, known, claim).sort((a, b) => a.bound - b.bound)) {
      if (next.parts.boxes.length > 0) open.push({ piece: { ...piece, parts: next.parts }, known: next.known, sketch });
    }
  }
  return { standing, open: open.map(({ piece }) => piece), nodes };
}
