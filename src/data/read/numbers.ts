export type Mark = '.' | ',';

const MARKS: readonly Mark[] = [',', '.'];

const WITH_POINT = /^[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)$/;
const WITH_COMMA = /^[+-]?(?:[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?|(?:\d+,?\d*|,\d+)(?:[eE][+-]?\d+)?)$/;
const GROUPING = /(?<=\d)[ '’\u00a0\u2009\u202f](?=\d{3}(?!\d))/g;

/** As JavaScript writes numbers. */
function plainNumber(cell: string): number {
  const number = Number(cell);
  // `Number` also takes an empty cell, and 0x10, 0o7 and 0b1.
  return !Number.isFinite(number) || cell === '' || (cell.length > 2 && 'xXoObB'.includes(cell[1])) ? NaN : number + 0;
}

/** What a cell is if this is its decimal mark. The other mark, a space or an apostrophe may group its thousands. */
export function numberWith(mark: Mark, cell: string): number {
  const plain = mark === '.' ? plainNumber(cell) : NaN;
  if (!Number.isNaN(plain) || cell === '') return plain;
  const text = cell.replaceAll('−', '-').replace(GROUPING, '');
  if (mark === '.') return WITH_POINT.test(text) ? Number(text.replaceAll(',', '')) + 0 : NaN;
  return WITH_COMMA.test(text) ? Number(text.replaceAll('.', '').replace(',', '.')) + 0 : NaN;
}

const BOOLEANS = new Map(Object.entries({ true: 1, false: 0, yes: 1, no: 0 }));

/** 1 or 0 for a word that means true or false, and otherwise NaN. */
export const booleanIn = (cell: string): number => BOOLEANS.get(cell.toLowerCase()) ?? NaN;

export const numberOrBoolean = (cell: string): number => (isNumber(cell) ? numberWith('.', cell) : booleanIn(cell));

export const isNumber = (cell: string): boolean =>
  !Number.isNaN(numberWith('.', cell)) || !Number.isNaN(numberWith(',', cell));

/** Learns a column's decimal mark from the first cell that allows only one. */
export class Notation {
  /** The rows of cells such as 1.234 and 1,234 that came before that, by their mark. They were read as fractions. */
  readonly doubtful: Record<Mark, number[]> = { '.': [], ',': [] };

  /** With `trustPoints`, 1.234 is in no doubt. */
  constructor(
    public mark: Mark | undefined,
    private readonly trustPoints: boolean,
  ) {}

  read(cell: string, row: number): number {
    if (this.mark) return numberWith(this.mark, cell);
    const written = MARKS.find((mark) => cell.includes(mark));
    const withPoint = numberWith('.', cell);
    if (written === undefined) return withPoint;
    const withComma = numberWith(',', cell);
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) return NaN;
    if (Number.isNaN(withComma) || (written === '.' && this.trustPoints && !Number.isNaN(withPoint))) this.mark = '.';
    else if (Number.isNaN(withPoint)) this.mark = ',';
    else this.doubtful[written].push(row);
    return (this.mark ?? written) === '.' ? withPoint : withComma;
  }
}
