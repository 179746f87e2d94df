import { InputError } from '../base/errors.js';
import { processorTime } from '../base/processor.js';
import { nextUp } from '../domain/float.js';
import { Meters, summed, type BoundStats } from '../language/bound.js';
import { firstPlace, sketchAt, type Place } from '../language/places.js';
import type { Space } from '../language/space.js';
import { highestScore } from '../objective/objective.js';
import { nothingDecided } from '../objective/tally.js';
import { branch, scoreOf, wholeSketch } from './branch.js';
import { Frontier, type FrontierShape } from './frontier.js';
import { Incumbents, LAST_PATH, type Incumbent } from './incumbents.js';
import { encode, type Node, type Reply } from './messages.js';
import type { Problem } from './problem.js';
import { Pruner, raise, type Remainders } from './pruner.js';
import type { Settings } from './settings.js';
import type { Moment, Status, StopReason } from './status.js';
import { unsound, type Suspect } from './suspects.js';

const MOST_MOMENTS = 100;

/** A search's state as a checkpoint holds it, beside the bytes of the frontier's heaps. */
export interface Snapshot {
  readonly incumbents: readonly Incumbent[];
  readonly frontier: FrontierShape;
  /** The nodes that were out with workers. */
  readonly out: readonly Node[];
  readonly setAside: readonly [number, number][];
  readonly givenUp: readonly [number, number][];
  /** The ε under which nodes were set aside. */
  readonly epsilon: number;
  readonly nodes: number;
  readonly seconds: number;
  readonly history: readonly Moment[];
  /** Present once a pass with a cut-off has ended. */
  readonly ceiling?: number;
  readonly bounds?: readonly BoundStats[];
}

/**
 * All that a search knows, in either engine. Every program of the space is beaten by an incumbent, or lies in a node of
 * the frontier, in a node that is out with a worker, or under a bound that the pruner has set aside or given up.
 */
