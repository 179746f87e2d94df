// Computes the terms of a sample, a feature at a time on each worker.
import { Crew } from '../base/crew.js';
import { defaultMemoryLimit, heldBefore, MEGABYTE, tooLarge } from '../base/memory.js';
import { classCountOf, classesOrLabels } from '../data/classes.js';
import { frameCount, labelsOf, sharedArray, type Dataset, type Trajectories, type Unit } from '../data/dataset.js';
import { foldOfEach, type Folds } from '../data/folds.js';
import { asRead } from '../data/stretches.js';
import { clamp } from '../language/tokens.js';
import { drawRows, type Sample } from '../propose/sample.js';
import type { SampledTerm } from '../propose/sampled.js';
import { addressable } from '../search/setup.js';
import { summariesOf, type TermChoice } from '../terms/term.js';
import type { RunOptions } from './options.js';
import { byName } from './problem.js';
import { sampleTerms } from './sample-terms.js';
import { threadsFor } from './settings.js';

/** The rows of a sample times its terms, unless the time limit is below `SECONDS_FOR_ALL_CELLS`. */
const MOST_CELLS = 2.7e7;
const SECONDS_FOR_ALL_CELLS = 120;
export const FEWEST_ROWS = 1000;
const MOST_ROWS = 30_000;
/** A cell has a value and a bin, and a scorecard copies the bin. */
const BYTES_OF_CELL = 6;
/** What a worker takes: its code and garbage, and for each frame the terms and totals of a scorecard. */
const THREAD_BYTES = 40 * MEGABYTE;
const THREAD_BYTES_FOR_EACH_FRAME = 200;
const CHORES_FOR_EACH_THREAD = 8;
/** A term that is left out is lost to all that follows, so the sampling gets this long under any time limit. */
const LEAST_MILLISECONDS = 1500;

export const termCount = (data: Trajectories, choice: TermChoice): number =>
  data.features.length * summariesOf(choice).length;

/** How many rows a sample of so many terms may have. */
export function rowsFor(terms: number, timeLimit = Infinity): number {
  const cells = MOST_CELLS * Math.min(1, timeLimit / SECONDS_FOR_ALL_CELLS);
  return clamp(Math.floor(cells / terms), { lo: FEWEST_ROWS, hi: MOST_ROWS });
}

/** As many workers as the options ask for, and as fit in memory beside the sample. There are none unless the user's code `canSend`. */
export function crewFor(
  data: Dataset,
  { unit, terms, count }: SampleChoice,
  options: RunOptions,
  canSend: boolean,
): Crew {
  const cells = termCount(data, terms) * Math.min(count, labelsOf(data, unit).length);
  const { memoryLimit = defaultMemoryLimit() } = options;
  const wanted = threadsFor({ threads: options.threads }, canSend);
  const threadBytes = THREAD_BYTES + THREAD_BYTES_FOR_EACH_FRAME * frameCount(data);
  const held = BYTES_OF_CELL * cells + heldBefore(BYTES_OF_CELL * cells + wanted * threadBytes, memoryLimit);
  const fitting = Math.floor((memoryLimit - held) / threadBytes);
  if (fitting < 1) throw tooLarge('This fit', held + threadBytes, memoryLimit, 'use fewer --features');
  return new Crew(canSend ? addressable(Math.min(wanted, fitting), true) : 0);
}

/** The data as a program reads it, in a form that can be sent to a worker. */
export function toSend(data: Dataset, unit: Unit): Trajectories {
  const { features, starts, seconds } = asRead(data, unit);
  // Ties go to the earlier term, and must not depend on the order of a file's columns.
  return { features: features.toSorted(byName), starts, seconds };
}

/** What a sample is to hold. */
export interface SampleChoice {
  readonly unit: Unit;
  readonly terms: TermChoice;
  readonly count: number;
  readonly folds?: Folds;
}

/** The first features get their terms even after `end`. */
export async function sampleOf(data: Dataset, choice: SampleChoice, crew: Crew, end: number): Promise<Sample> {
  const { unit, count } = choice;
  const rows = drawRows(classesOrLabels(data, unit), classCountOf(data), count);
  const { examples } = rows;
  const read = toSend(data, unit);
  const summaries = summariesOf(choice.terms);
  const cellsOfFeature = summaries.length * examples.length;
  const values = sharedArray<Float32Array>(Float32Array, read.features.length * cellsOfFeature);
  const bins = sharedArray<Uint8Array>(Uint8Array, values.length);

  const deadline = crew.deadline(Math.max(end, Date.now() + LEAST_MILLISECONDS));
  const step = Math.ceil(read.features.length / (CHORES_FOR_EACH_THREAD * crew.threads));
  const firsts = Array.from({ length: Math.ceil(read.features.length / step) }, (_, i) => i * step);
  const shares = await crew.each(
    { module: import.meta.resolve('./sample-terms.js'), run: sampleTerms },
    firsts,
    (first) => ({
      data: { ...read, features: read.features.slice(first, first + step) },
      summaries,
      examples,
      values: values.subarray(first * cellsOfFeature),
      bins: bins.subarray(first * cellsOfFeature),
      deadline: first > 0 ? deadline : undefined,
    }),
  );
  const foldOf = foldOfEach(data, unit, choice.folds);
  // Each worker's reply has a handle of its own on the shared room. With one for all, the sample is cheap to send.
  const inRoom = (term: SampledTerm): SampledTerm => {
    const from = term.bins.byteOffset;
    const to = from + examples.length;
    return { ...term, values: values.subarray(from, to), bins: bins.subarray(from, to) };
  };
  return { ...rows, count, terms: shares.flat().map(inRoom), folds: examples.map((example) => foldOf[example]) };
}
