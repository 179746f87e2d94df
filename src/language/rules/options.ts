import * as v from 'valibot';
import { option, type Checked, type Value } from '../../options/option.js';
import { trueOrFalse, valueOf, wholeNumber } from '../../options/values.js';

const MOST_ITEMS = 30;

function widthsIn(value: unknown): number[] {
  if (value === 'none') return [];
  const widths = (Array.isArray(value) ? value : String(value).split(',')).map(Number);
  return [...new Set(widths)].sort((a, b) => a - b);
}

const widths: Value<string | number[], number[]> = valueOf(
  'list',
  'odd numbers of frames, such as 5,15,31, or none',
  v.pipe(
    v.any(),
    v.transform(widthsIn),
    v.everyItem((width) => width < 2 ** 31 && width % 2 === 1),
  ),
);

export const RULES_OPTIONS = {
  maxClauses: option(wholeNumber(1, MOST_ITEMS), 'rules: the most clauses, joined by "or" (default: 1)'),
  maxConditions: option(
    wholeNumber(1, MOST_ITEMS),
    'rules: the most conditions in a clause, joined by "and" (default: 2)',
  ),
  windows: option(widths, 'rules: odd numbers of frames for mean, min and max, as 5,15,31 (default: none)'),
  causal: option(trueOrFalse, 'rules: windows end at their frame, and never see the future'),
};

export type RulesOptions = Required<Checked<typeof RULES_OPTIONS>>;

export const RULES_DEFAULTS: RulesOptions = { maxClauses: 1, maxConditions: 2, windows: [], causal: false };
