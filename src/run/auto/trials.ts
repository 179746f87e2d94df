// Fits each kind of rule quickly on some folds of the sample, and scores it on the others. The fits run side by side.
import type { Crew } from '../../base/crew.js';
import { pick } from '../../base/objects.js';
import { inOrder } from '../../data/recording.js';
import { drawRows, type Sample } from '../../propose/sample.js';
import { FEWEST_ROWS } from '../sample.js';
import type { Candidate } from './candidates.js';
import { confusionOf, isClearlyBetter, pooledScore } from './compare.js';
import { quickModels, type Model } from './models.js';
import type { Setting } from './setting.js';

/** The folds that a choice is made on are joined into at most this many. */
const INNER_FOLDS = 5;
/** Five folds take one search on all of them, five without one, and ten without two. */
const USUAL_SEARCHES = 16;
/** A smaller rule is kept if it is within a standard error of the best, and at least and at most within these shares. */
const ALLOWANCE = { lo: 0.01, hi: 0.05 };

export interface Choice {
  readonly chosen: Candidate;
  /** The held-out score of each candidate. */
  readonly scores: ReadonlyMap<Candidate, number>;
}

/** Some rows of the sample, and a name that is the same whenever the rows are. */
interface Subset {
  readonly key: string;
  readonly rows: Int32Array;
}

/** The more searches there are to make, the fewer of the sample's rows each gets. The others get the weight 0. */
function thinnedFor(sample: Sample, { folds, choosesOrder }: Setting): Sample {
  const { classCount, classes, count } = sample;
  const { length } = folds.parts;
  // With few folds, the choices without each of them share most of their searches.
  const searches = length > INNER_FOLDS ? (length + 1) * (INNER_FOLDS + 1) : USUAL_SEARCHES;
  // The first rule of a list is found once for all candidates, and each later one for each.
  const rules = (2 * classCount - 3) * (choosesOrder ? (classCount + 2) / 2 : 1);
  const drawn = drawRows(classes, classCount, Math.max(FEWEST_ROWS, (count * USUAL_SEARCHES) / searches / rules));
  const weights = new Float64Array(classes.length);
  for (const [i, row] of drawn.examples.entries()) weights[row] = sample.weights[row] * drawn.weights[i];
  return { ...sample, weights };
}

export class Trials {
  private readonly sample: Sample;
  private models = new Map<string, Model[]>();
  readonly allFolds: number[];
  /** Those that there was time for. */
  candidates: readonly Candidate[] = [];

  constructor(
    whole: Sample,
    private readonly setting: Setting,
  ) {
    this.sample = thinnedFor(whole, setting);
    this.allFolds = [...setting.folds.parts.keys()];
  }

  /** Makes every model that a choice on all folds needs, or a choice on all but one. */
  async run(crew: Crew, end: number): Promise<void> {
    const { sample, setting, allFolds } = this;
    const needed = [allFolds, ...allFolds.map((fold) => allFolds.toSpliced(fold, 1))].flatMap((folds) => [
      this.subsetOf(folds),
      ...this.splitsOf(folds).map(([training]) => training),
    ]);
    const subsets = [...new Map(needed.map((subset) => [subset.key, subset])).values()];
    const shared = {
      ...pick(setting, ['vocabulary', 'choosesOrder', 'source', 'candidates']),
      language: setting.language!.name,
      sample,
    };
    const chore = { module: import.meta.resolve('./models.js'), run: quickModels };
    const found = await crew.each(chore, subsets, ({ rows }, { deadline }) => ({ ...shared, rows, deadline }), end);
    this.models = new Map(subsets.map(({ key }, i) => [key, found[i]]));
    this.candidates = setting.candidates.slice(0, Math.min(...found.map(({ length }) => length)));
  }

  private subsetOf(folds: readonly number[]): Subset {
    const { sample } = this;
    const isIn = (row: number): boolean => sample.weights[row] > 0 && folds.includes(sample.folds[row]);
    return { key: String(folds), rows: inOrder(sample.folds.length).filter(isIn) };
  }

  /** The rows of these folds, split into those to learn from and those to score on, in several ways. */
  private splitsOf(folds: readonly number[]): [Subset, Int32Array][] {
    if (folds.length > 1) {
      const count = Math.min(INNER_FOLDS, folds.length);
      return Array.from({ length: count }, (_, k) => [
        this.subsetOf(folds.filter((__, i) => i % count !== k)),
        this.subsetOf(folds.filter((__, i) => i % count === k)).rows,
      ]);
    }
    // Neighbouring frames are nearly the same, so they stay together. Trajectories may be sorted by class, so they do not.
    const { key, rows } = this.subsetOf(folds);
    const halfOf = (i: number): number =>
      this.setting.vocabulary.unit === 'frame' ? Math.floor((2 * i) / rows.length) : i % 2;
    const halves = [0, 1].map((half) => rows.filter((_, i) => halfOf(i) === half));
    return halves.map((half, k) => [{ key: `${key} half ${k}`, rows: half }, halves[1 - k]]);
  }

  private modelOf(key: string, candidate: Candidate): Model {
    return this.models.get(key)![this.candidates.indexOf(candidate)];
  }

  modelOn(folds: readonly number[], candidate: Candidate): Model {
    return this.modelOf(String(folds), candidate);
  }

  /** Compares some candidates on these folds alone, and keeps the smallest that does about as well as the best. */
  choose(candidates: readonly Candidate[], folds: readonly number[]): Choice {
    const { sample, setting } = this;
    const splits = this.splitsOf(folds);
    const confusions = candidates.map((candidate) =>
      splits.map(([{ key }, heldOut]) => confusionOf(sample, this.modelOf(key, candidate).predictions, heldOut)),
    );
    const scores = confusions.map((ofFolds) => pooledScore(ofFolds, setting));
    const best = confusions[Math.max(0, scores.indexOf(Math.max(...scores)))];
    return {
      chosen: candidates[confusions.findIndex((own) => !isClearlyBetter(best, own, ALLOWANCE, setting))],
      scores: new Map(candidates.map((candidate, i) => [candidate, scores[i]])),
    };
  }
}
