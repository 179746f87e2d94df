// Small data has many equally good programs. This last step prefers the one whose constants lie furthest from the data.
// Its effort is counted and not timed, and it runs as one task, so its choice depends on neither the machine nor the threads.
import { frameCount } from '../data/dataset.js';
import { marginOf } from '../language/margin.js';
import type { Place } from '../language/places.js';
import type { Program } from '../language/space.js';
import { isStopped, StepClock } from './batch-clock.js';
import { tidied } from './branch.js';
import { fillHoles } from './depth-first.js';
import { SketchDive, type WorkerContext } from './dive.js';
import { LAST_PATH, standIn, type Incumbent } from './incumbents.js';

/** Its steps, times the examples that each may have to read. */
const EFFORT = 3e8;
const MOST_STEPS = 1_000_000;
/** Measuring a margin costs as much as this many steps: where the space can tell it, and where the program must be run. */
const STEPS_FOR_ROOM = 50;
const STEPS_FOR_MARGIN = 2000;

/** Takes from each sketch the first program that ties with the winner. */
class TieDive extends SketchDive {
  widest: Incumbent;
  private widestMargin: number;

  constructor(
    private readonly worker: WorkerContext,
    private readonly winner: Incumbent,
    private readonly steps: StepClock,
  ) {
    super(
      worker,
      { incumbents: [], epsilon: 0 },
      { isOver: false, spent: () => steps.spent() || isStopped(worker.signals) },
    );
    this.ceiling = winner.score;
    this.widest = winner;
    this.widestMargin = this.marginOf(winner);
  }

  private marginOf(tie: Incumbent): number {
    const { worker } = this;
    const { space, language, limits, data } = worker;
    this.steps.stepsLeft -= space.room ? STEPS_FOR_ROOM : STEPS_FOR_MARGIN;
    if (space.room) return space.room(tie.program);
    const centred = tidied(worker, tie, () => false);
    return marginOf(language, limits, centred, data);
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
}

/** Of the programs that have the winner's size and score, that with the widest margin, as it is printed. */
export function widestTie(context: WorkerContext, winner: Incumbent): string {
  const { space, data } = context;
  const steps = Math.min(MOST_STEPS, EFFORT / (space.room ? data.labels.length : frameCount(data)));
  const ties = new TieDive(context, winner, new StepClock(steps - 1));
  // Scores of real-valued outputs hardly ever tie.
  if (!context.objective.outputs) fillHoles(ties, { size: winner.size, path: [] });
  return tidied(context, ties.widest, () => isStopped(context.signals));
}
