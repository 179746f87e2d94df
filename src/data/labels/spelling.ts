import { InputError, quote, suggest } from '../../base/errors.js';
import { UNLABELLED } from '../../objective/objective.js';
import { isMissing } from '../read/cells.js';
import type { Column } from '../recording.js';

const LETTERS = new Map(Object.entries({ t: 1, y: 1, f: 0, n: 0 }));
const MOST_LISTED = 100;

export const isClass = (name: string, text: string, number: number): boolean =>
  text.toLowerCase() === name.toLowerCase() || number === Number(name);

/** Reads the labels of one data set, however they are spelled. */
export class Spelling {
  private readonly classes = new Set<string>();
  private found = false;
  private hasRead = false;
  private foundUnlabelled = false;
  /** Where the first −1 and the first 0 stood. */
  private readonly negatives = new Map<number, string>();

  /** With `positive`, labels are the names of classes. The class `unlabelled` is not scored. */
  constructor(
    private readonly positive?: string,
    private readonly unlabelled?: string,
    /** With several classes, this gives each label its code. */
    private readonly several?: { codeOfCell(text: string, number: number): number },
  ) {}

  at(column: Column, row: number): number {
    const number = column.number(row);
    if (Number.isNaN(number) && isMissing(column.text(row))) return UNLABELLED;
    if (this.unlabelled !== undefined && isClass(this.unlabelled, column.text(row), number)) {
      this.foundUnlabelled = true;
      return UNLABELLED;
    }
    this.hasRead = true;
    if (this.several) return this.several.codeOfCell(column.text(row), number);
    if (this.positive !== undefined) return this.classAt(column.text(row), number);
    if (number === 1) return 1;
    if (number === 0 || number === -1) {
      if (!this.negatives.has(number) && /\d/.test(column.text(row))) this.negatives.set(number, column.place(row));
      return 0;
    }
    const label = LETTERS.get(column.text(row).toLowerCase());
    if (label !== undefined) return label;
    throw new InputError(
      `${column.place(row)}: the label is ${quote(column.text(row))}. Labels are 0 or 1, -1 or 1, true or false, or yes or no. ` +
        'If they are classes, name the one to find with --positive, or give --classes all.',
    );
  }

  private classAt(text: string, number: number): number {
    const isPositive = isClass(this.positive!, text, number);
    this.found ||= isPositive;
    if (this.classes.size < MOST_LISTED) this.classes.add(text);
    return Number(isPositive);
  }

  /** Refuses what shows only when all labels have been read. */
  check(notes: string[] = []): void {
    if (this.unlabelled !== undefined && this.hasRead && !this.foundUnlabelled)
      notes.push(`Warning: no label is ${quote(this.unlabelled)} (--unlabelled).`);
    const { positive, classes, negatives } = this;
    if (positive !== undefined && classes.size > 0 && !this.found)
      throw new InputError(`No label is ${quote(positive)} (--positive). ${suggest(positive, [...classes])}`);
    if (negatives.size < 2) return;
    throw new InputError(
      `${negatives.get(-1)}: the label is -1, and others are 0, so it may mean negative or unlabelled. ` +
        'Empty the cells that are unlabelled, or give --unlabelled -1, or give --positive 1 to make both negative.',
    );
  }
}
