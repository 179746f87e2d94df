// A program, with each of its conditions or lines over the distribution of its term.
import * as Plot from '@observablehq/plot';
import { sumOf } from '../../base/numbers.js';
import { frameCount } from '../../data/dataset.js';
import { piecesOf } from '../../data/excerpt.js';
import { unitsOf } from '../../data/feature-units.js';
import { asRead } from '../../data/stretches.js';
import { explain } from '../../language/explain.js';
import { unitText, type Explanation, type Signal } from '../../language/explanation.js';
import { rulesIn } from '../../result/list.js';
import { isClassified } from '../../result/predictions.js';
import type { Finding } from '../findings.js';
import { axisOf, COLOURS, legendOf, panelOf, quantiles, textPanel, type Key, type Panel } from './draw.js';

const BINS = 40;
const SHADE = '#e6e6e6';
const DASHES = ['none', '5 3', '1.5 2', '7 2 1.5 2'];

/** The frames of one class. */
interface Series extends Key {
  readonly frames: Uint8Array;
  readonly value: number;
}

/** The labelled classes, or where there are no labels the predicted ones. */
function seriesOf({ predicted, name }: Finding): Series[] {
  const { data, unit, predictions } = predicted;
  const onFrames = (): Uint8Array => {
    if (unit === 'frame') return predictions;
    const frames = new Uint8Array(frameCount(data));
    for (const { trajectory, from, to } of piecesOf(data)) frames.fill(predictions[trajectory], from, to);
    return frames;
  };
  const source = data.labels ? 'labelled' : 'predicted';
  const frames = data.classes?.ofFrame ?? data.labels ?? onFrames();
  const classes = isClassified(predicted) ? (data.classes?.names ?? predicted.names) : undefined;
  const named = classes?.map((each, value) => ({ name: each, value })) ?? [
    { name, value: 1 },
    { name: 'otherwise', value: 0 },
  ];
  return named.slice(0, COLOURS.length).map((each, k) => ({
    ...each,
    name: k === 0 || classes ? `${source} ${each.name}` : each.name,
    frames,
    colour: COLOURS[k],
    dashes: DASHES[k % DASHES.length],
    thickness: 1.5,
  }));
}

/** The outer bins take all that lies beyond them. */
function spreadPanel({ values, thresholds, uses = [] }: Signal, series: readonly Series[], label: string): Panel {
  const ends = [...quantiles(values, [0.005, 0.995]), ...thresholds];
  const lo = Math.min(...ends);
  const width = (Math.max(...ends) - lo || 1) / (BINS - 1);
  const curves = series.map(({ frames, value }) => {
    const counts = new Array<number>(BINS).fill(0);
    for (let i = 0; i < values.length; i++) {
      if (frames[i] === value && !Number.isNaN(values[i]))
        counts[Math.max(0, Math.min(BINS - 1, Math.round((values[i] - lo) / width)))]++;
    }
    const total = sumOf(counts) || 1;
    return counts.flatMap((count, bin) =>
      [-0.5, 0.5].map((side) => [lo + (bin + side) * width, (100 * count) / total]),
    );
  });
  const top = 1.05 * Math.max(1, ...curves.flat().map(([, share]) => share));
  const least = lo - width / 2;
  const most = least + BINS * width;
  const shades = uses.map(({ kind, from, to }) =>
    kind === 'line'
      ? [
          [from, 0],
          [to, top],
          [most, top],
        ]
      : [
          [Math.max(least, from), top],
          [Math.min(most, to), top],
        ],
  );
  return panelOf(128, {
    marginLeft: 42,
    marginBottom: 40,
    x: { ...axisOf(label), domain: [least, most], labelOffset: 30 },
    y: { ...axisOf('% of frames'), domain: [0, top], ticks: 3 },
    marks: [
      ...shades.map((corners) => Plot.areaY(corners, { x: '0', y1: 0, y2: '1', fill: SHADE })),
      ...series.map(({ colour, dashes }, k) =>
        Plot.line(curves[k], { stroke: colour, strokeDasharray: dashes, strokeWidth: 1.5 }),
      ),
      Plot.ruleX(thresholds, { strokeWidth: 0.75 }),
    ],
  });
}

/** The explanation of the one program, or of each rule of a list, which then has its class. */
export function explanationsOf({
  classifier,
  runnable,
  predicted,
}: Finding): readonly (Explanation & { class?: string })[] {
  const rules: readonly { class?: string; program: string }[] = rulesIn(classifier)?.rules ?? [classifier];
  const data = { ...asRead(predicted.data, predicted.unit), units: unitsOf(predicted.data) };
  return rules.map((rule) => ({
    ...explain(runnable.language, runnable.limits, rule.program, data),
    class: rule.class,
  }));
}

/** A legend, and then the panels of each signal. The data of a program over trajectories must have no unknown frames. */
export function programPanels(
  finding: Finding,
  explanations = explanationsOf(finding),
): { legend: Panel; signals: Panel[][] } {
  const series = seriesOf(finding);
  const units = unitsOf(finding.predicted.data);
  const signals = explanations.flatMap((explanation) =>
    explanation.signals.map((signal) => {
      const { title, column, uses = [], thresholds } = signal;
      const unit = column === undefined ? undefined : units.get(column);
      const words =
        uses.length > 0
          ? uses.map((use) => use.words)
          : thresholds.map((threshold) => `compared with ${threshold}${unitText(unit)}`);
      return [
        textPanel(explanation.class === undefined ? title : `${explanation.class}: ${title}`, 'bold'),
        textPanel(words.join('; '), 'normal'),
        spreadPanel(signal, series, unit === undefined ? 'Value' : `Value (${unit})`),
      ];
    }),
  );
  const kinds = new Set(
    explanations.flatMap((each) => each.signals.flatMap(({ uses = [] }) => uses.map(({ kind }) => kind))),
  );
  const shade = {
    name: kinds.has('line') ? "share of a line's points" : 'condition holds',
    colour: SHADE,
    thickness: 9,
  };
  return { legend: legendOf(kinds.size > 0 ? [...series, shade] : series), signals };
}
