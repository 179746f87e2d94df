// The audit searches a sample of what each bound drops once more, with the plain interpreter alone. It looks for the best
// program there, and not at a random one, which would hardly ever be good enough to show a fault.
import { getOrCreate } from '../base/objects.js';
import { Random } from '../base/random.js';
import { Meters, type Dropped, type Meter } from '../language/bound.js';
import { sketchAt, type Place } from '../language/places.js';
import type { Space } from '../language/space.js';
import { StepClock } from './batch-clock.js';
import { wholeSketch } from './branch.js';
import { SketchDive } from './dive.js';
import { LAST_PATH, standIn, type Incumbent } from './incumbents.js';
import type { Suspect } from './suspects.js';

/** Each bound's first drops are all audited, and then ever fewer. The gaps grow faster on more examples. */
const LEAST_GROWTH = 1.1;
const EXAMPLES_FOR_DOUBLING = 20_000;
/** One sample gets about this many examples' worth of steps. */
const EFFORT = 100_000;
const MOST_STEPS = 40;

/** One worker's audit of one problem. */
export class Audit {
  private readonly random = new Random(1);
  /** For each bound, how often it has dropped anything, and at which of these times it is audited next. */
  private readonly turns = new Map<Meter, { seen: number; next: number }>();

  /** Audits what is dropped during a dive. The list that it returns grows as suspects are found. */
  watch(dive: SketchDive): Suspect[] {
    const suspects: Suspect[] = [];
    const growth = LEAST_GROWTH + Math.min(1, dive.context.data.labels.length / EXAMPLES_FOR_DOUBLING);
    dive.meters.onDrop = (meter, sample) => {
      const turn = getOrCreate(this.turns, meter, () => ({ seen: 0, next: 1 }));
      turn.seen++;
      const dropped = turn.seen >= turn.next && !dive.isStopped ? sample(this.random) : undefined;
      if (!dropped) return;
      turn.next = growth * turn.seen;
      meter.stats.audited = (meter.stats.audited ?? 0) + 1;
      const best = this.bestOf(dropped, dive);
      if (!best || !dive.misses(best.score)) return;
      const { name, leavesTwin = false } = meter.bound;
      suspects.push({
        bound: name,
        program: best.program,
        score: best.score,
        size: best.size,
        mayHaveTwin: leavesTwin,
      });
    };
    return suspects;
  }

  /** A whole sketch at or below a place, unless the walk meets a dead end. */
  private sketchBelow(space: Space, { size, path }: Place): unknown {
    const { sketch, children } = sketchAt(space, { size, path });
    if (children === undefined) return sketch;
    return children > 0 ? this.sketchBelow(space, { size, path: [...path, this.random.below(children)] }) : undefined;
  }

  /** The best program that a short plain search finds among those that were dropped, if it beats the incumbent. */
  private bestOf({ path, boxes }: Dropped, dive: SketchDive): Incumbent | undefined {
    const { space, data } = dive.context;
    const { size } = dive.place;
    const sketch = path ? this.sketchBelow(space, { size, path }) : dive.sketch;
    if (sketch === undefined) return undefined;
    const rival = standIn({ size, path: LAST_PATH }, dive.incumbents.upTo(size)?.score ?? -Infinity);
    // The plain search may use a bound of its own, which must be neither counted nor audited again.
    const context = { ...dive.context, kernel: undefined, meters: new Meters(dive.meters.switches) };
    const clock = new StepClock(Math.min(MOST_STEPS, Math.ceil(EFFORT / data.labels.length)));
    const plain = new SketchDive(context, { incumbents: [rival], epsilon: 0 }, clock);
    plain.focus({ size, path: LAST_PATH });
    plain.sketch = sketch;
    const whole = wholeSketch(space, sketch);
    plain.refine(boxes ? { ...whole, boxes } : whole, Infinity);
    return plain.incumbents.best === rival ? undefined : plain.incumbents.best;
  }
}
