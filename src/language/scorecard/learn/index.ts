// Learns scorecards. Their lines are chosen greedily, and only their points are searched with a proof.
import { isDeepStrictEqual } from 'node:util';
import type { Crew, Turn } from '../../../base/crew.js';
import { plural } from '../../../base/errors.js';
import type { Trajectories } from '../../../data/dataset.js';
import type { Rows } from '../../../propose/sample.js';
import type { Learner, Learnt, Lesson, PointsProof, Wish } from '../../learner.js';
import { LANES } from '../../machine.js';
import type { Line } from '../card.js';
import type { ScorecardLimits } from '../options.js';
import { parseCard } from '../syntax.js';
import { MOST_POINTS } from './column.js';
import { evidenceIn } from './evidence.js';
import { finishCards, sharesAt, type FinishedCard } from './finish.js';
import { lossRowsOf } from './loss.js';
import { Points } from './points.js';
import { mostPromising, scanTerms, type Promising, type Scan } from './scan.js';
import { chooseLines, type Choosing, type Selected } from './selection.js';
import { tablesFor, TERMS_AT_ONCE } from './tables.js';

/** The share of the time that choosing the lines may take. */
const TIME_FOR_LINES = 0.75;
/** A scan is dealt out to the workers only in shares of at least this many rows times terms. */
const LEAST_SHARE_OF_SCAN = 200_000;

async function scanOnCrew(whole: Scan, crew: Crew): Promise<Promising[]> {
  const { terms, rows, columns, sums } = whole.tables;
  const shares = Math.min(crew.threads, Math.ceil((terms * rows * columns) / LEAST_SHARE_OF_SCAN));
  const step = TERMS_AT_ONCE * Math.ceil(terms / shares / TERMS_AT_ONCE);
  const firsts = Array.from({ length: Math.ceil(terms / step) }, (_, i) => i * step);
  const found = await crew.each(
    { module: import.meta.resolve('./scan.js'), run: scanTerms },
    firsts,
    (first, { lane }) => ({
      ...whole,
      sums: sums[lane],
      first,
      end: Math.min(terms, first + step),
    }),
  );
  return mostPromising(found.flat());
}

/** Several cards are chosen side by side. For a single one, the workers share each scan. */
async function linesFor(lesson: Lesson, wishes: readonly Wish[], crew: Crew, end: number): Promise<Selected[]> {
  const { sample, limits } = lesson;
  const { maxLines } = limits as ScorecardLimits;
  const tables = tablesFor(sample, maxLines, Math.min(wishes.length, crew.threads), crew.threads, LANES.simd);
  const choosing = ({ without }: Wish, turn: Turn): Choosing => ({
    sample,
    tables,
    without,
    evidence: evidenceIn(lesson, without),
    maxLines,
    turn,
  });
  if (wishes.length > 1)
    return crew.each({ module: import.meta.resolve('./selection.js'), run: chooseLines }, wishes, choosing, end);
  const only = choosing(wishes[0], { lane: 0, deadline: crew.deadline(end) });
  return [await chooseLines(only, (whole) => scanOnCrew(whole, crew))];
}

/** One card for each size, where some were not finished or have lost lines in the rounding. */
function bySize(smaller: readonly FinishedCard[], full: FinishedCard): Learnt['programs'] {
  const fewest = Math.min(full.size, ...smaller.map(({ size }) => size));
  return Array.from({ length: 1 + full.size - fewest }, (_, i) => {
    const size = fewest + i;
    return { size, program: [...smaller, full].findLast((card) => card.size <= size)!.program };
  });
}

async function learn(lesson: Lesson, wishes: readonly Wish[], crew: Crew, end: number): Promise<Learnt[]> {
  const selected = await linesFor(lesson, wishes, crew, Date.now() + TIME_FOR_LINES * (end - Date.now()));
  const ofFull = wishes.map(({ without }, wish) => ({
    wish,
    fits: selected[wish].fits.slice(-1),
    among: without === undefined ? ('all' as const) : ('neighbours' as const),
  }));
  const ofSmaller = wishes
    .map(({ smaller }, wish) => ({
      wish,
      fits: selected[wish].fits.slice(1, -1).filter(({ ramps }) => smaller?.includes(ramps.length) ?? true),
      among: undefined,
    }))
    .filter(({ fits }) => fits.length > 0);
  const finished = await crew.each(
    { module: import.meta.resolve('./finish.js'), run: finishCards },
    [...ofFull, ...ofSmaller],
    ({ wish, fits, among }, { deadline }) => ({ lesson, without: wishes[wish].without, fits, among, deadline }),
    end,
  );
  return selected.map(({ isCutShort }, wish) => {
    const [full] = finished[wish];
    const smaller = finished.slice(wishes.length).filter((_, i) => ofSmaller[i].wish === wish);
    return { programs: bySize(smaller.flat(), full), proof: full.proof, isCutShort: isCutShort || full.isCutShort };
  });
}

function proved(proof: PointsProof | undefined, where: string): string {
  if (!proof) return 'Nothing is proved of this card: neither its lines nor its points.';
  const claim =
    proof.among === 'all'
      ? `no other whole points from -${MOST_POINTS} to +${MOST_POINTS} give`
      : `no change of one entry by one point, within -${MOST_POINTS} to +${MOST_POINTS}, gives`;
  return (
    `Partly proved: ${claim} these lines a lower loss at this scale, on ${where}; ` +
    'the choice of lines is not proved, so another card may score higher.'
  );
}

function faultOf(program: string, proof: PointsProof, data: Trajectories, drawn: Rows): string | undefined {
  const { lines } = parseCard(program);
  const rows = lossRowsOf(drawn, proof.ridge);
  const fits = ({ points }: Line): boolean =>
    points.every((own, k) => Math.abs(own) <= (k < rows.columns ? MOST_POINTS : 0));
  if (!lines.every(fits) || proof.offsets.length !== rows.columns)
    return 'The card has points outside those that its proof is about.';
  const entries = proof.offsets.map((offset, column) => [offset, ...lines.map(({ points }) => points[column])]);
  const points = new Points(rows, sharesAt(lines, data, rows), proof.scale, [...entries]);
  const { loss } = points;
  if (!(Math.abs(loss - proof.loss) <= 1e-9 * loss)) return `The card's loss is ${loss}, not ${proof.loss}.`;
  const among = points.prove(proof.among, () => false);
  if (!isDeepStrictEqual(points.entries, entries)) return `Other points have the lower loss ${points.loss}.`;
  return among === proof.among ? undefined : 'The search of its points did not end.';
}

export const cardLearner: Learner = {
  sizesFor(lesson) {
    const { maxLines } = lesson.limits as ScorecardLimits;
    const sizes = [...new Set([Math.min(maxLines, evidenceIn(lesson).lines), maxLines])];
    return sizes.map((size) => ({ size, limits: { maxLines: size }, words: `up to ${plural(size, 'line')}` }));
  },
  learn,
  proved,
  faultOf,
};
