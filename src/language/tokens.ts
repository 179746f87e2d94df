import { InputError, quote } from '../base/errors.js';
import type { FeatureName } from '../data/dataset.js';
import { isWidth } from '../terms/options.js';
import { printTerm } from '../terms/term.js';
import { CAUSAL, CENTRED, type Width } from '../terms/windows.js';

const IDENTIFIER = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const BACKTICKED = /`(?:[^`]|``)*`/y;
const STRING = /"(?:[^"\\]|\\.)*"/y;
const SPACE = /\s*/y;
const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, 'u');

export const MAX_NESTING = 200;

/** The numbers that a constant may be. Both ends belong to it, unless they are infinite. */
export interface Bounds {
  readonly lo: number;
  readonly hi: number;
}

export const UNBOUNDED: Bounds = { lo: -Infinity, hi: Infinity };

/** The numbers between two, which come in either order. */
export const spanning = (a: number, b: number): Bounds => ({ lo: Math.min(a, b), hi: Math.max(a, b) });

export const clamp = (x: number, { lo, hi }: Bounds): number => Math.min(hi, Math.max(lo, x));

export const isIdentifier = (text: string): boolean => WHOLE_IDENTIFIER.test(text);

/** A name as it stands in a program: in backticks unless it is a plain identifier and no keyword. */
export function printFeature(feature: FeatureName, keywords: Pick<ReadonlySet<string>, 'has'>): string {
  const { column, value } = feature;
  const name = isIdentifier(column) && !keywords.has(column) ? column : `\`${column.replaceAll('`', '``')}\``;
  return printTerm(feature, value === undefined ? name : `${name} == ${JSON.stringify(value)}`);
}

/** Every name in a program's text. What stands in backticks is one name, and the texts of a column are none. */
export function namesIn(text: string): string[] {
  const token = new RegExp([BACKTICKED, STRING, IDENTIFIER].map(({ source }) => source).join('|'), 'gu');
  const names = (text.match(token) ?? []).filter((found) => !found.startsWith('"'));
  return names.map((name) => (name.startsWith('`') ? withoutBackticks(name) : name));
}

/** A program's text with each name in backticks, and each text, replaced by a plain name. */
export function withoutQuoted(text: string): string {
  return text.replace(new RegExp(`${BACKTICKED.source}|${STRING.source}`, 'gu'), 'x');
}

const withoutBackticks = (token: string): string => token.slice(1, -1).replaceAll('``', '`');

/** Reads program text from left to right. Every error points at its place. */
export class Tokens {
  /** The place of the next token. A parser may set it back. */
  at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly keywords: ReadonlySet<string>,
    /** Whether the text may hold holes. */
    readonly isSketch = false,
  ) {}

  private peek(pattern: RegExp): string | undefined {
    SPACE.lastIndex = this.at;
    this.at += SPACE.exec(this.text)![0].length;
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  /** Consumes what a sticky pattern matches, if that comes next. */
  match(pattern: RegExp): string | undefined {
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

  signedNumber(): number | undefined {
    const before = this.at;
    const sign = this.accept('-') ? -1 : 1;
    const size = this.number();
    if (size === undefined) this.at = before;
    return size === undefined ? undefined : sign * size + 0;
  }

  structuralHole(): boolean {
    return this.isSketch && this.accept('...');
  }

  /** `??` or `??[a, b]`, if one comes next. */
  constantHole(): Bounds | undefined {
    if (!this.isSketch || !this.accept('??')) return undefined;
    const before = this.at;
    if (!this.accept('[')) return UNBOUNDED;
    const end = (): number => {
      const found = this.signedNumber();
      if (found !== undefined) return found;
      const sign = this.accept('-') ? -1 : 1;
      return this.accept('inf') || this.accept('Infinity') ? sign * Infinity : this.fail('a number');
    };
    const lo = this.until(',', end);
    const hi = this.until(']', end);
    if (lo <= hi && lo < Infinity && hi > -Infinity) return { lo, hi };
    return this.refuse('this interval holds no number; put its lower end first', before);
  }

  /** A number, or in a sketch a constant hole. */
  constant(): Bounds | undefined {
    const x = this.signedNumber();
    return x === undefined ? this.constantHole() : { lo: x, hi: x };
  }

  /** Whether a column name comes next. */
  atFeature(): boolean {
    const word = this.peek(IDENTIFIER);
    return word === undefined ? this.peek(BACKTICKED) !== undefined : !this.keywords.has(word);
  }

  atEnd(): boolean {
    return this.peek(/\S/y) === undefined;
  }

  feature(expected = 'a column name'): FeatureName {
    const word = this.peek(IDENTIFIER);
    if (word !== undefined && this.keywords.has(word))
      this.fail(`${expected} (write a column of this name as \`${word}\`)`);
    const column = this.match(IDENTIFIER) ?? withoutBackticks(this.match(BACKTICKED) ?? this.fail(expected));
    return this.match(/==(?=\s*["'])/y) ? { column, value: this.string() } : { column };
  }

  /** A feature, or a window over one. A statistic is known by its bracket, so a column may have the same name. */
  term(expected?: string): FeatureName {
    const before = this.at;
    const statistic = [...CENTRED, ...CAUSAL].find((name) => this.accept(name));
    if (statistic === undefined || !this.accept('(')) {
      this.at = before;
      return this.feature(expected);
    }
    const feature = this.until(',', () => this.feature());
    return { ...feature, statistic, extent: this.until(')', () => this.width()) };
  }

  width(): Width {
    const start = this.at;
    const amount = this.number() ?? 0;
    const width = this.accept('s') ? `${amount}s` : amount;
    return isWidth(width) ? width : this.refuse('a width is an odd number of frames, or a time such as 2s', start);
  }

  string(): string {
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
    this.depth++;
    if (this.depth > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of brackets`);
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
    if (!this.atEnd()) this.fail('the end of the program');
  }

  fail(expected: string, hint = ''): never {
    const hole = this.peek(/\?\?|\.\.\./y);
    const next = hole ?? this.peek(IDENTIFIER) ?? this.peek(NUMBER) ?? this.peek(/\S/uy);
    const advice = hole && !this.isSketch ? '. Holes belong in the --sketch of a fit' : hint;
    return this.refuse(`expected ${expected}, found ${next === undefined ? 'the end' : quote(next)}${advice}`);
  }

  /** Points at the token at `place`, and says what is wrong there. */
  refuse(fault: string, place = this.at): never {
    this.at = place;
    this.atEnd();
    const from = Math.max(0, this.at - 60);
    const line = this.text.slice(from, this.at + 40).replace(/\p{Cc}/gu, ' ');
    throw new InputError(
      `In the ${this.isSketch ? 'sketch' : 'program'} at character ${this.at + 1}: ${fault}.\n` +
        `  ${line}\n  ${' '.repeat(this.at - from)}^`,
    );
  }
}
