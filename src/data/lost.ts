// A long gap that is filled with a straight line looks like an animal that keeps still. So its frames are unknown.
import { firstWhere } from '../base/bisect.js';
import { InputError, plural } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import { countIn, positivesIn, UNLABELLED } from '../objective/objective.js';
import { spanOf, type Span } from '../options/span.js';
import { trajectoryOf, type Dataset } from './dataset.js';
import { FILLED, LOST, type Run } from './fill.js';
import { isInSeconds, type Clock } from './recording.js';

/** Tracking is often lost for a second or two because of the behaviour itself, as in a fight, so the limit is above that. */
const USUAL_LIMIT = '5s';
const USUAL_LIMIT_IN_FRAMES = '150';
/** In a slow log a few seconds are less than a row. So by default a gap must also lack more values than this. */
const FEW_VALUES = 5;

/** When the frames were. */
export type Timeline = Pick<Dataset, 'starts' | 'clock' | 'pauses' | 'source'>;

const usualLimit = (clock: Clock | undefined): string => (isInSeconds(clock) ? USUAL_LIMIT : USUAL_LIMIT_IN_FRAMES);

export function limitOf(maxFill: string, clock: Clock | undefined, source: string): Span {
  const limit = spanOf(maxFill);
  if (limit.unit === 'frames' || (clock && clock.kind !== 'frames')) return limit;
  throw new InputError(`--max-fill is in seconds, and ${source} counts frames. Give --fps.`);
}

/** Those of the gaps that are too long to fill in. `spacing` is the usual number of frames from one value to the next. */
export function longGaps(gaps: readonly Run[], timeline: Timeline, maxFill: string | undefined, spacing = 1): Run[] {
  const { starts, clock, pauses = [], source } = timeline;
  const { amount, unit } = limitOf(maxFill ?? usualLimit(clock), clock, source);
  function lengthOf([from, to]: Run): number {
    if (unit === 'frames') return to - from;
    const times = clock!.values;
    const trajectory = trajectoryOf(timeline, from);
    if (to < starts[trajectory + 1]) return neat(times[to] - times[from]);
    return from > starts[trajectory] ? neat(times[to - 1] - times[from - 1]) : Infinity;
  }
  // No line is drawn across a pause.
  const meetsPause = ([from, to]: Run): boolean => pauses[firstWhere(pauses.length, (k) => pauses[k] >= from)] <= to;
  const lacksMany = ([from, to]: Run): boolean => maxFill !== undefined || to - from > FEW_VALUES * spacing;
  return gaps.filter((gap) => (lacksMany(gap) && lengthOf(gap) > amount) || meetsPause(gap));
}

/** Whether each trajectory has its label in just one row, where it stands for all its frames. */
function isLabelledOnce(labels: Uint8Array, starts: Int32Array): boolean {
  return starts
    .subarray(1)
    .every((end, i) => end - starts[i] - countIn(labels.subarray(starts[i], end), UNLABELLED) <= 1);
}

/** Takes the labels of the lost frames away. Tracking is often lost because of the behaviour, so the note counts positives. */
export function unlabelLostFrames(
  { starts, labels, clock }: Pick<Dataset, 'starts' | 'labels' | 'clock'>,
  touched: Uint8Array,
  maxFill: string | undefined,
): string[] {
  const lost = countIn(touched, LOST);
  if (lost === 0) return [];
  const limit = `--max-fill ${maxFill ?? `${usualLimit(clock)}, the default,`}`;
  const note = `Some gaps are too long to fill in: ${limit} leaves ${plural(lost, 'frame')} unknown`;
  if (!labels) return [`${note}.`];
  const positives = positivesIn(labels);
  const keepsLabels = starts.length > 2 && isLabelledOnce(labels, starts);
  for (let frame = 0; frame < labels.length; frame++) {
    if (touched[frame] !== LOST || labels[frame] === UNLABELLED) continue;
    if (keepsLabels) touched[frame] = FILLED;
    else labels[frame] = UNLABELLED;
  }
  const dropped = positives - positivesIn(labels);
  return [`${note}, with ${dropped.toLocaleString('en-US')} of the ${plural(positives, 'positive frame')}.`];
}
