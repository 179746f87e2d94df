import { checkValue, option, type Checked, type Value } from '../../options/option.js';
import { names, oneOf, wholeNumber } from '../../options/values.js';
import { MAX_SIZE } from '../space.js';
import { FAMILIES, type Family } from './query.js';

/** Families of predicates, which are stored in the order of `FAMILIES`. */
const families: Value<string | string[], Family[]> = {
  form: 'list',
  check(value, flag) {
    const listed = names.check(value, flag).map((name) => checkValue(oneOf(FAMILIES), name, flag));
    return FAMILIES.filter((family) => listed.includes(family));
  },
};

export const QUIVR_OPTIONS = {
  maxPredicates: option(wholeNumber(1, MAX_SIZE), 'Quivr: the most predicates (default: 3)'),
  maxConstants: option(wholeNumber(0, MAX_SIZE), 'Quivr: the most predicates with a constant (default: 2)'),
  predicates: option(families, `Quivr: any of ${FAMILIES.join()},./file.js (default: always,duration)`),
  match: option(oneOf(['anywhere', 'whole']), 'Quivr: anywhere (default) or whole', { affectsPredictions: true }),
};

export type QuivrLimits = Required<Checked<typeof QUIVR_OPTIONS>> & {
  /** The names of the user's custom predicates. */
  ownPredicates?: string[];
  sketch?: string;
};

export const QUIVR_DEFAULTS: QuivrLimits = {
  maxPredicates: 3,
  maxConstants: 2,
  predicates: ['always', 'duration'],
  match: 'anywhere',
};
