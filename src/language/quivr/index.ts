import { plural } from '../../errors.js';
import type { Language } from '../language.js';
import { listOf, oneOf, wholeNumber } from '../limits.js';
import { programOf } from './interpreter.js';
import { quivrKernel } from './kernel/index.js';
import { FAMILIES } from './query.js';
import { QuivrSpace, type QuivrLimits } from './space.js';
import { parse } from './syntax.js';
import { tidy } from './tidy.js';

export const quivr: Language<QuivrLimits> = {
  name: 'quivr',
  title: 'Quivr',
  unit: 'trajectory',
  defaults: { maxPredicates: 3, maxConstants: 2, predicates: ['always', 'duration'], match: 'anywhere' },
  check(limits) {
    const families = listOf('--predicates', limits.predicates).map((name) => oneOf('--predicates', name, FAMILIES));
    return {
      maxPredicates: wholeNumber('--max-predicates', limits.maxPredicates, 1),
      maxConstants: wholeNumber('--max-constants', limits.maxConstants, 0),
      predicates: FAMILIES.filter((family) => families.includes(family)),
      match: oneOf('--match', limits.match, ['anywhere', 'whole']),
    };
  },
  reading: ({ match }) =>
    `A trajectory is predicted true if ${match === 'whole' ? 'the whole' : 'some stretch'} of it matches; ";" means "and then".`,
  describe: ({ maxPredicates, maxConstants, predicates, match }) =>
    `with at most ${plural(maxPredicates, 'predicate')} (${['any', ...predicates].join(', ')}) and ` +
    `${plural(maxConstants, 'constant')}, matched ${match === 'whole' ? 'to whole trajectories' : 'anywhere'},`,
  parse(text, { match }) {
    const { query, thresholds } = parse(text);
    return programOf(query, thresholds, match);
  },
  tidy: (text, data, { match }, late) => tidy(text, data, match, late),
  space: (data, limits) => new QuivrSpace(data, limits),
  kernel: quivrKernel,
};
