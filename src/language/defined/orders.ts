import type { OrderDefinition, Value } from './definition.js';

export interface Order {
  /** Absent for an order that the user defined. */
  readonly name?: Extract<OrderDefinition, string>;
  leq(a: Value, b: Value): boolean;
  /** What −∞ and +∞ mean in this order, if it has such values. */
  least?(frames: number): Value;
  greatest?(frames: number): Value;
}

export const isPerFrame = ({ name }: Order): boolean => name === 'booleans' || name === 'numbers';
export const isNumeric = ({ name }: Order): boolean => name === 'number' || name === 'numbers';

const implies = (a: Value, b: Value): boolean => !a || !!b;
const atMost = (a: number, b: number): boolean => a <= b;

/** The first frame at which `a` is not at most `b`, if there is one. */
export function firstAbove(order: Order, a: ArrayLike<Value>, b: ArrayLike<Value>): number | undefined {
  const leq = isNumeric(order) ? atMost : implies;
  for (let t = 0; t < Math.max(a.length, b.length); t++) if (!leq(a[t], b[t])) return t;
  return undefined;
}

function perFrame(name: 'booleans' | 'numbers', least: number, greatest: number): Order {
  const order: Order = {
    name,
    leq: (a, b) => firstAbove(order, a, b) === undefined,
    least: (frames) => new Float64Array(frames).fill(least),
    greatest: (frames) => new Float64Array(frames).fill(greatest),
  };
  return order;
}

export const ORDERS: readonly Order[] = [
  { name: 'boolean', leq: implies, least: () => false, greatest: () => true },
  perFrame('booleans', 0, 1),
  { name: 'number', leq: atMost, least: () => -Infinity, greatest: () => Infinity },
  perFrame('numbers', -Infinity, Infinity),
];

export function holdsNaN({ name }: Order, value: Value): boolean {
  if (name !== 'numbers') return Number.isNaN(value);
  for (let t = 0; t < value.length; t++) if (Number.isNaN(value[t])) return true;
  return false;
}

/** What a value of this order must be, if this one is not. */
export function misfit(order: Order, value: Value, frames: number): string | undefined {
  if (isPerFrame(order))
    return value?.length === frames ? undefined : `an array of ${frames}, one entry for each frame`;
  if (order.name === 'number') return typeof value === 'number' ? undefined : 'a number';
  if (order.name === 'boolean') return [true, false, 0, 1].includes(value) ? undefined : 'true or false';
  return value === undefined ? 'a value' : undefined;
}
