// Checks the lines of a certificate. This file and those beside it are all that a confirmed bound rests on, with the data,
// the terms, the objective, and each language's grammar and interpreter. They make no use of the search or its bounds.
import { getOrCreate } from '../base/objects.js';
import type { NearPrograms } from '../language/near/programs.js';
import type { QuivrSpace } from '../language/quivr/space.js';
import { GrammarPart, type Evaluators } from './grammar.js';
import { NearEvaluators } from './near/index.js';
import { TooLarge } from './near/polynomials.js';
import { Claim, type Part, type Subject } from './part.js';
import { QuivrEvaluators } from './quivr.js';
import { ELSEWHERE, Flaw, ReasonReader, reasonText, type Reason } from './reasons.js';
import { RuleEvaluators } from './rules/index.js';
import type { SharedTables } from './rules/tables.js';
/** The reasons for one part of the space. */
export interface Line {
  readonly size: number;
  /** The way to the part from all programs of its size: reasons, each with the number of one of its parts, as "C:2 S0:1". */
  readonly at: string;
  readonly reasons: string;
}

export const stepTo = (at: string, reason: Reason, part: number): string =>
  `${at} ${reasonText(reason)}:${part}`.trimStart();

/** What all workers are told of a proof. */
export interface Brief {
  /** By size, a score that no program is claimed to exceed. */
  readonly bounds: readonly number[];
  readonly tables?: SharedTables;
}

export interface Verdict {
  /** The parts that the line leaves to other lines. */
  readonly elsewhere: string[];
  readonly reasons: number;
  /** Present if the line does not hold. */
  readonly flaw?: string;
}

function evaluatorsFor(subject: Subject, { tables }: Brief): Evaluators | undefined {
  const { language, objective, space } = subject;
  if (objective.outputs) return undefined;
  if (language.name === 'rules') return new RuleEvaluators(subject, tables);
  if (language.name === 'quivr') return new QuivrEvaluators(space as unknown as QuivrSpace);
  return language.name === 'near' ? new NearEvaluators(space as NearPrograms) : undefined;
}

function partsOf(part: Part, reason: Reason): readonly Part[] {
  const parts = part.follow(reason);
  if (!parts) throw new Flaw(`the reason ${reasonText(reason)} does not hold`);
  return parts;
}

/** One worker's checker of one proof. */
export class Checker {
  private readonly evaluators: Evaluators | undefined;
  private readonly claims = new Map<number, Claim>();

  constructor(
    readonly subject: Subject,
    private readonly brief: Brief,
  ) {
    this.evaluators = evaluatorsFor(subject, brief);
  }

  /** Fills the tables of some terms. All must be filled before any line is checked. */
  fill(terms: readonly number[]): void {
    for (const term of terms) (this.evaluators as RuleEvaluators).tables!.fill(term);
  }

  /** Throws a `Flaw` if there is no such part. */
  partAt({ size, at }: Pick<Line, 'size' | 'at'>): Part {
    const claim = getOrCreate(this.claims, size, () => new Claim(this.subject, size, this.brief.bounds[size]));
    let part: Part = new GrammarPart(claim, this.evaluators);
    for (const step of at === '' ? [] : at.split(' ')) {
      const [reason, number] = step.split(':');
      part = partsOf(part, new ReasonReader(reason).next())[Number(number)];
      if (!part) throw new Flaw(`the step ${step} leads nowhere`);
    }
    return part;
  }

  check(line: Line): Verdict {
    const reader = new ReasonReader(line.reasons);
    const elsewhere: string[] = [];
    /** The reasons that lead from the line's part to the one in hand, each with the number of the part that it leads to. */
    const way: { reason: Reason; parts: readonly Part[]; number: number }[] = [];
    let reasons = 0;
    try {
      for (let part: Part | undefined = this.partAt(line); part; part = way.at(-1)?.parts[way.at(-1)!.number]) {
        const reason = reader.next();
        reasons++;
        // A line that only pointed to itself would prove nothing.
        const isElsewhere = reason.kind === ELSEWHERE && way.length > 0;
        if (isElsewhere) elsewhere.push(way.reduce((at, step) => stepTo(at, step.reason, step.number), line.at));
        way.push({ reason, parts: isElsewhere ? [] : partsOf(part, reason), number: -1 });
        while (way.length > 0 && way.at(-1)!.number + 1 === way.at(-1)!.parts.length) way.pop();
        if (way.length > 0) way.at(-1)!.number++;
      }
      if (!reader.isAtEnd) throw new Flaw('it has more reasons than parts');
      return { elsewhere, reasons };
    } catch (error) {
      if (error instanceof TooLarge) return { elsewhere: [], reasons, flaw: 'its exact arithmetic is too large' };
      if (error instanceof Flaw) return { elsewhere: [], reasons, flaw: error.message };
      throw error;
    }
  }
}
