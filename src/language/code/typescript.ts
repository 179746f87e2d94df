import { answerOf, type Dialect } from './script.js';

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
};

const escaped = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;

export const typescript: Dialect = {
  name: 'typescript',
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
  file: ({ helpers, body, result, perFrame, classes, idColumn }) => `export type Row = Record<string, number | string>;

/** ${answerOf(classes)} for${perFrame ? ' each frame of' : ''} one trajectory, whose rows are in order of time. */
export function classify(rows: readonly Row[]): ${classes ? 'string' : 'number'}${perFrame ? '[]' : ''} {
  ${['const n = rows.length;', ...body, `return ${result};`].join('\n  ')}
}

/** ${answerOf(classes)} for each ${perFrame ? 'row' : 'trajectory'} of a whole table, in which each trajectory's rows stand together. */
export function predict(rows: readonly Row[]): ${classes ? 'string' : 'number'}[] {
  const trajectories = new Map<Row[string], Row[]>(rows.map((row) => [row[${idColumn}], []]));
  for (const row of rows) trajectories.get(row[${idColumn}])!.push(row);
  return Array.from(trajectories.values()).${perFrame ? 'flatMap' : 'map'}(classify);
}
${helpers.map((code) => `\n${code}\n`).join('')}`,
};
