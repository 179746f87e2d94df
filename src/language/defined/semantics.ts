import { InputError } from '../../base/errors.js';
import { checkFlag, frameCount, trajectoryCount, valuesOf, type Trajectories } from '../../data/dataset.js';
import { MINUS_INFINITY, PLUS_INFINITY, TOP, transformer, type Interval } from '../../domain/interval.js';
import { needSeconds } from '../../terms/windows.js';
import type { Program } from '../space.js';
import type { Bounds } from '../tokens.js';
import type { Call, Expression, Value } from './definition.js';
import { parameterOf, type Grammar, type Parameter, type Rule } from './grammar.js';
import { holdsNaN, isNumeric, isPerFrame, misfit, type Order } from './orders.js';
import { callsOf, nodesOf, print } from './syntax.js';

/** How many frames' worth of values that depend on no constant are kept. */
const CACHED_FRAMES = 2 ** 22;

const exactly = (value: Value): Interval<Value> => ({ lo: value, hi: value });

export function runRule(rule: Rule, args: readonly Value[], frames: number): Value {
  return checked(rule, rule.list ? rule.run(args, frames) : rule.run(...args, frames), frames);
}

function checked({ order, who }: Rule, value: Value, frames: number): Value {
  const needed = misfit(order, value, frames);
  if (needed !== undefined) throw new InputError(`${who} must give ${needed}.`);
  return value;
}

/** Puts an order's least and greatest values, if it has them, in place of −∞ and +∞. */
function closed({ order, grid }: Partial<Parameter>, { lo, hi }: Interval<Value>, frames: number): Interval<Value> {
  if (grid) return { lo: lo === MINUS_INFINITY ? -Infinity : lo, hi: hi === PLUS_INFINITY ? Infinity : hi };
  return {
    lo: lo === MINUS_INFINITY ? (order?.least?.(frames) ?? lo) : lo,
    hi: hi === PLUS_INFINITY ? (order?.greatest?.(frames) ?? hi) : hi,
  };
}

/** The component's transformer: the one that its author wrote, or else the one that its directions give. */
export function transform(rule: Rule, args: readonly Interval<Value>[], frames: number): Interval<Value> {
  const { order, list } = rule;
  const run = (...ends: Value[]): Value => runRule(rule, ends, frames);
  if (args.every(({ lo, hi }) => lo === hi)) return exactly(run(...args.map(({ lo }) => lo)));
  let result: Interval<Value> = TOP;
  if (rule.transform) {
    const given = args.map((arg, i) => closed(parameterOf(rule, i), arg, frames));
    if (given.every(({ lo, hi }) => lo !== MINUS_INFINITY && hi !== PLUS_INFINITY)) {
      const stated = list ? rule.transform(given, frames) : rule.transform(...given, frames);
      result = { lo: checked(rule, stated?.lo, frames), hi: checked(rule, stated?.hi, frames) };
    }
  } else {
    const directions = args.map((_, i) => parameterOf(rule, i).direction);
    result = transformer<Value[], Value>(run, directions)(...args);
  }
  if ([result.lo, result.hi].some((end) => typeof end !== 'symbol' && holdsNaN(order, end))) result = TOP;
  return isNumeric(order) ? result : closed(rule, result, frames);
}

/** Runs expressions on one data set, a trajectory at a time. */
export class Semantics {
  private readonly cache = new Map<string, Value[]>();

  constructor(
    readonly grammar: Grammar,
    readonly data: Trajectories,
  ) {}

  framesOf(trajectory: number): number {
    return this.data.starts[trajectory + 1] - this.data.starts[trajectory];
  }

