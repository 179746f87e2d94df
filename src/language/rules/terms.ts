// The terms that a search for rules can meet.
import { getOrCreate } from '../../base/objects.js';
import { summariesOf } from '../../terms/term.js';
import { conditionsOf, type Space, type Term } from './conditions.js';

/** Those that are searched, and those that the user's sketch names. Each has a number that is the same in every thread. */
export class Terms {
  readonly all: Term[] = [];
  private readonly numbers = new Map<Term['feature'], Map<Term['statistic'], Map<Term['extent'], number>>>();

  constructor({ data, options, template }: Space) {
    const summaries = summariesOf(options);
    for (const feature of data.features) for (const summary of summaries) this.add({ feature, ...summary });
    for (const { term } of template ? conditionsOf(template.root) : []) {
      const { column, value } = term.feature;
      const feature = data.features.find((known) => known.column === column && known.value === value);
      if (feature) this.add({ ...term, feature });
    }
  }

  private add(term: Term): void {
    const ofFeature = getOrCreate(this.numbers, term.feature, () => new Map());
    const ofStatistic = getOrCreate(ofFeature, term.statistic, () => new Map());
    if (ofStatistic.has(term.extent)) return;
    ofStatistic.set(term.extent, this.all.length);
    this.all.push(term);
  }

  /** Its index in `all`, or −1. */
  numberOf({ feature, statistic, extent }: Term): number {
    return this.numbers.get(feature)?.get(statistic)?.get(extent) ?? -1;
  }
}
