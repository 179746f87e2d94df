// Charts, drawn here as SVG so that the page needs no script. Series differ by dash and label as well as by colour.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Signal } from '../../language/explanation.js';
import { ratesOf, type Counts } from '../../objective/tally.js';
import type { Result } from '../../result/result.js';
import type { Durations } from '../bout-table.js';
import { runsIn } from '../bouts.js';
import { Markup } from './html.js';

const BLUE = '#0072b2';
const ORANGE = '#d55e00';
const GREY = '#555';
const DASHED = { stroke: ORANGE, strokeDasharray: '5 3' };
const DOTTED = { stroke: GREY, strokeDasharray: '1 3' };
const LABEL_HEIGHT = 13;
const SPREAD_BINS = 40;
const TRACE_BINS = 450;

function draw(options: Plot.PlotOptions): Markup {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({
    document,
    width: 460,
    height: 220,
    marginLeft: 52,
    marginBottom: 36,
    marginTop: 24,
    style: { fontSize: '11px' },
    ...options,
  });
  for (const path of svg.querySelectorAll('path'))
    path.setAttribute('d', path.getAttribute('d')?.replace(/(\.\d)\d+/g, '$1') ?? '');
  return new Markup(svg.outerHTML);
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

export function durationPlot(durations: readonly Durations[], unit: string): Markup {
  const longest = durations.reduce((most, { predicted, labelled }) => Math.max(most, predicted, labelled), 0) || 1;
  const axis = { domain: [0, longest], nice: true, ticks: 5, inset: 6 };
  return draw({
    height: 320,
    x: { ...axis, label: `Labelled duration (${unit})` },
    y: { ...axis, label: `Predicted duration (${unit})`, grid: true },
    marks: [
      Plot.line([0, longest], { x: (end: number) => end, y: (end: number) => end, ...DOTTED }),
      Plot.dot(durations, { x: 'labelled', y: 'predicted', fill: BLUE, fillOpacity: 0.7, r: 4 }),
    ],
  });
}

/** The finite values at these shares of the way from the least to the greatest, from a sample. */
export function quantiles(values: Float64Array, shares: readonly number[]): number[] {
  const stride = Math.ceil(values.length / 20_011);
  const sorted = values.filter((x, i) => i % stride === 0 && Number.isFinite(x)).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}

/** How a signal's values are spread among positive and negative frames. The outer bins take all that lies beyond them. */
export function spreadPlot({ values, thresholds }: Signal, labels: Uint8Array): Markup {
  const ends = [...quantiles(values, [0.005, 0.995]), ...thresholds];
  const lo = Math.min(...ends);
  const width = (Math.max(...ends) - lo || 1) / (SPREAD_BINS - 1);
  const counts = [0, 1].map(() => new Array<number>(SPREAD_BINS).fill(0));
  values.forEach((x, i) => {
    if (labels[i] < counts.length && !Number.isNaN(x))
      counts[labels[i]][Math.max(0, Math.min(SPREAD_BINS - 1, Math.round((x - lo) / width)))]++;
  });
  const [negatives, positives] = counts.map((ofClass) => {
    const total = ofClass.reduce((sum, count) => sum + count) || 1;
    return ofClass.map((count, bin) => [lo + bin * width, (100 * count) / total]);
  });
  return draw({
    height: 180,
    marginTop: 8 + LABEL_HEIGHT * Math.max(1, thresholds.length),
    x: { label: null, inset: 6, ticks: 6 },
    y: { label: '% of frames', labelAnchor: 'center', labelArrow: 'none', zero: true, ticks: 4 },
    marks: [
      Plot.line(negatives, { curve: 'step', ...DASHED }),
      Plot.line(positives, { curve: 'step', stroke: BLUE, strokeWidth: 2 }),
      Plot.ruleX(thresholds),
      // Each label has a line of its own above the frame, where it meets neither a curve nor another label.
      ...thresholds.map((x, i) =>
        Plot.text([x], { x: () => x, text: String, frameAnchor: 'top', dy: -LABEL_HEIGHT * (i + 1) }),
      ),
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
      Plot.rect(runs, { x1: 'from', x2: 'to', fill: '#ddd' }),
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
