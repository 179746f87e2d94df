// Which stretches to label next. A program learns most from the frames that it is least sure of.
import { firstWhere } from '../base/bisect.js';
import { InputError } from '../base/errors.js';
import { neat, quantile } from '../base/numbers.js';
import { pick } from '../base/objects.js';
import { labelsOf, NO_CLASS, type Dataset } from '../data/dataset.js';
import { piecesOf, type Piece } from '../data/excerpt.js';
import { UNLABELLED } from '../objective/objective.js';
import type { Span } from '../options/span.js';
import { isClassified, UNKNOWN } from '../result/predictions.js';
import { runsOf, Timing, type Bout } from './bouts.js';
import type { Finding } from './findings.js';
import { isGraded, scoreColumns } from './grades.js';
import type { StretchOptions } from './options.js';

/** In the video's seconds, or else in the unit of the data's time. It stops at the first frame that is not in it. */
export type Suggestion = Pick<Bout, 'trajectory' | 'start' | 'stop'>;

const USUAL_COUNT = 10;
const USUAL_LENGTH: Span = { amount: 10, unit: 'seconds' };
/** A stretch may begin at every so many parts of its length. */
const STEPS_IN_A_STRETCH = 10;
/** This share of the unlabelled examples counts as near the cut. */
const NEAR_SHARE = 0.05;

/** For each example, a number that is 1 at the cut and falls towards 0. */
function doubtsOf(margins: Float64Array, isOpen: Uint8Array): Float64Array {
  const distances = margins.map(Math.abs);
  const sorted = distances.filter((distance, i) => isOpen[i] === 1 && distance > 0).sort();
  const near = quantile(sorted, NEAR_SHARE) || 1;
  return distances.map((distance) => 1 / (1 + (distance / near) ** 2));
}

/** The stretches of the wanted length within a run of frames. A whole trajectory that is shorter is one too. */
function stretchesIn(run: Piece, data: Dataset, timing: Timing, { amount, unit }: Span): Piece[] {
  const offsetOf = (frame: number): number =>
    unit === 'frames' ? frame - run.from : neat(timing.start({ ...run, from: frame }) - timing.start(run));
  const frameAt = (offset: number): number =>
    run.from + firstWhere(run.to - run.from, (i) => offsetOf(run.from + i) >= neat(offset));
  const length = unit === 'frames' ? run.to - run.from : timing.duration(run);
  const isWhole = run.to - run.from === data.starts[run.trajectory + 1] - data.starts[run.trajectory];
  if (length < amount) return isWhole ? [run] : [];
  const stretches: Piece[] = [];
  const step = Math.max(amount / STEPS_IN_A_STRETCH, length / (run.to - run.from));
  for (let k = 0; neat(k * step + amount) <= length; k++) {
    const from = frameAt(k * step);
    if (from < run.to) stretches.push({ ...run, from, to: frameAt(offsetOf(from) + amount) });
  }
  return stretches;
}

/** The most useful stretches that have no label and no unknown frame, and that do not overlap. */
function stretchesToLabel({ runnable, predicted }: Finding, options: StretchOptions): Piece[] {
  const { count = USUAL_COUNT, length = USUAL_LENGTH } = options;
  const { data, unit, predictions } = predicted;
  if (!isGraded(runnable))
    throw new InputError(
      `${runnable.language.title} programs give only true or false, so nothing tells where they are unsure.`,
    );
  const timing = new Timing(data);
  if (unit === 'frame' && length.unit === 'seconds' && timing.unit !== 'seconds')
    throw new InputError(
      "--length is in seconds, and the data's are not known. Give --fps or --time-unit, or a --length in frames.",
    );
  if (length.amount === 0) throw new InputError('--length must be above 0.');
  const labels = data.labels && labelsOf(data, unit);
  const unknown = isClassified(predicted) ? NO_CLASS : UNKNOWN;
  const isOpen = predictions.map((prediction, i) =>
    Number(prediction !== unknown && (labels?.[i] ?? UNLABELLED) === UNLABELLED),
  );
  const doubts = doubtsOf(scoreColumns(runnable, predicted, { scores: true }).get('margin')!, isOpen);
  if (unit === 'trajectory') {
    const open = piecesOf(data).filter(({ trajectory }) => isOpen[trajectory] === 1);
    return open.sort((a, b) => doubts[b.trajectory] - doubts[a.trajectory]).slice(0, count);
  }

  const candidates = runsOf(isOpen, data)
    .flatMap((run) => stretchesIn(run, data, timing, length))
    .map((stretch) => ({
      stretch,
      doubt: doubts.subarray(stretch.from, stretch.to).reduce((a, b) => a + b) / (stretch.to - stretch.from),
    }));
  const chosen: Piece[] = [];
  for (const { stretch } of candidates.sort((a, b) => b.doubt - a.doubt)) {
    if (chosen.length === count) break;
    if (isOpen.subarray(stretch.from, stretch.to).includes(0)) continue;
    isOpen.fill(0, stretch.from, stretch.to);
    chosen.push(stretch);
  }
  return chosen;
}

export function suggestionsOf(finding: Finding, options: StretchOptions): Suggestion[] {
  const timing = new Timing(finding.predicted.data);
  return stretchesToLabel(finding, options).map((stretch) =>
    pick(timing.boutOf(stretch), ['trajectory', 'start', 'stop']),
  );
}
