import type { BuiltInDive, BuiltInKernel, Families } from '../language/families.js';
import type { Stall } from '../language/space.js';
import type { Contour } from '../objective/contour.js';
import { nothingDecided, type Tally } from '../objective/tally.js';
import { branch, sketchAt, wholeSketch, type Split } from './branch.js';
import { Incumbents, LAST_PATH, type Place } from './incumbents.js';
import {
  decode,
  encode,
  isWholeSize,
  STOP,
  WORKER_IDLE,
  type Batch,
  type Node,
  type NodeRecord,
  type Pass,
  type Reply,
} from './messages.js';
import { Passes, type PassHost } from './passes.js';
import type { Problem } from './problem.js';
import { Pruner } from './pruner.js';
import { isInShardShare, isInShare } from './shard.js';
import { twigsOf } from './twigs.js';

/** Starting on a node costs a pass over all the data. A batch takes at least this many steps, so that the pass pays. */
const LEAST_STEPS = 24;
/** Even while another worker is idle, a shorter batch is not worth its round trip. */
const LEAST_MILLISECONDS = 1;
/** While steps are cheap, up to this many are taken between two readings of the clock. */
const MOST_STEPS_UNTIMED = 64;
const CHEAP_MILLISECONDS = 0.1;

/** What a worker keeps from one batch to the next. */
export interface WorkerContext extends Problem {
  readonly kernel: BuiltInKernel | undefined;
  readonly signals: Int32Array;
  readonly contour: Contour;
}

/** A worker's part of the search: it goes depth-first below the nodes of one batch, and hands back what is still open. */
export class DepthFirstSearch extends Pruner implements BuiltInDive, PassHost {
  private readonly children: Node[] = [];
  private readonly began = performance.now();
  private path: readonly number[] = [];
  private sketch: unknown;
  /** The bound of the node in hand. It holds for all below it. */
  private ceiling = Infinity;
  private steps = 0;
  private nextReading = 0;
  private lastReading = this.began;
  private stride = 1;
  private over = false;
  isSuggesting = false;

  constructor(
    private readonly context: WorkerContext,
    private readonly batch: Batch,
  ) {
    super(context.score, new Incumbents(batch.incumbents), batch.epsilon);
    this.cutOff = batch.cutOff ?? -Infinity;
    for (const [size, bound] of batch.givenUp ?? []) this.givenUp.set(size, bound);
  }

  run(): Reply {
    const { nodes, milliseconds, incumbents } = this.batch;
    let taken = 0;
    for (const node of nodes) {
      if (milliseconds === 'expand-once') this.steps = 0;
      else if (this.over) break;
      this.explore(node);
      taken++;
    }
    return {
      taken,
      children: this.children,
      incumbents: this.incumbents.list.filter((incumbent) => !incumbents.includes(incumbent)),
      setAside: [...this.setAside],
      givenUp: [...this.givenUp],
      nodes: this.nodes,
      busyMilliseconds: performance.now() - this.began,
    };
  }

  override focus({ size, path }: Place): void {
    this.path = path;
    // For the lookahead and the climb, a program's place in the full grammar is not known.
    const { features, around } = this.batch;
    super.focus({ size, path: features || around !== undefined ? LAST_PATH : path });
  }

  private explore({ size, bound, record }: Node): void {
    const { space, kernel, data } = this.context;
    const decoded = decode<NodeRecord>(record);
    const { path, from, parts, box, pass } = decoded;
    this.ceiling = bound;
    if (this.batch.around !== undefined) return this.lookAround(this.batch.around, from);
    // Families come with their own way to find good programs early.
    if (this.batch.features && this.families) return;
    const families = pass ? this.families : isWholeSize(decoded) && this.familiesForSizes();
    if (families) return this.searchFamilies(families, size, pass);
    if (isWholeSize(decoded) && this.holdTwigs(size)) return;
    if (!parts && !box) return this.fillHoles({ size, path }, from);
    this.focus({ size, path });
    if (!this.wantsBound(bound)) return;
    this.sketch = sketchAt(space, { size, path }, this.batch.features).sketch;
    if (parts) this.refine(parts, nothingDecided(data.labels), bound);
    else kernel!.search(this.sketch, box, this);
  }

  /** Its further hooks are not public, so a user's kernel may mean something else by their names. */
  private get builtIn(): BuiltInKernel | undefined {
    const { language, kernel } = this.context;
    return language.custom ? undefined : kernel;
  }

  private get families(): Families | undefined {
    return this.builtIn?.families;
  }

  /** The families as which a whole size is searched, if any. A breadth-first search goes sketch by sketch. */
  protected familiesForSizes(): Families | undefined {
    return this.batch.milliseconds === 'expand-once' ? undefined : this.families;
  }

  private searchFamilies(families: Families, size: number, pass: Pass | undefined): void {
    const bound = this.ceiling;
    this.focus({ size, path: [] });
    if (!this.wantsBound(bound)) return;
    const passes = new Passes(this, families, this.context.contour, size);
    if (pass) passes.resume(pass, bound);
    else passes.begin(bound);
  }

  /** Tries the neighbours of a program. One that a whole batch does not finish is left as it is. */
  private lookAround(program: string, from = 0): void {
    const { builtIn: kernel, batch } = this;
    const neighbours = kernel?.neighbours?.(program) ?? [];
    for (let i = from; i < neighbours.length; i++) {
      this.sketch = neighbours[i];
      this.focus({ size: neighbours[i].size, path: [] });
      if (kernel!.glance) kernel!.glance(this.sketch, this);
      else kernel!.search(this.sketch, undefined, this);
      const isUnfinished = this.children.splice(0).length > 0;
      if (this.over || this.isStopped || performance.now() - this.began > Number(batch.milliseconds))
        return this.hold({ path: [], from: isUnfinished && i > from ? i : i + 1 }, Infinity);
    }
  }

