// The binary table of BORIS. Despite its name it counts events, and with modifiers a behaviour has several columns.
import type { ColumnChoices } from '../columns.js';
import { labelsFromTable } from '../labels/file.js';
import type { Input } from '../read/input.js';
import { isBlank, type Rows } from '../read/rows.js';
import { distinctNames, keyOf, readTable, type Table } from '../read/table.js';
import { numberColumn, type Column } from '../recording.js';
import type { Format } from './format.js';
import { tableFormat } from './table.js';

/** A column of such a name holds classes, of which 2 is not more of 1. */
const OF_CLASSES =
  /^(y|(label|class|target|behaviou?r|activity|action|state|stage|phase|category|type|code|score)(e?s|id)?)$/;

const headerRow = ({ head }: Rows): number => head.findIndex(([first]) => first === 'time');

async function recognises(input: Input, { label, positive, classes, unlabelled }: ColumnChoices): Promise<boolean> {
  const rows = await input.rows();
  const row = headerRow(rows);
  if (row < 0 || (positive ?? classes ?? unlabelled) !== undefined) return false;
  const [, ...names] = rows.head[row];
  const counts = rows.head
    .slice(row + 1)
    .filter((cells) => !isBlank(cells))
    .flatMap((cells) => cells.slice(1));
  const isOfBehaviours =
    names.length > 0 && !(label === undefined ? names : [label]).some((name) => OF_CLASSES.test(keyOf(name)));
  return isOfBehaviours && counts.every((cell) => /^\d+$/.test(cell));
}

/** 1 where any of the columns counts an event. A cell that is no count stays as it is. */
function anyOf(columns: readonly Column[]): Column {
  const [first] = columns;
  const number = (row: number): number =>
    columns.some((column) => Number.isInteger(column.number(row)) && column.number(row) > 0) ? 1 : first.number(row);
  return { ...numberColumn(number, first.place), text: (row) => first.text(row) };
}

async function tableIn(input: Input, { id }: ColumnChoices): Promise<Table> {
  const rows = await input.rows();
  const row = headerRow(rows);
  const names = rows.head[row];
  const distinct = distinctNames(names);
  const table = await readTable(rows, { row, names: distinct }, input.reading, (name) => name === id);
  const columnsNamed = (name: string): Column[] =>
    distinct.filter((_, i) => names[i] === name).map((each) => table.columns.get(each)!);
  const columns = [...new Set(names)]
    .filter(Boolean)
    .map((name) => [name, name === 'time' || name === id ? columnsNamed(name)[0] : anyOf(columnsNamed(name))] as const);
  const { file, rowCount, depth, units } = table;
  return { file, rowCount, depth, units, depthOf: (at) => table.depthOf(at), columns: new Map(columns) };
}

/** A table of data can look the same, and is then read as any other is. */
export const borisBinary: Format = {
  ...tableFormat(),
  recognises,
  readLabels: async (input, recording, spelling, choices) =>
    labelsFromTable(await tableIn(input, choices), recording, choices, spelling, input.reading),
};
