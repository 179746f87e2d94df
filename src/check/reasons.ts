// The reasons of a proof. Each is a capital letter, with up to two numbers after it. A reason deals with one set of
// programs, and leaves parts of it, or none. The reasons for those parts follow it, one after the other.

/** One part for each option of the grammar's next choice. For a whole sketch, one for each of its first boxes. */
export const CASES = 'C';
/** Cuts the interval of the constant with the first number: at the second number, or else in its middle. */
export const SPLIT = 'S';
/** The programs have too few true positives, or too many false ones, even if all that is undecided comes out right. */
export const COUNTS = 'B';
/** The same, where examples that a program cannot tell apart must get one prediction. */
export const GROUPS = 'G';
/** Turns to exact arithmetic. With the number of a frame, it leaves a part for each answer that its next test can have. */
export const ASSUME = 'A';
/** For the clauses of one size: a part for each condition, with the clauses that have it and no earlier one. */
export const FIRST_CONDITION = 'F';
/** The same by terms, for clauses of two or three conditions. */
export const FIRST_TERM = 'M';
/** Those clauses are ruled out by counts in the certificate's tables, and where these do not tell, in all frames. */
export const TABLES = 'T';
/** The reasons stand on another line. */
export const ELSEWHERE = '>';

export interface Reason {
  readonly kind: string;
  readonly index?: number;
  readonly at?: number;
}

export function reasonText({ kind, index, at }: Reason): string {
  return `${kind}${index ?? ''}${at === undefined ? '' : `,${at}`}`;
}

/** Reads the reasons of a line from left to right. */
export class ReasonReader {
  private readonly pattern = /([A-Z>])(\d+)?(?:,(-?[\d.]+(?:e[+-]\d+)?))?/y;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.pattern.lastIndex === this.text.length;
  }

  /** Throws a `Flaw` if no reason comes next. */
  next(): Reason {
    const [, kind, index, at] = this.pattern.exec(this.text) ?? [];
    if (kind === undefined) throw new Flaw('a reason is missing or cannot be read');
    if (at !== undefined && !Number.isFinite(Number(at))) throw new Flaw(`${at} is not a finite number`);
    return {
      kind,
      index: index === undefined ? undefined : Number(index),
      at: at === undefined ? undefined : Number(at),
    };
  }
}

/** What is wrong with a line of a certificate. */
export class Flaw extends Error {}
