import { valuesOf, type Trajectories } from '../../data/dataset.js';
import { slideOver, windowOf, type Statistic } from '../../terms/windows.js';
import { boundOf, distinctSignals, flagOf, nameOf, type Explanation } from '../explanation.js';
import { clausesOf } from './clauses.js';
import { isFlag, type Condition, type Term } from './conditions.js';

const STATISTICS: Record<Statistic, string> = { mean: 'mean', min: 'lowest value', max: 'highest value' };

function termText({ feature, statistic: name, width }: Term): string {
  if (name === undefined) return nameOf(feature);
  const { statistic, causal } = windowOf(name, width!);
  const window = causal ? `the last ${width} frames` : `the ${width} frames around it`;
  return `the ${STATISTICS[statistic]} of ${nameOf(feature)} over ${window}`;
}

function leadOf(clauses: readonly Condition[][]): string {
  if (clauses.length > 1) return 'A frame is predicted true when any of these holds:';
  return clauses[0].length > 1
    ? 'A frame is predicted true when all of these hold:'
    : 'A frame is predicted true when:';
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
  return {
    lead: leadOf(clauses),
    items:
      clauses.length > 1
        ? clauses.map((clause) => clause.map(conditionText).join(', and '))
        : clauses[0].map(conditionText),
    signals: distinctSignals(signals),
    compared: signals.filter(({ thresholds }) => thresholds.length > 0).map(({ values }) => values),
  };
}
