// What the times of the rows say: how fast they come, and where nothing was recorded.
import { quantile, toFourDigits } from '../base/numbers.js';
import { startsOf } from './dataset.js';
import { limitOf } from './lost.js';
import { clockOf, isInSeconds, type Profile, type Recording } from './recording.js';

/** A pause is this many times as long as all but the longest twentieth of the steps. Uneven sampling stays below that. */
const TIMES_A_LONG_STEP = 5;
/** A short log may have more pauses than that twentieth, so a step of this many usual ones is a pause too. */
const TIMES_A_USUAL_STEP = 100;
/** Under a limit of the user's, a pause must still be this many times a long step. */
const LEAST_TIMES_A_LONG_STEP = 2;
/** This many long steps in a row are a time of slower sampling, as that of a GPS logger at rest. */
const FEWEST_SLOW_STEPS = 4;
/** With fewer steps than this, none is the usual one. */
const FEWEST_STEPS = 3;
/** A rate is steady if this share of the steps differs from the usual one by no more than `JITTER`. */
const STEADY_SHARE = 0.9;
const JITTER = 0.3;

/** For each frame, the time since the one before. It is 0 at the first frame of a trajectory. */
export function stepsOf(times: Float64Array, lengths: readonly number[]): Float64Array {
  const steps = times.map((time, frame) => time - times[frame - 1]);
  for (const start of startsOf(lengths).subarray(0, lengths.length)) steps[start] = 0;
  return steps;
}

export const sortedRising = (steps: Float64Array): Float64Array => steps.filter((step) => step > 0).sort();

/** The longest step that is no pause. */
function longestStep(recording: Recording, sorted: Float64Array, fps?: number, maxFill?: string): number {
  const [usual, long] = [0.75, 0.95].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
  if (maxFill === undefined) return Math.min(TIMES_A_LONG_STEP * long, TIMES_A_USUAL_STEP * usual);
  const { amount, unit } = limitOf(maxFill, clockOf(recording, fps), recording.file);
  const filled = unit === 'frames' ? amount * usual : amount;
  return Math.max(filled + usual, Math.min(LEAST_TIMES_A_LONG_STEP * long, TIMES_A_USUAL_STEP * usual));
}

/** The frames that follow a time in which nothing was recorded. */
export function pausesOf(recording: Recording, fps: number | undefined, maxFill: string | undefined): number[] {
  if (!recording.clock) return [];
  const steps = stepsOf(clockOf(recording, fps).values, recording.lengths);
  const sorted = sortedRising(steps);
  if (sorted.length < FEWEST_STEPS) return [];
  // Steps that are equal differ in their last digits.
  const longest = (1 + 1e-6) * longestStep(recording, sorted, fps, maxFill);
  const pauses: number[] = [];
  for (let from = 0; from < steps.length; from++) {
    let to = from;
    while (steps[to] > longest) to++;
    const isSlower = to - from >= FEWEST_SLOW_STEPS;
    const longestHere = isSlower ? TIMES_A_LONG_STEP * quantile(steps.slice(from, to).sort(), 0.5) : longest;
    for (let frame = from; frame < to; frame++) if (steps[frame] > longestHere) pauses.push(frame);
    from = to;
  }
  return pauses;
}

/** The rate of the rows: by their times if those are seconds, and otherwise `fps`. */
export function rateOf(recording: Recording, fps: number | undefined): Profile['rate'] {
  const clock = recording.clock && clockOf(recording, fps);
  if (!isInSeconds(clock)) return fps ? { perSecond: fps, isSteady: true } : undefined;
  const steps = stepsOf(clock.values, recording.lengths);
  const sorted = sortedRising(steps);
  if (sorted.length === 0) return undefined;
  const usual = quantile(sorted, 0.5);
  const even = sorted.filter((step) => Math.abs(step - usual) <= JITTER * usual);
  // Where times are coarser than the rows, several rows have one time.
  const rowsForEach = Math.round((steps.length - recording.lengths.length) / sorted.length);
  const perSecond = (rowsForEach * even.length) / even.reduce((sum, step) => sum + step);
  return { perSecond: toFourDigits(perSecond), isSteady: even.length >= STEADY_SHARE * sorted.length };
}
