import { InputError, plural, quote, suggest } from '../../base/errors.js';
import type { Column } from '../recording.js';
import { renamed } from '../renaming.js';
import { Cells, Chunks } from './cells.js';
import { headerOf, type Header } from './header.js';
import { isNumber, Notation, type Mark } from './numbers.js';
import { checkRoom, type Reading } from './reading.js';
import { cleaned, isBlank, type NumberRow, type Rows } from './rows.js';
import { Totals } from './totals.js';

export interface Table {
  readonly file: string;
  readonly rowCount: number;
  readonly columns: ReadonlyMap<string, Column>;
  /** How far below the header a row stands, with blank lines counted. The first line below it is 0. */
  depthOf(row: number): number;
  /** How many lines there are below the header. */
  readonly depth: number;
  /** For each column, its cell in the row of units, if there is one. */
  readonly units: ReadonlyMap<string, string>;
}

export function columnOf({ file, columns }: Pick<Table, 'file' | 'columns'>, name: string, option: string): Column {
  const column = columns.get(name);
  if (column?.doubt) throw new InputError(column.doubt);
  if (column) return column;
  throw new InputError(`${file} has no column ${quote(name)} (${option}). ${suggest(name, [...columns.keys()])}`);
}

/** A name without its case, spaces and punctuation. */
export const keyOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The first column whose name's key matches. */
export function columnLike({ columns }: Table, pattern: RegExp): Column | undefined {
  return [...columns].find(([name]) => pattern.test(keyOf(name)))?.[1];
}

/** Two columns or tracks may have one name. The later ones then get a number. */
export function distinctNames(names: readonly string[]): string[] {
  return names.map((name, i) => (names.indexOf(name) < i ? `${name} (${i + 1})` : name));
}

const BYTES_FOR_EACH_COLUMN = 2000;
const CELLS_BETWEEN_CHECKS = 1 << 17;
const BYTES_BETWEEN_CHECKS = 64 * CELLS_BETWEEN_CHECKS;
/** For its order, its time and its label, which come after all cells have been read. */
const BYTES_STILL_NEEDED_FOR_EACH_ROW = 48;

const MARK_NAMED = new Map<string | undefined, Mark>([
  ['comma', ','],
  ['point', '.'],
]);

class TableBuilder implements Table {
  rowCount = 0;
  depth = 0;
  readonly file: string;
  readonly columns = new Map<string, Cells>();
  readonly units: ReadonlyMap<string, string>;
  private readonly totals: Totals;
  private readonly lines = new Chunks();
  private headerLine = 0;
  private seen = 0;
  /** For each cell of a row, its column. */
  private targets: (Cells | undefined)[] = [];
  /** R writes a name for each row, but no name for that column. Known once the first row is seen. */
  private rowNames: boolean | undefined;
  private hasUnnamed = false;
  /** A row must reach the last column that is kept. */
  private cellsNeeded = 0;
  private cellsSinceCheck = 0;
  /** Whether a row of numbers could be the header again. */
  private readonly isHeaderNumeric: boolean;

  constructor(
    private readonly rows: Rows,
    private readonly header: Header,
    private readonly reading: Reading,
    private readonly verbatim: (name: string) => boolean,
  ) {
    this.file = rows.file;
    this.isHeaderNumeric = header.names.every((name) => name === '' || isNumber(name));
    this.units = new Map(header.units?.map((unit, c) => [header.names[c], unit]));
    this.totals = new Totals(rows.file, (cells, line) => this.addRow(cells, line));
    if (header.row < 0) this.addColumns(0);
  }

  depthOf(row: number): number {
    return this.lines.get(row) - this.headerLine - 1;
  }

  add(cells: readonly string[], line: number): void {
    const { row, names, units } = this.header;
    this.seen++;
    if (this.seen === row + 1) this.addColumns(line);
    if (this.seen <= row + 1) return;
    this.depth = line - this.headerLine;
    // Files that were joined end to end repeat their header.
    const repeats = (header: readonly string[]): boolean => cells.every((cell, i) => cleaned(cell) === header[i]);
    if (!isBlank(cells) && !repeats(names) && !(units && repeats(units))) this.totals.add(cells, line);
  }

  /** Does what `add` would do with the row's cells, if it is an ordinary row of data. */
  addNumbers(cells: NumberRow, line: number): boolean {
    const { targets, rowCount } = this;
    const { numbers } = cells;
    const isOrdinary =
      this.rowNames === false && numbers.length === targets.length && !this.isHeaderNumeric && !this.totals.isHolding;
    if (!isOrdinary || (Number.isNaN(numbers[0]) && numbers.every(Number.isNaN))) return false;
    this.depth = line - this.headerLine;
    for (let i = 0; i < targets.length; i++) {
      if (targets[i]) targets[i]!.setNumber(rowCount, cells, i);
      else this.hasUnnamed ||= !Number.isNaN(numbers[i]);
    }
    this.endRow(line);
    return true;
  }

  private addColumns(headerLine: number): void {
    const { names } = this.header;
    this.headerLine = headerLine;
    checkRoom(this.reading, BYTES_FOR_EACH_COLUMN * names.length, this.file);
    this.targets = names.map((name) => (name === '' ? undefined : this.addColumn(name)));
    this.cellsNeeded = this.targets.findLastIndex(Boolean) + 1;
  }

