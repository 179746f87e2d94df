import { toFourDigits } from '../../base/numbers.js';
import { valuesOf, type Trajectories } from '../../data/dataset.js';
import { boundOf, distinctSignals, inWords, nameOf, type Explanation, type Signal } from '../explanation.js';
import { programOf } from './interpreter.js';
import { parse, printValue, type Series, type Total, type Value } from './syntax.js';

function totalText(total: Total<Value>): string {
  if (total.kind === 'ite')
    return `(${totalText(total.yes)}) if (${totalText(total.condition)}) is 0 or more, and else (${totalText(total.no)})`;
  const kept = total.value.find(({ factors }) => factors.length === 1 && factors[0].kind === 'acc')?.constant ?? 0;
  const memory =
    kept > 0 && kept < 1
      ? `; it keeps ${toFourDigits(100 * kept)}% of itself, so it remembers about ${Math.round(1 / (1 - kept))} frames`
      : '';
  return `a running value acc, which starts at 0 and at each frame becomes ${printValue(total.value)}${memory}`;
}

function seriesText(series: Series<Value>): string {
  if (series.kind === 'map') return printValue(series.value);
  if (series.kind === 'mapprefix') return totalText(series.total);
  return `(${seriesText(series.yes)}) in a trajectory at whose end (${totalText(series.condition)}) is 0 or more, and else (${seriesText(series.no)})`;
}

/** A `map` of one feature and a constant is a threshold on that feature. */
function thresholdOf(series: Series<Value>): { sign: number; at: number } | undefined {
  const value = series.kind === 'map' ? series.value : [];
  const [term, ...others] = value.filter(({ factors }) => factors.length > 0);
  if (!term?.constant || others.length > 0 || term.factors.length > 1 || term.factors[0].kind !== 'feature')
    return undefined;
  const offset = value.reduce((sum, product) => sum + (product === term ? 0 : product.constant), 0);
  return { sign: Math.sign(term.constant), at: Number((-offset / term.constant + 0).toPrecision(12)) };
}

export function explainNear(text: string, data: Trajectories): Explanation {
  const series = parse(text);
  const program = programOf(series);
  const threshold = thresholdOf(series);
  const signals = distinctSignals(
    program.features.map((feature): Signal => ({
      title: nameOf(feature),
      column: feature.column,
      values: valuesOf(data, feature),
      thresholds: threshold ? [threshold.at] : [],
    })),
  );
  if (threshold)
    return {
      lead: 'A frame is predicted true when:',
      items: [`${inWords(program.features[0])} is ${boundOf(threshold.sign, threshold.at)}`],
      signals,
      compared: [],
    };
  const windows = program.features.filter(({ statistic }) => statistic !== undefined);
  const meanings = windows.map((term) => `${nameOf(term)} is ${inWords(term)}`);
  return {
    lead: 'A frame is predicted true when this output is 0 or more:',
    items: [[seriesText(series), ...new Set(meanings)].join('; ')],
    signals: [{ title: "the program's output", values: program.outputs!(data), thresholds: [0] }, ...signals],
    compared: [],
  };
}
