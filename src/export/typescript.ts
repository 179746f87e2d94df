import type { Dialect } from './script.js';

const QUERY_TYPES = `/** A query maps the positions at which a span may start, ascending, to those at which it can then end. */
type Query = (starts: number[], n: number) => number[];

/** The whole numbers from first to last. */
function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}
`;
const PASSES = 'passes: (x: number) => boolean';

const HELPERS = {
  numbers: `function numbers(rows: readonly Row[], column: string): number[] {
  return rows.map((row) => {
    const x = parseFloat(String(row[column]));
    if (Number.isNaN(x)) throw new Error(\`A row has no number in the column \${column}.\`);
    return x;
  });
}`,
  equals: `function equals(rows: readonly Row[], column: string, text: string): number[] {
  return rows.map((row) => Number(row[column] === text));
}`,
  average: `function average(values: number[]): number {
  return values.reduce((sum, x) => sum + x, 0) / values.length;
}`,
  lowest: `function lowest(values: number[]): number {
  return values.reduce((a, b) => Math.min(a, b));
}`,
  highest: `function highest(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b));
}`,
  sliding: `/** A summary of the window at each frame. Windows are cut off at the ends. */
function sliding(summary: (window: number[]) => number, values: number[], behind: number, ahead: number): number[] {
  return values.map((_, t) => summary(values.slice(Math.max(0, t - behind), t + ahead + 1)));
}`,
  fold: `/** The running value after each frame. It starts at 0. */
function fold(step: (acc: number, t: number) => number, n: number): number[] {
  let acc = 0;
  return Array.from({ length: n }, (_, t) => (acc = step(acc, t)));
}`,
  anywhere: `${QUERY_TYPES}
function anywhere(query: Query, n: number): boolean {
  return query(range(0, n), n).length > 0;
}`,
  whole: `${QUERY_TYPES}
function whole(query: Query, n: number): boolean {
  return query(range(0, 0), n).includes(n);
}`,
  anything: `function anything(starts: number[], n: number): number[] {
  return range(starts[0], n);
}`,
  always: `function always(values: number[], ${PASSES}): Query {
  return (starts, n) => {
    const open = new Set(starts);
    return range(starts[0] + 1, n).filter((end) => open.has(end - 1) && passes(values[end - 1]) && open.add(end));
  };
}`,
  sometime: `function sometime(values: number[], ${PASSES}): Query {
  return (starts, n) => range((range(starts[0], n - 1).find((t) => passes(values[t])) ?? n) + 1, n);
}`,
  spans: `function spans(endsFrom: (start: number, n: number) => number[]): Query {
  return (starts, n) => {
    const ends = new Set<number>();
    for (const start of starts) for (const end of endsFrom(start, n)) ends.add(end);
    return range(0, n).filter((end) => ends.has(end));
  };
}`,
  duration: `function duration(${PASSES}): Query {
  return spans((start, n) => range(start, n).filter((end) => passes(end - start)));
}`,
  change: `function change(values: number[], ${PASSES}): Query {
  return spans((start, n) => range(start + 1, n).filter((end) => passes(values[end - 1] - values[start])));
}`,
  mean: `function mean(values: number[], ${PASSES}): Query {
  return spans((start, n) => {
    let total = 0;
    return range(start + 1, n).filter((end) => passes((total += values[end - 1]) / (end - start)));
  });
}`,
  sequence: `function sequence(...parts: Query[]): Query {
  return (starts, n) => parts.reduce((at, part) => (at.length > 0 ? part(at, n) : at), starts);
}`,
  both: `function both(...parts: Query[]): Query {
  return spans((start, n) => {
    const ends = parts.map((part) => new Set(part([start], n)));
    return range(start, n).filter((end) => ends.every((own) => own.has(end)));
  });
}`,
};

const escaped = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;

export const typescript: Dialect = {
  comment: '//',
  and: '&&',
  or: '||',
  text: (value) => JSON.stringify(value).replace(/\p{C}|[\u2028\u2029]/gu, escaped),
  number: String,
  bit: (condition) => `Number(${condition})`,
  choice: (condition, yes, no) => `${condition} ? ${yes} : ${no}`,
  lambda: (parameters, body) => `(${parameters}) => ${body}`,
  eachFrame: (body) => `Array.from({ length: n }, (_, t) => ${body})`,
  last: (list) => `${list}[n - 1]`,
  assign: (name, value) => `const ${name} = ${value};`,
  helpers: HELPERS,
  file: ({ helpers, body, result, perFrame, idColumn }) => `export type Row = Record<string, number | string>;

/** ${perFrame ? '0 or 1 for each frame of' : '0 or 1 for'} one trajectory, whose rows are in order of time. */
export function classify(rows: readonly Row[]): number${perFrame ? '[]' : ''} {
  ${['const n = rows.length;', ...body, `return ${result};`].join('\n  ')}
}

/** 0 or 1 for each ${perFrame ? 'row' : 'trajectory'} of a whole table, in which each trajectory's rows stand together. */
export function predict(rows: readonly Row[]): number[] {
  const trajectories = new Map<Row[string], Row[]>(rows.map((row) => [row[${idColumn}], []]));
  for (const row of rows) trajectories.get(row[${idColumn}])!.push(row);
  return Array.from(trajectories.values()).${perFrame ? 'flatMap' : 'map'}(classify);
}
${helpers.map((code) => `\n${code}\n`).join('')}`,
};
