// The quick searches of --auto, as a worker does them: a model of each candidate, on some rows of the sample.
import { isPast, type Deadline } from '../../base/crew.js';
import { sumOf } from '../../base/numbers.js';
import { getOrCreate, pick } from '../../base/objects.js';
import { builtInLanguage } from '../../language/index.js';
import { objectiveAt } from '../../objective/custom.js';
import { scoreOfWeights, type Objective } from '../../objective/objective.js';
import { Beam } from '../../propose/beam.js';
import type { Quick } from '../../propose/proposer.js';
import { weightOfClasses, type Sample } from '../../propose/sample.js';
import type { Task } from '../../propose/task.js';
import { summariesOf } from '../../terms/term.js';
import { termsIn } from '../vocabulary.js';
import type { Candidate } from './candidates.js';
import type { Setting } from './setting.js';

/** A list of rules, whose classes are those of the sample. With one class to find, it has one rule. */
export interface Model {
  readonly rules: readonly (Pick<Quick, 'text' | 'size' | 'terms'> & { readonly place: number })[];
  readonly otherwise: number;
  /** The class that it gives each row of the sample. */
  readonly predictions: Uint8Array;
}

export interface Modelling extends Pick<Setting, 'vocabulary' | 'candidates' | 'choosesOrder' | 'source'> {
  readonly language: string;
  readonly sample: Sample;
  readonly rows: Int32Array;
  readonly deadline: Deadline;
}

interface Rule {
  /** The class that it finds. */
  readonly place: number;
  readonly quick: Quick;
}

const easiestFirst = ({ quick: a }: Rule, { quick: b }: Rule): number =>
  b.score - a.score || a.size - b.size || b.margin - a.margin;

class Modeller {
  private readonly searches = new Map<string, Beam>();

  constructor(
    private readonly given: Modelling,
    private readonly objective: Objective,
  ) {}

  private taskFor(rows: Int32Array, place: number, parts: number | undefined): Task {
    const { sample, vocabulary } = this.given;
    const sizes = weightOfClasses(sample, rows);
    const extents = new Set(summariesOf(termsIn(vocabulary, parts)).map(({ extent }) => extent));
    return {
      terms: sample.terms.filter(({ name }) => extents.has(name.extent)),
      rows,
      labels: sample.classes.map((k) => Number(k === place)),
      weights: sample.weights,
      score: scoreOfWeights(this.objective, sizes[place], sumOf(sizes) - sizes[place]),
    };
  }

  /** The candidate's rule for one class. Candidates whose `earlier` rules are the same share a search. */
  private ruleFor(place: number, candidate: Candidate, rows: Int32Array, earlier: readonly Rule[]): Rule[] {
    const key = JSON.stringify([place, candidate.parts, earlier.map(({ quick }) => quick.text)]);
    const search = getOrCreate(this.searches, key, () => new Beam(this.taskFor(rows, place, candidate.parts)));
    const quick = builtInLanguage(this.given.language)!.proposer!.find(search, candidate);
    return quick ? [{ place, quick }] : [];
  }

  private modelWith(rules: readonly Rule[], otherwise: number): Model {
    return {
      rules: rules.map(({ place, quick }) => ({ place, ...pick(quick, ['text', 'size', 'terms']) })),
      otherwise,
      predictions: this.given.sample.classes.map(
        (_, row) => rules.find(({ quick }) => quick.holds(row))?.place ?? otherwise,
      ),
    };
  }

  /** Undefined if it is given up. */
  modelOf(candidate: Candidate, isLate: () => boolean): Model | undefined {
    const rules: Rule[] = [];
    let { rows } = this.given;
    while (!isLate()) {
      const sizes = weightOfClasses(this.given.sample, rows);
      const open = [...sizes.keys()].filter((k) => sizes[k] > 0 && !rules.some(({ place }) => place === k));
      if (open.length < 2) return this.modelWith(rules, open[0] ?? sizes.length - 1);
      const next = this.given.choosesOrder ? open : [open[0]];
      const best = next
        .flatMap((place) => this.ruleFor(place, candidate, rows, rules))
        .sort(easiestFirst)
        .at(0);
      if (!best) return this.modelWith(rules, sizes.indexOf(Math.max(...sizes)));
      rules.push(best);
      rows = rows.filter((row) => !best.quick.holds(row));
    }
    return undefined;
  }
}

/** The models of the candidates, as far as there is time for them. The first is always made. */
export async function quickModels(given: Modelling): Promise<Model[]> {
  const modeller = new Modeller(given, await objectiveAt(given.source));
  const models: Model[] = [];
  for (const candidate of given.candidates) {
    const model = modeller.modelOf(candidate, () => models.length > 0 && isPast(given.deadline));
    if (!model) break;
    models.push(model);
  }
  return models;
}

export const columnsOf = ({ rules }: Model): string[] => [
  ...new Set(rules.flatMap(({ terms }) => terms.map(({ column }) => column))),
];
