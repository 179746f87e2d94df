import { plural } from '../../base/errors.js';
import { UNLABELLED } from '../../objective/objective.js';
import { countsOf } from '../../objective/tally.js';
import { runsIn } from '../bouts.js';
import { markup, type Markup } from '../markup.js';
import { figure } from './html.js';
import { binned } from './plots.js';
import type { Judged } from './subject.js';

const BINS = 900;
const LANE_PIXELS = 14;
const SHOWN_AT_ONCE = 10;
const IN_A_GROUP = 200;
/** What keeps the page small and quick, whatever the data. */
const MOST_CHARACTERS = 3_200_000;
/** Finding the parts of a match can take time in proportion to the square of a trajectory's length. */
const MOST_SQUARED_FRAMES = 5e8;

export interface Ranked {
  readonly trajectory: number;
  readonly errors: number;
  readonly found: number;
  readonly caption: string;
}

/** The trajectories, those with the most errors first. */
export function ranked({ data: { names, starts }, unit, labels, predictions }: Judged): Ranked[] {
  const all = names.map((name, trajectory) => {
    const [from, to] = unit === 'frame' ? [starts[trajectory], starts[trajectory + 1]] : [trajectory, trajectory + 1];
    const { tp, fp, fn, tn } = countsOf(predictions.subarray(from, to), labels.subarray(from, to));
    const outcome = ['found', 'wrongly predicted true', 'missed', 'rightly predicted false'][
      [tp, fp, fn, tn].indexOf(1)
    ];
    const verdict = unit === 'frame' ? `${plural(to - from, 'frame')}, ${fn} missed, ${fp} false` : outcome;
    return {
      trajectory,
      errors: fp + fn,
      found: tp,
      caption: `${/^\d+$/.test(name) ? 'Trajectory ' : ''}${name}: ${tp + fp + fn + tn === 0 ? 'unlabelled' : verdict}`,
    };
  });
  return all.sort((a, b) => b.errors - a.errors || b.found - a.found);
}

/** A lane is a row of strokes, one for each run of frames. */
function strokes(values: Uint8Array, lane: number): string {
  const bins = binned(values, BINS);
  return runsIn(bins)
    .map(({ from, to }) => `M${from} ${lane}H${to}`)
    .join('');
}

function lanesOf(
  { data, unit, labels, predictions, explanation }: Judged,
  trajectory: number,
  hasUnlabelled: boolean,
): Uint8Array[] {
  const from = data.starts[trajectory];
  const to = data.starts[trajectory + 1];
  const [label, predicted] = [labels, predictions].map((all) =>
    unit === 'frame' ? all.subarray(from, to) : new Uint8Array(to - from).fill(all[trajectory]),
  );
  const wrong = label.map((truth, t) => (truth === UNLABELLED ? 0 : truth ^ predicted[t]));
  const unlabelled = hasUnlabelled ? [label.map((truth) => Number(truth === UNLABELLED))] : [];
  return [label, predicted, wrong, ...unlabelled, ...(explanation?.partsOf?.(trajectory) ?? [])];
}

/** `share` is the part of the page's room that they may take. */
export function timelines(judged: Judged, order: readonly Ranked[], share: number): Markup {
  const { explanation, labels } = judged;
  const parts = explanation?.partsOf ? explanation.items.map((_, k) => `part ${k + 1}`) : [];
  const names = ['label', 'predicted', 'wrong', ...(labels.includes(UNLABELLED) ? ['unlabelled'] : []), ...parts];
  const figures: Markup[] = [];
  let characters = 0;
  let work = 0;
  for (const { trajectory, caption } of order) {
    if (characters > share * MOST_CHARACTERS || (work > share * MOST_SQUARED_FRAMES && figures.length >= SHOWN_AT_ONCE))
      break;
    const lanes = lanesOf(judged, trajectory, names.includes('unlabelled'));
    const paths = lanes.map((lane, k) => strokes(lane, k));
    const [wrong] = paths.splice(2, 1);
    const box = `0 -.5 ${Math.min(BINS, lanes[0].length)} ${lanes.length}`;
    figures.push(
      figure(
        caption,
        markup`<svg viewBox="${box}" preserveAspectRatio="none"><path d="${paths}"/>${wrong && markup`<path d="${wrong}"/>`}</svg>`,
      ),
    );
    characters += Buffer.byteLength(figures.at(-1)!.text);
    work += parts.length * lanes[0].length ** 2;
  }
  const groups: Markup[] = [];
  for (let first = SHOWN_AT_ONCE; first < figures.length; first += IN_A_GROUP) {
    const group = figures.slice(first, first + IN_A_GROUP);
    groups.push(
      markup`<details><summary>Trajectories ${first + 1} to ${first + group.length}</summary>${group}</details>`,
    );
  }
  const left = order.slice(figures.length);
  const style = `--names:"${names.join('\\A ')}";--height:${LANE_PIXELS * names.length}px`;
  return markup`<p class="key">The worst come first. Time runs from left to right, and a mark means "true" in its row.
${parts.length > 0 && 'A part is marked on the frames that belong to it in some match, and is numbered as at the top of the page.'}</p>
<div class="lanes" style="${style}">${figures.slice(0, SHOWN_AT_ONCE)}${groups}</div>
${left.length > 0 && markup`<p>${plural(left.length, 'more trajectory is', 'more trajectories are')} left out to keep this page small. The worst of them has ${plural(left[0].errors, 'error')}.</p>`}`;
}
