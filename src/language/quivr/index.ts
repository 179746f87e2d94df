import { InputError, plural, quote } from '../../errors.js';
import type { Language, Program } from '../language.js';
import { listOf, oneOf, wholeNumber } from '../limits.js';
import { programOf } from './interpreter.js';
import { quivrKernel } from './kernel/index.js';
import { ownPredicates, withDerived, type OwnPredicate, type PredicateDefinitions } from './own.js';
import { FAMILIES, leavesOf, testsOf } from './query.js';
import { QuivrSpace, type QuivrLimits } from './space.js';
import { parse, parseSketch } from './syntax.js';

function parseProgram(text: string, limits: QuivrLimits, own: readonly OwnPredicate[]): Program {
  const words: string[] = text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const missing = limits.ownPredicates?.find((name) => words.includes(name) && !own.some((p) => p.name === name));
  if (missing !== undefined) {
    throw new InputError(
      `The program uses the predicate ${quote(missing)}, which is not built in. Name its module with --predicates.`,
    );
  }
  const { query, thresholds } = parse(text, own);
  const program = programOf(query, thresholds, limits.match);
  const derived = own.filter(
    ({ name, overSpans }) => !overSpans && program.features.some(({ column }) => column === name),
  );
  return {
    features: program.features.flatMap(
      (feature) =>
        derived.find(({ name }) => name === feature.column)?.columns.map((column) => ({ column })) ?? feature,
    ),
    print: program.print,
    predict: (data) => program.predict(withDerived(data, derived)),
  };
}

/** Quivr, with a user's predicates beside the built-in ones. */
export function quivrWith(modules: readonly PredicateDefinitions[]): Language<QuivrLimits> {
  const own = ownPredicates(modules);
  const names = own.map(({ name }) => name);
  return {
    name: 'quivr',
    title: 'Quivr',
    unit: 'trajectory',
    defaults: { maxPredicates: 3, maxConstants: 2, predicates: ['always', 'duration'], match: 'anywhere' },
    check(limits) {
      const none = Array.isArray(limits.predicates) && limits.predicates.length === 0;
      const listed = none ? [] : listOf('--predicates', limits.predicates);
      const families = listed.map((name) => oneOf('--predicates', name, FAMILIES));
      return {
        maxPredicates: wholeNumber('--max-predicates', limits.maxPredicates, 1),
        maxConstants: wholeNumber('--max-constants', limits.maxConstants, 0),
        predicates: FAMILIES.filter((family) => families.includes(family)),
        match: oneOf('--match', limits.match, ['anywhere', 'whole']),
        ...(own.length > 0 && { ownPredicates: names }),
      };
    },
    needs(sketch) {
      const { query, bounds } = parseSketch(sketch, own);
      const predicates = FAMILIES.filter((family) => testsOf(query).some((test) => test.predicate.family === family));
      return { maxPredicates: leavesOf(query).length, maxConstants: bounds.length, predicates };
    },
    reading: ({ match }) =>
      `A trajectory is predicted true if ${match === 'whole' ? 'the whole' : 'some stretch'} of it matches; ";" means "and then".`,
    describe: ({ maxPredicates, maxConstants, predicates, match }) =>
      `with at most ${plural(maxPredicates, 'predicate')} (${['any', ...predicates, ...names].join(', ')}) and ` +
      `${plural(maxConstants, 'constant')}, matched ${match === 'whole' ? 'to whole trajectories' : 'anywhere'},`,
    parse: (text, limits) => parseProgram(text, limits, own),
    derive: (data) => withDerived(data, own),
    space: (data, limits) => new QuivrSpace(data, limits, own),
    kernel: quivrKernel,
  };
}

export const quivr = quivrWith([]);
