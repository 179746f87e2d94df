import { InputError, plural, quote } from '../../base/errors.js';
import type { FeatureName } from '../../data/dataset.js';
import { checkAll } from '../../options/option.js';
import type { BuiltIn } from '../language.js';
import type { PredicateDefinitions } from '../predicates.js';
import type { Program, SpreadOf } from '../space.js';
import { namesIn } from '../tokens.js';
import { QUIVR_BOUNDS } from './bounds/index.js';
import { quivrExporter } from './code.js';
import { customPredicatesOf, withDerived } from './custom.js';
import { explainQuivr } from './explain.js';
import { programOf } from './interpreter.js';
import { quivrKernel } from './kernel/index.js';
import { marginsOfQuery } from './margins.js';
import { QUIVR_DEFAULTS, QUIVR_OPTIONS, type QuivrLimits } from './options.js';
import { FAMILIES, holesOf, leavesOf, testsOf, type CustomPredicate } from './query.js';
import { QuivrSpace } from './space.js';
import { parse, parseSketch } from './syntax.js';

/** Which of the custom predicates that the limits name are used in a program. Their code is not needed to tell. */
function customPredicatesIn(program: string, { ownPredicates = [] }: QuivrLimits): string[] {
  const names = namesIn(program);
  return ownPredicates.filter((name) => names.includes(name));
}

function parseProgram(text: string, limits: QuivrLimits, custom: readonly CustomPredicate[]): Program {
  const missing = customPredicatesIn(text, limits).find((used) => !custom.some(({ name }) => name === used));
  if (missing !== undefined) {
    throw new InputError(
      `The program uses the predicate ${quote(missing)}, which is not built in. Name its module with --predicates.`,
    );
  }
  const { query, thresholds } = parse(text, custom);
  const program = programOf(query, thresholds, limits.match);
  const derived = custom.filter(
    ({ name, overSpans }) => !overSpans && program.features.some(({ column }) => column === name),
  );
  const isDerived = ({ column }: FeatureName): boolean => derived.some(({ name }) => name === column);
  return {
    features: program.features.flatMap(
      (feature) =>
        derived.find(({ name }) => name === feature.column)?.columns.map((column) => ({ column })) ?? feature,
    ),
    print: program.print,
    predict: (data) => program.predict(withDerived(data, derived)),
    measured: holesOf(query)
      .flatMap(({ feature }) => feature ?? [])
      .filter((feature) => !isDerived(feature)),
    margins(data, spreadOf) {
      const all = withDerived(data, derived);
      const ofAny: SpreadOf = (feature) => (isDerived(feature) ? 1 : spreadOf(feature));
      return [marginsOfQuery(query, thresholds, limits.match, all, ofAny)];
    },
  };
}

/** Quivr, with a user's predicates beside the built-in ones. */
function quivrWith(modules: readonly PredicateDefinitions[]): BuiltIn<typeof QUIVR_OPTIONS, QuivrLimits> {
  const custom = customPredicatesOf(modules);
  const names = custom.map(({ name }) => name);
  return {
    name: 'quivr',
    title: 'Quivr',
    unit: 'trajectory',
    options: QUIVR_OPTIONS,
    defaults: QUIVR_DEFAULTS,
    check: (limits) => ({ ...checkAll(QUIVR_OPTIONS, limits), ...(custom.length > 0 && { ownPredicates: names }) }),
    needs(sketch) {
      const { query, bounds } = parseSketch(sketch, custom);
      const predicates = FAMILIES.filter((family) => testsOf(query).some((test) => test.predicate.family === family));
      return { maxPredicates: leavesOf(query).length, maxConstants: bounds.length, predicates };
    },
    reading: ({ match }) =>
      `A trajectory is predicted true if ${match === 'whole' ? 'the whole' : 'some stretch'} of it matches; ";" means "and then".`,
    describe: ({ maxPredicates, maxConstants, predicates, match }) =>
      `with at most ${plural(maxPredicates, 'predicate')} (${['any', ...predicates, ...names].join(', ')}) and ` +
      `${plural(maxConstants, 'constant')}, matched ${match === 'whole' ? 'to whole trajectories' : 'anywhere'},`,
    parse: (text, limits) => parseProgram(text, limits, custom),
    countsFrames: (text) =>
      testsOf(parse(text, custom).query).some(({ predicate }) => ['duration', 'span'].includes(predicate.family)),
    derive: (data) => withDerived(data, custom),
    space: (data, limits) => new QuivrSpace(data, limits, custom),
    kernel: quivrKernel,
    bounds: QUIVR_BOUNDS,
    explain: (program, data, { match }) => explainQuivr(program, data, match),
    exporter: quivrExporter,
    withPredicates: quivrWith,
    customCodeIn: (program, limits) => customPredicatesIn(program, limits).at(0),
  };
}

export const quivr = quivrWith([]);
