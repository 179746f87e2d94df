import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

const COLOURS = { fast: '#0072b2', plain: '#d55e00', Optsynth: '#0072b2', Z3: '#d55e00' };

function svgOf(options) {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({
    document,
    width: 760,
    marginLeft: 50,
    marginBottom: 40,
    style: { background: 'white', color: 'black', fontSize: '11px' },
    ...options,
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML}\n`;
}

export function z3Plot(sketches) {
  const data = sketches.flatMap(({ name, points }) =>
    points.flatMap(({ count, z3, ours }) => [
      { name, count, seconds: ours.seconds, who: 'Optsynth' },
      ...(z3.proved ? [{ name, count, seconds: z3.seconds, who: 'Z3' }] : []),
    ]),
  );
  const at = {
    fx: ({ name }) => (name === 'near' ? 'NEAR sketch' : 'Quivr sketch'),
    x: 'count',
    y: 'seconds',
    z: 'who',
  };
  const colour = ({ who }) => COLOURS[who];
  return svgOf({
    height: 340,
    x: { type: 'log', label: 'Trajectories', inset: 24, ticks: [3, 10, 30, 100, 300, 1000, 3000], tickFormat: String },
    y: {
      type: 'log',
      label: 'Seconds to proof',
      grid: true,
      inset: 20,
      ticks: [0.001, 0.01, 0.1, 1, 10, 100],
      tickFormat: String,
    },
    marks: [
      Plot.frame({ stroke: '#bbb' }),
      Plot.line(data, { ...at, stroke: colour, marker: 'circle' }),
      Plot.text(data, Plot.selectLast({ ...at, text: 'who', fill: colour, dy: -12 })),
    ],
  });
}

/** A trace with its points at least a little apart on a logarithmic axis. */
function thinned(trace) {
  const step = ({ seconds }) => Math.round(20 * Math.log(seconds));
  return trace.filter((point, i) => i === trace.length - 1 || step(point) !== step(trace[i + 1]));
}

export function anytimePlot(tasks) {
  const data = tasks.flatMap(({ title, two, plain }) =>
    Object.entries({ fast: two, plain }).flatMap(([who, { trace, seconds }]) =>
      thinned([...trace, { ...trace.at(-1), seconds }]).map((point) => ({
        title,
        who,
        ...point,
        seconds: Math.max(0.03, point.seconds),
      })),
    ),
  );
  const colour = ({ who }) => COLOURS[who];
  const line = { fy: 'title', x: 'seconds', z: 'who', stroke: colour, curve: 'step-after' };
  return svgOf({
    height: 60 + 130 * tasks.length,
    marginRight: 190,
    marginTop: 30,
    fy: { label: null, padding: 0.15 },
    x: { type: 'log', label: 'Seconds', insetRight: 40, ticks: [0.1, 1, 10, 100, 1000], tickFormat: String },
    y: { domain: [0.2, 1], label: 'Best F1 (solid) and upper bound (dashed)', grid: true, inset: 6, ticks: 4 },
    marks: [
      Plot.frame({ stroke: '#bbb' }),
      Plot.line(data, { ...line, y: 'score' }),
      Plot.line(data, { ...line, y: 'upperBound', strokeDasharray: '4 3' }),
      Plot.text(
        data,
        Plot.selectLast({ fy: 'title', x: 'seconds', y: 'score', z: 'who', text: 'who', fill: colour, dx: 16 }),
      ),
    ],
  });
}
