// Each language as an expression over a script's helpers. Arithmetic keeps the interpreter's order, so it rounds alike.
import { clausesOf } from '../explain/rules.js';
import { parse as parseNear, type Factor, type Series, type Total, type Value } from '../language/near/syntax.js';
import { thresholdOf, type Query } from '../language/quivr/query.js';
import { parse as parseQuivr } from '../language/quivr/syntax.js';
import { CAUSAL } from '../language/rules/windows.js';
import type { Script } from './script.js';

export function rulesCode(script: Script, program: string): string {
  const { dialect } = script;
  const clauses = clausesOf(program).map((clause) =>
    clause.map(({ term: { feature, statistic, width }, sign, threshold }) => {
      let values = script.feature(feature);
      if (statistic !== undefined) {
        const ahead = CAUSAL.includes(statistic) ? 0 : (width! - 1) / 2;
        const summary = statistic.endsWith('mean') ? 'average' : statistic.endsWith('min') ? 'lowest' : 'highest';
        const window = script.call(
          'sliding',
          script.helper(summary),
          values,
          String(width! - 1 - ahead),
          String(ahead),
        );
        values = script.variable(`${statistic} ${values} ${width}`, window);
      }
      return script.comparison(`${values}[t]`, sign, threshold.lo);
    }),
  );
  const texts = clauses.map((conditions) => conditions.join(` ${dialect.and} `));
  return dialect.eachFrame(
    dialect.bit(texts.length > 1 ? texts.map((text) => `(${text})`).join(` ${dialect.or} `) : texts[0]),
  );
}

export function nearCode(script: Script, program: string): string {
  const { dialect } = script;

  function valueCode(value: Value, acc: string): string {
    const terms = value.map(({ constant, factors }, i) => {
      const sign = constant < 0 ? (i === 0 ? '-' : ' - ') : i === 0 ? '' : ' + ';
      const size = Math.abs(constant) === 1 && factors.length > 0 ? [] : [dialect.number(Math.abs(constant))];
      return sign + [...size, ...factors.map((factor) => factorCode(factor, acc))].join(' * ');
    });
    return terms.join('');
  }

  function factorCode(factor: Factor, acc: string): string {
    if (factor.kind === 'feature') return `${script.feature(factor.feature)}[t]`;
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
    const [condition, yes, no] = [total.condition, total.yes, total.no].map((own) => `${totalCode(own)}[t]`);
    return script.variable('total', dialect.eachFrame(dialect.choice(`${condition} >= 0`, yes, no)));
  }

  function outputCode(series: Series<Value>): string {
    if (series.kind === 'map') return valueCode(series.value, dialect.number(0));
    if (series.kind === 'mapprefix') return `${totalCode(series.total)}[t]`;
    return `(${dialect.choice(`${dialect.last(totalCode(series.condition))} >= 0`, outputCode(series.yes), outputCode(series.no))})`;
  }

  return dialect.eachFrame(dialect.bit(`${outputCode(parseNear(program))} >= 0`));
}

export function quivrCode(script: Script, program: string, match: unknown): string {
  const { query: root, thresholds } = parseQuivr(program);

  function queryCode(query: Query): string {
    if (query.kind === 'and') script.helper('spans');
    if ('parts' in query) return script.call(query.kind === 'and' ? 'both' : 'sequence', ...query.parts.map(queryCode));
    if (query.kind !== 'test') return script.helper('anything');
    const { family, feature, sign } = query.predicate;
    const passes = script.dialect.lambda('x', script.comparison('x', sign, sign * thresholdOf(query, thresholds) + 0));
    if (family === 'mean' || family === 'change' || family === 'duration') script.helper('spans');
    return script.call(family, ...(feature ? [script.feature(feature)] : []), passes);
  }

  return script.dialect.bit(
    script.call(match === 'whole' ? 'whole' : 'anywhere', script.variable('query', queryCode(root)), 'n'),
  );
}