  /** Hands a large size back as its twigs, and says whether it did. */
  private holdTwigs(size: number): boolean {
    const { builtIn, batch, context } = this;
    if (!builtIn || batch.features || !Number.isFinite(batch.milliseconds)) return false;
    this.focus({ size, path: [] });
    const twigs = this.wantsBound(this.ceiling) ? twigsOf(context, builtIn, size) : undefined;
    for (const path of twigs ?? []) this.hold({ path, share: 1 / twigs!.length }, this.ceiling);
    return twigs !== undefined;
  }

  holdPass(pass: Pass, bound: number): void {
    this.ceiling = bound;
    this.hold({ path: [], pass }, bound);
  }

  visit(path: readonly number[], box: unknown, bound: number): void {
    const { space, kernel, limits } = this.context;
    const place = { size: this.place.size, path };
    if (limits.shard && !this.isSuggesting && !isInShardShare(limits.shard, space, place)) return;
    this.ceiling = bound;
    this.focus(place);
    if (this.wantsBound(bound)) {
      this.sketch = sketchAt(space, place).sketch;
      if (!kernel!.redundant(this.sketch)) kernel!.search(this.sketch, box, this);
    }
    this.focus({ size: place.size, path: [] });
  }

  private fillHoles(place: Place, from = 0): void {
    const { space, kernel } = this.context;
    this.focus(place);
    if (!this.wantsBound(this.ceiling)) return;
    const built = sketchAt(space, place, this.batch.features);
    const { sketch, children } = built;
    // The lookahead's paths lead through a smaller grammar, so they say nothing of which shard a sketch belongs to.
    const shard = this.batch.features ? undefined : this.context.limits.shard;
    if (children === undefined && !isInShare(shard, place, built)) return;
    if (kernel?.redundant(sketch)) return;
    if (children === undefined) {
      this.sketch = sketch;
      if (kernel) kernel.search(sketch, undefined, this);
      else this.decline();
      return;
    }
    const expandsOnce = this.batch.milliseconds === 'expand-once';
    const mayBeWanted = expandsOnce ? undefined : this.builtIn?.screen?.(sketch, this);
    for (let choice = from; choice < children; choice++) {
      if (!isInShare(shard, place, built, choice)) continue;
      if (expandsOnce) this.hold({ path: [...place.path, choice] }, this.ceiling);
      else if (this.spent()) return this.hold({ path: place.path, from: choice }, this.ceiling);
      else if (mayBeWanted?.(choice) ?? true) this.fillHoles({ size: place.size, path: [...place.path, choice] });
      this.nodes++;
    }
  }

  /** Goes on with the plain interpreter, testing only the examples that are still undecided. */
  private refine(parts: Split, known: Tally, bound: number): void {
    if (!this.wantsBound(bound)) return;
    this.nextReading = 0;
    if (this.spent()) return this.hold({ path: this.path, parts }, bound);
    const opens = branch(this.context, this.sketch, parts, known, this);
    for (const open of opens.sort((a, b) => b.bound - a.bound))
      this.refine(open.split, open.tally, Math.min(bound, open.bound));
  }

  private hold(record: NodeRecord, bound: number): void {
    this.children.push({ size: this.place.size, bound: Math.min(this.ceiling, bound), record: encode(record) });
  }

  count(boxes: number): void {
    this.nodes += boxes;
  }

  fpLimit(tp: number): number {
    return this.context.contour.fpLimit(tp, Math.max(this.scoreToBeat, this.cutOff));
  }

  tpNeeded(fp: number): number {
    return this.context.contour.tpNeeded(fp, Math.max(this.scoreToBeat, this.cutOff));
  }

  fpLimits(): Int32Array {
    return this.context.contour.fpLimitsFor(this.lowestWanted(this.ceiling));
  }

  get isStopped(): boolean {
    return Atomics.load(this.context.signals, STOP) === 1;
  }

  get isAwaited(): boolean {
    return !this.isSuggesting && Atomics.load(this.context.signals, WORKER_IDLE) === 1;
  }

  spent(): boolean {
    if (this.isSuggesting) return this.isStopped;
    this.steps++;
    const { milliseconds } = this.batch;
    if (milliseconds === 'expand-once') return this.steps > 1;
    if (this.over || this.steps < this.nextReading) return this.over;
    // Reading the clock costs as much as a cheap step, so it is read less often while steps are cheap.
    const now = performance.now();
    this.stride = now - this.lastReading < CHEAP_MILLISECONDS ? Math.min(MOST_STEPS_UNTIMED, 2 * this.stride) : 1;
    this.lastReading = now;
    this.nextReading = this.steps + this.stride;
    const { signals } = this.context;
    const allowed = Atomics.load(signals, WORKER_IDLE) ? LEAST_MILLISECONDS : milliseconds;
    this.over = this.isStopped || (this.steps > LEAST_STEPS && now - this.began > allowed);
    return this.over;
  }

  keep(box: unknown, tp: number, fp: number): void {
    this.hold({ path: this.path, box }, this.score(tp, fp));
  }

  decline(): void {
    const { space, data } = this.context;
    this.refine(wholeSketch(space, this.sketch), nothingDecided(data.labels), this.ceiling);
  }

  handOver(box: unknown, tally: Tally, stall: Stall): void {
    const bound = this.score(tally.tp + tally.undecidedPositives, tally.fp);
    this.refine({ boxes: [box], undecided: stall.splits > 0 ? 0 : Infinity, stall }, tally, bound);
  }
}
