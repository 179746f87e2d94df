import { inert } from '../../base/csv.js';
import type { FeatureName } from '../../data/dataset.js';
import type { SpreadOf } from '../space.js';

/** What a function's comment says that it gives. */
export const answerOf = (classes: unknown): string => (classes ? 'The class' : '0 or 1');

/** In the table of features, this stands for the stretch of a frame that is unknown. */
export const UNKNOWN_STRETCH = 'unknown';

export type DialectName = 'python' | 'typescript';

/** Functions that exported code can call, by name and then by dialect. Only those that a program uses are written. */
export type Helpers = Readonly<Record<string, Readonly<Record<DialectName, string>>>>;

/** How a language's programs become source code. */
export interface Exporter<Limits> {
  readonly helpers: Helpers;
  /** Adds statements to the script, and returns the expression for the predictions. */
  write(script: Script, program: string, limits: Limits): string;
  /** The same for what `apply --scores` gives. This is only ever written in Python. */
  grade?(script: Script, program: string, spreadOf: SpreadOf): Grades;
}

/** Expressions for a program's margins, and for how often the odds of each of its answers are doubled. */
export interface Grades {
  readonly margins: readonly string[];
  readonly doublings?: readonly string[];
}

/** How one target language writes things. */
export interface Dialect {
  readonly name: DialectName;
  readonly comment: string;
  readonly and: string;
  readonly or: string;
  text(value: string): string;
  number(value: number): string;
  /** 1 or 0. */
  bit(condition: string): string;
  choice(condition: string, yes: string, no: string): string;
  lambda(parameters: string, body: string): string;
  /** A list with a value for each frame `t`. */
  eachFrame(body: string): string;
  last(list: string): string;
  assign(name: string, value: string): string;
  /** The helpers that read a column, by name. */
  readonly helpers: Readonly<Record<string, string>>;
  /** The whole file but for its comment. `body` computes `result` from `rows` and their number `n`. */
  file(parts: {
    helpers: readonly string[];
    body: readonly string[];
    result: string;
    perFrame: boolean;
    /** Present if the result is one of these names, and not 0 or 1. */
    classes?: readonly string[];
    idColumn: string;
    stretchColumn: string;
  }): string;
}

const RESERVED =
  `and any arguments as assert async await break case catch class classify const continue csv debugger def default del
  delete do elif else enum enumerate eval except export extends false finally float for from function global groupby if implements import in instanceof
  int interface is lambda len let list max min n new nonlocal not null or package pass predict print private protected public raise records run str
  range return row rows set static str super switch sys t this throw true try typeof undefined var void while with x acc yield`.split(
    /\s+/,
  );

/** Collects the statements of a function, each value under a readable name that is safe in any dialect. */
export class Script {
  readonly body: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly used = new Set<string>();

  private readonly available: Readonly<Record<string, string>>;

  constructor(
    readonly dialect: Dialect,
    helpers: Helpers,
    /** The column that says when each frame was, and its unit in seconds. */
    readonly clock: { readonly column: string; readonly unit: number },
  ) {
    const ofLanguage = Object.entries(helpers).map(([name, code]) => [name, code[dialect.name]]);
    this.available = { ...dialect.helpers, ...Object.fromEntries(ofLanguage) };
  }

  get helpers(): string[] {
    return Object.entries(this.available).flatMap(([name, code]) => (this.used.has(name) ? code : []));
  }

  helper(name: string): string {
    this.used.add(name);
    return name;
  }

  call(helper: string, ...args: string[]): string {
    return `${this.helper(helper)}(${args.join(', ')})`;
  }

  /** The variable that holds a value, computed once. */
  variable(hint: string, value: string): string {
    if (this.names.has(value)) return this.names.get(value)!;
    const stem = hint
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '_')
      .replace(/^_|_$/g, '')
      .slice(0, 60);
    let name = /^[a-z]/.test(stem) ? stem : `column_${stem}`;
    const taken = [...RESERVED, ...Object.keys(this.available), ...this.names.values()];
    while (taken.includes(name)) name += '_';
    this.names.set(value, name);
    this.body.push(this.dialect.assign(name, value));
    return name;
  }

  /** Names and texts are as the cells of the table of features hold them. */
  feature({ column, value }: FeatureName): string {
    const [key, text] = [column, value ?? ''].map((cell) => this.dialect.text(inert(cell)));
    return value === undefined
      ? this.variable(column, this.call('numbers', 'rows', key))
      : this.variable(`${column} is ${value}`, this.call('equals', 'rows', key, text));
  }

  comparison(value: string, sign: number, constant: number): string {
    return `${value} ${sign > 0 ? '>=' : '<='} ${this.dialect.number(constant)}`;
  }
}
