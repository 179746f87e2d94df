export type VisitCells = (cells: readonly string[], line: number) => void;

/** A row whose cells are all empty, or numbers that are written with at most a minus and a point. */
export interface NumberRow {
  /** NaN for an empty cell. */
  readonly numbers: readonly number[];
  /** Whether a cell has so many digits that its number may be off in the last, and must be read from its text. */
  readonly isRough: readonly boolean[];
  cell(index: number): string;
}

/** Says whether it has taken the row. */
export type VisitNumbers = (row: NumberRow, line: number) => boolean;

/** The cells of a delimited file or of a worksheet, before anything is known of their meaning. */
export interface Rows {
  readonly file: string;
  readonly delimiter: string;
  /** The first rows, with blank ones. */
  readonly head: readonly (readonly string[])[];
  /** About how many rows there are. */
  readonly count: number;
  /** Goes through all rows from the first. Their cells are not yet trimmed. A row of numbers may be offered to `visitNumbers` first. */
  each(visit: VisitCells, visitNumbers?: VisitNumbers): Promise<void>;
}

export const HEAD_ROWS = 200;

/** Without stray spaces, quotes that such spaces have hidden, and the apostrophe that keeps a text from being a formula. */
export function cleaned(cell: string): string {
  const text = cell.trim();
  if (text[0] === '"' && text !== cell && text.length > 1 && text.endsWith('"')) return text.slice(1, -1).trim();
  return text[0] === "'" && /^'[=+\-@]/.test(text) ? text.slice(1) : text;
}

export const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell.trim() === '');

/** Whether any of the first rows has a cell with just this text. */
export const hasCell = ({ head }: Rows, text: string | undefined): boolean =>
  text !== undefined && head.some((cells) => cells.includes(text));
