// The form of the rules language that gives a whole trajectory one label, from statistics of its parts.
import { endsOf, partName, partsDownTo, summarise, WHOLE } from '../../terms/parts.js';
import { STATISTICS } from '../../terms/statistics.js';
import { partsInWords } from '../../terms/term.js';
import type { LanguageDefinition, Production } from '../defined/definition.js';
import { withoutQuoted } from '../tokens.js';
import { rulesDefinition, sizeInWords } from './definition.js';
import type { RulesOptions } from './options.js';

const STATISTIC_OF_PART = new RegExp(`%|\\b(${STATISTICS.join('|')})\\s*\\([^,()]*\\)`);

/** Whether a rule or a sketch is written in this form. */
export const isOverParts = (text: string): boolean => STATISTIC_OF_PART.test(withoutQuoted(text));

function termProductions({ statistics = [...STATISTICS] }: RulesOptions): Production[] {
  const terms = STATISTICS.map((name) => ({ type: 'Term', name, size: 0, searched: statistics.includes(name) }));
  const ofWhole = terms.map((term) => ({
    ...term,
    syntax: `${term.name}({feature})`,
    run: (values: Float64Array) => summarise(term.name, values, endsOf(WHOLE)),
  }));
  const ofPart = terms.map((term) => ({
    ...term,
    syntax: `${term.name}({feature}, {Part:monotone})`,
    run: (values: Float64Array, ends: number[]) => summarise(term.name, values, ends),
  }));
  return [...ofWhole, ...ofPart];
}

/** The parts that are searched, and then any other that a user writes. */
function partProductions({ parts = 1 }: RulesOptions): Production[] {
  const listed = partsDownTo(parts)
    .filter((name) => name !== WHOLE)
    .map((name) => ({ type: 'Part', name, syntax: name, size: 0, run: () => endsOf(name) }));
  const run = (start: number, stop: number): number[] => endsOf(partName(start, stop));
  return [...listed, { type: 'Part', syntax: '{percent}% to {percent}%', size: 0, searched: false, run }];
}

const productions = (options: RulesOptions): Production[] => [
  { type: 'Rule', syntax: '{Clause:monotone} or ...', size: 0, most: 'maxClauses', run: (all) => all.some(Boolean) },
  {
    type: 'Clause',
    syntax: '{Condition:monotone} and ...',
    size: 0,
    most: 'maxConditions',
    run: (all) => all.every(Boolean),
  },
  { type: 'Condition', name: '>=', syntax: '{Term:monotone} >= {c:antitone}', run: (x, c) => x >= c },
  { type: 'Condition', name: '<=', syntax: '{Term:antitone} <= {c:monotone}', run: (x, c) => x <= c },
  ...termProductions(options),
  ...partProductions(options),
];

export const overPartsDefinition: LanguageDefinition<RulesOptions> = {
  ...rulesDefinition,
  types: {
    Rule: 'boolean',
    Clause: 'boolean',
    Condition: 'boolean',
    Term: 'number',
    Part: { leq: (a, b) => String(a) === String(b) },
  },
  constants: { c: {}, percent: { min: 0, max: 100, among: [] } },
  productions,
  reading: 'A trajectory is predicted true if the rule holds. Percentages are shares of its length.',
  describe: (options) => `${sizeInWords(options)} on ${partsInWords(options)}`,
};
