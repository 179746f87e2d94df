import { pick } from '../../base/objects.js';
import { checkAll, checkGiven, option, type Checked } from '../../options/option.js';
import { wholeNumber } from '../../options/values.js';
import { checkPartsOrWindows, PARTS_OPTIONS, WINDOW_OPTIONS } from '../../terms/options.js';

const MOST_ITEMS = 30;

export const RULES_OPTIONS = {
  maxClauses: option(wholeNumber(1, MOST_ITEMS), 'rules: the most clauses, joined by "or" (default: 1)'),
  maxConditions: option(
    wholeNumber(1, MOST_ITEMS),
    'rules: the most conditions in a clause, joined by "and" (default: 2)',
  ),
  ...WINDOW_OPTIONS,
  ...PARTS_OPTIONS,
};

/** A result always stores these limits. It stores the others only if they were given. */
const ALWAYS_STORED = pick(RULES_OPTIONS, ['maxClauses', 'maxConditions', 'windows', 'causal']) as Omit<
  typeof RULES_OPTIONS,
  'statistics' | 'parts'
>;

export type RulesOptions = Checked<typeof RULES_OPTIONS> & Required<Checked<typeof ALWAYS_STORED>>;

export const RULES_DEFAULTS: RulesOptions = {
  maxClauses: 1,
  maxConditions: 2,
  windows: [],
  causal: false,
  statistics: undefined,
  parts: undefined,
};

export function checkRulesOptions(given: Record<string, unknown>): RulesOptions {
  const options = { ...checkAll(ALWAYS_STORED, given), ...checkGiven(RULES_OPTIONS, given) };
  checkPartsOrWindows(options);
  return options;
}
