import { InputError, quote } from '../errors.js';

/** One column of a file, by row. */
export interface Column {
  /** Whether most cells that are filled in hold numbers, or text, or none is filled in. */
  readonly kind: 'numbers' | 'text' | 'empty';
  /** NaN unless the cell holds a number, true or false. */
  number(row: number): number;
  text(row: number): string;
  /** Names a cell in a message, with its file. */
  place(row: number): string;
}

/** One file, as any reader gives it. */
export interface Recording {
  readonly file: string;
  /** The name of each trajectory, unless the file is a single one. */
  readonly names?: readonly string[];
  readonly lengths: readonly number[];
  /** For each frame, trajectory by trajectory and in order of time, its row in the file. */
  readonly rows: Int32Array;
  /** The columns that may be features. */
  readonly columns: ReadonlyMap<string, Column>;
  readonly time?: Column;
  /** For each frame. */
  readonly labels?: Uint8Array;
  readonly notes?: readonly string[];
}

export const inOrder = (length: number): Int32Array => new Int32Array(length).map((_, i) => i);

/** A column that holds nothing but numbers. */
export function numberColumn(number: (row: number) => number, place: (row: number) => string): Column {
  return { kind: 'numbers', number, text: (row) => String(number(row)), place };
}

const LABEL_WORDS = new Map([
  ['yes', 1],
  ['no', 0],
]);

export function labelAt(column: Column, row: number): number {
  const number = column.number(row);
  const label = number === -1 ? 0 : Number.isNaN(number) ? LABEL_WORDS.get(column.text(row).toLowerCase()) : number;
  if (label === 0 || label === 1) return label;
  const found = column.text(row) === '' ? 'is empty' : `is ${quote(column.text(row))}`;
  throw new InputError(
    `${column.place(row)}: the label ${found}. Labels are 0 or 1, -1 or 1, true or false, or yes or no.`,
  );
}

/** A label for each frame, from a function of the trajectory and of the frame's row. */
export function labelFrames(
  { lengths, rows }: Recording,
  label: (trajectory: number, row: number) => number,
): Uint8Array {
  const labels = new Uint8Array(rows.length);
  let frame = 0;
  lengths.forEach((length, trajectory) => {
    for (const end = frame + length; frame < end; frame++) labels[frame] = label(trajectory, rows[frame]);
  });
  return labels;
}
