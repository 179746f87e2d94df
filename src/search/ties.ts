// Small data has many equally good programs. This last pass prefers the one whose constants lie furthest from the data.
// Its effort is counted and not timed, and it runs as one task, so its choice depends on neither the machine nor the threads.
import { frameCount } from '../data/dataset.js';
import { marginOf } from '../language/margin.js';
import type { Program } from '../language/space.js';
import { tidied } from './branch.js';
import { DepthFirstSearch, type WorkerContext } from './depth-first.js';
import { LAST_PATH, standIn, type Incumbent, type Place } from './incumbents.js';
import { encode, STOP } from './messages.js';

/** The steps of the pass, times the examples that each may have to read. */
const EFFORT = 3e8;
const MOST_STEPS = 1_000_000;
/** Measuring a margin costs as much as this many steps: where the space can tell it, and where the program must be run. */
const STEPS_FOR_ROOM = 50;
const STEPS_FOR_MARGIN = 2000;

/** Visits the sketches of the winner's size in their order, and takes from each the first program that ties with it. */
class TieSearch extends DepthFirstSearch {
  widest: Incumbent;
  private widestMargin: number;
  private stepsLeft: number;

  constructor(
    private readonly worker: WorkerContext,
    private readonly winner: Incumbent,
  ) {
    const root = { size: winner.size, bound: winner.score, record: encode({ path: [] }) };
    super(worker, { nodes: [root], incumbents: [], epsilon: 0, milliseconds: Infinity });
    const { space, data } = worker;
    this.stepsLeft = Math.min(MOST_STEPS, EFFORT / (space.room ? data.labels.length : frameCount(data)));
    this.widest = winner;
    this.widestMargin = this.marginOf(winner);
  }

  private marginOf(tie: Incumbent): number {
    const { worker } = this;
    const { space, language, limits, data } = worker;
    this.stepsLeft -= space.room ? STEPS_FOR_ROOM : STEPS_FOR_MARGIN;
    if (space.room) return space.room(tie.program);
    const centred = tidied(worker, tie, () => false);
    return marginOf(language, limits, centred, data);
  }

  /** The pass counts its effort in sketches, and takes them in the order of the grammar. */
  protected override familiesForSizes(): undefined {
    return undefined;
  }

  /** A stand-in that comes last makes the winner's score enough, for each sketch anew. */
  override focus(place: Place): void {
    this.incumbents.list = [standIn({ size: place.size, path: LAST_PATH }, this.winner.score)];
    super.focus(place);
  }

  override accept(program: Program, score: number): void {
    const before = this.incumbents.best;
    super.accept(program, score);
    const tie = this.incumbents.best!;
    if (tie === before || tie.score !== this.winner.score) return;
    const margin = this.marginOf(tie);
    if (margin <= this.widestMargin) return;
    this.widest = tie;
    this.widestMargin = margin;
  }

  override spent(): boolean {
    this.stepsLeft--;
    return this.stepsLeft <= 0 || this.isStopped;
  }
}

/** Of the programs that have the winner's size and score, that with the widest margin, as it is printed. */
export function widestTie(context: WorkerContext, winner: Incumbent): string {
  const ties = new TieSearch(context, winner);
  // Scores of real-valued outputs hardly ever tie.
  if (!context.objective.outputs) ties.run();
  return tidied(context, ties.widest, () => Atomics.load(context.signals, STOP) === 1);
}
