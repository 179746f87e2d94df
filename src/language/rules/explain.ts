import { valuesOf } from '../../data/dataset.js';
import {
  boundOf,
  distinctSignals,
  flagOf,
  inWords,
  nameOf,
  onEveryFrame,
  unitText,
  type Explanation,
  type Measured,
  type Signal,
} from '../explanation.js';
import { clausesOf } from './clauses.js';
import { isFlag, nameOfTerm, type Condition } from './conditions.js';
import { isOverParts } from './over-parts.js';

function leadOf(clauses: readonly Condition[][], example: string): string {
  if (clauses.length > 1) return `A ${example} is predicted true when any of these holds:`;
  return `A ${example} is predicted true when${clauses[0].length > 1 ? ' all of these hold' : ''}:`;
}

const boundInUnits = ({ term, sign, threshold }: Condition, { units }: Measured): string =>
  `${boundOf(sign, threshold.lo)}${unitText(units?.get(term.feature.column))}`;

function conditionText(condition: Condition, data: Measured): string {
  const { term, sign } = condition;
  if (isFlag(condition)) return flagOf(term.feature, sign);
  return `${inWords(nameOfTerm(term))} is ${boundInUnits(condition, data)}`;
}

function signalOf(condition: Condition, data: Measured): Signal {
  const { term, sign, threshold } = condition;
  const name = nameOfTerm(term);
  const [cut, words] = isFlag(condition)
    ? [0.5, flagOf(term.feature, sign)]
    : [threshold.lo, boundInUnits(condition, data)];
  const [from, to] = sign > 0 ? [cut, Infinity] : [-Infinity, cut];
  return {
    title: nameOf(name),
    column: name.column,
    values: valuesOf(data, name),
    thresholds: isFlag(condition) ? [] : [cut],
    uses: [{ kind: 'condition', from, to, words }],
  };
}

export function explainRules(program: string, data: Measured): Explanation {
  const clauses = clausesOf(program);
  const overParts = isOverParts(program);
  const texts = clauses.map((clause) => clause.map((condition) => conditionText(condition, data)));
  const tested = clauses.flat().map((condition) => signalOf(condition, data));
  const features = clauses.flat().map(({ term: { feature } }) => ({
    title: nameOf(feature),
    column: feature.column,
    values: valuesOf(data, feature),
    thresholds: [],
  }));
  return {
    lead: leadOf(clauses, overParts ? 'trajectory' : 'frame'),
    items: texts.length > 1 ? texts.map((clause) => clause.join(', and ')) : texts[0],
    signals: distinctSignals(overParts ? [...features, ...tested.map((signal) => onEveryFrame(signal, data))] : tested),
    compared: tested.filter(({ thresholds }) => thresholds.length > 0).map(({ values }) => values),
  };
}
