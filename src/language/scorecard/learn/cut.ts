// Chooses how a card's points become answers: the window over which they are averaged, and the cut or each class's start.
import { sumOf } from '../../../base/numbers.js';
import { longestTrajectory } from '../../../data/dataset.js';
import { usualStep } from '../../../data/recording.js';
import { scoreOfWeights, type Objective } from '../../../objective/objective.js';
import { weightOfClasses, type Rows } from '../../../propose/sample.js';
import { isInFrames } from '../../../terms/term.js';
import type { Width } from '../../../terms/windows.js';
import { sortedOrder } from '../../../thresholds/radix.js';
import type { Lesson } from '../../learner.js';
import type { Card } from '../card.js';
import type { ScorecardLimits } from '../options.js';

/** A cut has two decimals. */
const STEPS_IN_A_POINT = 100;
const FRAMES_OF_WINDOWS = [3, 5, 9, 17, 33, 65, 129];
/** A wider window is taken only if it raises the score by this much. */
const LEAST_GAIN = 0.002;

/** Some labelled examples, with the points of each class. With one class to find, the other has none. */
export interface Scored extends Rows {
  readonly points: readonly Float64Array[];
}

export interface Starts {
  readonly starts: readonly number[];
  readonly score: number;
}

/** The score of the weights of each class's true and false positives. */
type ScoreOfCounts = (tps: readonly number[], fps: readonly number[]) => number;

export class Cutter {
  /** With `isOfAll`, the score is the objective's mean over the classes, and else that of the first class. */
  constructor(
    private readonly objective: Objective,
    private readonly isOfAll: boolean,
  ) {}

  private scoreFor(rows: Rows): ScoreOfCounts {
    const sizes = weightOfClasses(rows);
    const total = sumOf(sizes);
    const counted = this.isOfAll ? [...sizes.keys()].filter((k) => sizes[k] > 0) : [0];
    const scores = counted.map((k) => scoreOfWeights(this.objective, sizes[k], total - sizes[k]));
    return (tps, fps) => counted.reduce((sum, k, i) => sum + scores[i](tps[k], fps[k]), 0) / counted.length;
  }

  /** Moves the start of each class in turn to where the score is highest. */
  best(scored: Scored, first: readonly number[]): Starts {
    const scoreOf = this.scoreFor(scored);
    const movable = scored.classCount === 2 ? [0] : [...first.keys(), ...first.keys()];
    let found: Starts = { starts: first.map(toSteps), score: -Infinity };
    for (const k of movable) found = withBestStart(scored, found.starts, k, scoreOf);
    return found;
  }
}

const toSteps = (points: number): number => Math.round(STEPS_IN_A_POINT * points) / STEPS_IN_A_POINT + 0;

/** For each row, the class that it gets unless it gets class k, and the least start, in steps, with which it gets k. */
function rivalsAgainst(
  { points }: Scored,
  starts: readonly number[],
  k: number,
): { rivals: Uint8Array; needs: Float64Array } {
  const rivals = new Uint8Array(points[0].length);
  const needs = new Float64Array(rivals.length);
  for (let row = 0; row < rivals.length; row++) {
    let highest = -Infinity;
    for (let other = 0; other < points.length; other++) {
      const total = points[other][row] + starts[other];
      if (other === k || total <= highest) continue;
      highest = total;
      rivals[row] = other;
    }
    const steps = STEPS_IN_A_POINT * (highest - points[k][row]);
    // A tie goes to the earlier class.
    needs[row] = (k < rivals[row] ? Math.ceil(steps) : Math.floor(steps) + 1) + 0;
  }
  return { rivals, needs };
}

/** The start stays if it is among the best. Otherwise it goes to the middle of the nearest range that is. */
function withBestStart(scored: Scored, starts: readonly number[], k: number, scoreOf: ScoreOfCounts): Starts {
  const { classes, weights } = scored;
  const { rivals, needs } = rivalsAgainst(scored, starts, k);
  const [tps, fps] = [0, 1].map(() => starts.map(() => 0));
  function count(row: number, predicted: number, sign: number): void {
    (classes[row] === predicted ? tps : fps)[predicted] += sign * weights[row];
  }
  for (const [row, rival] of rivals.entries()) count(row, rival, 1);

  const current = Math.round(STEPS_IN_A_POINT * starts[k]);
  let best = { start: current, score: -Infinity };
  function consider(from: number, to: number): void {
    const start = from <= current && current <= to ? current : Math.round((from + to) / 2);
    const score = scoreOf(tps, fps);
    const isNearer = Math.abs(start - current) < Math.abs(best.start - current);
    if (score > best.score || (score === best.score && isNearer)) best = { start, score };
  }
  const order = sortedOrder(needs);
  let from = Math.min(current, needs[order[0]] - STEPS_IN_A_POINT);
  for (const row of order) {
    if (needs[row] > from) consider(from, needs[row] - 1);
    from = needs[row];
    count(row, rivals[row], -1);
    count(row, k, 1);
  }
  consider(from, Math.max(current, from + STEPS_IN_A_POINT));
  return { starts: starts.with(k, best.start / STEPS_IN_A_POINT + 0), score: best.score };
}

/** The windows that are tried, from none up. They are in seconds, unless the data or the terms count frames. */
export function smoothingsFor({ data, unit, limits, isInTime }: Lesson): Card['smoothing'][] {
  const { smooth, causal, windows = [] } = limits as ScorecardLimits;
  const over = (extent: Width): Card['smoothing'] =>
    extent === 1 ? undefined : { statistic: causal ? 'pastmean' : 'mean', extent };
  if (smooth !== undefined) return [over(smooth)];
  // A window over unrelated samples would read how they are sorted.
  if (unit === 'trajectory' || !isInTime) return [undefined];
  const frames = FRAMES_OF_WINDOWS.filter((width) => width <= longestTrajectory(data) / 2);
  if (!data.seconds || windows.some(isInFrames)) return [1, ...frames].map(over);
  const step = usualStep(data.seconds);
  const seconds = frames.map((width) => Number((width * step).toPrecision(1))).filter((width) => width > 0);
  return [1, ...new Set(seconds.map((width) => `${width}s`))].map(over);
}

/** The place of the narrowest window that scores about as well as any. */
export function narrowestOf(scores: readonly number[]): number {
  const highest = Math.max(...scores);
  return Math.max(
    0,
    scores.findIndex((score) => score >= highest - LEAST_GAIN),
  );
}
