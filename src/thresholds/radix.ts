const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** One stable counting sort by a digit of the keys. Returns false, having done nothing, if all keys share that digit. */
function sortByDigit(keys: Uint32Array, shift: number, from: Int32Array, to: Int32Array): boolean {
  const next = new Int32Array(DIGITS);
  for (let i = 0; i < keys.length; i++) next[(keys[i] >>> shift) & (DIGITS - 1)]++;
  if (next.includes(keys.length)) return false;
  for (let digit = 0, total = 0; digit < DIGITS; digit++) {
    total += next[digit];
    next[digit] = total - next[digit];
  }
  for (let i = 0; i < from.length; i++) {
    const digit = (keys[from[i]] >>> shift) & (DIGITS - 1);
    to[next[digit]] = from[i];
    next[digit]++;
  }
  return true;
}

/** The indices of the values in ascending order, by a radix sort. The built-in sort is several times slower. */
export function sortedOrder(values: Float64Array): Int32Array {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const keys = new Uint32Array(values.length);
  let order = new Int32Array(values.length);
  let spare = new Int32Array(values.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  for (const half of [0, 1]) {
    // A float's bits sort like the float once all are flipped if it is negative, and only the sign if it is not.
    for (let i = 0; i < keys.length; i++) keys[i] = words[2 * i + half] ^ ((words[2 * i + 1] >> 31) | (half << 31));
    for (let shift = 0; shift < 32; shift += DIGIT_BITS)
      if (sortByDigit(keys, shift, order, spare)) {
        const sorted = spare;
        spare = order;
        order = sorted;
      }
  }
  return order;
}
