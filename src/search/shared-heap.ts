// An entry is five float64s.
const KEY = 0;
const TIE = 1;
const VALUE = 2;
const OFFSET = 3;
const LENGTH = 4;
const WIDTH = 5;

export interface Entry {
  readonly value: number;
  readonly record: Uint8Array;
}

/**
 * A binary heap over one SharedArrayBuffer, lowest key first and then lowest tie. Entries grow up from the start of the
 * buffer and their records down from its end, so a frontier of any size adds nothing for the garbage collector to trace.
 */
export class SharedHeap {
  length = 0;
  private entries = new Float64Array(new SharedArrayBuffer(1024));
  private bytes = new Uint8Array(this.entries.buffer);
  /** Where the records begin. Those of popped entries stay until the two ends meet. */
  private records = this.bytes.length;
  private liveBytes = 0;

  get topKey(): number {
    return this.entries[KEY];
  }

  push(key: number, tie: number, value: number, record: Uint8Array): void {
    // One entry to spare, which holds the entry that is being moved.
    const entryBytes = 8 * WIDTH * (this.length + 2);
    if (entryBytes + record.length > this.records) this.repack(entryBytes + this.liveBytes + record.length);
    this.records -= record.length;
    this.liveBytes += record.length;
    this.bytes.set(record, this.records);
    const spare = ++this.length;
    this.entries.set([key, tie, value, this.records, record.length], WIDTH * spare);
    let at = spare - 1;
    for (; at > 0 && this.before(spare, (at - 1) >> 1); at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.move(spare, at);
  }

  pop(): Entry {
    const { entries } = this;
    const top = { value: entries[VALUE], record: this.bytes.slice(entries[OFFSET], entries[OFFSET] + entries[LENGTH]) };
    this.liveBytes -= top.record.length;
    const last = --this.length;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * child + 1) {
      if (child + 1 < last && this.before(child + 1, child)) child++;
      if (!this.before(child, last)) break;
      this.move(child, at);
    }
    this.move(last, at);
    return top;
  }

  greatestValue(): number {
    let greatest = -Infinity;
    for (let i = 0; i < this.length; i++) greatest = Math.max(greatest, this.entries[WIDTH * i + VALUE]);
    return greatest;
  }

  /** In no particular order. The records are views, good until the next push. */
  *[Symbol.iterator](): Iterator<Entry> {
    const { entries } = this;
    for (let at = 0; at < WIDTH * this.length; at += WIDTH) {
      const offset = entries[at + OFFSET];
      yield { value: entries[at + VALUE], record: this.bytes.subarray(offset, offset + entries[at + LENGTH]) };
    }
  }

  private before(a: number, b: number): boolean {
    const { entries } = this;
    const [keyA, keyB] = [entries[WIDTH * a + KEY], entries[WIDTH * b + KEY]];
    return keyA < keyB || (keyA === keyB && entries[WIDTH * a + TIE] < entries[WIDTH * b + TIE]);
  }

  private move(from: number, to: number): void {
    for (let i = 0; i < WIDTH; i++) this.entries[WIDTH * to + i] = this.entries[WIDTH * from + i];
  }

  /** Moves what is live to a buffer of twice the size needed. */
  private repack(needed: number): void {
    const entries = new Float64Array(new SharedArrayBuffer(8 * Math.max(128, Math.ceil(needed / 4))));
    const bytes = new Uint8Array(entries.buffer);
    entries.set(this.entries.subarray(0, WIDTH * this.length));
    this.records = bytes.length;
    let at = OFFSET;
    for (const { record } of this) {
      entries[at] = this.records -= record.length;
      bytes.set(record, this.records);
      at += WIDTH;
    }
    [this.entries, this.bytes] = [entries, bytes];
  }
}
