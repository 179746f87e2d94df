// What a user should know of a data set before trusting a search on it.
import { plural, quote } from '../base/errors.js';
import { countIn, positivesIn, UNLABELLED } from '../objective/objective.js';
import { classSizes } from './classes.js';
import { frameCount, trajectoryCount, type Classes, type Dataset, type Feature } from './dataset.js';
import { FILLED, type Gaps } from './fill.js';

type Values = Pick<Dataset, 'features' | 'starts' | 'labels'>;

/** The share of the positives that filling may touch without a warning. */
const MANY = 0.1;
/** With fewer frames than this, a column can look like anything by chance. */
const ENOUGH = 10;
/** A counter rises by its usual step in this share of the frames. */
const REGULAR_SHARE = 0.9;

function isCounter({ values, flag }: Feature, starts: Int32Array): boolean {
  let step = NaN;
  let steps = 0;
  let regular = 0;
  const mostIrregular = 1 + (1 - REGULAR_SHARE) * values.length;
  for (let i = 1; i < starts.length && !flag; i++) {
    for (let frame = starts[i - 1] + 1; frame < starts[i]; frame++, steps++) {
      const change = values[frame] - values[frame - 1];
      if (change > 0 && Math.abs(change - step) <= 0.05 * step) regular++;
      if (change > 0) step = change;
      if (steps - regular > mostIrregular) return false;
    }
  }
  return steps >= ENOUGH && regular + 1 >= REGULAR_SHARE * steps;
}

/** Whether it has one value on the positives, and another on the negatives. */
function isCopy({ values }: Feature, labels: Uint8Array): boolean {
  const firstOfClass = [0, 1].map((label) => values[labels.indexOf(label)]);
  const known = firstOfClass.every((value) => value !== undefined) && firstOfClass[0] !== firstOfClass[1];
  return (
    known &&
    labels.length >= ENOUGH &&
    labels.every((label, i) => label === UNLABELLED || values[i] === firstOfClass[label])
  );
}

export function remarksOn({ features, starts, labels }: Values, { byColumn, touched }: Gaps): string[] {
  const remarks = [...byColumn].map(
    ([name, { count, longest }]) =>
      `Filled in ${quote(name)}: ${plural(count, 'missing value')}; the longest gap is ${plural(longest, 'frame')}.`,
  );
  if (labels && byColumn.size > 0) {
    const filled = labels.filter((_, i) => touched[i] === FILLED);
    const shares = [0, 1].map((label) => countIn(filled, label) / countIn(labels, label));
    const [negatives, positives] = shares.map((share) => `${Math.round(100 * (share || 0))}%`);
    if (shares[1] >= MANY)
      remarks.push(
        `Warning: values were filled in on ${positives} of the positive frames (and ${negatives} of the negative ones). A rule may rest on guessed values.`,
      );
  }
  for (const feature of features) {
    const name = quote(feature.column);
    if (isCounter(feature, starts))
      remarks.push(
        `Warning: ${name} looks like a row counter or a clock. Name it with --time, or leave it out with --ignore.`,
      );
    if (labels && isCopy(feature, labels))
      remarks.push(`Warning: ${name} looks like a copy of the label. Leave it out with --ignore.`);
  }
  return remarks;
}

function classCounts({ names, ofFrame }: Classes): string[] {
  return classSizes(ofFrame, names.length).map((size, k) => `${size.toLocaleString('en-US')} ${quote(names[k])}`);
}

/** What was read, in lines for the user. */
export function accountOf(data: Dataset): string[] {
  const { labels, classes, columns, filled, notes } = data;
  const counts = [
    ...(labels
      ? [
          ...(classes ? classCounts(classes) : [plural(positivesIn(labels), 'positive frame')]),
          `${countIn(labels, UNLABELLED).toLocaleString('en-US')} unlabelled`,
        ]
      : []),
    `${plural(filled, columns.pose ? 'point' : 'cell')} filled in`,
  ];
  const size = `${plural(trajectoryCount(data), 'trajectory', 'trajectories')}, ${plural(frameCount(data), 'frame')} and ${plural(columns.features!.length, 'feature')}`;
  return [`Read ${size}: ${counts.join(', ')}.`, ...notes];
}
