// Fits each candidate quickly on some folds of the sample, and scores it on the others.
import { setImmediate } from 'node:timers/promises';
import { getOrCreate } from '../../base/objects.js';
import type { FeatureName } from '../../data/dataset.js';
import { inOrder } from '../../data/recording.js';
import { clamp } from '../../language/tokens.js';
import type { Score } from '../../objective/objective.js';
import { Beam } from '../../propose/beam.js';
import type { Quick } from '../../propose/proposer.js';
import type { Task } from '../../propose/task.js';
import { overallFrom } from '../../result/classes.js';
import { SUMMARIES } from '../../terms/statistics.js';
import type { Candidate } from './candidates.js';
import type { Sample } from './sample.js';
import { INNER_FOLDS, type Setting } from './setting.js';
import { summariesOf } from './vocabulary.js';

interface Rule {
  /** The class that it finds. */
  readonly place: number;
  readonly quick: Quick;
}

/** For each labelled class, the weight of the rows that get each class. */
type Confusion = number[][];

type Searches = Map<string, Beam>;

const easiestFirst = ({ quick: a }: Rule, { quick: b }: Rule): number =>
  b.score - a.score || a.size - b.size || b.margin - a.margin;

/** A list of rules, whose classes are those of the sample. With one class to find, it has one rule. */
export interface Model {
  readonly rules: readonly Rule[];
  readonly otherwise: number;
}

/**
 * A smaller candidate is kept if its held-out score is within a standard error of the best. That allowance is held between
 * these shares of the best score, because folds that differ much would otherwise excuse a program that is plainly worse.
 */
const ALLOWANCE = { lo: 0.01, hi: 0.05 };

export interface Choice {
  /** The place of the candidate that is kept. */
  readonly chosen: number;
  /** The held-out score of each candidate. */
  readonly scores: readonly number[];
}

/** Some rows of the sample, and a name that is the same whenever the rows are. */
interface Rows {
  readonly key: string;
  readonly rows: Int32Array;
}

const classFor = ({ rules, otherwise }: Model, row: number): number =>
  rules.find(({ quick }) => quick.holds(row))?.place ?? otherwise;

export class Trials {
  private readonly models = new Map<string, Map<Candidate, Model>>();
  /** The features, from the one whose terms do best alone on all the rows. */
  readonly ranking = new Set<string>();

  constructor(
    private readonly sample: Sample,
    private readonly setting: Setting,
    /** Whether to give up, as the time is used up or the run has been stopped. */
    private readonly isLate: () => boolean,
  ) {}

  private rowsOf(folds: readonly number[]): Rows {
    const { sample } = this;
    return {
      key: String(folds),
      rows: inOrder(sample.folds.length).filter((row) => folds.includes(sample.folds[row])),
    };
  }

  /** The objective may expect whole numbers, and sums of weights are not. */
  private scoreOn(positives: number, negatives: number): Score {
    const [mostTp, mostFp] = [positives, negatives].map(Math.ceil);
    const score = this.setting.objective.on(mostTp, mostFp);
    return (tp, fp) => score(Math.min(mostTp, Math.round(tp)), Math.min(mostFp, Math.round(fp)));
  }

  private sizesIn(rows: Int32Array): number[] {
    const { classes, classCount, weights } = this.sample;
    const sizes = new Array<number>(classCount).fill(0);
    for (const row of rows) sizes[classes[row]] += weights[row];
    return sizes;
  }

  private taskFor(rows: Int32Array, place: number, parts: number | undefined): Task {
    const { terms, classes, weights } = this.sample;
    const sizes = this.sizesIn(rows);
    const extents = new Set(summariesOf(this.setting.vocabulary, parts).map(({ extent }) => extent));
    return {
      terms: terms.filter(({ name }) => extents.has(name.extent)),
      rows,
      labels: classes.map((k) => Number(k === place)),
      weights,
      score: this.scoreOn(sizes[place], sizes.reduce((sum, size) => sum + size) - sizes[place]),
    };
  }

  /** The candidate's rule for one class. Candidates whose `earlier` rules are the same share a search. */
  private ruleFor(
    place: number,
    candidate: Candidate,
    rows: Int32Array,
    earlier: readonly Rule[],
    searches: Searches,
  ): Rule[] {
    const key = JSON.stringify([place, candidate.parts, earlier.map(({ quick }) => quick.text)]);
    const search = getOrCreate(searches, key, () => new Beam(this.taskFor(rows, place, candidate.parts)));
    if (rows.length === this.sample.folds.length) for (const { name } of search.ranking) this.ranking.add(name.column);
    const quick = candidate.language.proposer.find(search, candidate);
    return quick ? [{ place, quick }] : [];
  }

