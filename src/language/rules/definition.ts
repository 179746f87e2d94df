// The rules language. It is a definition such as a user writes, and gets its parser and its bounds in the same way.
import { plural } from '../../base/errors.js';
import { windowsInWords, windowStatistics } from '../../terms/term.js';
import { CAUSAL, CENTRED, slide } from '../../terms/windows.js';
import type { LanguageDefinition, Production } from '../defined/definition.js';
import { RulesKernel } from './kernel/index.js';
import { planRules } from './kernel/plan.js';
import { checkRulesOptions, RULES_DEFAULTS, type RulesOptions } from './options.js';

function compare(values: Float64Array, sign: number, threshold: number): Uint8Array {
  const passes = new Uint8Array(values.length);
  for (let t = 0; t < values.length; t++) passes[t] = sign * values[t] >= sign * threshold ? 1 : 0;
  return passes;
}

/** One part with the value `decisive` settles a frame. For "and" that value is 0, and for "or" it is 1. */
function combine(parts: readonly ArrayLike<number>[], frames: number, decisive: number): Uint8Array {
  const result = new Uint8Array(frames).fill(1 - decisive);
  for (const part of parts) for (let t = 0; t < frames; t++) if (part[t] === decisive) result[t] = decisive;
  return result;
}

function windowProductions(options: RulesOptions): Production[] {
  const searched = windowStatistics(options);
  const terms = [...CENTRED, ...CAUSAL].map((name) => ({
    type: 'Term',
    name,
    size: 0,
    searched: searched.includes(name),
  }));
  const inFrames = terms.map((term) => ({
    ...term,
    syntax: `${term.name}({feature}, {window})`,
    run: (values: Float64Array, width: number) => slide(term.name, values, width),
  }));
  const inSeconds = terms.map((term) => ({
    ...term,
    syntax: `${term.name}({feature}, {seconds}s)`,
    run: (values: Float64Array, { seconds, times }: { seconds: number; times: Float64Array }) =>
      slide(term.name, values, `${seconds}s`, times),
  }));
  return [...inFrames, ...inSeconds];
}

const productions = (options: RulesOptions): Production[] => [
  {
    type: 'Rule',
    syntax: '{Clause:monotone} or ...',
    size: 0,
    most: 'maxClauses',
    run: (clauses, frames) => combine(clauses, frames, 1),
  },
  {
    type: 'Clause',
    syntax: '{Condition:monotone} and ...',
    size: 0,
    most: 'maxConditions',
    run: (conditions, frames) => combine(conditions, frames, 0),
  },
  { type: 'Condition', name: '>=', syntax: '{flag}', run: (flag) => compare(flag, 1, 0.5) },
  { type: 'Condition', name: '<=', syntax: 'not {flag}', run: (flag) => compare(flag, -1, 0.5) },
  { type: 'Condition', name: '>=', syntax: '{Term:monotone} >= {c:antitone}', run: (x, c) => compare(x, 1, c) },
  { type: 'Condition', name: '<=', syntax: '{Term:antitone} <= {c:monotone}', run: (x, c) => compare(x, -1, c) },
  { type: 'Term', syntax: '{feature}', size: 0, run: (values) => values },
  ...windowProductions(options),
];

export function sizeInWords({ maxClauses, maxConditions }: RulesOptions): string {
  const conditions = plural(maxConditions, 'condition');
  if (maxClauses > 1) return `with at most ${maxClauses} clauses, each of at most ${conditions},`;
  return `${maxConditions > 1 ? 'without "or", ' : ''}with at most ${conditions}`;
}

export const rulesDefinition: LanguageDefinition<RulesOptions> = {
  name: 'rules',
  start: 'Rule',
  types: { Rule: 'booleans', Clause: 'booleans', Condition: 'booleans', Term: 'numbers' },
  constants: ({ windows }) => ({
    c: {},
    window: { min: 1, max: 2 ** 31, step: 2, among: windows.filter((width) => typeof width === 'number') },
    seconds: { min: 1e-9, max: 1e9, timed: true, among: windows.filter((w) => typeof w === 'string').map(parseFloat) },
  }),
  productions,
  options: RULES_DEFAULTS,
  check: checkRulesOptions,
  reading: 'A frame is predicted true where the rule holds; "and" binds tighter than "or".',
  describe: (options) => [sizeInWords(options), windowsInWords(options)].filter(Boolean).join(' and '),
  kernel: { plan: planRules, open: (space, tables, workspace) => new RulesKernel(space, tables, workspace) },
};
