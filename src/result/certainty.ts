// How far a score can be relied on: its interval over recordings, and its agreement with the labels beyond chance.
import { quantile, sumOf } from '../base/numbers.js';
import { getOrCreate } from '../base/objects.js';
import { Random } from '../base/random.js';
import { classesOf, classesOrLabels } from '../data/classes.js';
import { NO_CLASS, type Dataset, type Unit } from '../data/dataset.js';
import { scoreOfWeights, type Objective } from '../objective/objective.js';
import { overallFrom } from './classes.js';
import { isClassified, recordingsOf, scoreOrNull, type Classified, type Predicted } from './predictions.js';

export interface Certainty {
  /** At 95%, from resampling whole groups or recordings. Null if there are too few. */
  interval: [low: number, high: number] | null;
  /** Cohen's. Null if labels and predictions are all of one class. */
  kappa: number | null;
}

/** With fewer, even the range from the worst to the best of them would miss the median too often. */
export const FEWEST_TO_RESAMPLE = 5;
const RESAMPLES = 1000;
const TAIL = 0.025;
const NORMAL_QUANTILE = 1.96;

/** A row for each labelled class, and a column for each predicted one. With one class to find, that is the first. */
type Confusion = number[][];

/** The cells of one cluster's confusion that are not 0. */
type Cluster = [labelled: number, predicted: number, count: number][];

/** The trajectories that are resampled together: a group, a recording, or in a single file each trajectory. */
function independentSets(data: Dataset, unit: Unit): number[][] {
  if (!data.groups) {
    const recordings = [...recordingsOf(data, unit).values()];
    return recordings.length > 1 ? recordings : data.names.map((_, trajectory) => [trajectory]);
  }
  const byGroup = new Map<string, number[]>();
  for (const [trajectory, group] of data.groups.entries()) getOrCreate(byGroup, group, () => []).push(trajectory);
  return [...byGroup.values()];
}

/** The labelled and the predicted class of each example. The labels may hold classes that the program does not know. */
function classesIn(given: Predicted | Classified): { names: string[]; labelled: Uint8Array; predicted: Uint8Array } {
  const { data, unit, predictions } = given;
  if (!isClassified(given))
    return {
      names: ['true', 'false'],
      labelled: classesOrLabels(data, unit),
      predicted: predictions.map((bit) => 1 - bit),
    };
  const names = [...new Set([...given.names, ...data.classes!.names])];
  const places = data.classes!.names.map((name) => names.indexOf(name));
  return { names, labelled: classesOf(data, unit).map((k) => places[k] ?? NO_CLASS), predicted: predictions };
}

function clustersOf({ data, unit }: Predicted, labelled: Uint8Array, predicted: Uint8Array): Cluster[] {
  const clusters = independentSets(data, unit).map((trajectories) => {
    const cells = new Map<number, Cluster[0]>();
    for (const trajectory of trajectories) {
      const [from, to] =
        unit === 'frame' ? data.starts.subarray(trajectory, trajectory + 2) : [trajectory, trajectory + 1];
      for (let i = from; i < to; i++) {
        if (labelled[i] === NO_CLASS || predicted[i] === NO_CLASS) continue;
        const key = NO_CLASS * labelled[i] + predicted[i];
        if (!cells.has(key)) cells.set(key, [labelled[i], predicted[i], 0]);
        cells.get(key)![2]++;
      }
    }
    return [...cells.values()];
  });
  return clusters.filter((cells) => cells.length > 0);
}

function pooled(clusters: readonly Cluster[], classCount: number): Confusion {
  const confusion = Array.from({ length: classCount }, () => new Array<number>(classCount).fill(0));
  for (const cells of clusters)
    for (const [labelled, predicted, count] of cells) confusion[labelled][predicted] += count;
  return confusion;
}

function kappaOf(confusion: Confusion): number | null {
  const total = sumOf(confusion.flat());
  const observed = sumOf(confusion.map((row, k) => row[k])) / total;
  const byChance =
    sumOf(confusion.map((row, k) => sumOf(row) * sumOf(confusion.map((other) => other[k])))) / total ** 2;
  return byChance < 1 ? (observed - byChance) / (1 - byChance) : null;
}

/**
 * Percentiles of a bootstrap are too narrow for few clusters, as they take the spread of those for the true one. This is the
 * factor that Student's t and Bessel's correction put on a normal interval. The quantile of t is Fisher's series.
 */
function wideningFor(count: number): number {
  const z = NORMAL_QUANTILE;
  const freedom = count - 1;
  const t = z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);
  return (t / z) * Math.sqrt(count / freedom);
}

/** How a confusion is scored, and between which scores all lie. */
interface Scale {
  readonly classCount: number;
  readonly lowest: number;
  readonly highest: number;
  scoreOf(confusion: Confusion): number | null;
}

/** `telling` is how many of the clusters hold what is looked for. */
function intervalOf(clusters: readonly Cluster[], telling: number, scale: Scale): Certainty['interval'] {
  const { classCount, lowest, highest } = scale;
  const score = scale.scoreOf(pooled(clusters, classCount));
  if (telling < FEWEST_TO_RESAMPLE || score === null) return null;
  // Resampling shows no doubt if nothing is wrong. The bound is then Clopper and Pearson's, on the share of such clusters.
  if (score === highest) return [highest * TAIL ** (1 / telling), highest];
  const random = new Random(1);
  const resampled = (): Cluster[] => clusters.map(() => random.among(clusters));
  const scores = Array.from({ length: RESAMPLES }, () => scale.scoreOf(pooled(resampled(), classCount)));
  const sorted = Float64Array.from(scores.filter((each) => each !== null)).sort();
  // A few clusters seldom show the long tail that there may be, so both sides get the longer of the two that they show.
  const reach = wideningFor(telling) * Math.max(score - quantile(sorted, TAIL), quantile(sorted, 1 - TAIL) - score);
  return [Math.max(lowest, score - reach), Math.min(highest, score + reach)];
}

function scaleOf(objective: Objective): Scale {
  const { name, custom, outputs } = objective;
  return {
    classCount: 2,
    lowest: custom ? -Infinity : -Number(name === 'mcc'),
    highest: custom ? Infinity : 1,
    scoreOf([[tp, fn], [fp, tn]]) {
      if (outputs || tp + fn === 0) return null;
      return scoreOrNull(() => scoreOfWeights(objective, tp + fn, fp + tn)(tp, fp));
    },
  };
}

/** Several classes are scored by the mean of their F1, whatever the objective. */
export function certaintyOf(given: Predicted | Classified, objective?: Objective): Certainty {
  const { names, labelled, predicted } = classesIn(given);
  const clusters = clustersOf(given, labelled, predicted);
  const kappa = kappaOf(pooled(clusters, names.length));
  if (isClassified(given)) {
    const scoreOf = (confusion: Confusion): number => overallFrom(names, confusion).score;
    return {
      interval: intervalOf(clusters, clusters.length, { classCount: names.length, lowest: 0, highest: 1, scoreOf }),
      kappa,
    };
  }
  const withPositives = clusters.filter((cells) => cells.some(([label]) => label === 0));
  return { interval: intervalOf(clusters, withPositives.length, scaleOf(objective!)), kappa };
}
