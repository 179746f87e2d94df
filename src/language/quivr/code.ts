// Quivr programs as source code.
import type { Exporter, Helpers, Script } from '../code/script.js';
import { thresholdOf, type Match, type Query } from './query.js';
import { parse } from './syntax.js';

const QUERY_TYPES = `/** A query maps the positions at which a span may start, ascending, to those at which it can then end. */
type Query = (starts: number[], n: number) => number[];

/** The whole numbers from first to last. */
function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}
`;
const PASSES = 'passes: (x: number) => boolean';

const HELPERS: Helpers = {
  anywhere: {
    python: `# A query maps the positions at which a span may start to those at which it can then end.
def anywhere(query, n):
    return len(query(set(range(n + 1)), n)) > 0`,
    typescript: `${QUERY_TYPES}
function anywhere(query: Query, n: number): boolean {
  return query(range(0, n), n).length > 0;
}`,
  },
  whole: {
    python: `# A query maps the positions at which a span may start to those at which it can then end.
def whole(query, n):
    return n in query({0}, n)`,
    typescript: `${QUERY_TYPES}
function whole(query: Query, n: number): boolean {
  return query(range(0, 0), n).includes(n);
}`,
  },
  anything: {
    python: `def anything(starts, n):
    return set(range(min(starts), n + 1))`,
    typescript: `function anything(starts: number[], n: number): number[] {
  return range(starts[0], n);
}`,
  },
  always: {
    python: `def always(values, passes):
    def query(starts, n):
        ends = set()
        for t in range(min(starts), n):
            if (t in starts or t in ends) and passes(values[t]):
                ends.add(t + 1)
        return ends
    return query`,
    typescript: `function always(values: number[], ${PASSES}): Query {
  return (starts, n) => {
    const open = new Set(starts);
    return range(starts[0] + 1, n).filter((end) => open.has(end - 1) && passes(values[end - 1]) && open.add(end));
  };
}`,
  },
  sometime: {
    python: `def sometime(values, passes):
    def query(starts, n):
        first = next((t for t in range(min(starts), n) if passes(values[t])), n)
        return set(range(first + 1, n + 1))
    return query`,
    typescript: `function sometime(values: number[], ${PASSES}): Query {
  return (starts, n) => range((range(starts[0], n - 1).find((t) => passes(values[t])) ?? n) + 1, n);
}`,
  },
  spans: {
    python: `def spans(ends_from):
    return lambda starts, n: {end for start in starts for end in ends_from(start, n)}`,
    typescript: `function spans(endsFrom: (start: number, n: number) => number[]): Query {
  return (starts, n) => {
    const ends = new Set<number>();
    for (const start of starts) for (const end of endsFrom(start, n)) ends.add(end);
    return range(0, n).filter((end) => ends.has(end));
  };
}`,
  },
  duration: {
    python: `def duration(passes):
    return spans(lambda start, n: (end for end in range(start, n + 1) if passes(end - start)))`,
    typescript: `function duration(${PASSES}): Query {
  return spans((start, n) => range(start, n).filter((end) => passes(end - start)));
}`,
  },
  change: {
    python: `def change(values, passes):
    return spans(lambda start, n: (t + 1 for t in range(start, n) if passes(values[t] - values[start])))`,
    typescript: `function change(values: number[], ${PASSES}): Query {
  return spans((start, n) => range(start + 1, n).filter((end) => passes(values[end - 1] - values[start])));
}`,
  },
  mean: {
    python: `def mean(values, passes):
    def ends_from(start, n):
        total = 0.0
        for t in range(start, n):
            total += values[t]
            if passes(total / (t + 1 - start)):
                yield t + 1
    return spans(ends_from)`,
    typescript: `function mean(values: number[], ${PASSES}): Query {
  return spans((start, n) => {
    let total = 0;
    return range(start + 1, n).filter((end) => passes((total += values[end - 1]) / (end - start)));
  });
}`,
  },
  sequence: {
    python: `def sequence(*parts):
    def query(starts, n):
        for part in parts:
            starts = starts and part(starts, n)
        return starts
    return query`,
    typescript: `function sequence(...parts: Query[]): Query {
  return (starts, n) => parts.reduce((at, part) => (at.length > 0 ? part(at, n) : at), starts);
}`,
  },
  both: {
    python: `def both(*parts):
    return lambda starts, n: {end for start in starts for end in set.intersection(*(part({start}, n) for part in parts))}`,
    typescript: `function both(...parts: Query[]): Query {
  return spans((start, n) => {
    const ends = parts.map((part) => new Set(part([start], n)));
    return range(start, n).filter((end) => ends.every((reached) => reached.has(end)));
  });
}`,
  },
};

function write(script: Script, program: string, { match }: { match: Match }): string {
  const { query: root, thresholds } = parse(program);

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

export const quivrExporter: Exporter<{ match: Match }> = { helpers: HELPERS, write };
