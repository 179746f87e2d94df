// The bouts of each recording over time. Each behaviour has a lane of its own, so that place tells them apart as well as colour.
import * as Plot from '@observablehq/plot';
import { plural } from '../../base/errors.js';
import { pausesWithin, type Piece } from '../../data/excerpt.js';
import { videoStemOf } from '../../data/pairing.js';
import { UNKNOWN } from '../../result/predictions.js';
import { runsWithin } from '../bouts.js';
import { byTrajectory, timingsOf, titleOf, type Behaviour, type Shown } from '../findings.js';
import {
  axisOf,
  COLOURS,
  COLUMN,
  legendOf,
  panelOf,
  shortened,
  textPanel,
  UNIT_NAMES,
  widthOf,
  type Panel,
} from './draw.js';

const MOST_ROWS = 400;
const LONGEST_NAME = 20;
/** Gaps below this share of the time axis are too narrow to print. */
const FINEST_GAP = 1 / 1500;
const SECONDS_FOR_MINUTES = 300;
const UNKNOWN_GREY = '#bbb';

interface Lane {
  readonly behaviour: Behaviour;
  readonly whole: Piece;
  readonly title: string;
}

interface Row {
  readonly name: string;
  readonly lanes: readonly Lane[];
}

/** Long names lose the beginning and the end that all of them have, and then their middle. */
function shortNames(names: readonly string[]): string[] {
  const stems = names.map((name) => (/\.[a-z]\w{1,3}$/i.test(name) ? videoStemOf(name) : name));
  let words = (new Set(stems).size === names.length ? stems : names).map((name) => name.split(/(?<=[\s_/\\:-])/));
  const isLong = (): boolean => words.some((each) => each.join('').length > LONGEST_NAME);
  const share = (end: 0 | -1): boolean =>
    names.length > 1 && words.every((each) => each.length > 1 && each.at(end) === words[0].at(end));
  while (isLong() && share(0)) words = words.map((each) => each.slice(1));
  while (isLong() && share(-1)) words = words.map((each) => each.slice(0, -1));
  const short = words.map((each) => shortened(each.join('').replace(/[\s_/\\:-]$/, ''), LONGEST_NAME));
  return new Set(short).size === names.length
    ? short
    : short.map((name, i) => `${shortened(name, LONGEST_NAME - 4)} #${i + 1}`);
}

/** With more lanes than colours, each lane is a row that has its name. */
function rowsOf(shown: readonly Shown[]): { rows: Row[]; titles: string[] } {
  const names = shortNames(shown.map(({ name }) => name));
  const rows = shown.map(({ parts }, i) => ({
    name: names[i],
    lanes: parts.map((part) => ({ ...part, title: titleOf(part.behaviour, part.whole.trajectory) })),
  }));
  const titles = [...new Set(rows.flatMap(({ lanes }) => lanes.map(({ title }) => title)))];
  if (titles.length <= COLOURS.length) return { rows, titles };
  const named = ({ name, lanes }: Row): Row[] =>
    lanes.map((lane) => ({ name: `${shortened(name, 12)} ${shortened(lane.title, 16)}`, lanes: [lane] }));
  return { rows: rows.flatMap(named), titles: [] };
}

type Bar = [start: number, stop: number];

function joined(bars: readonly Bar[], gap: number): Bar[] {
  const all: Bar[] = [];
  for (const [start, stop] of bars.toSorted((a, b) => a[0] - b[0])) {
    const last = all.at(-1);
    if (last && start - last[1] < gap) last[1] = Math.max(last[1], stop);
    else all.push([start, Math.max(stop, start + gap)]);
  }
  return all;
}

