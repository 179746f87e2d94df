// The values of terms at some examples alone. They are those of `summaryValues` to the last bit, and take less time.
import { getOrCreate } from '../base/objects.js';
import { isPart } from './parts.js';
import { slideAlong, type EvenWindows, type Stretches } from './sliding.js';
import { summaryValues, type Summary } from './term.js';
import { stretchesOf, windowOf, type Window } from './windows.js';

export function gathered(
  values: Float64Array,
  examples: Int32Array,
  picked: Float64Array = new Float64Array(examples.length),
): Float64Array {
  for (let i = 0; i < examples.length; i++) picked[i] = values[examples[i]];
  return picked;
}

/** At most `most` of the items, evenly spaced. */
export function thinned<T extends Int32Array | Float64Array>(items: T, most: number): T {
  const kept = items.slice(0, most) as T;
  for (let i = 0; i < kept.length; i++) kept[i] = items[Math.floor((i * items.length) / kept.length)];
  return kept;
}

export class Excerpt {
  private readonly stretches = new Map<string, Stretches>();

  /** The examples are in rising order. */
  constructor(
    private readonly data: { starts: Int32Array; seconds?: Float64Array },
    private readonly examples: Int32Array,
    private readonly even?: EvenWindows,
  ) {}

  /** The window of each example, in frames from the start of the first trajectory. */
  private stretchesFor(window: Window): Stretches {
    const { examples } = this;
    const { starts, seconds } = this.data;
    const from = new Int32Array(examples.length);
    const to = new Int32Array(examples.length);
    let i = 0;
    for (let trajectory = 0; i < examples.length; trajectory++) {
      const start = starts[trajectory];
      const end = starts[trajectory + 1];
      if (examples[i] >= end) continue;
      const own = stretchesOf(window, end - start, seconds?.subarray(start, end));
      for (; i < examples.length && examples[i] < end; i++) {
        from[i] = start + own.from[examples[i] - start];
        to[i] = start + own.to[examples[i] - start];
      }
    }
    return { from, to };
  }

  /** `values` are those of the term's feature, in all frames. The result goes `into` an array, if one is given. */
  valuesOf(summary: Summary, values: Float64Array, into?: Float64Array): Float64Array {
    const { statistic, extent } = summary;
    if (statistic === undefined || isPart(extent))
      return gathered(summaryValues(summary, values, this.data), this.examples, into);
    const window = windowOf(statistic, extent!);
    const stretches = getOrCreate(this.stretches, `${window.causal} ${extent}`, () => this.stretchesFor(window));
    return slideAlong(window.statistic, values, stretches, this.even, into);
  }
}
