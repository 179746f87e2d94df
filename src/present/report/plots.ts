// The charts that only the report has. Series differ by dash and label as well as by colour.
import * as Plot from '@observablehq/plot';
import { ratesOf, type Counts } from '../../objective/tally.js';
import type { HeldOut } from '../../result/held-out.js';
import type { Result } from '../../result/result.js';
import { runsIn } from '../bouts.js';
import { BLUE, DASHED, DOTTED, draw, ORANGE, PALE } from '../figures/draw.js';
import type { Markup } from '../markup.js';

const TRACE_BINS = 450;

export function curvePlot(curve: NonNullable<HeldOut['curve']>, objective: string): Markup {
  const at = { x: 'share', y: 'score' };
  return draw({
    x: { label: 'Share of the labels', domain: [0, 1], tickFormat: '.0%', ticks: 4, inset: 6 },
    y: { label: `Held-out ${objective}`, zero: true, grid: true, nice: true, inset: 4 },
    marks: [Plot.line(curve, { ...at, stroke: BLUE, strokeWidth: 2 }), Plot.dot(curve, { ...at, fill: BLUE, r: 4 })],
  });
}

export function historyPlot(history: NonNullable<Result['history']>, objective: string): Markup {
  const points = history.map(([seconds, score, bound]) => ({
    seconds,
    score,
    bound: Math.abs(bound) < 1e9 ? bound : NaN,
  }));
  const line = { x: 'seconds', curve: 'step-after', strokeWidth: 2 } as const;
  return draw({
    x: { label: 'Seconds', zero: true, inset: 4 },
    y: { label: objective, grid: true, nice: true },
    marks: [
      Plot.line(points, { ...line, y: 'score', stroke: BLUE }),
      Plot.line(points, { ...line, y: 'bound', ...DASHED }),
    ],
  });
}

export function sizePlot({ bySize, heldOut }: Result, alwaysTrue: number, objective: string): Markup {
  const at = { x: 'size', y: 'score' };
  const held = heldOut?.bySize ?? [];
  return draw({
    x: {
      label: 'Size',
      ticks: bySize.length < 12 ? bySize.map(({ size }) => size) : undefined,
      tickFormat: 'd',
      inset: 16,
    },
    y: { label: objective, grid: true, nice: true, inset: 4 },
    marks: [
      Plot.ruleY([alwaysTrue], DOTTED),
      Plot.line(bySize, { ...at, stroke: BLUE, strokeWidth: 2 }),
      Plot.dot(bySize, { ...at, fill: BLUE, r: 4 }),
      Plot.line(held, { ...at, ...DASHED, strokeWidth: 2 }),
      Plot.dot(held, { ...at, stroke: ORANGE, fill: 'white', symbol: 'square', r: 4 }),
    ],
  });
}

/** The dot is where the program's own cut lies. */
export function precisionPlot(curve: readonly [number, number][], counts: Counts): Markup {
  const { recall, precision } = ratesOf(counts);
  const axis = { domain: [0, 1], ticks: 5, inset: 6, grid: true };
  return draw({
    height: 300,
    x: { ...axis, label: 'Recall' },
    y: { ...axis, label: 'Precision' },
    marks: [
      Plot.line(curve, { stroke: BLUE, strokeWidth: 2 }),
      Plot.dot([[recall, precision]], { fill: 'black', r: 4 }),
    ],
  });
}

/** For each of at most `bins` equal stretches, whether any of its frames is true. */
export function binned(values: Uint8Array, bins: number): Uint8Array {
  const any = new Uint8Array(Math.min(bins, values.length));
  for (let t = 0; t < values.length; t++) if (values[t] === 1) any[Math.floor((t * any.length) / values.length)] = 1;
  return any;
}

/** A signal along one trajectory, over the frames that are `shaded`. A long one shows the extremes of each stretch. */
export function tracePlot(values: Float64Array, thresholds: readonly number[], shaded: Uint8Array): Markup {
  const step = values.length / Math.min(TRACE_BINS, values.length);
  const points = Array.from({ length: Math.round(values.length / step) }, (_, bin) => {
    const inBin = values.subarray(Math.round(bin * step), Math.round((bin + 1) * step));
    return [Math.min, Math.max]
      .slice(0, inBin.length)
      .map((pick) => [(bin + 0.5) * step - 0.5, inBin.reduce((a, b) => pick(a, b))]);
  }).flat();
  const bins = binned(shaded, TRACE_BINS);
  const runs = runsIn(bins).map(({ from, to }) => ({ from: from * step - 0.5, to: to * step - 0.5 }));
  return draw({
    width: 940,
    height: 130,
    marginTop: 8,
    marginRight: 64,
    x: {
      label: 'Frame',
      domain: [-0.5, values.length - 0.5],
      interval: values.length < 12 ? 1 : undefined,
      type: 'linear',
    },
    y: { label: null, ticks: 3, inset: 4 },
    marks: [
      Plot.rect(runs, { x1: 'from', x2: 'to', fill: PALE }),
      Plot.line(points, { stroke: BLUE, strokeWidth: 1 }),
      Plot.ruleY(thresholds, { strokeDasharray: '5 3' }),
      Plot.text(thresholds, { y: (y: number) => y, text: String, frameAnchor: 'right', textAnchor: 'start', dx: 4 }),
    ],
  });
}

export function sensitivityPlot(
  points: readonly [number, number][],
  chosen: [number, number],
  domain: [number, number],
  objective: string,
): Markup {
  return draw({
    height: 180,
    x: { label: 'Value of the constant', inset: 6, ticks: 6 },
    y: { label: objective, domain, grid: true, nice: true, ticks: 4, inset: 4 },
    marks: [
      Plot.line(points, { stroke: BLUE, strokeWidth: 2, clip: true }),
      Plot.ruleX([chosen[0]], DOTTED),
      Plot.dot([chosen], { fill: 'black', r: 4 }),
    ],
  });
}
