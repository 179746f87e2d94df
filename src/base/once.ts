// Lets the threads that share a table fill it once, when the first of them needs it.

const EMPTY = 0;
const CLAIMED = 1;
const FILLED = 2;
/** A thread waits this long for one that is filling the table. After that it fills it too, as the other may have died. */
const PATIENCE_MILLISECONDS = 2000;

/** The table's state is a shared word that begins as 0. `fill` must write no byte with any but its final value. */
export function fillOnce(words: Int32Array, index: number, fill: () => void): void {
  if (Atomics.load(words, index) === FILLED) return;
  if (Atomics.compareExchange(words, index, EMPTY, CLAIMED) === CLAIMED)
    Atomics.wait(words, index, CLAIMED, PATIENCE_MILLISECONDS);
  if (Atomics.load(words, index) === FILLED) return;
  fill();
  Atomics.store(words, index, FILLED);
  Atomics.notify(words, index);
}
