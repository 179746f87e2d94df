import { Meters } from '../../language/bound.js';
import type { Goal, Program } from '../../language/space.js';
import type { Score } from '../../objective/objective.js';

/** What is known of the claim that no program of one size scores above `bound`. */
export interface Standing {
  readonly bound: number;
  /** Whether a program that reaches the bound has yet to be found. */
  needsWitness: boolean;
  /** The highest bound of programs that could be neither found nor ruled out, or −∞. */
  givenUp: number;
  /** A program that scores above the bound. */
  better?: { readonly program: string; readonly score: number };
}

/** Answers a language's questions from the claim alone, and records what it is told. */
export class Claim implements Goal {
  readonly meters = new Meters();
  constructor(
    readonly score: Score,
    readonly standing: Standing,
  ) {}

  /** Whether programs that score no more than this still matter. */
  matters(score: number): boolean {
    const { bound, needsWitness, better } = this.standing;
    return !better && (score > bound || (score === bound && needsWitness));
  }

  see(program: Program, score: number): void {
    if (!this.matters(score)) return;
    if (score > this.standing.bound) this.standing.better = { program: program.print(), score };
    else this.standing.needsWitness = false;
  }

  leaveOpen(bound: number): void {
    this.standing.givenUp = Math.max(this.standing.givenUp, bound);
  }

  wants(tp: number, fp: number): boolean {
    return this.matters(this.score(tp, fp));
  }

  improves(tp: number, fp: number): boolean {
    return this.wants(tp, fp);
  }

  offer(program: Program, tp: number, fp: number): void {
    this.see(program, this.score(tp, fp));
  }

  giveUp(tp: number, fp: number): void {
    this.leaveOpen(this.score(tp, fp));
  }

  conceded(tp: number, fp: number): boolean {
    return this.standing.givenUp >= this.score(tp, fp);
  }
}
