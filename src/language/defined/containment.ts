import { inspect } from 'node:util';
import { InputError } from '../../base/errors.js';
import { contains, type Interval } from '../../domain/interval.js';
import type { Bounds } from '../tokens.js';
import type { Expression, Value } from './definition.js';
import { parameterOf, type Rule } from './grammar.js';
import { firstAbove, holdsNaN, isPerFrame, type Order } from './orders.js';
import { pointsOf, runRule, transform, type Semantics } from './semantics.js';
import { print } from './syntax.js';

const SHOWN_FRAMES = 7;

/** A value for a message. Of an array with an entry for each frame, only those around `frame` are shown. */
function show(value: Value, frames: number, frame = 0): string {
  if (typeof value === 'symbol') return value.description!;
  if (typeof value !== 'object' || value?.length !== frames)
    return inspect(value, { breakLength: Infinity, maxArrayLength: 9 });
  const from = Math.max(0, Math.min(frame - (SHOWN_FRAMES >> 1), frames - SHOWN_FRAMES));
  const entries = Array.from<Value>(value).slice(from, from + SHOWN_FRAMES);
  const texts = entries.map((entry) => inspect(entry, { breakLength: Infinity }));
  return `[${[...(from > 0 ? ['…'] : []), ...texts, ...(from + SHOWN_FRAMES < frames ? ['…'] : [])].join(', ')}]`;
}

const frameOf = (order: Order, a: Value, b: Value): number | undefined =>
  isPerFrame(order) && typeof a !== 'symbol' && typeof b !== 'symbol' ? firstAbove(order, a, b) : undefined;

const atFrame = (frame: number | undefined): string => (frame === undefined ? '' : ` (see frame ${frame})`);

/** Moves one argument at a time from `from` to `to`, and describes the first step that goes against its direction. */
function wrongStep(rule: Rule, from: readonly Value[], to: readonly Value[], frames: number): string | undefined {
  for (let i = 0, before = from; i < from.length; i++) {
    const after = before.with(i, to[i]);
    const [a, b] = [before, after].map((args) => runRule(rule, args, frames));
    if (!rule.order.leq(a, b)) {
      const { kind, direction } = parameterOf(rule, i);
      const frame = frameOf(rule.order, a, b);
      const line = (args: readonly Value[], out: Value): string =>
        `  run(${args.map((arg) => show(arg, frames, frame)).join(', ')})\n    gives ${show(out, frames, frame)}`;
      const lines = [line(before, a), line(after, b)];
      const [moves, ordered] = direction === 'monotone' ? ['falls', lines] : ['rises', lines.reverse()];
      return (
        `is not ${direction} in argument ${i + 1}, {${kind}}. As that rises, the result ${moves}${atFrame(frame)}:\n` +
        (ordered as string[]).join('\n')
      );
    }
    before = after;
  }
  return undefined;
}

function explain(rule: Rule, args: readonly Interval<Value>[], values: readonly Value[], frames: number): string {
  const ends = (low: 'monotone' | 'antitone'): Value[] =>
    args.map(({ lo, hi }, i) => {
      const end = parameterOf(rule, i).direction === low ? lo : hi;
      return typeof end === 'symbol' ? values[i] : end;
    });
  const step = rule.transform
    ? undefined
    : (wrongStep(rule, ends('monotone'), values, frames) ?? wrongStep(rule, values, ends('antitone'), frames));
  if (step !== undefined) return step;
  const { lo, hi } = transform(rule, args, frames);
  const value = runRule(rule, values, frames);
  const frame = frameOf(rule.order, lo, value) ?? frameOf(rule.order, value, hi);
  const text = (x: Value): string => show(x, frames, frame);
  return (
    `has a transformer that misses a result${atFrame(frame)}:\n` +
    `  transform(${args.map((arg) => `{ lo: ${text(arg.lo)}, hi: ${text(arg.hi)} }`).join(', ')})\n` +
    `    gives { lo: ${text(lo)}, hi: ${text(hi)} }\n  run(${values.map(text).join(', ')})\n    gives ${text(value)}`
  );
}

/** Checks one component on values that lie in intervals. Throws an `InputError` with a counterexample. */
export function checkComponent(
  rule: Rule,
  args: readonly Interval<Value>[],
  values: readonly Value[],
  frames: number,
  where: string,
): void {
  const interval = transform(rule, args, frames);
  const value = runRule(rule, values, frames);
  // A NaN that no constant changes, such as a first frame's difference, is exact.
  if (interval.lo === interval.hi && holdsNaN(rule.order, value)) return;
  if (contains(rule.order, interval, value)) return;
  throw new InputError(
    `${rule.who} ${explain(rule, args, values, frames)}\nFound in ${where}. A bound that rests on it could be false.`,
  );
}

/** Checks, from the leaves up, that each component's value at a point of a box lies in its interval for the box. */
export function checkContainment(
  semantics: Semantics,
  node: Expression,
  box: readonly Bounds[],
  point: readonly number[],
  trajectory: number,
): void {
  if (node.kind !== 'call') return;
  for (const arg of node.args) checkContainment(semantics, arg, box, point, trajectory);
  const args = node.args.map((arg) => semantics.compile(arg));
  checkComponent(
    semantics.grammar.ruleOf(node),
    args.map((arg) => arg(box, trajectory)),
    args.map((arg) => arg(pointsOf(point), trajectory).lo),
    semantics.framesOf(trajectory),
    print(semantics.grammar, node, point),
  );
}
