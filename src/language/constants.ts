/** Names, texts and the 0 of an indicator are matched too, so that no number inside them is. */
const TOKEN =
  /`(?:[^`]|``)*`|"(?:[^"\\]|\\.)*"|[\p{L}_][\p{L}\p{N}_]*|>= 0\]|([<>]=\s*)?(-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/gu;

/** A number in a program's text. */
export interface Constant {
  readonly value: number;
  readonly before: string;
  readonly after: string;
  /** Whether it is the right side of a comparison. */
  readonly compared: boolean;
}

export function constantsIn(program: string): Constant[] {
  return [...program.matchAll(TOKEN)].flatMap(({ 0: token, 1: comparison, 2: number, index }) => {
    if (number === undefined) return [];
    const end = index + token.length;
    return {
      value: Number(number),
      before: program.slice(0, end - number.length),
      after: program.slice(end),
      compared: comparison !== undefined,
    };
  });
}

/** The program without its constants. */
export function shapeOf(program: string): string {
  return program.replace(TOKEN, (token: string, comparison = '', number?: string) =>
    number === undefined ? token : `${comparison}?`,
  );
}
