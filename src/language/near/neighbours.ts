// The moving averages whose terms differ from those of a given program by one feature: it is added, left out or replaced.
// Such folds are the slowest sketches to search, and often the best, so it pays most to try them early.
// Where a user asks for a weighted sum of two terms, the neighbours are the sums that share a term with the program.
import { findFeature } from '../../data/dataset.js';
import { LINE_SIZE, type Sketch } from './sketch.js';
import type { NearSpace } from './space.js';
import { mapValues, type Series, type Value } from './syntax.js';
import type { Sum, Term } from './template.js';

/** Each term is a product of features, which are given by their indices. */
type Terms = readonly (readonly number[])[];

function termsOf(program: Series<Value>, { data }: NearSpace): Terms {
  const terms: number[][] = [];
  mapValues(program, (value) => {
    for (const { factors } of value) {
      const names = factors.flatMap((factor) => (factor.kind === 'feature' ? [factor.feature] : []));
      terms.push(names.map((name) => data.features.indexOf(findFeature(data, name)!)));
    }
  });
  return terms.filter((term) => term.length > 0);
}

function withoutOneFactor(terms: Terms): Terms[] {
  return terms.flatMap((term, i) =>
    term.length === 1 ? [terms.toSpliced(i, 1)] : term.map((_, k) => terms.with(i, term.toSpliced(k, 1))),
  );
}

function withFeature(terms: Terms, feature: number): Terms[] {
  return [[...terms, [feature]], ...terms.map((term, i) => terms.with(i, [...term, feature]))];
}

/** `mapprefix(fold(??*acc + …))` with these terms. */
function foldOf(terms: Terms): Sketch {
  const monomials = [[], ...terms].map((features, slot) => ({
    slot,
    acc: slot === 0 ? 1 : 0,
    features,
    indicators: [],
  }));
  const value = { monomials, indicators: [], nested: false, recurrent: true };
  const size = monomials.reduce((sum, { acc, features }) => sum + 1 + acc + features.length, 1);
  return { series: { kind: 'mapprefix', total: { kind: 'fold', value } }, size, polynomials: [value], monomials };
}

function lineOf(first: number, second: number): Sketch {
  const monomials = [[first], [second], []].map((features, slot) => ({ slot, acc: 0, features, indicators: [] }));
  const value = { monomials, indicators: [], nested: false, recurrent: false };
  return { series: { kind: 'map', value }, size: LINE_SIZE, polynomials: [value], monomials };
}

/** Whether a user's sketch is `map(??*... + ??*... + ??)`. */
function isAnyLine(template: Series<Sum>): boolean {
  if (template.kind !== 'map') return false;
  const { terms, holes } = template.value;
  const isFree = ({ given, acc, features, indicators }: Term): boolean =>
    !given && acc + features.length + indicators.length === 0;
  return holes === 0 && terms.every(isFree) && String(terms.map((term) => term.holes)) === '1,1,0';
}

function linesBeside(own: Terms, { features }: NearSpace): Sketch[] {
  return own
    .flat()
    .flatMap((kept) =>
      features.filter((other) => other !== kept).map((other) => lineOf(Math.min(kept, other), Math.max(kept, other))),
    );
}

export function neighboursOf(program: Series<Value>, space: NearSpace): Sketch[] {
  const own = termsOf(program, space);
  if (space.completions)
    return isAnyLine(space.completions.template) && space.maxSize >= LINE_SIZE ? linesBeside(own, space) : [];
  const { features } = space;
  const changed = [own, ...withoutOneFactor(own)].flatMap((terms) => [
    terms,
    ...features.flatMap((feature) => withFeature(terms, feature)),
  ]);
  const sketches = new Map<string, Sketch>();
  for (const terms of changed.flatMap((each) => [[...each, []], each])) {
    const names = terms.map((term) => term.toSorted((a, b) => a - b).join('*'));
    const sketch = foldOf(terms);
    if (sketch.size <= space.maxSize && new Set(names).size === names.length) sketches.set(names.sort().join(), sketch);
  }
  return [...sketches.values()].sort((a, b) => a.size - b.size);
}
