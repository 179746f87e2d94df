import { featureNamed, type Feature, type Trajectories } from '../../data/dataset.js';
import { Choices } from '../choices.js';
import { UNBOUNDED, type Bounds } from '../tokens.js';
import type { Call, Constant, Expression, Sketch } from './definition.js';
import { parameterOf, type Grammar, type Parameter, type Rule } from './grammar.js';
import { Sizes } from './sizes.js';
import { HOLE, nodesOf } from './syntax.js';

/** Makes an item's choices come no earlier, in dictionary order, than those of the item before it. */
class InOrder extends Choices {
  readonly taken: number[] = [];

  constructor(
    private readonly outer: Choices,
    private previous: readonly number[] | undefined,
  ) {
    super([]);
  }

  override pick(count: number): number | undefined {
    const least = this.previous?.[this.taken.length] ?? 0;
    const choice = this.outer.between(least, count - 1);
    if (choice !== least) this.previous = undefined;
    this.taken.push(choice ?? 0);
    return choice;
  }
}

/** What expressions can be made of. */
export class Vocabulary {
  readonly sizes: Sizes;
  readonly flags: readonly Feature[];

  constructor(
    readonly grammar: Grammar,
    readonly data: Trajectories,
  ) {
    this.flags = data.features.filter(({ flag }) => flag);
    this.sizes = new Sizes(grammar, ({ kind, grid }) => (grid ? grid.among?.length !== 0 : this.of(kind).length > 0));
  }

  of(kind: string): readonly Feature[] {
    return kind === 'flag' ? this.flags : this.data.features;
  }
}

/** Follows the grammar, as far as the choices go. */
export class Builder {
  private readonly constants: Constant[] = [];
  private holes = 0;
  private spare = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly choices: Choices,
  ) {}

  /** A completion that is larger by `spare` than the smallest. Without a user's sketch, the template is one hole. */
  complete(template: Expression, spare: number): Sketch {
    const { grammar } = this.vocabulary;
    this.holes = template === HOLE ? 1 : [...nodesOf(template)].filter((node) => node === HOLE).length;
    this.spare = spare;
    const start = { kind: grammar.start, order: grammar.orders.get(grammar.start), direction: 'monotone' } as const;
    return this.sketchOf(this.fill(template, start));
  }

  /** An expression of this size with this production at its root. */
  rooted(rule: Rule, size: number): Sketch {
    return this.sketchOf(this.call(rule, size, this.choices));
  }

  private sketchOf(root: Expression): Sketch {
    return { root, constants: this.constants, complete: this.choices.open === undefined };
  }

  private sizeOfHole(kind: string, fits: (size: number) => boolean): number | undefined {
    const least = this.vocabulary.sizes.least(kind);
    const extras: number[] = [];
    this.holes--;
    // The last hole must take all the size that is left.
    for (let extra = this.holes === 0 ? this.spare : 0; extra <= this.spare; extra++)
      if (fits(least + extra)) extras.push(extra);
    const extra = this.choices.among(extras);
    this.spare -= extra ?? 0;
    return extra === undefined ? undefined : least + extra;
  }

  private fill(node: Expression, parameter: Parameter): Expression {
    const { grammar, sizes, data } = this.vocabulary;
    if (node.kind === 'number') return node;
    if (node.kind === 'feature') return { kind: 'feature', feature: featureNamed(data, node.feature) };
    if (node.kind === 'constant') return this.leaf(parameter, this.choices, node);
    if (node.kind === 'hole') {
      const size = this.sizeOfHole(parameter.kind, (n) => sizes.fits(parameter.kind, n));
      return size === undefined ? HOLE : this.argument(parameter, size, this.choices);
    }
    const rule = grammar.ruleOf(node);
    const args: Expression[] = [];
    node.args.forEach((arg, i) => {
      if (!rule.list || arg !== HOLE) return args.push(this.fill(arg, parameterOf(rule, i)));
      // In a list, a hole stands for one or more items.
      const [{ kind }] = rule.parameters;
      const room = rule.list.most - args.length - (node.args.length - i - 1);
      const size = this.sizeOfHole(kind, (n) => sizes.itemSizes(kind, n, 1, room).length > 0);
      args.push(...(size === undefined ? [HOLE] : this.items(kind, size, 1, room, this.choices)));
    });
    return { ...node, args };
  }

  private leaf({ kind, grid }: Parameter, choices: Choices, given: Bounds = grid?.bounds ?? UNBOUNDED): Expression {
    if (!grid) {
      const feature = choices.among(this.vocabulary.of(kind));
      return feature ? { kind: 'feature', feature } : HOLE;
    }
    const { lo, hi } = given;
    if (!grid.among) {
      const constant: Constant = { kind: 'constant', slot: this.constants.length, lo, hi };
      this.constants.push(constant);
      return constant;
    }
    const value = choices.among(grid.among.filter((x) => x >= lo && x <= hi));
    return value === undefined ? HOLE : { kind: 'number', value };
  }

  private argument(parameter: Parameter, size: number, choices: Choices): Expression {
    return parameter.order ? this.expression(parameter.kind, size, choices) : this.leaf(parameter, choices);
  }

  private expression(type: string, size: number, choices: Choices): Expression {
    const rule = choices.among(this.vocabulary.sizes.rulesAt(type, size));
    return rule ? this.call(rule, size, choices) : HOLE;
  }

  private call(rule: Rule, size: number, choices: Choices): Call {
    const { production, parameters, list } = rule;
    let left = size - rule.size;
    if (list)
      return { kind: 'call', production, args: this.items(parameters[0].kind, left, list.least, list.most, choices) };
    const args = parameters.map((parameter, i) => {
      const taken = parameter.order ? choices.among(this.vocabulary.sizes.argumentSizes(rule, i, left)) : 0;
      left -= taken ?? 0;
      return taken === undefined ? HOLE : this.argument(parameter, taken, choices);
    });
    return { kind: 'call', production, args };
  }

  /** Each collection of items comes once: by falling size, and those of one size in dictionary order. */
  private items(type: string, size: number, least: number, most: number, choices: Choices): Expression[] {
    const items: Expression[] = [];
    let previous = { size: Infinity, taken: [] as number[] };
    for (let left = size; left > 0; left -= previous.size) {
      const allowed = this.vocabulary.sizes.itemSizes(type, left, least - items.length, most - items.length);
      const taken = choices.among(allowed.filter((n) => n <= previous.size));
      if (taken === undefined) return [...items, HOLE];
      const ordered = new InOrder(choices, taken === previous.size ? previous.taken : undefined);
      items.push(this.expression(type, taken, ordered));
      previous = { size: taken, taken: ordered.taken };
    }
    return items;
  }
}
