// Chooses a card's lines: it adds the best one at a time, and now and then tries to swap each for a better one.
import { isPast, type Deadline, type Turn } from '../../../base/crew.js';
import { sumOf } from '../../../base/numbers.js';
import type { Sample } from '../../../propose/sample.js';
import type { Evidence } from './evidence.js';
import { lossRowsOf } from './loss.js';
import { Regression, type Fit, type Rated } from './regression.js';
import { scanTerms, type Promising, type Ramp, type Scan } from './scan.js';
import type { Tables } from './tables.js';

/** How many of the most promising lines are fitted in full. */
const FITTED = 3;
const SIZES_FOR_SWAPS = [4, 6, 8, 12];
/** A card of more lines than those gets one round, at its full size. */
const SWAP_ROUNDS = 2;
/** Swaps are left out once this share of the time is used. */
const TIME_FOR_SWAPS = 0.6;
/** A line must gain this share of the loss of a card without lines. A swap must gain a tenth of that. */
const LEAST_GAIN = 1e-3;
/** Points that go against their line's own trend mislead a reader, so such a line's gain counts only this much. */
const DISTRUST = 0.5;

function contraryLines({ ramps, weights }: Fit): number {
  return ramps.filter(({ trend }, i) => sumOf(trend.map((own, column) => own * weights[column][i + 1])) < 0).length;
}

/** What a card is worth beside the `shorter` one that it extends. */
function meritOf(longer: Fit, shorter: Fit): number {
  return (shorter.loss - longer.loss) * DISTRUST ** Math.max(0, contraryLines(longer) - contraryLines(shorter));
}

export interface Selected {
  /** One for each number of lines, from 0 up. */
  readonly fits: readonly Fit[];
  readonly isCutShort: boolean;
}

class Selection {
  private isCutShort = false;

  constructor(
    private readonly regression: Regression,
    /** Scans all terms with the records that the regression has last written. */
    private readonly scan: (taken: readonly Ramp[]) => Promise<Promising[]>,
    private readonly deadline: Deadline,
  ) {}

  private isLate(share: number): boolean {
    const isLate = isPast(this.deadline, share);
    this.isCutShort ||= isLate;
    return isLate;
  }

  /** The best card with one more line, if there is any. It does not try what would only be `kept` again. */
  private async extended(fit: Fit, kept?: Ramp): Promise<Fit | undefined> {
    const { regression } = this;
    const rate = regression.focus(fit);
    const worth = ({ gain, isContrary }: Rated): number => (isContrary ? DISTRUST * gain : gain);
    const rated = (await this.scan(fit.ramps)).map(rate);
    const isKept = ({ term, from, to }: Ramp): boolean => term === kept?.term && from === kept.from && to === kept.to;
    const tried = rated
      .sort((a, b) => worth(b) - worth(a))
      .slice(0, FITTED)
      .filter(({ ramp }) => !isKept(ramp));
    const start = fit.weights.map((own) => [...own, 0]);
    const longer = tried.map(({ ramp }) => regression.fitted([...fit.ramps, ramp], start));
    return longer.sort((a, b) => meritOf(b, fit) - meritOf(a, fit)).at(0);
  }

  /** Takes each line out in turn, and puts the best one in. It ends early once all have stayed. */
  private async swapped(start: Fit, rounds: number): Promise<Fit> {
    const { regression } = this;
    const { length } = start.ramps;
    let fit = start;
    // The last line has just been chosen.
    let settled = 1;
    for (let turn = 0; turn < rounds * length && settled < length && !this.isLate(TIME_FOR_SWAPS); turn++) {
      const [first, ...others] = fit.ramps;
      const shorter = regression.fitted(
        others,
        fit.weights.map((own) => own.toSpliced(1, 1)),
      );
      const other = await this.extended(shorter, first);
      const isBetter =
        other && meritOf(other, shorter) - meritOf(fit, shorter) > (LEAST_GAIN / 10) * regression.empty.loss;
      const weights = fit.weights.map(([offset, own, ...rest]) => [offset, ...rest, own]);
      fit = isBetter ? other : { ...fit, ramps: [...others, first], weights };
      settled = isBetter ? 1 : settled + 1;
    }
    return fit;
  }

  /** The first line is chosen however late it is. */
  async upTo(maxLines: number): Promise<Selected> {
    const { empty } = this.regression;
    const fits = [empty];
    while (fits.length <= maxLines && (fits.length === 1 || !this.isLate(1))) {
      const longer = await this.extended(fits.at(-1)!);
      const isWorthIt = longer && (fits.length === 1 || fits.at(-1)!.loss - longer.loss >= LEAST_GAIN * empty.loss);
      if (!isWorthIt) break;
      const size = fits.length;
      const rounds = SIZES_FOR_SWAPS.includes(size) ? SWAP_ROUNDS : Number(size === maxLines);
      fits.push(await this.swapped(longer, rounds));
    }
    return { fits, isCutShort: this.isCutShort };
  }
}

export interface Choosing {
  readonly sample: Sample;
  readonly tables: Tables;
  readonly without: number | undefined;
  readonly evidence: Evidence;
  readonly maxLines: number;
  readonly turn: Turn;
}

/** Without a `scan`, this thread scans all terms itself. Each term is scanned alike wherever that is done. */
export function chooseLines(
  { sample, tables, without, evidence, maxLines, turn }: Choosing,
  scan: (whole: Scan) => Promise<Promising[]> = async (whole) => scanTerms(whole),
): Promise<Selected> {
  const rows = lossRowsOf(sample, evidence.ridge, (row) => sample.folds[row] !== without);
  const room = tables.rooms[turn.lane];
  const whole = {
    tables,
    records: room.records,
    sums: tables.sums[turn.lane],
    evidence,
    first: 0,
    end: tables.terms,
  };
  const regression = new Regression(tables, room, sample.terms, rows);
  return new Selection(regression, (taken) => scan({ ...whole, taken }), turn.deadline).upTo(maxLines);
}
