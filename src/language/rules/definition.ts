// The rules language. It is a definition such as a user writes, and gets its parser and its bounds in the same way.
import { plural } from '../../base/errors.js';
import { checkAll } from '../../options/option.js';
import { CAUSAL, CENTRED, slide } from '../../terms/windows.js';
import type { LanguageDefinition, Production } from '../defined/definition.js';
import { RulesKernel } from './kernel.js';
import { RULES_DEFAULTS, RULES_OPTIONS, type RulesOptions } from './options.js';
import { planTables } from './tables.js';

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

const productions = ({ causal }: RulesOptions): Production[] => [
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
  ...[...CENTRED, ...CAUSAL].map((name) => ({
    type: 'Term',
    name,
    syntax: `${name}({feature}, {window})`,
    size: 0,
    searched: CAUSAL.includes(name) === causal,
    run: (values: Float64Array, width: number) => slide(name, values, width),
  })),
];

export const rulesDefinition: LanguageDefinition<RulesOptions> = {
  name: 'rules',
  start: 'Rule',
  types: { Rule: 'booleans', Clause: 'booleans', Condition: 'booleans', Term: 'numbers' },
  constants: ({ windows }) => ({ c: {}, window: { min: 1, max: 2 ** 31, step: 2, among: windows } }),
  productions,
  options: RULES_DEFAULTS,
  check: (options) => checkAll(RULES_OPTIONS, options),
  reading: 'A frame is predicted true where the rule holds; "and" binds tighter than "or".',
  describe: ({ maxClauses, maxConditions, windows, causal }) =>
    `with at most ${maxClauses > 1 ? `${maxClauses} clauses of ` : ''}${plural(maxConditions, 'condition')}` +
    (windows.length > 0 ? ` and ${causal ? 'past' : 'centred'} windows of ${windows.join(', ')} frames` : ''),
  kernel: { plan: planTables, open: (space, tables, workspace) => new RulesKernel(space, tables, workspace) },
};
