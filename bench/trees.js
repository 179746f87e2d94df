// A decision tree and a random forest, from ml-cart and ml-random-forest, each with a threshold tuned on training data.
import { DecisionTreeClassifier } from 'ml-cart';
import { RandomForestClassifier } from 'ml-random-forest';
import { labelsOf } from '../dist/src/data/dataset.js';
import { slideOver } from '../dist/src/terms/windows.js';
import { randomFrom } from '../scripts/random.js';

export const WINDOWS = [5, 15, 31];
export const TREES = 100;
export const DEPTH = 2;

/** A frame has its features and all their windows. A trajectory has six summaries of each feature. */
function examplesOf(data, unit) {
  const { features, starts, names } = data;
  const windows = (values) =>
    ['mean', 'min', 'max'].flatMap((name) => WINDOWS.map((width) => slideOver(name, values, width, starts)));
  const summaries = (x) => [
    Math.min(...x),
    Math.max(...x),
    x.reduce((a, b) => a + b) / x.length,
    x[0],
    x.at(-1),
    x.at(-1) - x[0],
  ];
  const labels = [...labelsOf(data, unit)];
  if (unit === 'trajectory')
    return {
      labels,
      rows: names.map((_, i) => features.flatMap(({ values }) => summaries(values.subarray(starts[i], starts[i + 1])))),
    };
  const columns = features.flatMap(({ values }) => [values, ...windows(values)]);
  return { labels, rows: labels.map((_, t) => columns.map((column) => column[t])) };
}

const random = randomFrom(1);
let sampleFeatures = false;

/**
 * ml-cart counts all rows again for each threshold, and would take hours here. This finds the best Gini split in one
 * sweep. In a forest it looks at the square root of the features, drawn at each split, which the library leaves out.
 */
function bestSplit(byFeature, labels) {
  const count = labels.length;
  const positives = labels.reduce((a, b) => a + b);
  const impurity = (part, whole) => (2 * part * (whole - part)) / whole;
  const best = { maxGain: 0, maxColumn: 0, maxValue: -Infinity, numberSamples: count };
  const columns = [...Array(byFeature.rows).keys()].map((column) => [random(), column]).sort(([a], [b]) => a - b);
  for (const [tried, [, column]] of columns.entries()) {
    if (positives % count === 0 || (sampleFeatures && tried >= Math.sqrt(columns.length) && best.maxGain > 0)) break;
    const x = byFeature.getRow(column);
    const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
    for (let left = 1, seen = labels[order[0]]; left < count; seen += labels[order[left++]]) {
      const gain =
        (impurity(positives, count) - impurity(seen, left) - impurity(positives - seen, count - left)) / count;
      if (x[order[left - 1]] < x[order[left]] && gain > best.maxGain)
        Object.assign(best, { maxGain: gain, maxColumn: column, maxValue: (x[order[left - 1]] + x[order[left]]) / 2 });
    }
  }
  return best;
}

const stump = new DecisionTreeClassifier();
stump.train([[0]], [0]);
Object.getPrototypeOf(stump.root).bestSplit = bestSplit;

/** The threshold on the scores with the highest F1. */
function tuned(scores, labels) {
  const order = [...scores.keys()].sort((a, b) => scores[b] - scores[a]);
  const positives = labels.reduce((a, b) => a + b);
  let [best, tp] = [{ f1: -1 }, 0];
  order.forEach((i, rank) => {
    tp += labels[i];
    const [f1, next] = [(2 * tp) / (rank + 1 + positives), scores[order[rank + 1]] ?? -1];
    if (next < scores[i] && f1 > best.f1) best = { f1, threshold: (next + scores[i]) / 2 };
  });
  return best.threshold;
}

const mean = (votes) => votes.reduce((a, b) => a + b, 0) / (votes.length || 1);
const GROWTH = { gainThreshold: 0, minNumSamples: 1 };

/** Each gives scores for its training rows, and a function that scores others. */
const LEARNERS = {
  tree({ rows, labels }) {
    sampleFeatures = false;
    const tree = new DecisionTreeClassifier({ ...GROWTH, maxDepth: DEPTH });
    tree.train(rows, labels);
    const scoresOf = (some) => some.map((row) => tree.root.classify(row).getRow(0)[1] ?? 0);
    return { training: scoresOf(rows), scoresOf };
  },
  forest({ rows, labels }) {
    sampleFeatures = true;
    const forest = new RandomForestClassifier({ nEstimators: TREES, replacement: false, treeOptions: GROWTH, seed: 1 });
    forest.train(rows, labels);
    const scoresOf = (some) => forest.predictionValues(some).to2DArray().map(mean);
    // A tree's votes on its own rows are all right, so the threshold is tuned on the votes of the others.
    return { training: forest.oobResults.map(({ all }) => mean(all)), scoresOf };
  },
};

/** Each learner's F1, from counts that are pooled over the splits. */
export function treeScores(splits, unit) {
  const examples = splits.map((split) => split.map((data) => examplesOf(data, unit)));
  const f1Of = (learn) => {
    let [tp, wrong] = [0, 0];
    for (const [training, test] of examples) {
      const model = learn(training);
      const threshold = tuned(model.training, training.labels);
      model
        .scoresOf(test.rows)
        .forEach((score, i) => (Number(score > threshold) === test.labels[i] ? (tp += test.labels[i]) : wrong++));
    }
    return (2 * tp) / (2 * tp + wrong);
  };
  return { tree: f1Of(LEARNERS.tree), forest: f1Of(LEARNERS.forest) };
}
