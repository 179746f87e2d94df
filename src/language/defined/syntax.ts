import { quote } from '../../base/errors.js';
import { MAX_NESTING, printFeature, Tokens } from '../tokens.js';
import type { Call, Constant, Expression, Sketch } from './definition.js';
import { parameterOf, tokensOf, type Grammar, type Parameter, type Rule } from './grammar.js';

export const HOLE: Expression = { kind: 'hole' };

type Edge = Parameter['edge'];

const isType = (piece: string | Parameter | undefined): boolean => typeof piece === 'object' && !!piece.order;

/**
 * There is no precedence. A component that begins with an expression needs brackets at either edge of another that could
 * hold it, and one that ends with an expression needs them at the left edge: `(a or b) and c`, `(not a) and not b`.
 */
function needsBrackets({ pieces }: Rule, edge: Edge): boolean {
  return edge !== undefined && (isType(pieces[0]) || (edge === 'left' && isType(pieces.at(-1))));
}

export function print(grammar: Grammar, node: Expression, constants: readonly unknown[], edge?: Edge): string {
  if (node.kind === 'hole') return '...';
  if (node.kind === 'number') return String(node.value);
  if (node.kind === 'constant') return String(constants[node.slot]);
  if (node.kind === 'feature') return printFeature(node.feature, grammar.keywords);
  const rule = grammar.ruleOf(node);
  const alone = rule.list ? node.args.length === 1 : rule.pieces.length === 1;
  const args = node.args.map((arg, i) =>
    print(grammar, arg, constants, parameterOf(rule, i).edge ?? (alone ? edge : undefined)),
  );
  if (alone && args.length === 1) return args[0];
  const text = rule.list
    ? args.join(rule.pieces[1] as string)
    : rule.pieces.map((piece) => (typeof piece === 'string' ? piece : args[rule.parameters.indexOf(piece)])).join('');
  return needsBrackets(rule, edge) ? `(${text})` : text;
}

/** The ways to read something from one place, by the place where each ends. Of two that end alike, the first is kept. */
type Readings<T> = Map<number, T>;

function add<T>(readings: Readings<T>, end: number, reading: T): void {
  if (!readings.has(end)) readings.set(end, reading);
}

