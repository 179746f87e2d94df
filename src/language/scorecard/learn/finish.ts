// Makes a card of chosen lines: round values, whole points, a window, a cut and the odds.
import { isPast, type Deadline } from '../../../base/crew.js';
import { roundWithin } from '../../../base/numbers.js';
import { NO_CLASS, withTerms, type Trajectories } from '../../../data/dataset.js';
import { inOrder } from '../../../data/recording.js';
import { objectiveAt } from '../../../objective/custom.js';
import type { Rows } from '../../../propose/sample.js';
import { Excerpt, gathered } from '../../../terms/excerpt.js';
import type { Lesson, PointsProof } from '../../learner.js';
import { pointsOf, sharesOf, type Card, type Line } from '../card.js';
import { printCard } from '../syntax.js';
import { Cutter, narrowestOf, smoothingsFor, type Scored } from './cut.js';
import { evidenceIn } from './evidence.js';
import { lossRowsOf } from './loss.js';
import { oddsOf } from './odds.js';
import { Points } from './points.js';
import type { Fit } from './regression.js';
import type { Ramp } from './scan.js';

/** A line's two values may each move by this share of the distance between them, to become round. */
const ROUNDING = 0.05;

/** What is to be finished. Only the points of a card that is `among` anything are searched beyond rounding. */
export interface Finishing {
  readonly lesson: Lesson;
  readonly without: number | undefined;
  readonly fits: readonly Fit[];
  readonly among: PointsProof['among'] | undefined;
  readonly deadline: Deadline;
}

export interface FinishedCard {
  readonly size: number;
  readonly program: string;
  readonly proof: PointsProof | undefined;
  readonly isCutShort: boolean;
}

function lineOf({ sample, units }: Lesson, ramp: Ramp): Omit<Line, 'points'> {
  const { name, middle, spread } = sample.terms[ramp.term];
  const tolerance = ROUNDING * spread * (ramp.to - ramp.from);
  const [from, to] = [ramp.from, ramp.to].map((value) => roundWithin(middle + spread * value, tolerance));
  return { term: name, unit: units.get(name.column), from, to };
}

/** For each line, the share of its points that it gives each row. */
export function sharesAt(
  lines: readonly Omit<Line, 'points'>[],
  data: Trajectories,
  { examples }: Rows,
): Float64Array[] {
  return lines.map((line) => gathered(sharesOf(line, data), examples));
}

/** The rows of the sample, and all the examples, that a card learns from. */
function trainingOf({ sample, classes, folds }: Lesson, without: number | undefined): { sampled: Rows; all: Rows } {
  const { classCount } = sample;
  const rows = inOrder(sample.folds.length).filter((row) => sample.folds[row] !== without);
  const examples = inOrder(classes.length).filter((i) => classes[i] !== NO_CLASS && folds[i] !== without);
  const rowsAt = (some: Int32Array, weights: Float64Array): Rows => ({
    examples: some,
    classes: new Uint8Array(some.map((example) => classes[example])),
    classCount,
    weights,
  });
  return {
    sampled: rowsAt(
      rows.map((row) => sample.examples[row]),
      gathered(sample.weights, rows),
    ),
    all: rowsAt(examples, new Float64Array(examples.length).fill(1)),
  };
}

const toHundredths = (x: number): number => Number(x.toFixed(2)) + 0;

class Finisher {
  private readonly data: Trajectories;
  private readonly sampled: Rows;
  private readonly all: Rows;
  private readonly atSample: Excerpt;
  private readonly atAll: Excerpt;

  constructor(
    private readonly task: Finishing,
    private readonly cutter: Cutter,
  ) {
    const { lesson, without, fits } = task;
    const terms = fits.flatMap(({ ramps }) => ramps.map(({ term }) => lesson.sample.terms[term].name));
    this.data = { ...lesson.data, features: withTerms(lesson.data, terms) };
    const { sampled, all } = trainingOf(lesson, without);
    this.sampled = sampled;
    this.all = all;
    this.atSample = new Excerpt(this.data, sampled.examples);
    this.atAll = new Excerpt(this.data, all.examples);
  }

  /** Completes a card from its lines. `first` has the starts at which the loss is lowest. */
  private cardOf(lines: readonly Line[], first: readonly number[], scale: number): Card {
    const { cutter, sampled, all } = this;
    const { lesson } = this.task;
    const { unit, names } = lesson;
    const sums = pointsOf(lines, sampled.classCount, unit, this.data);
    const scoredAt = (rows: Rows, at: Excerpt, smoothing: Card['smoothing']): Scored => ({
      ...rows,
      points: sums.map((own) => at.valuesOf(smoothing ?? {}, own)),
    });
    const smoothings = smoothingsFor(lesson);
    const scores = smoothings.map((each) => cutter.best(scoredAt(sampled, this.atSample, each), first).score);
    const smoothing = smoothings[narrowestOf(scores)];
    const { starts } = cutter.best(scoredAt(all, this.atAll, smoothing), first);
    const { even, doubling } = oddsOf(scoredAt(sampled, this.atSample, smoothing), scale, first);
    if (!names)
      return { unit, lines, smoothing, cut: 0 - starts[0], odds: { even: [toHundredths(even[0])], doubling } };
    const totals = even.map((points, k) => points + starts[k]);
    const odds = { even: totals.map((total) => toHundredths(total - Math.min(...totals))), doubling };
    return { unit, lines, smoothing, classes: names, starts, odds };
  }

  finished({ ramps, weights }: Fit): FinishedCard {
    const { lesson, without, among, deadline } = this.task;
    const { ridge } = evidenceIn(lesson, without);
    const rows = lossRowsOf(this.sampled, ridge);
    const bare = ramps.map((ramp) => lineOf(lesson, ramp));
    const points = Points.near(rows, sharesAt(bare, this.data, rows), weights);
    points.fitOffsets();
    const proved = among && points.prove(among, () => isPast(deadline));
    const isCutShort = among !== undefined && isPast(deadline);

    const { entries, scale } = points;
    // Of two classes that have names, the second is shown with no points.
    const shown = Array.from({ length: lesson.names?.length ?? 1 }, (_, k) => entries.at(k));
    const lines = bare
      .map((line, i) => ({ ...line, points: shown.map((own) => own?.[i + 1] ?? 0) }))
      .filter((line) => line.points.some(Boolean))
      .sort((a, b) => strengthOf(b) - strengthOf(a));
    const offsets = entries.map(([offset]) => offset);
    const first = Array.from({ length: rows.classCount }, (_, k) => (offsets.at(k) ?? 0) / scale);
    const { count: sample } = lesson.sample;
    return {
      size: lines.length,
      program: printCard(this.cardOf(lines, first, scale)),
      proof: proved && {
        among: proved,
        loss: points.loss,
        ridge,
        scale,
        offsets,
        sample,
        examples: rows.examples.length,
      },
      isCutShort,
    };
  }
}

/** Lines are shown from the one with the most points to the one with the fewest, or the most against. */
function strengthOf({ points }: Line): number {
  return points.length > 2 ? Math.max(...points) - Math.min(...points) : points[0];
}

export async function finishCards(task: Finishing): Promise<FinishedCard[]> {
  const cutter = new Cutter(await objectiveAt(task.lesson.objective), task.lesson.names !== undefined);
  const finisher = new Finisher(task, cutter);
  const cards: FinishedCard[] = [];
  for (const fit of task.fits) if (cards.length === 0 || !isPast(task.deadline)) cards.push(finisher.finished(fit));
  return cards;
}
