// Rules as source code.
import { windowOf, type Statistic } from '../../terms/windows.js';
import type { Exporter, Helpers, Script } from '../code/script.js';
import { clausesOf } from './clauses.js';
import type { Term } from './conditions.js';

const HELPERS: Helpers = {
  average: {
    python: `def average(values):
    # sum() rounds differently from Python 3.12 on.
    total = 0.0
    for x in values:
        total += x
    return total / len(values)`,
    typescript: `function average(values: number[]): number {
  return values.reduce((sum, x) => sum + x, 0) / values.length;
}`,
  },
  lowest: {
    python: 'lowest = min',
    typescript: `function lowest(values: number[]): number {
  return values.reduce((a, b) => Math.min(a, b));
}`,
  },
  highest: {
    python: 'highest = max',
    typescript: `function highest(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b));
}`,
  },
  sliding: {
    python: `def sliding(summary, values, behind, ahead):
    """A summary of the window at each frame. Windows are cut off at the ends."""
    return [summary(values[max(0, t - behind) : t + ahead + 1]) for t in range(len(values))]`,
    typescript: `/** A summary of the window at each frame. Windows are cut off at the ends. */
function sliding(summary: (window: number[]) => number, values: number[], behind: number, ahead: number): number[] {
  return values.map((_, t) => summary(values.slice(Math.max(0, t - behind), t + ahead + 1)));
}`,
  },
};

const SUMMARIES: Record<Statistic, string> = { mean: 'average', min: 'lowest', max: 'highest' };

/** The name of the variable that holds a term's values. */
function termCode(script: Script, { feature, statistic: name, width }: Term): string {
  const values = script.feature(feature);
  if (name === undefined) return values;
  const { statistic, behind, ahead } = windowOf(name, width!);
  const summary = script.helper(SUMMARIES[statistic]);
  const window = script.call('sliding', summary, values, String(behind), String(ahead));
  return script.variable(`${name} ${values} ${width}`, window);
}

function write(script: Script, program: string): string {
  const { dialect } = script;
  const clauses = clausesOf(program).map((clause) => {
    const comparisons = clause.map(({ term, sign, threshold }) =>
      script.comparison(`${termCode(script, term)}[t]`, sign, threshold.lo),
    );
    return comparisons.join(` ${dialect.and} `);
  });
  const rule = clauses.length > 1 ? clauses.map((clause) => `(${clause})`).join(` ${dialect.or} `) : clauses[0];
  return dialect.eachFrame(dialect.bit(rule));
}

export const rulesExporter: Exporter<unknown> = { helpers: HELPERS, write };
