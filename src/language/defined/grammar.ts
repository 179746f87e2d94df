import { blamed, InputError, quote, suggest } from '../../base/errors.js';
import type { Direction } from '../../domain/interval.js';
import { isIdentifier } from '../tokens.js';
import type { Call, ConstantDefinition, LanguageDefinition, Production, Value } from './definition.js';
import { Grid } from './grid.js';
import { ORDERS, type Order } from './orders.js';

export interface Parameter {
  /** A type, a constant, `feature` or `flag`. */
  readonly kind: string;
  readonly direction: Direction;
  /** Set for a type. */
  readonly order?: Order;
  /** Set for a constant. */
  readonly grid?: Grid;
  /** Set if it stands at one end of the production's text, where an argument could be misread without brackets. */
  edge?: 'left' | 'right';
}

/** A production, checked and taken apart. */
export interface Rule {
  readonly production: Production;
  readonly type: string;
  readonly order: Order;
  readonly size: number;
  /** Its text and its parameters, in order. A list has its item and then the text between two. */
  readonly pieces: readonly (string | Parameter)[];
  readonly parameters: readonly Parameter[];
  readonly list?: { readonly least: number; readonly most: number };
  /** Names it in messages. */
  readonly who: string;
  run(...args: Value[]): Value;
  transform?(...args: Value[]): { lo: Value; hi: Value };
}

const LIST = /^\s*(\{[^{}]*\})([^{}]*[^{}\s][^{}]*?)\.\.\.\s*$/;

export const tokensOf = (text: string): string[] =>
  text.match(/[\p{L}_][\p{L}\p{N}_]*|[()[\],]|[^\s\p{L}_()[\],]+/gu) ?? [];

/** Whether it can print as one argument and nothing else. */
const isSilent = ({ pieces, list }: Rule): boolean => (list ? list.least === 1 : pieces.length === 1);

/**
 * The words of a production that could be taken for a column's name, which then needs backticks. A word before a bracket
 * cannot, and nor can a unit after a constant.
 */
function keywordsOf({ pieces }: Rule): string[] {
  return pieces.flatMap((piece, i) => {
    const before = pieces[i - 1];
    if (typeof piece !== 'string' || (typeof before === 'object' && before.grid && /^[^\s,)\]]/.test(piece))) return [];
    return tokensOf(piece).filter((token, k, tokens) => isIdentifier(token) && tokens[k + 1] !== '(');
  });
}

export const parameterOf = ({ parameters, list }: Rule, index: number): Parameter => parameters[list ? 0 : index];

function gridOf(name: string, constant: ConstantDefinition): Grid {
  const { min = -Infinity, max = Infinity, step = 1, among = [] } = constant ?? { min: NaN };
  const stepped = constant?.step === undefined || Number.isInteger(min) || min === -Infinity;
  if (min <= max && min < Infinity && max > -Infinity && Number.isInteger(step) && step > 0 && stepped) {
    const grid = new Grid(constant);
    if (Array.isArray(among) && among.every((x) => Number.isFinite(x) && grid.within({ lo: x, hi: x }))) return grid;
  }
  throw new InputError(
    `The constant ${quote(name)} must be { min, max, step, among }, each optional, where min is at most max, ` +
      'a step and its min are whole numbers, and "among" lists values that the others allow.',
  );
}

/** A definition under one choice of its options, checked. */
export class Grammar {
  readonly start: string;
  readonly orders = new Map<string, Order>();
  readonly rules: readonly Rule[];
  readonly keywords: ReadonlySet<string>;
  private readonly grids = new Map<string, Grid>();
  private readonly byProduction: ReadonlyMap<Production, Rule>;
  private readonly byType = new Map<string, Rule[]>();

  constructor(
    { start, types, constants = {}, productions }: LanguageDefinition,
    private readonly options: Record<string, unknown>,
  ) {
    const given = <T>(part: T | ((options: Value) => T), name: string): T =>
      typeof part === 'function' ? blamed(`The function "${name}"`, part as (options: Value) => T)(options) : part;
    this.start = start;
    for (const [type, order] of Object.entries(types)) this.orders.set(type, this.orderFrom(type, order));
    for (const [name, constant] of Object.entries(given(constants, 'constants')))
      this.grids.set(name, gridOf(name, constant));
    const kinds = this.kinds();
    const twice = kinds.find((kind, i) => kinds.indexOf(kind) < i);
    if (twice)
      throw new InputError(`${quote(twice)} names two things among the types, the constants, feature and flag.`);
    const listed = given(productions, 'productions');
    if (!Array.isArray(listed)) throw new InputError('A language needs "productions", a list.');
    this.rules = listed.map((production) => this.ruleFrom(production));
    this.byProduction = new Map(this.rules.map((rule) => [rule.production, rule]));
    for (const type of this.orders.keys())
      this.byType.set(
        type,
        this.rules.filter((rule) => rule.type === type),
      );
    this.keywords = new Set(this.rules.flatMap(keywordsOf));
    for (const rule of this.rules) this.markEdges(rule);
    this.refuseCycle(isSilent, 'prints no text of its own');
  }

