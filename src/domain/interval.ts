/** A partial order. Two values may be incomparable. */
export interface Order<T> {
  leq(a: T, b: T): boolean;
}

export const numbers: Order<number> = { leq: (a, b) => a <= b };
export const booleans: Order<boolean> = { leq: (a, b) => b || !a };

/** Every order gains a least and a greatest element. */
export const MINUS_INFINITY = Symbol('-infinity');
export const PLUS_INFINITY = Symbol('+infinity');

/** The values x with lo ≤ x ≤ hi. */
export interface Interval<T> {
  readonly lo: T | typeof MINUS_INFINITY;
  readonly hi: T | typeof PLUS_INFINITY;
}

/** Any value at all: the meaning of a structural hole. */
export const TOP: Interval<never> = { lo: MINUS_INFINITY, hi: PLUS_INFINITY };

export function contains<T>(order: Order<T>, { lo, hi }: Interval<T>, value: T): boolean {
  return (lo === MINUS_INFINITY || order.leq(lo, value)) && (hi === PLUS_INFINITY || order.leq(value, hi));
}

export type Direction = 'monotone' | 'antitone';

/**
 * The transformer of a component that is monotone or antitone in each argument: the component applied to the lower
 * ends and to the upper ends, swapped where it is antitone. An infinite end is passed on, and a NaN end gives ⊤.
 */
export function transformer<Args extends unknown[], Out>(
  component: (...args: Args) => Out,
  directions: { readonly [K in keyof Args]: Direction },
): (...args: { [K in keyof Args]: Interval<Args[K]> }) => Interval<Out> {
  const apply = <Infinite>(args: readonly Interval<unknown>[], low: Direction, infinite: Infinite): Out | Infinite => {
    const ends = args.map((arg, i) => (directions[i] === low ? arg.lo : arg.hi));
    return ends.some((end) => end === MINUS_INFINITY || end === PLUS_INFINITY)
      ? infinite
      : component(...(ends as Args));
  };
  return (...args) => {
    const lo = apply<typeof MINUS_INFINITY>(args, 'monotone', MINUS_INFINITY);
    const hi = apply<typeof PLUS_INFINITY>(args, 'antitone', PLUS_INFINITY);
    return Number.isNaN(lo) || Number.isNaN(hi) ? TOP : { lo, hi };
  };
}
