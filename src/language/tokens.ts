import type { FeatureName } from '../data/dataset.js';
import { InputError, quote } from '../errors.js';

const IDENTIFIER = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const BACKTICKED = /`(?:[^`]|``)*`/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const SPACE = /\s*/y;
const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, 'u');

export const MAX_NESTING = 200;

/** A name as it stands in a program: in backticks unless it is a plain identifier and no keyword. */
export function printFeature({ column, value }: FeatureName, keywords: ReadonlySet<string>): string {
  const name = WHOLE_IDENTIFIER.test(column) && !keywords.has(column) ? column : `\`${column.replaceAll('`', '``')}\``;
  return value === undefined ? name : `${name} == ${JSON.stringify(value)}`;
}

/** Reads program text from left to right. Every error points at its place. */
export class Tokens {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly keywords: ReadonlySet<string>,
  ) {}

  private peek(pattern: RegExp): string | undefined {
    SPACE.lastIndex = this.at;
    this.at += SPACE.exec(this.text)![0].length;
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  private match(pattern: RegExp): string | undefined {
    const token = this.peek(pattern);
    this.at += token?.length ?? 0;
    return token;
  }

  /** Consumes a keyword or a symbol if it comes next. */
  accept(token: string): boolean {
    const word = this.peek(IDENTIFIER);
    const found = word === undefined ? this.text.startsWith(token, this.at) : word === token;
    if (found) this.at += token.length;
    return found;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(quote(token));
  }

  /** An unsigned number, if one comes next. */
  number(): number | undefined {
    const token = this.peek(NUMBER);
    if (token === undefined) return undefined;
    if (!Number.isFinite(Number(token))) this.fail('a smaller number');
    this.at += token.length;
    return Number(token);
  }

  feature(expected = 'a column name'): FeatureName {
    const word = this.peek(IDENTIFIER);
    if (word !== undefined && this.keywords.has(word))
      this.fail(`${expected} (write a column of this name as \`${word}\`)`);
    const column =
      this.match(IDENTIFIER) ?? this.match(BACKTICKED)?.slice(1, -1).replaceAll('``', '`') ?? this.fail(expected);
    return this.accept('==') ? { column, value: this.string() } : { column };
  }

  private string(): string {
    const token = this.peek(STRING) ?? '';
    try {
      const value = JSON.parse(token) as string;
      this.at += token.length;
      return value;
    } catch {
      return this.fail('a text in double quotes');
    }
  }

  /** Reads what stands between an opening bracket, already consumed, and `close`. */
  until<T>(close: string, read: () => T): T {
    if (++this.depth > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of brackets`);
    const inside = read();
    this.depth--;
    this.expect(close);
    return inside;
  }

  parenthesised<T>(read: () => T): T {
    this.expect('(');
    return this.until(')', read);
  }

  end(): void {
    if (this.peek(/\S/y) !== undefined) this.fail('the end of the program');
  }

  fail(expected: string): never {
    const next = this.peek(IDENTIFIER) ?? this.peek(NUMBER) ?? this.peek(/\S/uy);
    const from = Math.max(0, this.at - 60);
    const line = this.text.slice(from, this.at + 40).replace(/\p{Cc}/gu, ' ');
    throw new InputError(
      `In the program at character ${this.at + 1}: expected ${expected}, found ` +
        `${next === undefined ? 'the end' : quote(next)}.\n  ${line}\n  ${' '.repeat(this.at - from)}^`,
    );
  }
}
