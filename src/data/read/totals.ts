// Spreadsheets often end in rows of sums or means. Such a row is no frame.
import { InputError, quote } from '../../base/errors.js';
import { isMissing } from './cells.js';
import { isNumber } from './numbers.js';
import { cleaned } from './rows.js';

const TOTAL = /^((.+ )?(sub)?totals?|sums?|summe|gesamt|totale|totaal|somme|suma):?$/i;
const STATISTIC = /^(mean|average|avg|mittelwert|moyenne|median|min(imum)?|max(imum)?|count|sd|sem|std|stdev):?$/i;

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  readonly word: string;
}

/** Holds back each row that may be one of totals, until it is known whether data follows it. */
export class Totals {
  private held: Row[] = [];
  /** Words that have turned out to be names in the data, as that of a trajectory may be "Total". */
  private readonly names = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly addRow: (cells: readonly string[], line: number) => void,
  ) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  add(cells: readonly string[], line: number): void {
    const word = cleaned(cells.find((cell) => cell.trim() !== '') ?? '');
    const isCandidate = (TOTAL.test(word) || STATISTIC.test(word)) && !this.names.has(word) && this.isOfNumbers(cells);
    if (isCandidate && !this.held.some((row) => row.word === word)) {
      this.held.push({ cells, line, word });
      return;
    }
    for (const row of this.held.splice(0)) {
      if (TOTAL.test(row.word) && row.word !== word)
        throw new InputError(
          `${this.file}, line ${row.line}: the row ${quote(row.word)} holds totals, in the midst of the data. Delete such rows.`,
        );
      this.names.add(row.word);
      this.addRow(row.cells, row.line);
    }
    this.addRow(cells, line);
  }

  private isOfNumbers(cells: readonly string[]): boolean {
    const [, ...rest] = cells.map(cleaned).filter((cell) => !isMissing(cell));
    return rest.length > 0 && rest.every(isNumber);
  }

  /** What to tell the user of the rows that are still held at the end. */
  get notes(): string[] {
    return this.held.map(
      ({ line, word }) => `${this.file}, line ${line}: left out the row ${quote(word)}, which sums up the others.`,
    );
  }
}