export class SearchState {
  readonly space: Space;
  readonly pruner: Pruner;
  frontier: Frontier;
  /** The batches that are out with workers. */
  readonly out = new Set<readonly Node[]>();
  /** How long the workers have been busy, in all. */
  workerMilliseconds = 0;
  /** How much of that went into the frontier's nodes of the largest size. */
  largestMilliseconds = 0;
  /** A pass with a cut-off has shown that no program scores above this, unless an incumbent does as well. */
  ceiling = Infinity;
  /** About how long the pass that is running still needs. */
  passSecondsLeft = 0;
  /** The latest estimate, which leaves out that pass. */
  secondsLeft: number | null = null;
  history: Moment[] = [];
  /** The negatives on which families were bounded, if a certificate will need them. */
  hardNegatives: readonly number[] | undefined;
  /** What each bound has done. */
  boundStats: readonly BoundStats[] = [];
  /** Programs that were dropped as another predicts alike. The search must end with one that is as good. */
  private readonly suspects: Suspect[] = [];
  /** How many workers there are now, how many there may be, and how many this search alone has had work for. */
  threads: number;
  mostThreads: number;
  workersWanted = 1;
  /** The processor time before the search began. */
  readonly processorBefore = processorTime();
  /** Whether the search came to its end without being stopped. */
  ended = false;
  /** While the kernel's tables are being filled, roughly what share of that is done. */
  prepared: number | undefined;
  /** Why the workers could not go on. */
  fault: string | undefined;
  /** The incumbents' programs as they are printed, where a worker has made them so. */
  readonly tidied = new Map<Incumbent, string>();

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    private began = performance.now(),
    /** Hears of faults that the search outlives. */
    readonly warn: (message: string) => void = (message) => process.emitWarning(message),
  ) {
    this.threads = settings.threads;
    this.mostThreads = settings.threads;
    const { space } = problem;
    this.space = space;
    this.pruner = new Pruner(
      problem.score,
      new Incumbents(),
      settings.epsilon,
      new Meters({ without: settings.without }),
    );
    this.frontier = new Frontier(settings.order);
    const bound = highestScore(problem.objective, problem.data.labels);
    let first: Place | undefined;
    for (let size = space.minSize; size <= space.maxSize; size++) {
      first ??= firstPlace(space, { size, path: [] });
      if (first) this.frontier.push({ size, bound, record: encode({ path: [] }) });
    }
    if (!first) throw new InputError('No program fits the limits on this data. Raise them, or change the sketch.');
    this.begin(first);
  }

  /** Scores the first program in the space, so that there is a result however soon the search is stopped. */
  private begin(first: Place): void {
    const { space, pruner, problem } = this;
    const { sketch } = sketchAt(space, first);
    const parts = wholeSketch(space, sketch);
    pruner.focus(first);
    branch(problem, sketch, { ...parts, boxes: parts.boxes.slice(0, 1) }, nothingDecided(problem.data.labels), pruner);
    if (pruner.incumbents.best) return;
    const program = space.sample(sketch, parts.boxes[0]);
    const score = scoreOf(problem, program);
    if (!Number.isFinite(score)) throw new InputError(`The objective gives ${score} for ${program.print()}.`);
    pruner.accept(program, score);
  }

  /** Takes a program of the space that was found in another way. The search replaces it, if only by its equal. */
  seed(text: string, size: number): void {
    const { pruner, problem } = this;
    const program = problem.language.parse(text, problem.limits);
    pruner.focus({ size, path: LAST_PATH });
    pruner.accept(program, scoreOf(problem, program));
  }

  /** Takes what a worker tells of the bounds. Throws if its audit has found one to be wrong. */
  takeReport({ bounds, suspects }: Pick<Reply, 'bounds' | 'suspects'>): void {
    const proof = suspects.find(({ mayHaveTwin }) => !mayHaveTwin);
    if (proof) throw unsound(proof);
    this.suspects.push(...suspects);
    this.boundStats = summed([...this.boundStats, ...bounds]);
  }

  /** Throws if a program that was dropped for its twin scores above the bound. A shard may not have the twin. */
  checkSuspects(): void {
    const bounds = this.upperBounds();
    const proof = this.suspects.find(({ size, score }) => score > bounds[size]);
    if (proof && !this.problem.limits.shard) throw unsound(proof);
  }

  snapshot(): { snapshot: Snapshot; sections: Uint8Array[] } {
    const { pruner, seconds, settings } = this;
    const { shape: frontier, sections } = this.frontier.save();
    const snapshot = {
      incumbents: pruner.incumbents.list,
      frontier,
      out: [...this.out].flat(),
      setAside: [...pruner.setAside],
      givenUp: [...pruner.givenUp],
      epsilon: settings.epsilon,
      nodes: pruner.nodes,
      seconds,
      history: this.history,
      bounds: this.boundStats,
      ...(this.ceiling < Infinity && { ceiling: this.ceiling }),
    };
    return { snapshot, sections };
  }

  /** `read` fills a view with the next of the snapshot's sections. */
  restore(snapshot: Snapshot, read: (view: Uint8Array) => void): void {
    const { pruner, settings } = this;
    this.frontier = Frontier.restore(settings.order, snapshot.frontier, read);
    for (const node of snapshot.out) this.frontier.push(node);
    pruner.incumbents.list = snapshot.incumbents;
    pruner.nodes = snapshot.nodes;
    this.history = [...snapshot.history];
    this.boundStats = snapshot.bounds ?? [];
    this.ceiling = snapshot.ceiling ?? Infinity;
    this.began -= 1000 * snapshot.seconds;
    for (const [size, bound] of snapshot.givenUp) pruner.givenUp.set(size, bound);
    // A pass says nothing of what had been set aside before it.
    if (settings.epsilon < snapshot.epsilon) this.ceiling = Infinity;
    for (const [size, bound] of snapshot.setAside) {
      if (settings.epsilon < snapshot.epsilon) this.reopen(size, bound);
      else pruner.setAside.set(size, bound);
    }
    // Under an ε, nodes that could only tie with an incumbent were dropped. Without one, such ties decide which program
    // is printed, so those sizes are searched again.
    if (settings.epsilon === 0 && snapshot.epsilon > 0)
      for (const { size, score } of snapshot.incumbents) this.reopen(size, score);
  }

  /** The nodes must hold every program that the frontier does. */
  replaceNodes(nodes: readonly Node[]): void {
    this.frontier = new Frontier(this.settings.order);
    for (const node of nodes) this.frontier.push(node);
  }

  /** Searches a size again, for the programs that were set aside, which score no more than `bound`. */
  reopen(size: number, bound: number): void {
    this.frontier.push({ size, bound, record: encode({ path: [] }) });
  }

  /** Since the search began, with the runs before a resume. */
  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get moment(): Moment {
    return [Math.ceil(1000 * this.seconds) / 1000, this.best.score, this.upperBound()];
  }

  /** Adds this moment to the history if anything has changed. When that is full, the smallest change goes. */
  remember(): void {
    const { history, moment } = this;
    const change = (a: Moment | undefined, b: Moment): number => (a ? b[1] - a[1] + (a[2] - b[2]) : Infinity);
    if (change(history.at(-1), moment) === 0) return;
    history.push(moment);
    if (history.length <= MOST_MOMENTS) return;
    const changes = history.map((later, i) => change(history[i - 1], later));
    history.splice(changes.indexOf(Math.min(...changes)), 1);
  }

  get best(): Incumbent {
    return this.pruner.incumbents.best!;
  }

  get openNodes(): number {
    return [...this.out].reduce((count, batch) => count + batch.length, this.frontier.length);
  }

  /** Lowers a node's bound to what the passes have shown. A program that only ties with the incumbent may be the one to print. */
  underCeiling(bound: number): number {
    return Math.min(bound, Math.max(this.ceiling, nextUp(this.best.score)));
  }

  private openBounds(): Remainders {
    const bounds: Remainders = new Map();
    const { frontier, pruner } = this;
    for (const [size, bound] of [...pruner.setAside, ...pruner.givenUp]) raise(bounds, size, bound);
    for (const [size, bound] of frontier.bounds()) raise(bounds, size, this.underCeiling(bound));
    for (const batch of this.out) for (const { size, bound } of batch) raise(bounds, size, this.underCeiling(bound));
    return bounds;
  }

  /** For each size, a score that no program of at most that size exceeds. */
  upperBounds(): number[] {
    const open = this.openBounds();
    for (const { size, score } of this.pruner.incumbents.list) raise(open, size, score);
    const bounds: number[] = [];
    for (let size = 0; size <= this.space.maxSize; size++)
      bounds.push(Math.max(bounds.at(-1) ?? -Infinity, open.get(size) ?? -Infinity));
    return bounds;
  }

  upperBound(): number {
    return this.upperBounds()[this.space.maxSize];
  }

  get isProved(): boolean {
    const { score, size } = this.best;
    const bounds = this.upperBounds();
    const smallerMayTie = size > 0 && bounds[size - 1] >= score;
    return bounds.at(-1) === score && !smallerMayTie;
  }

  /** A search that was stopped is not called optimal, since a full one might print another of the best programs. */
  status(stopped: StopReason | undefined): Status {
    const { score } = this.best;
    if (this.isProved && !stopped) return 'optimal';
    const { epsilon } = this.settings;
    if (epsilon > 0 && this.upperBound() - score <= epsilon) return 'within-epsilon';
    return stopped ?? 'resolution-limit';
  }
}
