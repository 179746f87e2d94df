import { answerOf, UNKNOWN_STRETCH, type Dialect } from './script.js';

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

const eachStretch = (column: string): string => `const stretches: Row[][] = [];
  rows.forEach((row, t) => {
    if (t === 0 || row[${column}] !== rows[t - 1][${column}]) stretches.push([]);
    stretches[stretches.length - 1].push(row);
  });
  return stretches.flatMap((frames): Answer[] => (frames[0][${column}] === '${UNKNOWN_STRETCH}' ? frames.map(() => null) : run(frames)));`;

const knownFrames = (
  column: string,
): string => `const known = rows.filter((row) => row[${column}] !== '${UNKNOWN_STRETCH}');
  return known.length > 0 ? run(known) : null;`;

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
  file: ({
    helpers,
    body,
    result,
    perFrame,
    classes,
    idColumn,
    stretchColumn,
  }) => `export type Row = Record<string, number | string>;

/** Null where the frames are unknown. */
export type Answer = ${classes ? 'string' : 'number'} | null;

/** The program itself, on ${perFrame ? 'frames that follow each other with no gap' : 'the known frames of one trajectory'}. */
function run(rows: readonly Row[]): Answer${perFrame ? '[]' : ''} {
  ${['const n = rows.length;', ...body, `return ${result};`].join('\n  ')}
}

/** ${answerOf(classes)} for${perFrame ? ' each frame of' : ''} one trajectory, whose rows are in order of time. */
export function classify(rows: readonly Row[]): Answer${perFrame ? '[]' : ''} {
  ${(perFrame ? eachStretch : knownFrames)(stretchColumn)}
}

/** ${answerOf(classes)} for each ${perFrame ? 'row' : 'trajectory'} of a whole table, in which each trajectory's rows stand together. */
export function predict(rows: readonly Row[]): Answer[] {
  const trajectories = new Map<Row[string], Row[]>(rows.map((row) => [row[${idColumn}], []]));
  for (const row of rows) trajectories.get(row[${idColumn}])!.push(row);
  return Array.from(trajectories.values()).${perFrame ? 'flatMap' : 'map'}(classify);
}
${helpers.map((code) => `\n${code}\n`).join('')}`,
};
