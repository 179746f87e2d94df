import { valuesOf, type Trajectories } from '../../data/dataset.js';
import { boundOf, distinctSignals, flagOf, nameOf, type Explanation } from '../explanation.js';
import { compile } from './interpreter.js';
import { stretch, type Positions } from './positions.js';
import { testsOf, thresholdOf, type Match, type Query, type Test } from './query.js';
import { parse } from './syntax.js';

const constantOf = (test: Test, thresholds: readonly number[]): number =>
  test.predicate.sign * thresholdOf(test, thresholds) + 0;

function testText(test: Test, thresholds: readonly number[]): string {
  const { family, feature, sign, flag } = test.predicate;
  const bound = boundOf(sign, constantOf(test, thresholds));
  if (!feature) return `it lasts ${bound} frames`;
  if (family === 'mean') return `the mean of ${nameOf(feature)} is ${bound}`;
  if (family === 'change') return `${nameOf(feature)} changes by ${bound} from its first frame to its last`;
  return `${flag ? flagOf(feature, sign) : `${nameOf(feature)} is ${bound}`} in ${family === 'always' ? 'every' : 'at least one'} frame`;
}

function queryText(query: Query, thresholds: readonly number[]): string {
  if (query.kind === 'test') return testText(query, thresholds);
  if (!('parts' in query)) return 'anything happens, for any number of frames or none';
  const parts = query.parts.map((part) => queryText(part, thresholds));
  return query.kind === 'and' ? parts.join(', and ') : `(first ${parts.join('; then ')})`;
}

/** Lies before every position. */
const NOWHERE = -1;

/** Goes forward to find where each part can begin, and then back to keep the spans that lead to a whole match. */
function coverage(
  parts: readonly Query[],
  thresholds: readonly number[],
  match: Match,
  data: Trajectories,
): Explanation['partsOf'] {
  const compiled = parts.map((part) => compile(part, data));
  return (trajectory) => {
    const from = data.starts[trajectory];
    const to = data.starts[trajectory + 1];
    const run = { from, to, thresholds, holesMatch: false };
    const begins: Positions[] = [stretch(from, match === 'whole' ? from : to)];
    for (const ends of compiled) begins.push(begins.at(-1)!.length > 0 ? ends(begins.at(-1)!, to, run) : []);
    // For each position, the last one up to it from which the rest of the query matches, or `NOWHERE`.
    let useful = new Int32Array(to - from + 1).map((_, i) => (match === 'whole' && from + i < to ? NOWHERE : from + i));
    const covered = parts.map(() => new Uint8Array(to - from));
    for (let k = parts.length - 1; k >= 0; k--) {
      const earlier = useful.map(() => NOWHERE);
      for (const [first, last] of begins[k]) {
        for (let start = first; start <= last; start++) {
          const reach = compiled[k](stretch(start, start), to, run).findLast(([a, b]) => useful[b - from] >= a);
          if (!reach) continue;
          covered[k].fill(1, start - from, useful[reach[1] - from] - from);
          earlier[start - from] = start;
        }
      }
      for (let i = 1; i < earlier.length; i++) earlier[i] = Math.max(earlier[i], earlier[i - 1]);
      useful = earlier;
    }
    return covered;
  };
}

export function explainQuivr(program: string, data: Trajectories, match: Match): Explanation {
  const { query, thresholds } = parse(program);
  const parts = query.kind === 'sequence' ? query.parts : [query];
  const tests = testsOf(query);
  const signals = tests.flatMap((test) => {
    const { feature, family, flag } = test.predicate;
    if (!feature) return [];
    return {
      title: nameOf(feature),
      column: feature.column,
      values: valuesOf(data, feature),
      thresholds: flag || family === 'change' ? [] : [constantOf(test, thresholds)],
    };
  });
  const where = match === 'whole' ? 'the whole of it' : 'some stretch of it';
  return {
    lead: `A trajectory is predicted true when ${parts.length > 1 ? `${where} can be cut into these parts, one after the other` : `this holds of ${where}`}:`,
    items: parts.map((part) => queryText(part, thresholds)),
    signals: distinctSignals(signals),
    compared: tests
      .filter(({ predicate }) => !predicate.flag)
      .map(({ predicate: { feature } }) => feature && valuesOf(data, feature)),
    partsOf: coverage(parts, thresholds, match, data),
  };
}
