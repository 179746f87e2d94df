// Finds the reasons that the checker needs, once the bounds are known. Nothing here is trusted: a poor choice makes a longer
// certificate, or leaves a part without reasons.
import { stepTo, type Checker, type Line } from '../../check/checker.js';
import { GrammarPart } from '../../check/grammar.js';
import type { Part } from '../../check/part.js';
import { COUNTS, ELSEWHERE, reasonText, type Reason } from '../../check/reasons.js';
import type { Space } from '../../language/space.js';
import { BatchClock, type Clock } from '../batch-clock.js';
import type { WorkerContext } from '../dive.js';
import { NEW_COURSE, type Course, type Piece, type Proved } from './piece.js';
import { nextStep } from './steps.js';
/** A worker hands back what is left after this long, so that even one sketch spreads over all workers. */
const MILLISECONDS = 150;

class Prover {
  readonly left: Piece[] = [];
  private reasons: string[] = [];
  private way: { reason: Reason; number: number }[] = [];
  /** Set once a part of the sketch in hand has been given up. More reasons would not complete its proof. */
  private isGivenUp = false;

  constructor(
    private readonly checker: Checker,
    private readonly space: Space,
    private readonly clock: Clock,
  ) {}

  /** Undefined if not even the first reason was found. */
  lineFor(piece: Piece): Line | undefined {
    this.reasons = [];
    this.isGivenUp = false;
    this.prove(this.checker.partAt(piece), piece.course ?? NEW_COURSE, piece);
    return this.reasons[0] === ELSEWHERE
      ? undefined
      : { size: piece.size, at: piece.at, reasons: this.reasons.join('') };
  }

  private prove(part: Part, course: Course, piece: Piece): void {
    const { reasons, way } = this;
    if (part.follow({ kind: COUNTS })) return void reasons.push(COUNTS);
    if (this.isGivenUp) return void reasons.push(ELSEWHERE);
    if (this.clock.spent() && way.length > 0) {
      const at = way.reduce((before, { reason, number }) => stepTo(before, reason, number), piece.at);
      this.left.push({ size: piece.size, at, course });
      return void reasons.push(ELSEWHERE);
    }
    const step = nextStep(part, course, this.space);
    this.isGivenUp = step === undefined;
    if (typeof step !== 'object') return void reasons.push(step ?? ELSEWHERE);
    reasons.push(reasonText(step.reason));
    for (const [number, inner] of step.parts.entries()) {
      way.push({ reason: step.reason, number });
      this.prove(inner, step.courseOf(inner), piece);
      way.pop();
    }
    if (part instanceof GrammarPart) this.isGivenUp = false;
  }
}

export function provePieces(checker: Checker, { space, signals }: WorkerContext, pieces: readonly Piece[]): Proved {
  const clock = new BatchClock(MILLISECONDS, signals);
  const prover = new Prover(checker, space, clock);
  const waiting = [...pieces];
  const lines: Line[] = [];
  while (waiting.length > 0 && !clock.isOver) {
    const line = prover.lineFor(waiting.pop()!);
    if (line) lines.push(line);
  }
  return { lines, left: [...waiting, ...prover.left.reverse()] };
}
