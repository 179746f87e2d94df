// The terms that --auto tries, where the user has not named them: windows as long as the bouts, or parts of a trajectory.
import { medianOf } from '../base/numbers.js';
import { frameCount, NO_CLASS, type Dataset, type Unit } from '../data/dataset.js';
import { piecesOf } from '../data/excerpt.js';
import { usualStep } from '../data/recording.js';
import { partsDownTo } from '../terms/parts.js';
import { STATISTICS, type Statistic } from '../terms/statistics.js';
import { summariesOf, type TermChoice, type WindowChoice } from '../terms/term.js';
import type { Width } from '../terms/windows.js';

/** A window may smooth noise and keep a bout's edges, or cover a part of a usual bout, all of it, or the bout and what surrounds it. */
const BOUTS_IN_A_WINDOW = [1 / 10, 1 / 3, 1, 3];
/** A window costs time in proportion to its width. */
const WIDEST_FRAMES = 601;
const FINEST_PARTS = [1, 2, 4, 8, 16];
const FEWEST_FRAMES_IN_A_PART = 3;
const MOST_TERMS_OVER_PARTS = 4000;

/** On a large study, fewer windows are tried, so that a proof over all terms stays within reach. */
const MOST_TERMS_TIMES_FRAMES = 2.5e8;

export interface Vocabulary extends WindowChoice {
  readonly unit: Unit;
  readonly windows: readonly Width[];
  readonly statistics: readonly Statistic[];
  /** For trajectories: each value of --parts that is tried. */
  readonly parts: readonly number[];
}

/** The length in frames of each run of a class that is searched for. The last of several classes has no rule. */
function boutLengths(data: Dataset): number[] {
  const { labels, classes } = data;
  const ofFrame = classes?.ofFrame ?? labels!;
  const isSought = (k: number): boolean => (classes ? k !== NO_CLASS && k < classes.names.length - 1 : k === 1);
  const lengths: number[] = [];
  for (const { from, to } of piecesOf(data)) {
    let start = from;
    for (let frame = from + 1; frame <= to; frame++) {
      if (frame < to && ofFrame[frame] === ofFrame[start]) continue;
      if (isSought(ofFrame[start])) lengths.push(frame - start);
      start = frame;
    }
  }
  return lengths;
}

const rising = (values: Iterable<number>): number[] => [...values].sort((a, b) => a - b);

const usualLength = (data: Dataset): number => medianOf(rising(piecesOf(data).map(({ from, to }) => to - from)));

/** The widths are in seconds if the frames have times, so that they mean the same at another frame rate. */
function widthsFor(data: Dataset): Width[] {
  const bout = medianOf(rising(boutLengths(data)));
  const widest = Math.min(WIDEST_FRAMES, usualLength(data) / 2);
  const frames = BOUTS_IN_A_WINDOW.map((bouts) => Math.min(widest, Math.max(3, bouts * bout))).filter(
    (width) => width >= 3,
  );
  const { seconds } = data;
  if (!seconds) return rising(new Set(frames.map((width) => 2 * Math.floor(width / 2) + 1)));
  const step = usualStep(seconds);
  return rising(new Set(frames.map((width) => Number((width * step).toPrecision(1))))).map((width) => `${width}s`);
}

function partsFor(data: Dataset, statistics: number): number[] {
  const fits = (parts: number): boolean =>
    parts * FEWEST_FRAMES_IN_A_PART <= usualLength(data) &&
    partsDownTo(parts).length * statistics * data.features.length <= MOST_TERMS_OVER_PARTS;
  return FINEST_PARTS.filter((parts) => parts === 1 || fits(parts));
}

/** Leaves out the change over a window, and then the narrowest of several windows, for as long as the terms are too many. */
function thinned(all: Vocabulary, data: Dataset, given: WindowChoice): Vocabulary {
  const fewer = {
    ...all,
    statistics: given.statistics ?? all.statistics.filter((statistic) => statistic !== 'change'),
  };
  const fewest = { ...fewer, windows: given.windows ?? all.windows.slice(all.windows.length > 2 ? 1 : 0) };
  const fits = (each: Vocabulary): boolean =>
    data.features.length * summariesOf(termsIn(each)).length * frameCount(data) <= MOST_TERMS_TIMES_FRAMES;
  return [all, fewer].find(fits) ?? fewest;
}

export function vocabularyFor(data: Dataset, unit: Unit, given: WindowChoice & { parts?: number }): Vocabulary {
  const { statistics = STATISTICS, causal } = given;
  // A window over unrelated samples would read how they are sorted.
  const isInTime = !data.mayBeUnordered || causal;
  if (unit === 'frame') {
    const all = { unit, windows: given.windows ?? (isInTime ? widthsFor(data) : []), statistics, causal, parts: [] };
    return thinned(all, data, given);
  }
  return { unit, windows: [], statistics, parts: given.parts ? [given.parts] : partsFor(data, statistics.length) };
}

/** For trajectories, `parts` says how finely they are cut. By default that is as finely as any candidate cuts them. */
export function termsIn({ windows, statistics, causal, parts: tried }: Vocabulary, parts = tried.at(-1)): TermChoice {
  if (parts !== undefined) return { parts, statistics };
  return { windows, ...(windows.length > 0 && { statistics }), ...(causal && { causal }) };
}
