// Durations by treatment, with a point for each animal.
import * as Plot from '@observablehq/plot';
import { InputError, quote, suggest } from '../../base/errors.js';
import { meanOf } from '../../base/numbers.js';
import { getOrCreate } from '../../base/objects.js';
import { keyOf } from '../../data/read/table.js';
import { summaryRows } from '../bout-table.js';
import { Timing } from '../bouts.js';
import type { Behaviour } from '../findings.js';
import { axisOf, COLOURS, LINE_HEIGHT, panelOf, textPanel, UNIT_NAMES, widthOf, wrapped, type Panel } from './draw.js';

const LONGEST_LINE = 18;
const MOST_GROUPS = 60;
const GOLDEN_SECTION = 0.618;

/** The study's column that the user means, in any letter case. By default, it is `treatment`, if there is one. */
function columnFor([{ data }]: readonly Behaviour[], by: string | undefined): string | undefined {
  const columns = Object.keys(data.studyRows?.[0][0].further ?? {});
  const found = columns.find((name) => name === by) ?? columns.find((name) => keyOf(name) === keyOf(by ?? 'treatment'));
  if (found !== undefined || by === undefined) return found;
  if (!data.studyRows) throw new InputError('--by names a column of a study, so give the recordings with --study.');
  throw new InputError(`The study has no column ${quote(by)} for --by. ${suggest(by, columns)}`);
}

/** For each group, the duration of each animal: the mean over its recordings, if the study has a column `animal`. */
function durationsByGroup(behaviours: readonly Behaviour[], column: string | undefined): Map<string, number[]> {
  const groups = new Map<string, Map<string, number[]>>();
  for (const [i, row] of summaryRows(behaviours).entries()) {
    const group = column === undefined ? 'all' : String(row[`study_${column}`] ?? row[column]) || '(none)';
    const named = Object.keys(row).filter((key) => /^(study)?animal(id)?$/.test(keyOf(key)));
    const isIdentified =
      named.length > Number(behaviours[0].animals !== undefined) && named.every((key) => row[key] !== '');
    const animal = isIdentified ? JSON.stringify(named.map((key) => row[key])) : String(i);
    getOrCreate(
      getOrCreate(groups, group, () => new Map()),
      animal,
      () => [],
    ).push(row.duration);
  }
  return new Map([...groups].map(([group, animals]) => [group, [...animals.values()].map(meanOf)]));
}

function panelFor(groups: ReadonlyMap<string, number[]>, label: string, colour: string): Panel {
  if (groups.size > MOST_GROUPS)
    throw new InputError(`--by gives ${groups.size} groups, and a figure holds ${MOST_GROUPS}.`);
  // The name of a treatment may differ from the next only in its dose, so nothing is left out of it.
  const names = [...groups.keys()].map((name) => wrapped(name, LONGEST_LINE).map((line) => line.trim()));
  const rowHeight = LINE_HEIGHT * (2 + Math.max(...names.map((lines) => lines.length)));
  const rows = [...groups.values()].map((durations, r) => ({
    durations,
    y: r + 0.5,
    name: [...names[r], `n = ${durations.length}`].join('\n'),
  }));
  // The points are spread across their row, so that equal ones do not hide each other.
  const points = rows.flatMap(({ durations, y }) =>
    durations
      .toSorted((a, b) => a - b)
      .map((duration, i) => [duration, y + 0.5 * (((0.5 + i * GOLDEN_SECTION) % 1) - 0.5)]),
  );
  const longest = points.reduce((most, [duration]) => Math.max(most, duration), 0) || 1;
  return panelOf(44 + rowHeight * rows.length, {
    marginLeft: 14 + Math.max(...[...names.flat(), 'n = 000'].map(widthOf)),
    x: { ...axisOf(label), domain: [0, longest], nice: true },
    y: { domain: [rows.length, 0], axis: null },
    marks: [
      Plot.gridX({ ticks: 5 }),
      Plot.dot(points, { fill: colour, fillOpacity: 0.75, stroke: 'white', strokeWidth: 0.5, r: 3.5 }),
      Plot.ruleX(rows, {
        x: (row: (typeof rows)[0]) => meanOf(row.durations),
        y1: ({ y }) => y - 0.36,
        y2: ({ y }) => y + 0.36,
        strokeWidth: 2,
      }),
      Plot.text(rows, { y: 'y', text: 'name', frameAnchor: 'left', textAnchor: 'end', dx: -8, lineHeight: 1.15 }),
    ],
  });
}

export function groupPanels(behaviours: readonly Behaviour[], by: string | undefined): Panel[] {
  const column = columnFor(behaviours, by);
  const label = `Duration (${UNIT_NAMES[new Timing(behaviours[0].data).unit]})`;
  const names = [...new Set(behaviours.filter(({ isRest }) => !isRest).map(({ behavior }) => behavior))];
  const panels = names.flatMap((name, k) => {
    const groups = durationsByGroup(
      behaviours.filter(({ behavior }) => behavior === name),
      column,
    );
    return [
      textPanel(column === undefined ? name : `${name}, by ${column}`, 'bold'),
      panelFor(groups, label, COLOURS[k % COLOURS.length]),
    ];
  });
  return [...panels, textPanel('Each point is an animal, and each line a mean.', 'normal')];
}
