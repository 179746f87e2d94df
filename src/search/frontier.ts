import type { Node } from './messages.js';
import { SharedHeap, type HeapShape } from './shared-heap.js';

export const ORDERS = ['best-first', 'breadth-first'] as const;
export type Order = (typeof ORDERS)[number];

/** What a checkpoint needs to know of a frontier, beside the bytes of its heaps. */
export interface FrontierShape {
  readonly pushed: number;
  readonly heaps: readonly (HeapShape & { size: number })[];
  readonly stack: readonly Node[];
}

/** The open nodes. There is a heap for each size, since each size has an incumbent and a proof. */
export class Frontier {
  length = 0;
  /** How many more bytes the heaps may take. A heap that grows pays for all of its new buffer, as the old one may linger. */
  room = Infinity;
  private readonly heaps: SharedHeap[] = [];
  /**
   * Nodes that found no room in a heap. They are taken before any other, the newest first. That makes the search
   * depth-first, which keeps their number small.
   */
  private readonly stack: Node[] = [];
  private pushed = 0;

  constructor(private readonly order: Order) {}

  get isFull(): boolean {
    return this.stack.length > 0;
  }

  push(node: Node): void {
    const { size, bound, record } = node;
    this.heaps[size] ??= new SharedHeap();
    const heap = this.heaps[size];
    const { capacity } = heap;
    const age = this.pushed;
    this.pushed++;
    // Of equal bounds the newest goes first, which follows one line down and keeps the frontier small.
    if (!heap.push(this.order === 'best-first' ? -bound : age, -age, bound, record, this.room))
      this.stack.push({ size, bound, record: new Uint8Array(record) });
    if (heap.capacity !== capacity) this.room -= heap.capacity;
    this.length++;
  }

  /** The node with the highest bound, the smallest of those; or breadth-first, the oldest. */
  pop(): Node {
    if (this.isFull) return this.popOverflow();
    let best: number | undefined;
    this.heaps.forEach((heap, size) => {
      if (heap.length > 0 && (best === undefined || heap.topKey < this.heaps[best].topKey)) best = size;
    });
    return this.popFrom(best!);
  }

  /** The node with the highest bound among those of the smallest size that is open. */
  popSmallest(): Node {
    if (this.isFull) return this.popOverflow();
    return this.popFrom(this.heaps.findIndex((heap) => heap?.length > 0));
  }

  private popOverflow(): Node {
    this.length--;
    return this.stack.pop()!;
  }

  private popFrom(size: number): Node {
    this.length--;
    const { value, record } = this.heaps[size].pop();
    return { size, bound: value, record };
  }

  /** Sizes that are open, with bounds that cover all their nodes. */
  bounds(): [number, number][] {
    const tops = this.heaps.flatMap((heap, size): [number, number][] =>
      heap.length === 0 ? [] : [[size, this.order === 'best-first' ? -heap.topKey : heap.greatestValue()]],
    );
    return [...tops, ...this.stack.map(({ size, bound }): [number, number] => [size, bound])];
  }

  *records(size: number): Iterable<Uint8Array> {
    for (const { record } of this.heaps[size]?.items() ?? []) yield record;
    for (const node of this.stack) if (node.size === size) yield node.record;
  }

  /** Copies of all the nodes, in no order. */
  *nodes(): Iterable<Node> {
    for (const [size, heap] of this.heaps.entries())
      for (const { value, record } of heap?.items() ?? []) yield { size, bound: value, record: record.slice() };
    yield* this.stack;
  }

  save(): { shape: FrontierShape; sections: Uint8Array[] } {
    const open = this.heaps.flatMap((heap, size) => (heap.length > 0 ? [{ heap, size }] : []));
    const heaps = open.map(({ heap, size }) => ({ size, ...heap.shape }));
    return {
      shape: { pushed: this.pushed, heaps, stack: this.stack },
      sections: open.flatMap(({ heap }) => heap.parts()),
    };
  }

  /** `read` fills a view with the next of the sections. */
  static restore(order: Order, { pushed, heaps, stack }: FrontierShape, read: (view: Uint8Array) => void): Frontier {
    const frontier = new Frontier(order);
    frontier.pushed = pushed;
    for (const shape of heaps) frontier.heaps[shape.size] = SharedHeap.restore(shape, read);
    for (const node of stack) frontier.stack.push(node);
    frontier.length = heaps.reduce((count, { length }) => count + length, stack.length);
    return frontier;
  }
}
