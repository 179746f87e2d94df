import { valuesOf, type Trajectories } from '../../data/dataset.js';
import {
  boundOf,
  distinctSignals,
  flagOf,
  inWords,
  nameOf,
  onEveryFrame,
  type Explanation,
  type Signal,
} from '../explanation.js';
import { clausesOf } from './clauses.js';
import { isFlag, nameOfTerm, type Condition } from './conditions.js';
import { isOverParts } from './over-parts.js';

function leadOf(clauses: readonly Condition[][], example: string): string {
  if (clauses.length > 1) return `A ${example} is predicted true when any of these holds:`;
  return `A ${example} is predicted true when${clauses[0].length > 1 ? ' all of these hold' : ''}:`;
}

function conditionText(condition: Condition): string {
  const { term, sign, threshold } = condition;
  if (isFlag(condition)) return flagOf(term.feature, sign);
  return `${inWords(nameOfTerm(term))} is ${boundOf(sign, threshold.lo)}`;
}

function signalOf(condition: Condition, data: Trajectories): Signal {
  const name = nameOfTerm(condition.term);
  const thresholds = isFlag(condition) ? [] : [condition.threshold.lo];
  return { title: nameOf(name), values: valuesOf(data, name), thresholds };
}

export function explainRules(program: string, data: Trajectories): Explanation {
  const clauses = clausesOf(program);
  const overParts = isOverParts(program);
  const tested = clauses.flat().map((condition) => signalOf(condition, data));
  const features = clauses.flat().map(({ term: { feature } }) => ({
    title: nameOf(feature),
    values: valuesOf(data, feature),
    thresholds: [],
  }));
  return {
    lead: leadOf(clauses, overParts ? 'trajectory' : 'frame'),
    items:
      clauses.length > 1
        ? clauses.map((clause) => clause.map(conditionText).join(', and '))
        : clauses[0].map(conditionText),
    signals: distinctSignals(overParts ? [...features, ...tested.map((signal) => onEveryFrame(signal, data))] : tested),
    compared: tested.filter(({ thresholds }) => thresholds.length > 0).map(({ values }) => values),
  };
}
