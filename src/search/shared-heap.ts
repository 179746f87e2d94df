// An entry is five float64s.
const KEY = 0;
const TIE = 1;
const VALUE = 2;
/** How far from the end of the buffer the entry's record begins. */
const BACK = 3;
const LENGTH = 4;
const WIDTH = 5;

/** Each record is followed by two 32-bit words: its length, and its entry's index while records are being moved. */
const TRAILER_BYTES = 8;
const POPPED = -1;
/** The largest buffer that every supported Node can view as bytes. */
const MOST_BYTES = 2 ** 32 - 8;

export interface Entry {
  readonly value: number;
  readonly record: Uint8Array;
}

/** The sizes of a heap's two parts. */
export interface HeapShape {
  readonly length: number;
  readonly recordBytes: number;
}

const footprint = (length: number): number => 4 * Math.ceil(length / 4) + TRAILER_BYTES;

/**
 * A binary heap over one SharedArrayBuffer, lowest key first and then lowest tie. Entries grow up from the start of the
 * buffer and their records down from its end, so a frontier of any size adds nothing for the garbage collector to trace.
 */
export class SharedHeap {
  length = 0;
  private entries!: Float64Array;
  private bytes!: Uint8Array;
  private words!: Int32Array;
  /** Records of popped entries count too, until the two ends meet. */
  private recordBytes = 0;
  private liveBytes = 0;

  constructor(capacity = 1024) {
    this.allocate(capacity);
  }

  /** `read` fills each of the views that `parts` gave when the heap had this shape. */
  static restore({ length, recordBytes }: HeapShape, read: (view: Uint8Array) => void): SharedHeap {
    const heap = new SharedHeap(8 * WIDTH * (length + 2) + recordBytes);
    heap.length = length;
    heap.recordBytes = recordBytes;
    heap.parts().forEach((part) => read(part));
    for (let i = 0; i < length; i++) heap.liveBytes += footprint(heap.entries[WIDTH * i + LENGTH]);
    return heap;
  }

  get topKey(): number {
    return this.entries[KEY];
  }

  get capacity(): number {
    return this.bytes.length;
  }

  get shape(): HeapShape {
    return { length: this.length, recordBytes: this.recordBytes };
  }

  /** Views of the entries and of the records. */
  parts(): Uint8Array[] {
    return [this.bytes.subarray(0, 8 * WIDTH * this.length), this.bytes.subarray(this.capacity - this.recordBytes)];
  }

  /** Returns false, having added nothing, if that needs a new buffer of more than `room` bytes. */
  push(key: number, tie: number, value: number, record: Uint8Array, room = Infinity): boolean {
    // One entry to spare, which holds the entry that is being moved.
    const added = 8 * WIDTH * (this.length + 2) + footprint(record.length);
    if (added + this.recordBytes > this.capacity && !this.makeRoom(added + this.liveBytes, room)) return false;
    const trailer = (this.capacity - this.recordBytes - TRAILER_BYTES) / 4;
    this.words[trailer] = record.length;
    this.words[trailer + 1] = POPPED;
    this.recordBytes += footprint(record.length);
    this.liveBytes += footprint(record.length);
    this.bytes.set(record, this.capacity - this.recordBytes);
    this.length++;
    const spare = this.length;
    this.entries.set([key, tie, value, this.recordBytes, record.length], WIDTH * spare);
    let at = spare - 1;
    for (; at > 0 && this.before(spare, (at - 1) >> 1); at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.move(spare, at);
    return true;
  }

  pop(): Entry {
    const top = { value: this.entries[VALUE], record: this.recordOf(0).slice() };
    this.liveBytes -= footprint(top.record.length);
    this.length--;
    const last = this.length;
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
  *items(): Iterable<{ value: number; record: Uint8Array }> {
    for (let i = 0; i < this.length; i++) yield { value: this.entries[WIDTH * i + VALUE], record: this.recordOf(i) };
  }

  private recordOf(index: number): Uint8Array {
    const start = this.capacity - this.entries[WIDTH * index + BACK];
    return this.bytes.subarray(start, start + this.entries[WIDTH * index + LENGTH]);
  }

  private before(a: number, b: number): boolean {
    const { entries } = this;
    const keyA = entries[WIDTH * a + KEY];
    const keyB = entries[WIDTH * b + KEY];
    return keyA < keyB || (keyA === keyB && entries[WIDTH * a + TIE] < entries[WIDTH * b + TIE]);
  }

  private move(from: number, to: number): void {
    for (let i = 0; i < WIDTH; i++) this.entries[WIDTH * to + i] = this.entries[WIDTH * from + i];
  }

  private allocate(capacity: number): void {
    const buffer = new SharedArrayBuffer(8 * Math.ceil(capacity / 8));
    this.entries = new Float64Array(buffer);
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
  }

  /** Compacts the buffer, and grows it if it is still three quarters full. Either leaves room for many more pushes. */
  private makeRoom(needed: number, room: number): boolean {
    const larger = Math.min(room, MOST_BYTES, 2 * needed);
    const grows = needed > 0.75 * this.capacity;
    if (grows && larger < 1.25 * needed) return false;
    this.compact();
    if (!grows) return true;
    const [entries, records] = this.parts();
    this.allocate(larger);
    this.bytes.set(entries);
    this.bytes.set(records, this.capacity - records.length);
    return true;
  }

  /** Slides the live records over the popped ones. It works in place, as an old shared buffer is slow to be collected. */
  private compact(): void {
    const { entries, bytes, words, capacity } = this;
    for (let i = 0; i < this.length; i++)
      words[(capacity - entries[WIDTH * i + BACK] + footprint(entries[WIDTH * i + LENGTH])) / 4 - 1] = i;
    let kept = 0;
    for (let end = capacity; end > capacity - this.recordBytes;) {
      const size = footprint(words[end / 4 - 2]);
      const owner = words[end / 4 - 1];
      words[end / 4 - 1] = POPPED;
      end -= size;
      if (owner === POPPED) continue;
      kept += size;
      entries[WIDTH * owner + BACK] = kept;
      if (capacity - kept !== end) bytes.copyWithin(capacity - kept, end, end + size);
    }
    this.recordBytes = kept;
  }
}
