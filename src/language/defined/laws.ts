import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { trajectoryCount } from '../../data/dataset.js';
import type { Interval } from '../../domain/interval.js';
import { decide, nothingDecided } from '../../objective/tally.js';
import { Meters } from '../bound.js';
import { RandomChoices } from '../choices.js';
import { NO_STALL, type Goal } from '../space.js';
import { clamp, type Bounds } from '../tokens.js';
import { Builder } from './builder.js';
import { checkComponent, checkContainment } from './containment.js';
import type { Call, Expression, Sketch, Value } from './definition.js';
import { parameterOf, type Rule } from './grammar.js';
import { holdsNaN, isPerFrame } from './orders.js';
import { pointsOf, runRule } from './semantics.js';
import type { DefinedSpace } from './space.js';
import type { Box } from './splitter.js';
import { callsOf, HOLE, nodesOf, parse, print } from './syntax.js';

/** How many of a production's smallest sizes are tried. */
const SIZES_TRIED = 3;

/** Wants everything, so that a split drops nothing without saying so. */
const GREEDY = {
  wants: () => true,
  improves: () => false,
  score: () => 0,
  offer() {},
  conceded: () => false,
  meters: new Meters(),
};

const copyOf = (value: Value): Value =>
  ArrayBuffer.isView(value) || Array.isArray(value) ? Array.from(value as Value[], copyOf) : value;

/** Tests a defined language on random programs and trajectories. Each check throws an `InputError` if it fails. */
export class Laws {
  constructor(
    private readonly space: DefinedSpace,
    private readonly random: Random,
  ) {}

  /** One sample for each component, and one for a whole program. */
  sample(): void {
    const { space, random } = this;
    const { sizes } = space.vocabulary;
    for (const rule of space.grammar.rules) {
      const fitting = Array.from({ length: 12 }, (_, extra) => rule.size + extra);
      const sizesToTry = fitting.filter((size) => sizes.rulesAt(rule.type, size).includes(rule)).slice(0, SIZES_TRIED);
      if (sizesToTry.length === 0) continue;
      const sketch = new Builder(space.vocabulary, new RandomChoices(random)).rooted(rule, random.among(sizesToTry));
      if (sketch.complete) this.checkComponents(sketch);
    }
    const size = space.minSize + random.below(Math.min(8, space.maxSize - space.minSize + 1));
    const sketch = space.build(size, new RandomChoices(random));
    if (!sketch.complete) return;
    this.checkRoundTrip(sketch, this.checkComponents(sketch));
    this.checkCover(sketch);
  }

  /** A value for a constant: one of the data's, an end, or anything within or somewhat beyond its extent. */
  private constant(sketch: Sketch, slot: number, trajectory: number): number {
    const { space, random } = this;
    const { grid, extent } = space.axesOf(sketch)[slot];
    const call = callsOf(sketch.root).find(({ args }) => args.includes(sketch.constants[slot]))!;
    const frame = space.data.starts[trajectory] + random.below(space.semantics.framesOf(trajectory));
    const at = (share: number): number => (1 - share) * extent.lo + share * extent.hi;
    const ordinary = [at(random.next()), at(random.next()), random.among(space.valuesBelow(call))[frame]];
    const rare = [at(0), at(1), 0, at(3 * random.next() - 1), at(random.next() ** 4)];
    const x = random.among(random.next() < 0.7 ? ordinary : rare);
    return clamp(grid.floor(Number.isFinite(x) ? x : 0), sketch.constants[slot]);
  }

  /** Returns the point that it tried. */
  private checkComponents(sketch: Sketch): number[] {
    const { space, random } = this;
    const trajectory = random.below(trajectoryCount(space.data));
    const triples = sketch.constants.map((_, slot) =>
      [0, 1, 2].map(() => this.constant(sketch, slot, trajectory)).sort((a, b) => a - b),
    );
    // With one constant free, no other can hide what it does.
    const lone = random.next() < 0.5 ? random.below(triples.length) : undefined;
    const box = triples.map(([lo, x, hi], slot) =>
      lone === undefined || slot === lone ? { lo, hi } : { lo: x, hi: x },
    );
    const point = box.map(({ lo, hi }, slot) => random.among([lo, triples[slot][1], hi]));
    for (const call of callsOf(sketch.root).reverse()) this.checkPurity(call, point, trajectory);
    checkContainment(space.semantics, sketch.root, box, point, trajectory);
    if (sketch.root.kind === 'call') this.checkHole(sketch.root, point, trajectory);
    return point;
  }