/** Tries every production at every place, once. An error points at the furthest place that any reading came to. */
class Parser {
  private readonly memo = new Map<string, Readings<Expression>>();
  private readonly expected = new Set<string>();
  private furthest = 0;
  private depth = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly tokens: Tokens,
  ) {}

  program(): Expression {
    const { tokens } = this;
    for (const [end, root] of this.type(this.grammar.start, 0, undefined)) {
      tokens.at = end;
      if (tokens.atEnd()) return root;
      this.miss(end, 'the end');
    }
    tokens.at = this.furthest;
    const operators = this.grammar.rules.flatMap(
      ({ pieces: [first, next], parameters: [{ edge } = { edge: undefined }] }) =>
        isType(first) && edge && typeof next === 'string' ? tokensOf(next).slice(0, 1) : [],
    );
    const hint = operators.some((token) => tokens.accept(token)) ? '. Show the grouping with brackets' : '';
    tokens.at = this.furthest;
    return tokens.fail(new Intl.ListFormat('en', { type: 'disjunction' }).format(this.expected), hint);
  }

  private miss(at: number, expected: string): undefined {
    this.tokens.at = at;
    this.tokens.atEnd();
    if (this.tokens.at > this.furthest) this.expected.clear();
    this.furthest = Math.max(this.furthest, this.tokens.at);
    if (this.tokens.at === this.furthest) this.expected.add(expected);
  }

  /** Where the text ends, if it stands at this place. */
  private text(text: string, at: number): number | undefined {
    this.tokens.at = at;
    for (const token of tokensOf(text)) if (!this.tokens.accept(token)) return this.miss(this.tokens.at, quote(token));
    return this.tokens.at;
  }

  private leaf({ grid }: Parameter, at: number): Expression | undefined {
    const { tokens } = this;
    tokens.at = at;
    if (!grid) {
      if (tokens.structuralHole()) return HOLE;
      return tokens.atFeature() ? { kind: 'feature', feature: tokens.feature() } : this.miss(at, 'a column name');
    }
    const given = tokens.constant();
    const bounds = given && grid.within(given);
    if (!bounds) return this.miss(at, `${grid}${tokens.isSketch && !given ? ', "??"' : ''}`);
    // A number without its unit is more likely a wrong number of frames, so the error points at the number.
    if (grid.timed && !this.isUnitNext()) return this.miss(at, 'seconds such as 2s');
    if (grid.among && bounds.lo === bounds.hi) return { kind: 'number', value: bounds.lo };
    // Many readings are dropped, so the constants are numbered once the whole text has been read.
    return { kind: 'constant', slot: 0, ...bounds };
  }

  private isUnitNext(): boolean {
    const { tokens } = this;
    const { at } = tokens;
    const isNext = tokens.accept('s');
    tokens.at = at;
    return isNext;
  }

  private argument(parameter: Parameter, at: number, edge: Edge): Readings<Expression> {
    if (parameter.order) return this.type(parameter.kind, at, parameter.edge ?? edge);
    const leaf = this.leaf(parameter, at);
    return new Map(leaf && [[this.tokens.at, leaf]]);
  }

  /** Lengthens each reading by one piece. */
  private extend(readings: Readings<Expression[]>, piece: string | Parameter, edge?: Edge): Readings<Expression[]> {
    const longer: Readings<Expression[]> = new Map();
    for (const [at, args] of readings) {
      if (typeof piece !== 'string') {
        for (const [end, arg] of this.argument(piece, at, edge)) add(longer, end, [...args, arg]);
        continue;
      }
      const end = this.text(piece, at);
      if (end !== undefined) add(longer, end, args);
    }
    return longer;
  }

  private *rule(rule: Rule, at: number, edge: Edge): Iterable<[number, Expression[]]> {
    const { pieces, list } = rule;
    const begun: Readings<Expression[]> = new Map([[at, []]]);
    if (list ? list.least === 1 : pieces.length === 1) yield* this.extend(begun, pieces[0], edge);
    if (pieces.length === 1 || needsBrackets(rule, edge)) return;
    let readings = pieces.reduce((sofar, piece) => this.extend(sofar, piece), begun);
    if (!list) yield* readings;
    while (list && readings.size > 0) {
      const items = this.extend(readings, pieces[0]);
      yield* items;
      readings = this.extend(items, pieces[1]);
    }
  }

  private type(type: string, at: number, edge: Edge): Readings<Expression> {
    const { tokens } = this;
    const key = `${at} ${edge} ${type}`;
    let readings = this.memo.get(key);
    if (readings) return readings;
    readings = new Map();
    this.memo.set(key, readings);
    this.depth++;
    if (this.depth > MAX_NESTING) tokens.refuse(`expressions may be nested at most ${MAX_NESTING} deep`, at);
    tokens.at = at;
    if (tokens.structuralHole()) add(readings, tokens.at, HOLE);
    for (const rule of this.grammar.rulesOf(type)) {
      for (const [end, args] of this.rule(rule, at, edge))
        add(readings, end, { kind: 'call', production: rule.production, args });
    }
    tokens.at = at;
    for (const [inner, node] of tokens.accept('(') ? this.type(type, tokens.at, undefined) : []) {
      const end = this.text(')', inner);
      if (end !== undefined) add(readings, end, node);
    }
    this.depth--;
    return readings;
  }
}

/** Every node of an expression, each before its arguments. */
export function* nodesOf(node: Expression): Iterable<Expression> {
  yield node;
  if (node.kind === 'call') for (const arg of node.args) yield* nodesOf(arg);
}

export const callsOf = (node: Expression): Call[] => [...nodesOf(node)].filter((one) => one.kind === 'call');

/** Reads a program or a sketch. A program's constants are holes whose ends are equal. */
export function parse(grammar: Grammar, text: string, isSketch: boolean): Sketch {
  const root = new Parser(grammar, new Tokens(text, grammar.keywords, isSketch)).program();
  const constants: Constant[] = [...nodesOf(root)].filter((node) => node.kind === 'constant');
  constants.forEach((constant, slot) => Object.assign(constant, { slot }));
  return { root, constants, complete: ![...nodesOf(root)].includes(HOLE) };
}
