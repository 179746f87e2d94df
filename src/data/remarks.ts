// What a user should know of a data set before trusting a search on it.
import { plural, quote } from '../base/errors.js';
import { countIn, positivesIn, UNLABELLED } from '../objective/objective.js';
import { classSizes } from './classes.js';
import { frameCount, trajectoryCount, type Classes, type Dataset } from './dataset.js';
import { FILLED, type Gaps } from './fill.js';

/** The share of the positives that filling may touch without a warning. */
const MANY = 0.1;

export function remarksOnFilling(labels: Uint8Array | undefined, { byColumn, touched }: Gaps): string[] {
  const remarks = [...byColumn].map(
    ([name, { count, longest }]) =>
      `Filled in ${quote(name)}: ${plural(count, 'missing value')}; the longest gap is ${plural(longest, 'frame')}.`,
  );
  if (labels && byColumn.size > 0) {
    const filled = new Int32Array(UNLABELLED + 1);
    for (let frame = 0; frame < labels.length; frame++) if (touched[frame] === FILLED) filled[labels[frame]]++;
    const shares = [0, 1].map((label) => filled[label] / countIn(labels, label));
    const [negatives, positives] = shares.map((share) => `${Math.round(100 * (share || 0))}%`);
    if (shares[1] >= MANY)
      remarks.push(
        `Warning: values were filled in on ${positives} of the positive frames (and ${negatives} of the negative ones). A rule may rest on guessed values.`,
      );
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
