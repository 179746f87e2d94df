// NEAR programs as source code. The arithmetic keeps the interpreter's order, so that it rounds alike.
import type { Exporter, Helpers, Script } from '../code/script.js';
import { TERM_HELPERS, termCode } from '../code/terms.js';
import { parse, printSum, type Factor, type Series, type Total, type Value } from './syntax.js';

const HELPERS: Helpers = {
  fold: {
    python: `def fold(step, n):
    """The running value after each frame. It starts at 0."""
    acc, totals = 0.0, []
    for t in range(n):
        acc = step(acc, t)
        totals.append(acc)
    return totals`,
    typescript: `/** The running value after each frame. It starts at 0. */
function fold(step: (acc: number, t: number) => number, n: number): number[] {
  let acc = 0;
  return Array.from({ length: n }, (_, t) => (acc = step(acc, t)));
}`,
  },
};

/** The expression for the output at the frame `t`. */
function outputAt(script: Script, program: string): string {
  const { dialect } = script;

  function valueCode(value: Value, acc: string): string {
    return printSum(value, dialect.number, (factor) => factorCode(factor, acc), ' * ');
  }

  function factorCode(factor: Factor, acc: string): string {
    if (factor.kind === 'feature') return `${termCode(script, factor.feature)}[t]`;
    if (factor.kind === 'acc') return acc;
    if (factor.kind === 'group') return `(${valueCode(factor.value, acc)})`;
    const [condition, yes, no] =
      factor.kind === 'ite'
        ? [factor.condition, factor.yes, factor.no].map((value) => valueCode(value, acc))
        : [valueCode(factor.value, acc), dialect.number(1), dialect.number(0)];
    return `(${dialect.choice(`${condition} >= 0`, yes, no)})`;
  }

  function totalCode(total: Total<Value>): string {
    if (total.kind === 'fold')
      return script.variable(
        'total',
        script.call('fold', dialect.lambda('acc, t', valueCode(total.value, 'acc')), 'n'),
      );
    const [condition, yes, no] = [total.condition, total.yes, total.no].map((part) => `${totalCode(part)}[t]`);
    return script.variable('total', dialect.eachFrame(dialect.choice(`${condition} >= 0`, yes, no)));
  }

  function outputCode(series: Series<Value>): string {
    if (series.kind === 'map') return valueCode(series.value, dialect.number(0));
    if (series.kind === 'mapprefix') return `${totalCode(series.total)}[t]`;
    return `(${dialect.choice(`${dialect.last(totalCode(series.condition))} >= 0`, outputCode(series.yes), outputCode(series.no))})`;
  }

  return outputCode(parse(program));
}

export const nearExporter: Exporter<unknown> = {
  helpers: { ...HELPERS, ...TERM_HELPERS },
  write: (script, program) => script.dialect.eachFrame(script.dialect.bit(`${outputAt(script, program)} >= 0`)),
  grade: (script, program) => ({ margins: [script.dialect.eachFrame(outputAt(script, program))] }),
};
