// Sorts the blocks of negatives into a few *strata* of like ones, by k-means. Within a stratum, most conditions pass most
// rows or few, and inclusion and exclusion are then nearly exact. Any strata are sound.
import { binCount, binsAt, type BinTables } from '../../cells/bins.js';
import { STRATA } from '../../cells/box-search.js';
import { NEGATIVES } from '../../kernel/tables.js';

const ROUNDS = 8;
/** A block is described by at most this many terms. */
const MOST_TERMS = 256;
/** A term describes a block by its rows that are not below these shares of the edges. */
const SHARES = [1 / 4, 1 / 2, 3 / 4];

/** For each of some terms, a number for each block. */
function profilesOf(blocks: BinTables, terms: number, memory: ArrayBufferLike): Float32Array[] {
  const { rows, block, bytes } = blocks.sides[NEGATIVES];
  const count = Math.min(terms, MOST_TERMS);
  return Array.from({ length: count }, (_, i) => {
    const profile = new Float32Array(Math.ceil(rows / block));
    for (const share of SHARES) {
      const first = binsAt(blocks, NEGATIVES, Math.floor((i * terms) / count));
      const tally = new Uint8Array(memory, first + share * binCount(blocks) * bytes, profile.length);
      for (let b = 0; b < profile.length; b++) profile[b] += tally[b];
    }
    return profile;
  });
}

/** Moves each block to the stratum whose mean is nearest. */
function regroup(profiles: readonly Float32Array[], strata: Uint8Array): void {
  const sizes = new Float64Array(STRATA);
  for (const stratum of strata) sizes[stratum]++;
  const distances = new Float32Array(STRATA * strata.length);
  for (const profile of profiles) {
    const means = new Float64Array(STRATA);
    for (let b = 0; b < strata.length; b++) means[strata[b]] += profile[b] / sizes[strata[b]];
    for (let b = 0; b < strata.length; b++)
      for (let s = 0; s < STRATA; s++) distances[STRATA * b + s] += (profile[b] - means[s]) ** 2;
  }
  for (let b = 0; b < strata.length; b++) {
    const own = distances.subarray(STRATA * b, STRATA * (b + 1));
    strata[b] = own.indexOf(Math.min(...own));
  }
}

/** Writes the stratum of each negative to a column. The tallies must have been filled. */
export function fillStrata(blocks: BinTables, terms: number, memory: ArrayBufferLike, address: number): void {
  const { rows, block } = blocks.sides[NEGATIVES];
  const profiles = profilesOf(blocks, terms, memory);
  const strata = new Uint8Array(profiles[0].length).map((_, b, all) => (STRATA * b) / all.length);
  for (let round = 0; round < ROUNDS; round++) regroup(profiles, strata);
  const column = new Uint8Array(memory, address, rows);
  strata.forEach((stratum, b) => column.fill(stratum, b * block, (b + 1) * block));
}