  private fit(candidate: Candidate, all: Int32Array, searches: Searches): Model {
    const rules: Rule[] = [];
    let rows = all;
    for (;;) {
      const sizes = this.sizesIn(rows);
      const open = [...sizes.keys()].filter((k) => sizes[k] > 0 && !rules.some(({ place }) => place === k));
      if (open.length < 2) return { rules, otherwise: open[0] ?? sizes.length - 1 };
      const next = this.setting.choosesOrder ? open : [open[0]];
      const found = next.flatMap((place) => this.ruleFor(place, candidate, rows, rules, searches));
      const best = found.sort(easiestFirst).at(0);
      if (!best) return { rules, otherwise: sizes.indexOf(Math.max(...sizes)) };
      rules.push(best);
      rows = rows.filter((row) => !best.quick.holds(row));
    }
  }

  /** The models of the candidates, as far as there is time for them. The first is always made. */
  private async fitAll(candidates: readonly Candidate[], { key, rows }: Rows): Promise<Model[]> {
    const known = getOrCreate(this.models, key, () => new Map());
    const searches: Searches = new Map();
    const models: Model[] = [];
    for (const candidate of candidates) {
      if (models.length > 0 && !known.has(candidate) && this.isLate()) break;
      models.push(getOrCreate(known, candidate, () => this.fit(candidate, rows, searches)));
      await setImmediate();
    }
    return models;
  }

  fitOn(candidates: readonly Candidate[], folds: readonly number[]): Promise<Model[]> {
    return this.fitAll(candidates, this.rowsOf(folds));
  }

  /** The rows of these folds, split into those to learn from and those to score on, in several ways. */
  private splitsOf(folds: readonly number[]): [Rows, Int32Array][] {
    if (folds.length > 1) {
      const count = Math.min(INNER_FOLDS, folds.length);
      return Array.from({ length: count }, (_, k) => [
        this.rowsOf(folds.filter((__, i) => i % count !== k)),
        this.rowsOf(folds.filter((__, i) => i % count === k)).rows,
      ]);
    }
    // Neighbouring frames are nearly the same, so they stay together. Trajectories may be sorted by class, so they do not.
    const { key, rows } = this.rowsOf(folds);
    const halfOf = (i: number): number =>
      this.setting.vocabulary.unit === 'frame' ? Math.floor((2 * i) / rows.length) : i % 2;
    const halves = [0, 1].map((half) => rows.filter((_, i) => halfOf(i) === half));
    return halves.map((half, k) => [{ key: `${key} half ${k}`, rows: half }, halves[1 - k]]);
  }

  /** The score of the pooled counts of some folds. */
  private scoreOf(ofFolds: readonly Confusion[]): number {
    const pooled = ofFolds.reduce((sum, next) => sum.map((row, k) => row.map((count, j) => count + next[k][j])));
    if (this.setting.isList) return overallFrom(pooled.map(String), pooled).score;
    const [[tp, fn], [fp, tn]] = pooled;
    return this.scoreOn(tp + fn, fp + tn)(tp, fp);
  }

  private confusionOf(model: Model, rows: Int32Array): Confusion {
    const { classes, classCount, weights } = this.sample;
    const confusion = Array.from({ length: classCount }, () => new Array<number>(classCount).fill(0));
    for (const row of rows) confusion[classes[row]][classFor(model, row)] += weights[row];
    return confusion;
  }

  /** The standard error of the difference between two candidates' scores, from leaving each fold out in turn. */
  private errorBetween(a: readonly Confusion[], b: readonly Confusion[]): number {
    const differences = Float64Array.from(
      a,
      (_, k) => this.scoreOf(a.toSpliced(k, 1)) - this.scoreOf(b.toSpliced(k, 1)),
    );
    return SUMMARIES.sd(differences, 0, a.length) * Math.sqrt(a.length - 1) || 0;
  }

  /** Compares the candidates on these folds alone. Undefined if the time runs out. */
  async choose(candidates: readonly Candidate[], folds: readonly number[]): Promise<Choice | undefined> {
    const confusions = candidates.map((): Confusion[] => []);
    for (const [training, heldOut] of this.splitsOf(folds)) {
      const models = this.isLate() ? [] : await this.fitAll(candidates, training);
      if (models.length < candidates.length) return undefined;
      for (const [i, model] of models.entries()) confusions[i].push(this.confusionOf(model, heldOut));
    }
    const scores = confusions.map((ofFolds) => this.scoreOf(ofFolds));
    const best = scores.reduce((leader, score, i) => (score > scores[leader] ? i : leader), 0);
    const allowance = { lo: ALLOWANCE.lo * Math.abs(scores[best]), hi: ALLOWANCE.hi * Math.abs(scores[best]) };
    const doesAboutAsWell = (score: number, i: number): boolean =>
      scores[best] - score <= clamp(this.errorBetween(confusions[best], confusions[i]), allowance);
    return { chosen: Math.max(0, scores.findIndex(doesAboutAsWell)), scores };
  }

  /** The terms of every model so far. */
  get termsUsed(): FeatureName[] {
    return [...this.models.values()].flatMap((models) => [...models.values()].flatMap(termsOf));
  }
}

export const termsOf = ({ rules }: Model): FeatureName[] => rules.flatMap(({ quick }) => quick.terms);
