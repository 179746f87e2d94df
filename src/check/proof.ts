import type { CertificateReader } from './certificate.js';
import type { Checker, Line, Verdict } from './checker.js';
import { Cover } from './cover.js';
import type { Subject } from './part.js';
import { Flaw, TABLES } from './reasons.js';
/** What a worker's checker is asked to do. */
export type CheckTask = { readonly fill: readonly number[] } | { readonly lines: readonly Line[] };

/** The workers that each hold a checker of the proof. */
export interface Checkers {
  readonly threads: number;
  readonly signal: AbortSignal;
  run(task: CheckTask): Promise<Verdict[]>;
}

export function performCheck(checker: Checker, task: CheckTask): Verdict[] {
  if ('lines' in task) return task.lines.map((line) => checker.check(line));
  checker.fill(task.fill);
  return [];
}

/** A task has lines with about this many characters of reasons, or this many terms. */
const CHARACTERS = 4000;
const TERMS = 4;

/** Checks one proof of a certificate, whose head has been read. */
export class ProofCheck {
  readonly cover: Cover;
  /** How many reasons have been checked. */
  reasons = 0;
  /** The first thing that was found wrong. */
  flaw: string | undefined;
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    subject: Subject,
    private readonly reader: CertificateReader,
  ) {
    this.cover = new Cover(subject.space);
  }

  private async nextLines(): Promise<{ line: Line; number: number }[]> {
    const lines = [];
    for (let characters = 0; characters < CHARACTERS;) {
      const line = await this.reader.line().catch((error: unknown) => {
        if (!(error instanceof Flaw)) throw error;
        this.flaw ??= error.message;
        return null;
      });
      if (line === undefined) break;
      if (line === null) continue;
      if (this.cover.has(line.size)) lines.push({ line, number: this.reader.number });
      else this.flaw ??= `line ${this.reader.number} is of a size that the space does not have`;
      characters += line.reasons === TABLES ? CHARACTERS : line.at.length + line.reasons.length;
    }
    return lines;
  }

  private async checkLines(checkers: Checkers): Promise<void> {
    while (!checkers.signal.aborted) {
      // The threads take turns at the file.
      const turn = this.reading.then(() => this.nextLines());
      this.reading = turn;
      const lines = await turn;
      if (lines.length === 0) return;
      const verdicts = await checkers.run({ lines: lines.map(({ line }) => line) });
      for (const [i, { elsewhere, reasons, flaw }] of verdicts.entries()) {
        this.reasons += reasons;
        if (flaw === undefined) this.cover.add(lines[i].line, elsewhere);
        else this.flaw ??= `in line ${lines[i].number}, ${flaw}`;
      }
    }
  }

  /** `terms` is the number of terms whose tables must be filled first. */
  async run(checkers: Checkers, terms: number): Promise<void> {
    const onEachThread = (work: () => Promise<void>): Promise<unknown> =>
      Promise.all(Array.from({ length: checkers.threads }, work));
    const unfilled = [...Array(terms).keys()];
    await onEachThread(async () => {
      while (unfilled.length > 0 && !checkers.signal.aborted) await checkers.run({ fill: unfilled.splice(0, TERMS) });
    });
    await onEachThread(() => this.checkLines(checkers));
  }
}
