/** A program that a bound has dropped, and that beats the incumbent. */
export interface Suspect {
  readonly bound: string;
  readonly program: string;
  readonly score: number;
  readonly size: number;
  /** If set, the bound is wrong only if the search ends without a program that is as good. */
  readonly mayHaveTwin: boolean;
}

export function unsound({ bound, program, score }: Suspect): Error {
  return new Error(
    `The audit found a fault in the bound "${bound}": it dropped ${program}, which scores ${score}. ` +
      `No proof that used this bound can be trusted. Please report it, and search --without ${bound}.`,
  );
}
