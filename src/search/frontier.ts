import type { Node } from './messages.js';
import { SharedHeap } from './shared-heap.js';

export const ORDERS = ['best-first', 'breadth-first'] as const;
export type Order = (typeof ORDERS)[number];

/** The open nodes. Each size has its own heap, since each has its own incumbent and its own proof. */
export class Frontier {
  length = 0;
  private readonly heaps: SharedHeap[] = [];
  private pushed = 0;

  constructor(private readonly order: Order) {}

  push({ size, bound, record }: Node): void {
    const heap = (this.heaps[size] ??= new SharedHeap());
    const age = this.pushed++;
    // Of equal bounds the newest goes first, which follows one line down and keeps the frontier small.
    heap.push(this.order === 'best-first' ? -bound : age, -age, bound, record);
    this.length++;
  }

  /** The node with the highest bound, the smallest of those; or breadth-first, the oldest. */
  pop(): Node {
    let best = -1;
    this.heaps.forEach((heap, size) => {
      if (heap.length > 0 && (best < 0 || heap.topKey < this.heaps[best].topKey)) best = size;
    });
    return this.popFrom(best);
  }

  /** The node with the highest bound among those of the smallest size that is open. */
  popSmallest(): Node {
    return this.popFrom(this.heaps.findIndex((heap) => heap?.length > 0));
  }

  private popFrom(size: number): Node {
    const { value, record } = this.heaps[size].pop();
    this.length--;
    return { size, bound: value, record };
  }

  /** Each size that is open, with its highest bound. */
  bounds(): [number, number][] {
    return this.heaps.flatMap((heap, size): [number, number][] =>
      heap.length === 0 ? [] : [[size, this.order === 'best-first' ? -heap.topKey : heap.greatestValue()]],
    );
  }

  *records(size: number): Iterable<Uint8Array> {
    for (const { record } of this.heaps[size] ?? []) yield record;
  }
}
