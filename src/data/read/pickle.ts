// Reads the lists of names that pandas pickles into HDF5 files. Only the instructions that build lists, tuples, texts and
// numbers are known, so nothing that a pickle names is ever looked up or run.

export type Pickled = string | number | null | Pickled[];

const unescape = (text: string): string =>
  text.replace(/\\u([\da-f]{4})|\\U([\da-f]{8})/gi, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long!, 16)),
  );

/** The instructions that are followed by a line, and push a value. */
const VALUES = new Map<string, (line: string) => Pickled>([
  ['V', unescape],
  ['S', (line) => line.slice(1, -1)],
  ['I', Number],
  ['L', (line) => parseInt(line)],
]);

/** Reads a pickle of protocol 0, which is text. Returns undefined if it holds anything but plain data. */
export function unpickle(text: string): Pickled | undefined {
  const stack: Pickled[] = [];
  const marks: number[] = [];
  const memo = new Map<string, Pickled>();
  const instructions = /[VSILpg].*\n|[(ltaN.]/y;
  for (let match = instructions.exec(text); match; match = instructions.exec(text)) {
    const code = match[0][0];
    const line = match[0].slice(1, -1);
    const top = stack.at(-1);
    const list = stack.at(-2);
    if (code === '.') return top;
    if (VALUES.has(code)) stack.push(VALUES.get(code)!(line));
    else if (code === 'N') stack.push(null);
    else if (code === '(') marks.push(stack.length);
    else if ('lt'.includes(code) && marks.length > 0) stack.push(stack.splice(marks.pop()!));
    else if (code === 'p' && top !== undefined) memo.set(line, top);
    else if (code === 'g' && memo.has(line)) stack.push(memo.get(line)!);
    else if (code === 'a' && Array.isArray(list)) list.push(stack.pop()!);
    else return undefined;
  }
  return undefined;
}