export function ethogramPanels(behaviours: readonly Behaviour[], width = COLUMN.pixels, most = MOST_ROWS): Panel[] {
  const all = rowsOf(byTrajectory(behaviours.filter(({ isRest }) => !isRest)));
  const { titles } = all;
  const rows = all.rows.slice(0, most);
  const timings = timingsOf(behaviours);
  const barsOf = ({ behaviour, whole }: Lane, runs: readonly Piece[]): Bar[] => {
    const timing = timings.get(behaviour)!;
    const origin = timing.originOf(whole.trajectory);
    return runs.map((run) => [timing.start(run) - origin, timing.stop(run) - origin]);
  };
  const extents = rows.map(({ lanes: [lane] }) => barsOf(lane, [lane.whole])[0]);
  const first = Math.min(...extents.flat());
  const last = Math.max(...extents.flat());
  const { unit } = timings.get(behaviours[0])!;
  const isInMinutes = unit === 'seconds' && last > SECONDS_FOR_MINUTES;
  const scaled = (time: number): number => (isInMinutes ? time / 60 : time);

  const boxes: { x1: number; x2: number; y1: number; y2: number; fill: string }[] = [];
  function add(bars: readonly Bar[], y1: number, y2: number, fill: string): void {
    for (const [start, stop] of joined(bars, FINEST_GAP * (last - first)))
      boxes.push({ x1: scaled(start), x2: scaled(stop), y1, y2, fill });
  }
  const hasLabels = behaviours.some(({ data }) => data.labels?.includes(1));
  for (const [r, { lanes }] of rows.entries()) {
    const pitch = 0.84 / lanes.length;
    add([extents[r]], r + 0.08, r + 0.92, '#f2f2f2');
    for (const [k, lane] of lanes.entries()) {
      const { predictions, data } = lane.behaviour;
      const edges = [lane.whole.from, ...pausesWithin(data, lane.whole), lane.whole.to];
      const stretches = edges.slice(1).map((to, i) => ({ ...lane.whole, from: edges[i], to }));
      const barsIn = (values: Uint8Array, wanted: number): Bar[] =>
        barsOf(
          lane,
          stretches.flatMap((each) => runsWithin(values, each, wanted)),
        );
      const recorded = barsOf(lane, stretches);
      const pauses = recorded.slice(1).map(([start], i): Bar => [recorded[i][1], start]);
      const top = r + 0.08 + k * pitch;
      add([...barsIn(predictions, UNKNOWN), ...pauses], top, top + pitch, UNKNOWN_GREY);
      add(
        barsIn(predictions, 1),
        top,
        top + (hasLabels ? 0.66 : 1) * pitch,
        COLOURS[Math.max(0, titles.indexOf(lane.title))],
      );
      if (data.labels) add(barsIn(data.labels, 1), top + 0.74 * pitch, top + 0.96 * pitch, '#000');
    }
  }

  const keys = [
    ...(titles.length > 0 ? titles : ['predicted']).map((name, k) => ({ name, colour: COLOURS[k], thickness: 8 })),
    ...(hasLabels ? [{ name: 'labelled', colour: '#000', thickness: 2.5 }] : []),
    ...(boxes.some(({ fill }) => fill === UNKNOWN_GREY)
      ? [{ name: 'unknown', colour: UNKNOWN_GREY, thickness: 8 }]
      : []),
  ];
  const lanes = Math.max(...rows.map((row) => row.lanes.length));
  const rowHeight = Math.max(rows.length > 15 ? 12 : 22, lanes * (hasLabels ? 9 : 6));
  const plot = panelOf(42 + rows.length * rowHeight, {
    width,
    marginLeft: 10 + Math.max(...rows.map(({ name }) => widthOf(name))),
    x: { ...axisOf(`Time (${isInMinutes ? 'min' : UNIT_NAMES[unit]})`), domain: [first, last].map(scaled) },
    y: { domain: [rows.length, 0], axis: null },
    marks: [
      Plot.rect(boxes, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'fill' }),
      Plot.text(rows, {
        y: (_: Row, r: number) => r + 0.5,
        text: 'name',
        frameAnchor: 'left',
        textAnchor: 'end',
        dx: -4,
      }),
    ],
  });
  const left = all.rows.length - rows.length;
  return [
    legendOf(keys, width),
    plot,
    ...(left > 0 ? [textPanel(`${plural(left, 'more row is', 'more rows are')} left out.`, 'normal')] : []),
  ];
}