  ruleOf({ production }: Call): Rule {
    return this.byProduction.get(production)!;
  }

  rulesOf(type: string): readonly Rule[] {
    return this.byType.get(type)!;
  }

  private kinds(): string[] {
    return [...this.orders.keys(), ...this.grids.keys(), 'feature', 'flag'];
  }

  private orderFrom(type: string, order: Value): Order {
    const known = ORDERS.find(({ name }) => name === order);
    if (known) return known;
    if (typeof order?.leq !== 'function') {
      const names = ORDERS.map(({ name }) => quote(name!)).join(', ');
      throw new InputError(`The type ${quote(type)} needs an order: one of ${names}, or { leq(a, b) }.`);
    }
    const method = (name: string): Value =>
      order[name] && blamed(`The order of ${quote(type)}`, (...args) => order[name](...args));
    return { leq: method('leq'), least: method('least'), greatest: method('greatest') };
  }

  private parameterFrom(text: string, production: Production, who: string): Parameter {
    const [kind, direction] = text.split(':').map((part) => part.trim());
    if (!this.kinds().includes(kind))
      throw new InputError(`${who} has an argument of the unknown kind ${quote(kind)}. ${suggest(kind, this.kinds())}`);
    const order = this.orders.get(kind);
    const grid = this.grids.get(kind);
    if (direction === 'monotone' || direction === 'antitone') return { kind, direction, order, grid };
    const varies = order !== undefined || (grid !== undefined && !grid.among);
    if (direction === undefined && (!varies || production.transform))
      return { kind, direction: 'monotone', order, grid };
    throw new InputError(
      `${who} must say how it depends on {${kind}}: write {${kind}:monotone} or {${kind}:antitone}, or give a "transform".`,
    );
  }

  private ruleFrom(production: Production): Rule {
    const { type, syntax, size = 1, most = Infinity } = production ?? {};
    if (typeof syntax !== 'string' || syntax.trim() === '')
      throw new InputError('Each production needs "syntax", a text such as "{feature} <= {c:monotone}".');
    const who = `The component ${JSON.stringify(syntax)}`;
    const order = this.orders.get(type);
    if (!order) throw new InputError(`${who} needs a "type". ${suggest(String(type), [...this.orders.keys()])}`);
    if (!Number.isInteger(size) || size < 0) throw new InputError(`${who} needs a "size" of 0, 1, 2, ….`);
    if (typeof production.run !== 'function') throw new InputError(`${who} needs a function "run".`);
    const listed = LIST.exec(syntax);
    const pieces = (listed ? listed[1] + listed[2] : syntax.trim())
      .split(/\{([^{}]*)\}/)
      .map((text, i) => (i % 2 === 1 ? this.parameterFrom(text, production, who) : text))
      .filter((piece) => piece !== '');
    if (pieces.some((piece) => typeof piece === 'string' && /[{}`]|\?\?|\.\.\./.test(piece)))
      throw new InputError(`${who} holds a stray brace, a backtick, "??" or "...", which have their own meanings.`);
    const parameters = pieces.filter((piece) => typeof piece !== 'string');
    const limit = typeof most === 'string' ? this.options[most] : most;
    if (listed && !(parameters[0].order && typeof limit === 'number' && limit >= 1))
      throw new InputError(`${who} must be a list of a type, and its "most" a number or the name of an option.`);
    return {
      production,
      type,
      order,
      size,
      pieces,
      parameters,
      list: listed ? { least: parameters[0].kind === type ? 2 : 1, most: limit as number } : undefined,
      who,
      run: blamed(who, (...args) => production.run(...args)),
      transform: production.transform && blamed(who, (...args) => production.transform!(...args)),
    };
  }

  /** Whether an expression of one type can hold one of another, through the parameters that `passes` allows. */
  reaches(from: string, to: string, passes: (rule: Rule, at: Parameter) => boolean = () => true): boolean {
    const seen = new Set([from]);
    for (const type of seen) {
      for (const rule of this.rulesOf(type))
        for (const parameter of rule.parameters)
          if (parameter.order && passes(rule, parameter)) seen.add(parameter.kind);
    }
    return seen.has(to);
  }

  /** Refuses a type that holds itself through such parameters alone, since no walk over it would end. */
  refuseCycle(passes: (rule: Rule, at: Parameter) => boolean, fault: string): void {
    const cyclic = this.rules.find((rule) =>
      rule.parameters.some((p) => p.order && passes(rule, p) && this.reaches(p.kind, rule.type, passes)),
    );
    if (cyclic) throw new InputError(`${cyclic.who} can be nested in itself without end, as it ${fault}.`);
  }

  private markEdges({ pieces, list, type }: Rule): void {
    if (pieces.length === 1) return;
    const ends = list ? { left: pieces[0] } : { right: pieces.at(-1)!, left: pieces[0] };
    for (const [edge, piece] of Object.entries(ends) as ['left' | 'right', string | Parameter][])
      if (typeof piece !== 'string' && piece.order && this.reaches(piece.kind, type)) piece.edge = edge;
  }
}
