import type { Dive, Kernel } from '../language/kernel.js';
import type { Stall } from '../language/language.js';
import type { Contour } from '../objective/contour.js';
import { nothingDecided, type Tally } from '../objective/tally.js';
import { branch, sketchAt, wholeSketch, type Parts } from './branch.js';
import { Incumbents, LAST_PATH, type Place } from './incumbents.js';
import { Judge } from './judge.js';
import { decode, encode, HUNGRY, STOP, type Batch, type Node, type NodeRecord, type Reply } from './messages.js';
import type { Problem } from './problem.js';
import { isInShare } from './shard.js';

/** Taking up a node costs a pass over all the data, so a batch goes at least this many steps further. */
const LEAST_STEPS = 24;
/** However hungry the other workers are, a shorter batch is not worth its round trip. */
const LEAST_MILLISECONDS = 1;
const MOST_STEPS_UNTIMED = 64;

/** What a worker keeps from one batch to the next. */
export interface Workshop extends Problem {
  readonly kernel: Kernel | undefined;
  readonly signals: Int32Array;
  readonly contour: Contour;
}

/** A worker's part of the search: it goes depth-first below the nodes of one batch, and hands back what is still open. */
export class Diver extends Judge implements Dive {
  private readonly children: Node[] = [];
  private readonly began = performance.now();
  private path: readonly number[] = [];
  private sketch: unknown;
  /** The bound of the node in hand. It holds for all below it. */
  private ceiling = Infinity;
  private steps = 0;
  private nextLook = 0;
  private lastLook = this.began;
  private stride = 1;
  private over = false;

  constructor(
    private readonly shop: Workshop,
    private readonly batch: Batch,
  ) {
    super(shop.score, new Incumbents(batch.incumbents), batch.epsilon);
    for (const [size, bound] of batch.givenUp ?? []) this.givenUp.set(size, bound);
  }

  run(): Reply {
    const { nodes, milliseconds, incumbents } = this.batch;
    let taken = 0;
    for (; taken < nodes.length && (milliseconds === 0 || !this.over); taken++) {
      if (milliseconds === 0) [this.steps, this.over, this.nextLook] = [0, false, 0];
      this.explore(nodes[taken]);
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
    super.focus({ size, path: this.batch.features ? LAST_PATH : path });
  }

  private explore({ size, bound, record }: Node): void {
    const { space, kernel, data } = this.shop;
    const { path, from, parts, box } = decode<NodeRecord>(record);
    this.ceiling = bound;
    if (!parts && !box) return this.fillHoles({ size, path }, from);
    this.focus({ size, path });
    if (!this.wantsBound(bound)) return;
    this.sketch = sketchAt(space, { size, path }, this.batch.features).sketch;
    if (parts) this.refine(parts, nothingDecided(data.labels), bound);
    else kernel!.search(this.sketch, box, this);
  }

  private fillHoles(place: Place, from = 0): void {
    const { space, kernel } = this.shop;
    this.focus(place);
    if (!this.wantsBound(this.ceiling)) return;
    const built = sketchAt(space, place, this.batch.features);
    const { sketch, children } = built;
    // An errand's paths are through another grammar, and it proves nothing.
    const shard = this.batch.features ? undefined : this.shop.limits.shard;
    if (children === undefined && !isInShare(shard, place, built)) return;
    if (kernel?.redundant(sketch)) return;
    if (children === undefined) {
      this.sketch = sketch;
      if (kernel) kernel.search(sketch, undefined, this);
      else this.decline();
      return;
    }
    for (let choice = from; choice < children; choice++) {
      if (!isInShare(shard, place, built, choice)) continue;
      const path = [...place.path, choice];
      if (this.batch.milliseconds === 0) this.hold({ path }, this.ceiling);
      else if (this.spent()) return this.hold({ path: place.path, from: choice }, this.ceiling);
      else this.fillHoles({ size: place.size, path });
      this.nodes++;
    }
  }

  /** Goes on with the space's own interpreter, testing only the examples that are still undecided. */
  private refine(parts: Parts, known: Tally, bound: number): void {
    if (!this.wantsBound(bound)) return;
    this.nextLook = 0;
    if (this.spent()) return this.hold({ path: this.path, parts }, bound);
    const opens = branch(this.shop, this.sketch, parts, known, this);
    for (const open of opens.sort((a, b) => b.bound - a.bound))
      this.refine(open.parts, open.tally, Math.min(bound, open.bound));
  }

  private hold(record: NodeRecord, bound: number): void {
    this.children.push({ size: this.place.size, bound: Math.min(this.ceiling, bound), record: encode(record) });
  }

  count(boxes: number): void {
    this.nodes += boxes;
  }

  fpLimit(tp: number): number {
    return this.shop.contour.fpLimit(tp, this.bar);
  }

  tpNeeded(fp: number): number {
    return this.shop.contour.tpNeeded(fp, this.bar);
  }

  spent(): boolean {
    if (this.over || ++this.steps < this.nextLook) return this.over;
    // Reading the clock costs as much as a cheap step, so it is read less often while steps are cheap.
    const now = performance.now();
    this.stride = now - this.lastLook < 0.1 ? Math.min(MOST_STEPS_UNTIMED, 2 * this.stride) : 1;
    this.lastLook = now;
    const { signals } = this.shop;
    const { milliseconds } = this.batch;
    if (milliseconds === 0) return (this.over = this.steps > 1);
    this.nextLook = this.steps + this.stride;
    const allowed = Atomics.load(signals, HUNGRY) ? LEAST_MILLISECONDS : milliseconds;
    return (this.over = Atomics.load(signals, STOP) === 1 || (this.steps > LEAST_STEPS && now - this.began > allowed));
  }

  keep(box: unknown, tp: number, fp: number): void {
    this.hold({ path: this.path, box }, this.score(tp, fp));
  }

  decline(): void {
    const { space, data } = this.shop;
    this.refine(wholeSketch(space, this.sketch), nothingDecided(data.labels), this.ceiling);
  }

  handOver(box: unknown, tally: Tally, stall: Stall): void {
    const bound = this.score(tally.tp + tally.undecidedPositives, tally.fp);
    this.refine({ boxes: [box], undecided: stall.splits > 0 ? 0 : Infinity, stall }, tally, bound);
  }
}
