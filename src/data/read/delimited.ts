// Rows from text whose cells are parted by a delimiter.
import { Readable } from 'node:stream';
import Papa from 'papaparse';
import { fileError, InputError } from '../../base/errors.js';
import type { OpenedBytes } from './bytes.js';
import { PlainLines } from './plain-lines.js';
import { longestLine, type Reading } from './reading.js';
import { cleaned, HEAD_ROWS, type Rows, type VisitCells, type VisitNumbers } from './rows.js';
import { textOf } from './text.js';

const HEAD_CHARACTERS = 1 << 18;
/** However long they are, this many rows are in the head, so that it has the header and some data. */
const FEWEST_HEAD_ROWS = 8;
const LONGEST_QUOTATION = 1 << 23;
const DELIMITERS = ['\t', ';', ',', '|'];
/** The parser looks at this many lines to guess the delimiter. */
const SAMPLED_LINES = 10;
const HAS_NUMBER = /(^|[\t;,|])"?[-+−]?\d/;
const DECIMAL_COMMA = /(?<=[\t;|]"?[-\d.: ]*\d),(?=\d+"?($|[\t;|]))|(?<=^"?[-\d.: ]*\d),(?=\d+"?[\t;|])/g;

/** The lines that show the delimiter: the header and the rows below it, without the titles above and the decimal commas. */
function sampleOf(text: string): string {
  const lines = text.split('\n', HEAD_ROWS).filter((line) => line.trim() !== '');
  const header = lines.findLastIndex(
    (line, i) => /[\t;,|]/.test(line) && !HAS_NUMBER.test(line) && HAS_NUMBER.test(lines[i + 1] ?? ''),
  );
  const sampled = header < 0 ? lines.slice(-SAMPLED_LINES) : lines.slice(header, header + SAMPLED_LINES);
  return sampled.map((line) => line.replace(DECIMAL_COMMA, '.')).join('\n');
}

function delimiterOf(text: string): string {
  const sample = sampleOf(text);
  // R parts cells by spaces. Those stand inside the cells of other files too, so they count only if nothing else does.
  const guesses = [DELIMITERS, [' ']].map((delimitersToGuess) =>
    Papa.parse(sample, { delimitersToGuess, newline: '\n' }),
  );
  const guess = guesses.find(({ errors }) => errors.every(({ type }) => type !== 'Delimiter'));
  return guess?.meta.delimiter ?? ',';
}

export async function delimitedRows(file: string, opened: OpenedBytes, reading: Reading): Promise<Rows> {
  let start = '';
  for await (const piece of textOf(file, opened, reading)) {
    start += piece;
    const lines = start.split('\n', HEAD_ROWS + 2).length;
    const isLong = start.length > (lines > FEWEST_HEAD_ROWS ? HEAD_CHARACTERS : longestLine(reading));
    if (isLong || lines === HEAD_ROWS + 2) break;
  }
  const delimiter = delimiterOf(start);
  const { data: firstRows } = Papa.parse<string[]>(start, { delimiter, newline: '\n', preview: HEAD_ROWS });
  const head = firstRows.map((cells) => cells.map(cleaned));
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