  private valuesOf({ args }: Call, point: readonly number[], trajectory: number): Value[] {
    return args.map((arg) => this.space.semantics.compile(arg)(pointsOf(point), trajectory).lo);
  }

  /** A structural hole gives a component the least and the greatest value of its type. */
  private checkHole(call: Call, point: readonly number[], trajectory: number): void {
    const { grammar, semantics } = this.space;
    const rule = grammar.ruleOf(call);
    const index = this.random.below(call.args.length);
    if (call.args[index]?.kind !== 'call') return;
    const values = this.valuesOf(call, point, trajectory);
    if (holdsNaN(parameterOf(rule, index).order!, values[index])) return;
    const args: Interval<Value>[] = values.map((value) => ({ lo: value, hi: value }));
    args[index] = semantics.compile(HOLE, parameterOf(rule, index).order)([], trajectory);
    const text = print(grammar, { ...call, args: call.args.with(index, HOLE) }, point);
    checkComponent(rule, args, values, semantics.framesOf(trajectory), text);
  }

  /** Values are shared and kept, so a component must leave its arguments alone and always answer alike. */
  private checkPurity(call: Call, point: readonly number[], trajectory: number): void {
    const rule: Rule = this.space.grammar.ruleOf(call);
    const frames = this.space.semantics.framesOf(trajectory);
    const args = this.valuesOf(call, point, trajectory);
    const before = copyOf(args);
    const first = runRule(rule, args, frames);
    const fail = (fault: string): never => {
      throw new InputError(`${rule.who} ${fault}.\nFound in ${print(this.space.grammar, call, point)}.`);
    };
    if (!isDeepStrictEqual(copyOf(args), before)) fail('changes its arguments; make it work on a copy');
    const alike = (value: Value): boolean =>
      holdsNaN(rule.order, first) || (rule.order.leq(first, value) && rule.order.leq(value, first));
    const second = runRule(rule, args, frames);
    if (second === first && isPerFrame(rule.order) && !args.includes(first) && args.length > 0)
      fail('returns the same array twice; make it return a new one');
    if (!alike(second)) fail('gives two different results for the same arguments');
    if (rule.list && !alike(runRule(rule, [...args.slice(1), args[0]], frames)))
      fail('is a list, but its result depends on the order of the items');
  }

  private checkRoundTrip({ root }: Sketch, point: readonly number[]): void {
    const { grammar } = this.space;
    const text = print(grammar, root, point);
    const shape = (node: Expression): unknown[] =>
      [...nodesOf(node)].map((one) => (one.kind === 'call' ? grammar.rules.indexOf(grammar.ruleOf(one)) : one.kind));
    let fault = 'It is read as another program.';
    try {
      const parsed = parse(grammar, text, false);
      const constants = parsed.constants.map(({ lo }) => lo);
      if (isDeepStrictEqual(shape(parsed.root), shape(root)) && print(grammar, parsed.root, constants) === text) return;
      const call = [...nodesOf(root)].find((_, i) => shape(root)[i] !== shape(parsed.root)[i]);
      if (call?.kind === 'call') fault = `${grammar.ruleOf(call).who} is read as another.`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error.message;
    }
    throw new InputError(
      `The program ${text} does not read back as itself. Give each component a syntax of its own.\n${fault}`,
    );
  }

  private checkCover(sketch: Sketch): void {
    const { space, random } = this;
    const everything = nothingDecided(space.data.labels);
    const point = sketch.constants.map((_, slot) => this.constant(sketch, slot, 0));
    const holdsPoint = (box: Box): boolean => box.every((r: Bounds, slot) => clamp(point[slot], r) === point[slot]);
    let box = space.boxes(sketch).find(holdsPoint);
    for (let depth = 0; box && depth < 4; depth++) {
      const tally = decide(everything, space.interpret(sketch, box, everything.undecided), space.data.labels);
      let over = tally.undecided.length === 0;
      const goal: Goal = {
        ...GREEDY,
        giveUp() {
          over = true;
        },
      };
      const parts = over ? [] : space.split(sketch, box, tally, { ...NO_STALL, splits: random.below(2) }, goal);
      if (over) return;
      box = parts.find(holdsPoint);
    }
    if (!box) throw new InputError(`A split loses the program ${print(space.grammar, sketch.root, point)}.`);
  }
}
