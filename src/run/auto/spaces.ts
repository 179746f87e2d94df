// The space in which the chosen kind of program is proved: the widest around the quick search's program that fits the time.
import { featuresOfColumn, labelsOf, type Dataset } from '../../data/dataset.js';
import { LOST } from '../../data/fill.js';
import { UNLABELLED } from '../../objective/objective.js';
import type { AutoOptions } from '../../result/auto.js';
import type { Candidate } from './candidates.js';
import { termsOf, type Model } from './trials.js';
import { summariesOf, type Vocabulary } from './vocabulary.js';

export interface ProofSpace {
  readonly options: AutoOptions;
  /** A guess at the seconds that it takes on two cores. */
  readonly seconds: number;
  /** Whether only the thresholds are searched, and the terms are fixed. */
  readonly isOfOneShape: boolean;
}

/** What the user has given, and so may not be narrowed. */
export interface Kept {
  readonly features: boolean;
  readonly windows: boolean;
  readonly statistics: boolean;
  /** A largest size stands in place of the sketch of a kind. */
  readonly maxSize: boolean;
  readonly maxClauses: boolean;
  readonly maxConditions: boolean;
}

/** A guess at the seconds that a search spends on its terms. */
const secondsToPrepare = (terms: number, examples: number): number => 0.2 + 2.5e-7 * terms * examples;

export class Spaces {
  private readonly examples: number;

  constructor(
    private readonly data: Dataset,
    private readonly vocabulary: Vocabulary,
    private readonly kept: Kept,
  ) {
    this.examples = labelsOf(data, vocabulary.unit).filter((label) => label !== UNLABELLED).length;
  }

  private proofOf(
    candidate: Candidate,
    model: Model,
    columns: readonly string[],
    vocabulary: Vocabulary,
    sketch?: string,
  ): ProofSpace {
    const { language, parts } = candidate;
    const { proposer } = language;
    const { examples } = this;
    const { windows, statistics } = vocabulary;
    const all = this.data.columns.features!;
    const options = {
      language: language.name,
      ...(columns.length < all.length && { features: all.filter((column) => columns.includes(column)) }),
      ...(parts === undefined ? windows.length > 0 && { windows: [...windows] } : { parts }),
      ...((parts !== undefined || windows.length > 0) && { statistics: [...statistics] }),
      ...proposer.optionsFor(candidate, this.kept.maxSize),
      ...(sketch !== undefined && { sketch }),
    };
    const features = columns.flatMap((column) => featuresOfColumn(this.data, column)).length;
    const terms = sketch === undefined ? features * summariesOf(vocabulary, parts).length : termsOf(model).length;
    return {
      options,
      isOfOneShape: sketch !== undefined,
      seconds:
        Math.max(1, model.rules.length) *
        (secondsToPrepare(terms, examples) + proposer.secondsFor(candidate, terms, examples, sketch !== undefined)),
    };
  }

  /** A quick search may have no use for all the conditions that it was allowed, and then they need no proof. */
  private shrunk(candidate: Candidate, { rules }: Model): Candidate {
    const most = (key: 'clauses' | 'conditions'): number =>
      Math.max(1, ...rules.map(({ quick }) => (quick.shape ?? candidate)[key]));
    const { maxClauses, maxConditions } = this.kept;
    return {
      ...candidate,
      ...(!maxClauses && { clauses: most('clauses') }),
      ...(!maxConditions && { conditions: most('conditions') }),
    };
  }

  /** The spaces that hold the model, from the widest to the narrowest. `ranking` lists other features that did well. */
  around(tried: Candidate, model: Model, ranking: Iterable<string>): ProofSpace[] {
    const { data, vocabulary, kept } = this;
    const candidate = this.shrunk(tried, model);
    const all = data.columns.features!;
    const terms = termsOf(model);
    if (terms.length === 0) return [this.proofOf(candidate, model, all, vocabulary)];
    const own = kept.features ? all : [...new Set(terms.map(({ column }) => column))];
    const ranked = [...new Set([...own, ...ranking, ...all])];
    const lists = [ranked];
    while (lists.at(-1)!.length > own.length)
      lists.push(ranked.slice(0, Math.max(own.length, Math.floor(0.8 * lists.at(-1)!.length))));
    const statistics = vocabulary.statistics.filter(
      (each) => kept.statistics || terms.some(({ statistic }) => statistic?.replace(/^past/, '') === each),
    );
    const windows = vocabulary.windows.filter((width) => kept.windows || terms.some(({ extent }) => extent === width));
    const narrow = { ...vocabulary, windows, statistics: statistics.length > 0 ? statistics : vocabulary.statistics };
    const isOneRule = (data.classes?.names.length ?? 2) === 2;
    const sketch = isOneRule ? candidate.language.proposer.sketchOf?.(model.rules[0].quick.text) : undefined;
    return [
      ...lists.map((columns) => this.proofOf(candidate, model, columns, vocabulary)),
      this.proofOf(candidate, model, own, narrow),
      ...(sketch === undefined ? [] : [this.proofOf(candidate, model, own, narrow, sketch)]),
    ];
  }
}

/** The data with only these features, just as reading it with --features gives it. */
export function withFeatures(data: Dataset, columns: readonly string[] | undefined): Dataset {
  if (!columns) return data;
  const features = data.features.filter(({ column }) => columns.includes(column));
  return { ...data, features, columns: { ...data.columns, features: [...columns] } };
}

/** Whether leaving features out could change which frames are unknown, or a list of them could not be written. */
export function needsAllFeatures({ columns, filling }: Dataset): boolean {
  const { pose, derive, zones, features } = columns;
  const mayHaveOwnGaps = !pose || Boolean(derive ?? zones ?? pose.varyingZones);
  return (mayHaveOwnGaps && filling?.includes(LOST)) || features!.some((name) => /,|^\s|\s$/.test(name));
}
