import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import Papa from 'papaparse';
import { fileError, InputError, plural, quote, suggest } from '../errors.js';
import { Cells, Chunks } from './cells.js';
import type { Column } from './recording.js';

export interface Table {
  readonly file: string;
  readonly rowCount: number;
  readonly columns: ReadonlyMap<string, Column>;
}

export function columnOf({ file, columns }: Pick<Table, 'file' | 'columns'>, name: string, option: string): Column {
  const column = columns.get(name);
  if (column) return column;
  throw new InputError(`${file} has no column ${quote(name)} (${option}). ${suggest(name, [...columns.keys()])}`);
}

const HEAD_BYTES = 1 << 16;
const BOM = '\uFEFF';

/** The delimiter that the header uses most, outside quotes. */
async function sniff(file: string): Promise<string> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES));
    if (buffer.subarray(0, bytesRead).includes(0)) {
      throw new InputError(`${file} is not UTF-8 text. Save it as "CSV UTF-8", or give a .npy file.`);
    }
    const [header] = buffer
      .toString('utf8', 0, bytesRead)
      .replace(/"[^"]*"/g, '')
      .trim()
      .split(/[\r\n]/, 1);
    return [',', ';', '\t'].reduce((best, next) =>
      header.split(next).length > header.split(best).length ? next : best,
    );
  } finally {
    await handle.close();
  }
}

class TableBuilder {
  rowCount = 0;
  readonly columns = new Map<string, Cells>();
  line = 0;
  private readonly lines = new Chunks();
  /** For each cell of a row, its column. A column without a name is not kept. */
  private targets: (Cells | undefined)[] | undefined;
  /** R writes a name for each row, but no name for that column. Known once the first row is seen. */
  private rowNames: boolean | undefined;

  constructor(
    readonly file: string,
    private readonly verbatim: readonly (string | undefined)[],
  ) {}

  add(cells: readonly string[]): void {
    this.line++;
    if (cells.every((cell) => cell.trim() === '')) return;
    if (this.targets) this.addRow(cells, this.targets);
    else this.targets = cells.map((cell) => this.addColumn(cell.trim()));
    for (const cell of cells) if (cell.includes('\n')) this.line += cell.split('\n').length - 1;
  }

  private addColumn(name: string): Cells | undefined {
    if (name === '') return undefined;
    if (this.columns.has(name))
      throw new InputError(`${this.file}, line ${this.line}: two columns are named ${quote(name)}. Rename one.`);
    const column = new Cells(
      this.verbatim.includes(name),
      (row) => `${this.file}, line ${this.lines.get(row)}, column ${quote(name)}`,
    );
    this.columns.set(name, column);
    return column;
  }

  private addRow(cells: readonly string[], targets: readonly (Cells | undefined)[]): void {
    this.rowNames ??= cells.length === targets.length + 1 && cells.at(-1)!.trim() !== '';
    const skip = this.rowNames ? 1 : 0;
    if (cells.length < targets.length + skip || cells.slice(targets.length + skip).some((cell) => cell.trim() !== '')) {
      // If the first row was only too long, it is the second that shows it.
      const [line, found] =
        this.rowNames && this.rowCount === 1 && cells.length === targets.length
          ? [this.lines.get(0), targets.length + 1]
          : [this.line, cells.length];
      const rowNames = this.rowNames && line === this.line ? ' and the rows above begin with a row name' : '';
      throw new InputError(
        `${this.file}, line ${line}: the row has ${plural(found, 'cell')}, but the header has ${targets.length}${rowNames}.`,
      );
    }
    for (let i = 0; i < targets.length; i++) targets[i]?.set(this.rowCount, cells[i + skip].trim());
    this.lines.set(this.rowCount++, this.line);
  }
}

/** Reads a table with a header row and commas, semicolons or tabs. The `verbatim` columns keep their spelling. */
export async function readTable(file: string, verbatim: readonly (string | undefined)[]): Promise<Table> {
  const table = new TableBuilder(file, verbatim);
  try {
    const delimiter = await sniff(file);
    const stream = createReadStream(file, { encoding: 'utf8', highWaterMark: 4 * HEAD_BYTES });
    await new Promise((complete, error) =>
      Papa.parse<string[]>(stream, {
        delimiter,
        beforeFirstChunk: (text) => (text.startsWith(BOM) ? text.slice(1) : text),
        chunk({ data, errors: [fault] }) {
          // A fault in the chunk's unfinished last row is none yet; that row comes again with the next chunk.
          data.forEach((cells, row) => {
            if (row === fault?.row)
              throw new InputError(
                `${file}, line ${table.line + 1}: a quotation mark is not closed, or stands inside a quoted cell.`,
              );
            table.add(cells);
          });
        },
        complete,
        error,
      }),
    ).finally(() => stream.destroy());
  } catch (error) {
    throw fileError('read', file, error);
  }
  if (table.columns.size === 0) throw new InputError(`${file} is empty.`);
  if (table.rowCount === 0) throw new InputError(`${file} has a header but no rows.`);
  return table;
}
