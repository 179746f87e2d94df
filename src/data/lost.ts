// A long gap that is filled with a straight line looks like an animal that keeps still. With --max-fill, its frames are
// unknown instead.
import { InputError, plural } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import { positivesIn, UNLABELLED } from '../objective/objective.js';
import { spanOf } from '../options/span.js';
import { trajectoryOf, type Dataset } from './dataset.js';
import { LOST, type Gaps } from './fill.js';

type Frames = Pick<Dataset, 'starts' | 'labels' | 'clock' | 'source'>;

const countsFrames = ({ clock }: Frames): boolean => clock === undefined || clock.kind === 'frames';

/** The gaps that are longer than the limit. */
export function longGaps(data: Frames, gaps: Gaps, limit: string): [from: number, to: number][] {
  const { amount, unit } = spanOf(limit);
  if (unit === 'seconds' && countsFrames(data))
    throw new InputError(`--max-fill is in seconds, and ${data.source} counts frames. Give --fps.`);
  function lengthOf(from: number, to: number): number {
    if (unit === 'frames') return to - from;
    const times = data.clock!.values;
    // A gap never covers a whole trajectory, so one that reaches the end has a frame before it.
    const reachesEnd = to === data.starts[trajectoryOf(data, from) + 1];
    const seconds = reachesEnd ? times[to - 1] - times[from - 1] : times[to] - times[from];
    return neat(seconds);
  }
  return [...gaps.runs()].filter(([from, to]) => lengthOf(from, to) > amount);
}

function shareText(inGap: Uint8Array, labels: Uint8Array | undefined): string {
  const frames = plural(positivesIn(inGap), 'frame');
  if (!labels) return `${frames} unknown`;
  const dropped = positivesIn(labels.filter((_, frame) => inGap[frame] === 1));
  return `${frames} unknown, with ${dropped.toLocaleString('en-US')} of the ${plural(positivesIn(labels), 'positive frame')}`;
}

/**
 * Marks the frames in gaps that are longer than `maxFill` as lost, and takes their labels away. Without a limit, it only
 * says what a usual one would do. Tracking is often lost because of the behaviour itself, so both give the cost in positives.
 */
export function markLostFrames(data: Frames, gaps: Gaps, maxFill: string | undefined): string[] {
  const { labels } = data;
  const usual = data.clock?.kind === 'seconds' ? '1s' : '30';
  const inGap = new Uint8Array(gaps.touched.length);
  for (const [from, to] of longGaps(data, gaps, maxFill ?? usual)) inGap.fill(1, from, to);
  if (!inGap.includes(1)) return [];
  const share = shareText(inGap, labels);
  if (maxFill === undefined) return [`Some gaps are long. --max-fill ${usual} would leave ${share}.`];
  for (let frame = 0; frame < inGap.length; frame++) {
    if (inGap[frame] === 0) continue;
    gaps.touched[frame] = LOST;
    if (labels) labels[frame] = UNLABELLED;
  }
  return [`--max-fill ${maxFill} leaves ${share}.`];
}
