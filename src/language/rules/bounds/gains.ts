// Bounds what the missing conditions of a rule can add to the chosen ones.
//
// A rule that keeps t positives is wanted only if it excludes some number of the negatives that the chosen conditions
// pass: the need at t. Each further condition must keep t positives by itself, and then excludes at most so many
// negatives: its gain at t. Together they exclude at most the sum of their gains. All this is worked out for a few bands of t.
import type { Bound } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import type { Candidate, Family } from '../families/family.js';
import type { RowSet } from './bins/row-sets.js';

export const GAINS: Bound = {
  name: 'gains',
  appliesTo: 'families of rules of one clause that lack two conditions or more',
};

const BANDS = 8;

interface Band {
  readonly least: number;
  readonly most: number;
  readonly need: number;
}

interface Rated extends Candidate {
  /** For each band, the candidate's gain and the strictest bin that keeps enough positives. Without one, the gain is −∞. */
  readonly gains: number[];
  readonly bins: number[];
  /** The greatest share of a need that it meets alone. */
  strength: number;
}

/** For each band, the few greatest gains of the candidates that were added, greatest first. */
class Greatest {
  private readonly gains: number[][];

  constructor(
    bands: number,
    private readonly count: number,
  ) {
    this.gains = Array.from({ length: bands }, () => new Array<number>(count).fill(-Infinity));
  }

  add({ gains }: Rated): void {
    for (let band = 0; band < gains.length; band++) {
      const greatest = this.gains[band];
      let place = this.count;
      for (; place > 0 && gains[band] > greatest[place - 1]; place--) {
        if (place < this.count) greatest[place] = greatest[place - 1];
      }
      if (place < this.count) greatest[place] = gains[band];
    }
  }

  sum(band: number, count: number): number {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += this.gains[band][i];
    return sum;
  }
}

/** The bands from the most true positives down. */
function bandsOf({ least, most }: Family, negatives: number, dive: FamilyDive): Band[] {
  const width = Math.ceil((most - least + 1) / BANDS);
  const bands: Band[] = [];
  for (let top = most; top >= least; top -= width)
    bands.push({ least: Math.max(least, top - width + 1), most: top, need: negatives - dive.fpLimit(top) });
  return bands;
}

function rate({ literal, to }: Candidate, bands: readonly Band[], negatives: RowSet, positives: RowSet): Rated {
  const gains: number[] = [];
  const bins: number[] = [];
  let bin = -1;
  let gain = -Infinity;
  let nextKeeps = positives.passing(literal, 0);
  for (const { least } of bands) {
    const before = bin;
    while (nextKeeps >= least) {
      bin++;
      nextKeeps = bin < to ? positives.passing(literal, bin + 1) : -1;
    }
    if (bin !== before) gain = negatives.size - negatives.passing(literal, bin);
    gains.push(gain);
    bins.push(bin);
  }
  return { literal, to, gains, bins, strength: 0 };
}

/** The candidates that can be among the `count` which meet a need, each cut down to the bins with which it can. */
function useful(rated: readonly Rated[], needs: readonly number[], others: readonly number[]): Rated[] {
  const left: Rated[] = [];
  for (const candidate of rated) {
    const { gains, bins } = candidate;
    let band = needs.length - 1;
    while (band >= 0 && gains[band] + others[band] < needs[band]) band--;
    if (band >= 0) left.push(bins[band] === candidate.to ? candidate : { ...candidate, to: bins[band] });
  }
  return left;
}

/** The gains of a family that lacks two conditions or more. The row sets must be those of its chosen literals. */
export class Gains {
  private readonly bands: Band[];
  /** The candidates that are not ruled out. */
  private readonly rated: Rated[];
  /** For each band, what a wanted rule must exclude, or ∞ if none can. */
  private readonly needs: number[];

  constructor(
    private readonly family: Family,
    private readonly missing: number,
    negatives: RowSet,
    positives: RowSet,
    dive: FamilyDive,
  ) {
    const bands = bandsOf(family, negatives.size, dive);
    const rated = family.candidates.map((candidate) => rate(candidate, bands, negatives, positives));
    const greatest = new Greatest(bands.length, missing);
    for (const candidate of rated) greatest.add(candidate);
    this.bands = bands;
    this.needs = bands.map(({ need }, band) => (greatest.sum(band, missing) >= need ? need : Infinity));
    const others = bands.map((_, band) => greatest.sum(band, missing - 1));
    this.rated = useful(rated, this.needs, others);
  }

  /** The true positives that the bands with a need span. */
  private span(needs: readonly number[]): Pick<Family, 'least' | 'most'> {
    const { bands } = this;
    return {
      least: bands[needs.findLastIndex(Number.isFinite)].least,
      most: bands[needs.findIndex(Number.isFinite)].most,
    };
  }

  /** The family without what the gains rule out, unless that is all of it. */
  narrowed(): Family | undefined {
    if (this.rated.length < this.missing) return undefined;
    return { ...this.family, candidates: this.rated, ...this.span(this.needs) };
  }

  /** Puts the strongest candidates first. The rules without those are then ruled out soonest. */
  sort(): void {
    const { needs } = this;
    for (const candidate of this.rated) {
      for (let band = 0; band < needs.length; band++)
        candidate.strength = Math.max(candidate.strength, candidate.gains[band] / Math.max(1, needs[band]) || 0);
    }
    this.rated.sort((a, b) => b.strength - a.strength);
  }

  /** The rules by the first candidate that they have, from the last candidate to the first. */
  branches(): Map<Candidate['literal'], () => Family> {
    const { rated, missing, family } = this;
    const branches = new Map<Candidate['literal'], () => Family>();
    const later = new Greatest(this.needs.length, missing - 1);
    for (let i = rated.length - 1; i >= 0; i--) {
      const { literal, gains, bins } = rated[i];
      const needs = this.needs.map((need, band) =>
        gains[band] + later.sum(band, missing - 1) >= need ? need - gains[band] : Infinity,
      );
      const lowestBand = needs.findLastIndex(Number.isFinite);
      if (lowestBand >= 0) {
        const others = needs.map((_, band) => later.sum(band, missing - 2));
        branches.set(literal, () => ({
          chosen: [...family.chosen, { literal, from: 0, to: bins[lowestBand] }],
          candidates: useful(rated.slice(i + 1), needs, others),
          ...this.span(needs),
        }));
      }
      later.add(rated[i]);
    }
    return branches;
  }
}
