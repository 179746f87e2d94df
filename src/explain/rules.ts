import { valuesOf, type Trajectories } from '../data/dataset.js';
import { Grammar } from '../language/defined/grammar.js';
import { parse } from '../language/defined/syntax.js';
import { conditionsOf, type Condition, type Term } from '../language/rules/conditions.js';
import { rules } from '../language/rules/index.js';
import { CAUSAL, slideOver } from '../language/rules/windows.js';
import { boundOf, distinctSignals, flagOf, nameOf, type Explanation } from './explanation.js';

export function clausesOf(program: string): Condition[][] {
  const clauses: Condition[][] = [[]];
  for (const condition of conditionsOf(parse(new Grammar(rules, { ...rules.options }), program, false).root)) {
    clauses.at(-1)!.push(condition);
    if (condition.endsClause) clauses.push([]);
  }
  return clauses.slice(0, -1);
}

const isFlag = ({ threshold }: Condition): boolean => threshold.slot < 0;

const STATISTICS = new Map(Object.entries({ mean: 'mean', min: 'lowest value', max: 'highest value' }));

function termText({ feature, statistic, width }: Term): string {
  if (statistic === undefined) return nameOf(feature);
  const window = CAUSAL.includes(statistic) ? `the last ${width} frames` : `the ${width} frames around it`;
  return `the ${STATISTICS.get(statistic.replace('past', ''))} of ${nameOf(feature)} over ${window}`;
}

function conditionText(condition: Condition): string {
  const { term, sign, threshold } = condition;
  return isFlag(condition) ? flagOf(term.feature, sign) : `${termText(term)} is ${boundOf(sign, threshold.lo)}`;
}

export function explainRules(program: string, data: Trajectories): Explanation {
  const clauses = clausesOf(program);
  const signals = clauses.flat().map((condition) => {
    const { feature, statistic, width } = condition.term;
    const values = valuesOf(data, feature);
    return {
      title: statistic === undefined ? nameOf(feature) : `${statistic}(${nameOf(feature)}, ${width})`,
      values: statistic === undefined ? values : slideOver(statistic, values, width!, data.starts),
      thresholds: isFlag(condition) ? [] : [condition.threshold.lo],
    };
  });
  const quantity = clauses.length > 1 ? ' any of these holds' : clauses[0].length > 1 ? ' all of these hold' : '';
  return {
    lead: `A frame is predicted true when${quantity}:`,
    items:
      clauses.length > 1
        ? clauses.map((clause) => clause.map(conditionText).join(', and '))
        : clauses[0].map(conditionText),
    signals: distinctSignals(signals),
    compared: signals.filter(({ thresholds }) => thresholds.length > 0).map(({ values }) => values),
  };
}
