// Rows from text whose cells are parted by a delimiter.
import { Readable } from 'node:stream';
import Papa from 'papaparse';
import { fileError, InputError } from '../../base/errors.js';
import { isNumber } from './numbers.js';
import { PlainLines } from './plain-lines.js';
import { longestLine, type Reading } from './reading.js';
import { cleaned, HEAD_ROWS, isBlank, type Rows, type VisitCells, type VisitNumbers } from './rows.js';
import { textOf, type OpenedBytes } from './text.js';

const HEAD_CHARACTERS = 1 << 18;
/** However long they are, this many rows are in the head, so that it has the header and some data. */
const FEWEST_HEAD_ROWS = 8;
const LONGEST_QUOTATION = 1 << 23;
/** Of two that fit equally well, the first wins: commas may be decimal ones. */
const DELIMITERS = ['\t', ';', ',', '|'];

/** How many rows have the most common number of cells, if that is more than one. */
function regularity(rows: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

/** Whether the first row and all others have one number of cells, and more than a title would. */
function isEvenlyParted(rows: Rows['head']): boolean {
  const filled = rows.filter((cells) => !isBlank(cells));
  return filled.length > 1 && filled[0].length > 2 && regularity(filled) === filled.length;
}

const isBorisHeader = (cells: readonly string[]): boolean => cells.includes('Subject') && cells.includes('Behavior');

function sniff(text: string): Pick<Rows, 'delimiter' | 'head'> {
  const split = (delimiter: string): ReturnType<typeof sniff> => ({
    delimiter,
    head: Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: HEAD_ROWS }).data.map((row) =>
      row.map(cleaned),
    ),
  });
  // A delimiter that only the cells of one text column hold parts no numbers from each other.
  const merit = ({ head }: ReturnType<typeof sniff>): number =>
    regularity(head) +
    2 * regularity(head.filter((row) => row.some(isNumber) && !row.some((cell) => /\t|;\d/.test(cell))));
  const present = DELIMITERS.filter((delimiter) => text.includes(delimiter));
  const candidates = (present.length > 0 ? present : [',']).map(split);
  const merits = candidates.length > 1 ? candidates.map(merit) : [0];
  const best = candidates[merits.indexOf(Math.max(...merits))];
  // Lists inside cells, such as BORIS's of its videos, can have more separators than the rows. The header has none of those.
  const byHeader = candidates.find(({ head }) => isEvenlyParted(head) || head.some(isBorisHeader));
  if (byHeader && (byHeader.head.some(isBorisHeader) || best.head[0]?.length === 1)) return byHeader;
  if (regularity(best.head) > 0) return best;
  // R's write.table parts cells by spaces.
  const spaced = split(' ');
  return spaced.head.filter((row) => row.filter(isNumber).length > 1).length > spaced.head.length / 3
    ? spaced
    : split(',');
}

export async function delimitedRows(file: string, opened: OpenedBytes, reading: Reading): Promise<Rows> {
  let start = '';
  for await (const piece of textOf(file, opened, reading)) {
    start += piece;
    const lines = start.split('\n', HEAD_ROWS + 2).length;
    const isLong = start.length > (lines > FEWEST_HEAD_ROWS ? HEAD_CHARACTERS : longestLine(reading));
    if (isLong || lines === HEAD_ROWS + 2) break;
  }
  const { delimiter, head } = sniff(start);
  const unclosed = (line: number): InputError =>
    new InputError(`${file}, line ${line}: a quotation mark is not closed, or stands inside a quoted cell.`);
  async function each(visit: VisitCells, visitNumbers?: VisitNumbers): Promise<void> {
    let line = 1;
    let unfinished = 0;
    /** After a quotation mark that is not closed, all the rest of the file would be held as one cell. */
    async function* watched(): AsyncIterable<string> {
      const plain = new PlainLines(delimiter, visit, visitNumbers);
      let hasQuotes = false;
      for await (const piece of textOf(file, opened, reading)) {
        // The parser is needed only from the first quotation mark on.
        hasQuotes ||= piece.includes('"');
        if (!hasQuotes) {
          line = plain.read(piece, line);
          continue;
        }
        if (unfinished > Math.min(longestLine(reading), LONGEST_QUOTATION)) throw unclosed(line);
        unfinished += piece.length;
        yield piece;
      }
    }
    const stream = Readable.from(watched(), { highWaterMark: 1 });
    const chunk = ({ data, errors: [fault] }: Papa.ParseResult<string[]>): void =>
      // A fault in the chunk's unfinished last row is none yet; that row comes again with the next chunk.
      data.forEach((cells, row) => {
        if (row === fault?.row) throw unclosed(line);
        unfinished = 0;
        visit(cells, line);
        line++;
        for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      });
    await new Promise((complete, error) =>
      Papa.parse<string[]>(stream, { delimiter, newline: '\n', chunk, complete, error }),
    )
      .catch((error: unknown) => Promise.reject(fileError('read', file, error)))
      .finally(() => stream.destroy());
  }
  const linesInStart = opened.start.toString('latin1').split(/\r\0?\n?|\n/).length;
  return { file, delimiter, head, count: (linesInStart * opened.size) / (opened.start.length || 1), each };
}
