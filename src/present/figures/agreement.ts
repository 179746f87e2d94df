// Predicted against labelled durations, with a point for each recording.
import * as Plot from '@observablehq/plot';
import { plural } from '../../base/errors.js';
import type { Predicted } from '../../result/predictions.js';
import { Timing } from '../bouts.js';
import { agreementOf, durationsByRecording } from '../durations.js';
import { axisOf, BLUE, DOTTED, panelOf, textPanel, UNIT_NAMES, type Panel } from './draw.js';

const MOST_POINTS = 2000;

export function agreementPanels({ predictions, data }: Predicted): Panel[] {
  const durations = durationsByRecording(predictions, data);
  const unit = UNIT_NAMES[new Timing(data).unit];
  const longest = durations.reduce((most, { predicted, labelled }) => Math.max(most, predicted, labelled), 0) || 1;
  const { correlation } = agreementOf(durations);
  const scale = { domain: [0, longest], nice: true };
  const plot = panelOf(318, {
    x: { ...axisOf(`Labelled duration (${unit})`), ...scale },
    y: { ...axisOf(`Predicted duration (${unit})`), ...scale },
    marks: [
      Plot.line([0, longest], { x: (end: number) => end, y: (end: number) => end, ...DOTTED }),
      Plot.dot(durations.slice(0, MOST_POINTS), {
        x: 'labelled',
        y: 'predicted',
        fill: BLUE,
        fillOpacity: 0.7,
        r: 3.5,
      }),
    ],
  });
  const figures = `${plural(durations.length, 'recording')}${Number.isNaN(correlation) ? '' : `, r = ${correlation.toFixed(2)}`}`;
  return [textPanel(`${figures}. Dotted: equal durations.`, 'normal'), plot];
}