  private addColumn(name: string): Cells {
    if (this.columns.has(name))
      throw new InputError(`${this.file}, line ${this.headerLine}: two columns are named ${quote(name)}. Rename one.`);
    const { decimal } = this.reading;
    const notation = new Notation(MARK_NAMED.get(decimal), this.rows.delimiter === ',');
    const { file, lines } = this;
    const column = new Cells(
      this.verbatim(name),
      notation,
      placeIn(file, lines, name),
      this.header.rough?.includes(name),
    );
    this.columns.set(name, column);
    return column;
  }

  private addRow(cells: readonly string[], line: number): void {
    const { targets } = this;
    this.rowNames ??= cells.length === targets.length + 1 && cells.at(-1)!.trim() !== '';
    const skip = this.rowNames ? 1 : 0;
    const needed = this.cellsNeeded + skip;
    if (
      cells.length < needed ||
      (cells.length > targets.length + skip && !isBlank(cells.slice(targets.length + skip)))
    ) {
      // If the first row was only too long, it is the second that shows it.
      const isFirst = this.rowNames && this.rowCount === 1 && cells.length === targets.length;
      const rowNames = this.rowNames && !isFirst ? ' and the rows above begin with a row name' : '';
      throw new InputError(
        `${this.file}, line ${isFirst ? this.lines.get(0) : line}: the row has ` +
          `${plural(isFirst ? targets.length + 1 : cells.length, 'cell')}, but the header has ${targets.length}${rowNames}.`,
      );
    }
    for (let i = 0; i < targets.length; i++) {
      const cell = cleaned(cells[i + skip] ?? '');
      if (targets[i]) targets[i]!.set(this.rowCount, this.header.missing?.test(cell) ? '' : cell);
      else this.hasUnnamed ||= cell !== '';
    }
    this.endRow(line);
  }

  private endRow(line: number): void {
    this.lines.set(this.rowCount, line);
    this.rowCount++;
    this.cellsSinceCheck += this.targets.length;
    if (this.cellsSinceCheck < CELLS_BETWEEN_CHECKS) return;
    // A file's size can mislead, as when it is gzipped or holds many different texts, so memory is watched as it is read.
    this.cellsSinceCheck = 0;
    checkRoom(this.reading, BYTES_BETWEEN_CHECKS + BYTES_STILL_NEEDED_FOR_EACH_ROW * this.rowCount, this.file);
  }

  finish(): void {
    const { file, rows, reading } = this;
    if (this.columns.size === 0) throw new InputError(`${file} is empty.`);
    if (this.rowCount === 0) throw new InputError(`${file} has a header but no rows.`);
    reading.notes.push(...this.totals.notes);
    if (this.rowNames)
      reading.notes.push(
        `${file}: the header is one name short, so each row's first cell is taken as its name, as R writes it.`,
      );
    if (this.hasUnnamed && !this.header.unnamedAreKnown)
      reading.notes.push(`${file}: left out a column without a name.`);
    const columns = [...this.columns.values()].filter(({ kind }) => kind === 'numbers');
    const marks = new Set(columns.flatMap(({ notation }) => notation.mark ?? []));
    const doubted = (['.', ','] as const).filter((mark) =>
      columns.some(({ notation }) => !notation.mark && notation.doubtful[mark].length > 0),
    );
    let usual: Mark | undefined = marks.size === 1 ? [...marks][0] : undefined;
    if (usual === undefined && doubted.length === 1 && rows.delimiter === ';') {
      usual = doubted[0];
      reading.notes.push(
        `${file}: read 1${usual}234 as a fraction. If it means thousands, give --decimal ${usual === '.' ? 'comma' : 'point'}.`,
      );
    }
    for (const column of columns) column.settle(usual);
  }
}

/** A function that is made inside the builder would refer to it, and a column that is kept would keep all others alive. */
function placeIn(file: string, lines: Chunks, name: string): Column['place'] {
  return (row) => `${file}, line ${lines.get(row)}, column ${quote(name)}`;
}

/** Reads the rows below a header. The `verbatim` columns keep the spelling of their numbers. */
export async function readTable(
  rows: Rows,
  header: Header,
  reading: Reading,
  verbatim: (name: string) => boolean,
): Promise<Table> {
  const names = renamed(header.names, reading.renames, reading.notes).map((name) => name ?? '');
  const table = new TableBuilder(rows, { ...header, names }, reading, verbatim);
  await rows.each(
    (cells, line) => table.add(cells, line),
    (numbers, line) => table.addNumbers(numbers, line),
  );
  table.finish();
  return table;
}

/** Reads a table whose header has yet to be found. */
export function readPlainTable(
  rows: Rows,
  reading: Reading,
  verbatim: readonly (string | undefined)[],
): Promise<Table> {
  const header = headerOf(rows, reading.named);
  const { file, head } = rows;
  const headerRows = header.isAbsent ? 0 : 1 + Number(header.units !== undefined);
  const titles = head.slice(0, Math.max(0, header.row + 1 - headerRows)).filter((cells) => !isBlank(cells)).length;
  if (titles > 0) reading.notes.push(`${file}: skipped ${plural(titles, 'row')} above the header.`);
  if (header.units) reading.notes.push(`${file}: the row below the header is taken for its units.`);
  if (header.isAbsent) reading.notes.push(`${file} has no header, so its columns are c1, c2, and so on.`);
  return readTable(rows, header, reading, (name) => verbatim.includes(name));
}
