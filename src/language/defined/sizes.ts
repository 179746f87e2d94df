import { InputError } from '../../base/errors.js';
import type { Expression } from './definition.js';
import { parameterOf, type Grammar, type Parameter, type Rule } from './grammar.js';

function remembered<K, V>(memo: Map<K, V[]>, key: K, size: number, compute: (size: number) => V): V {
  if (!memo.has(key)) memo.set(key, []);
  const known = memo.get(key)!;
  // From the smallest size up, which keeps the recursion shallow.
  while (known.length <= size) known.push(compute(known.length));
  return known[size];
}

/** Which sizes the expressions of a grammar can have, so that enumeration rarely meets a dead end. */
export class Sizes {
  private readonly rules: readonly Rule[];
  private readonly smallest = new Map<string, number>();
  private readonly fitting = new Map<string, Rule[][]>();
  private readonly rests = new Map<Parameter, boolean[]>();
  private readonly counts = new Map<string, number[]>();

  /** `available` says whether the data has anything for a parameter that is no type. */
  constructor(
    private readonly grammar: Grammar,
    available: (leaf: Parameter) => boolean = () => true,
  ) {
    const usable = grammar.rules.filter(
      ({ production, parameters, list }) =>
        production.searched !== false &&
        !(list && list.most < list.least) &&
        parameters.every((p) => p.order || available(p)),
    );
    for (let changed = true; changed;) {
      changed = false;
      for (const rule of usable) {
        if (this.leastOfRule(rule) >= this.least(rule.type)) continue;
        this.smallest.set(rule.type, this.leastOfRule(rule));
        changed = true;
      }
    }
    this.rules = usable.filter((rule) => this.leastOfRule(rule) < Infinity);
    const adds = (rule: Rule, { kind }: Parameter): number => this.leastOfRule(rule) - this.least(kind);
    grammar.refuseCycle((rule, at) => this.rules.includes(rule) && adds(rule, at) === 0, 'adds nothing to the size');
    const empty = this.rules.find(({ list, parameters }) => list && this.least(parameters[0].kind) === 0);
    if (empty) throw new InputError(`${empty.who} is a list, so each of its items needs a size of 1 or more.`);
  }

  /** Infinite if there is no expression of the type. 0 for any other kind. */
  least(kind: string): number {
    return this.grammar.orders.has(kind) ? (this.smallest.get(kind) ?? Infinity) : 0;
  }

  private leastOfRule({ size, parameters, list }: Rule): number {
    return parameters.reduce((sum, { kind }) => sum + (list?.least ?? 1) * this.least(kind), size);
  }

  /** Infinite if the type can hold itself. */
  greatest(kind: string, outer: readonly string[] = []): number {
    if (!this.grammar.orders.has(kind)) return 0;
    if (outer.includes(kind)) return Infinity;
    const ofRule = ({ size, parameters, list }: Rule): number =>
      parameters.reduce((sum, p) => sum + (list?.most ?? 1) * this.greatest(p.kind, [...outer, kind]), size);
    return Math.max(0, ...this.rules.filter(({ type }) => type === kind).map(ofRule));
  }

  /** The least and the greatest size of a sketch's completions. */
  ofSketch(node: Expression, kind: string, copies = 1): [number, number] {
    if (node.kind === 'hole') return [this.least(kind), copies * this.greatest(kind)];
    if (node.kind !== 'call') return [0, 0];
    const rule = this.grammar.ruleOf(node);
    const room = rule.list ? Math.max(1, rule.list.most - node.args.length + 1) : 1;
    const parts = node.args.map((arg, i) => this.ofSketch(arg, parameterOf(rule, i).kind, room));
    return parts.reduce(([a, b], [c, d]) => [a + c, b + d], [rule.size, rule.size]);
  }

  /** The productions of a type that can have exactly this size. */
  rulesAt(type: string, size: number): Rule[] {
    return remembered(this.fitting, type, size, (n) =>
      this.rules.filter((rule) => {
        if (rule.type !== type || n < this.leastOfRule(rule)) return false;
        if (!rule.list) return this.fitsFrom(rule, 0, n - rule.size);
        return this.itemSizes(rule.parameters[0].kind, n - rule.size, rule.list.least, rule.list.most).length > 0;
      }),
    );
  }

  fits(kind: string, size: number): boolean {
    return this.grammar.orders.has(kind) ? this.rulesAt(kind, size).length > 0 : size === 0;
  }

  /** Whether a production's parameters from `index` on can have this size in all. */
  private fitsFrom(rule: Rule, index: number, size: number): boolean {
    const parameter = rule.parameters[index];
    if (!parameter) return size === 0;
    return remembered(this.rests, parameter, size, (n) => this.argumentSizes(rule, index, n).length > 0);
  }

  /** The sizes that one argument may take, out of what is left for it and the later ones. */
  argumentSizes(rule: Rule, index: number, left: number): number[] {
    const { kind, order } = rule.parameters[index];
    const later = rule.parameters.slice(index + 1).reduce((sum, p) => sum + this.least(p.kind), 0);
    const sizes: number[] = [];
    for (let size = this.least(kind); size <= (order ? left - later : 0); size++)
      if (this.fits(kind, size) && this.fitsFrom(rule, index + 1, left - size)) sizes.push(size);
    return sizes;
  }

  /** The fewest items of a type that have this size in all. */
  private fewest(type: string, size: number): number {
    return remembered(this.counts, type, size, (n) => {
      let fewest = n === 0 ? 0 : Infinity;
      for (let first = 1; first <= n; first++)
        if (this.fits(type, first)) fewest = Math.min(fewest, 1 + this.fewest(type, n - first));
      return fewest;
    });
  }

  /** The sizes that the first, and largest, of `least` to `most` items may take, out of what is left for all. */
  itemSizes(type: string, left: number, least: number, most: number): number[] {
    const sizes: number[] = [];
    for (let size = Math.max(1, Math.ceil(left / most)); size <= left - (least > 1 ? this.least(type) : 0); size++)
      if (this.fits(type, size) && this.fewest(type, left - size) < most) sizes.push(size);
    return sizes;
  }
}