  /** Gives an interval that holds the expression's value for all constants in a box. For a point, it is that value. */
  compile(node: Expression, order?: Order): (box: readonly Bounds[], trajectory: number) => Interval<Value> {
    const { starts } = this.data;
    switch (node.kind) {
      case 'hole':
        return (_, i) => (order && !isNumeric(order) ? closed({ order }, TOP, this.framesOf(i)) : TOP);
      case 'number':
        return () => exactly(node.value);
      case 'constant':
        return (box) => {
          const { lo, hi } = box[node.slot];
          return { lo: lo === -Infinity ? MINUS_INFINITY : lo, hi: hi === Infinity ? PLUS_INFINITY : hi };
        };
      case 'feature': {
        const values = valuesOf(this.data, node.feature);
        return (_, i) => exactly(values.subarray(starts[i], starts[i + 1]));
      }
      case 'call':
        return this.compileCall(node);
    }
  }

  private compileTime(seconds: number): ReturnType<Semantics['compile']> {
    const { starts } = this.data;
    const times = needSeconds(this.data.seconds);
    return (_, i) => exactly({ seconds, times: times.subarray(starts[i], starts[i + 1]) });
  }

  private compileCall(node: Call): ReturnType<Semantics['compile']> {
    const rule = this.grammar.ruleOf(node);
    const args = node.args.map((arg, i) => {
      const { order, grid } = parameterOf(rule, i);
      return grid?.timed && arg.kind === 'number' ? this.compileTime(arg.value) : this.compile(arg, order);
    });
    const evaluate = (box: readonly Bounds[], i: number): Interval<Value> =>
      transform(
        rule,
        args.map((arg) => arg(box, i)),
        this.framesOf(i),
      );
    if ([...nodesOf(node)].some(({ kind }) => kind === 'constant' || kind === 'hole')) return evaluate;
    const key = `${callsOf(node).map((call) => this.grammar.rules.indexOf(this.grammar.ruleOf(call)))} ${print(this.grammar, node, [])}`;
    if (!this.cache.has(key) && this.cache.size * frameCount(this.data) > CACHED_FRAMES) this.cache.clear();
    if (!this.cache.has(key)) this.cache.set(key, []);
    const known = this.cache.get(key)!;
    return (box, i) => {
      known[i] ??= evaluate(box, i);
      return known[i];
    };
  }
}

export const pointsOf = (constants: readonly number[]): Bounds[] => constants.map((x) => ({ lo: x, hi: x }));

/** One end of a program's interval as the output for one example: a number, or for a Boolean −1 or 1. */
export function outputOf(order: Order, end: Value, frame: number): number {
  if (typeof end === 'symbol') return end === MINUS_INFINITY ? -Infinity : Infinity;
  const value = isPerFrame(order) ? end[frame] : end;
  if (isNumeric(order)) return value;
  return value ? 1 : -1;
}

/** If the program is run on the data of `known`, the values that are cached there are used. */
export function programOf(
  grammar: Grammar,
  root: Expression,
  constants: readonly number[],
  known?: Semantics,
): Program {
  const order = grammar.orders.get(grammar.start)!;
  function outputs(data: Trajectories): Float64Array {
    for (const call of callsOf(root)) {
      call.args.forEach((arg, i) => {
        if (arg.kind === 'feature' && parameterOf(grammar.ruleOf(call), i).kind === 'flag')
          checkFlag(data, arg.feature);
      });
    }
    const evaluate = (known?.data === data ? known : new Semantics(grammar, data)).compile(root);
    const box = pointsOf(constants);
    const all = new Float64Array(isPerFrame(order) ? frameCount(data) : trajectoryCount(data));
    for (let i = 0, example = 0; i < trajectoryCount(data); i++) {
      const { lo: value } = evaluate(box, i);
      for (let t = 0; t < (isPerFrame(order) ? value.length : 1); t++, example++)
        all[example] = outputOf(order, value, t);
    }
    return all;
  }
  return {
    features: [...nodesOf(root)].flatMap((node) => (node.kind === 'feature' ? [node.feature] : [])),
    print: () => print(grammar, root, constants),
    predict(data) {
      const all = outputs(data);
      const predictions = new Uint8Array(all.length);
      for (let i = 0; i < all.length; i++) predictions[i] = all[i] >= 0 ? 1 : 0;
      return predictions;
    },
    outputs: isNumeric(order) ? outputs : undefined,
  };
}
