import { nextDown, nextUp } from '../domain/float.js';
import { Meters } from '../language/bound.js';
import type { Place } from '../language/places.js';
import type { Goal, Program } from '../language/space.js';
import type { Score } from '../objective/objective.js';
import { precedes, type Incumbents } from './incumbents.js';

/** The highest bound, for each size, of nodes that left the search without being beaten. */
export type Remainders = Map<number, number>;

export function raise(remainders: Remainders, size: number, bound: number): void {
  if (bound > (remainders.get(size) ?? -Infinity)) remainders.set(size, bound);
}

/** Decides which nodes are worth searching, and keeps the bound of each that is dropped without being beaten. */
export class Pruner implements Goal {
  /** Dropped because they could beat the incumbent by no more than ε. */
  readonly setAside: Remainders = new Map();
  /** Dropped because they could be neither split nor settled. */
  readonly givenUp: Remainders = new Map();
  /** The nodes whose bounds were computed. */
  nodes = 0;
  /** Nodes with a lower bound are dropped and not recorded, as the frontier still holds them. */
  protected cutOff = -Infinity;
  place: Place = { size: 0, path: [] };
  /** The best score so far at the size of the sketch in focus, or at a smaller one. The paper calls it ν. */
  protected scoreToBeat = -Infinity;
  /** Whether that sketch comes before the incumbent's, so that an equal score is enough. */
  private winsTies = false;

  constructor(
    readonly score: Score,
    readonly incumbents: Incumbents,
    public epsilon: number,
    readonly meters = new Meters(),
  ) {}

  /** Says which sketch the calls that follow are about. */
  focus(place: Place): void {
    this.place = place;
    this.updateScoreToBeat();
  }

  private updateScoreToBeat(): void {
    const rival = this.incumbents.upTo(this.place.size);
    this.scoreToBeat = rival?.score ?? -Infinity;
    this.winsTies = rival !== undefined && precedes(this.place, rival);
  }

  /** Whether a program with this score would replace the incumbent. */
  private beats(score: number): boolean {
    return score > this.scoreToBeat || (score === this.scoreToBeat && this.winsTies);
  }

  /** Whether a bound is wrong to drop a program with this score. Unlike `wantsBound`, it sets nothing aside. */
  misses(score: number): boolean {
    if (score < this.cutOff) return false;
    return this.epsilon > 0 ? score - this.scoreToBeat > this.epsilon : this.beats(score);
  }

  wantsBound(bound: number): boolean {
    if (bound < this.cutOff) return false;
    if (this.misses(bound)) return true;
    if (bound > this.scoreToBeat) raise(this.setAside, this.place.size, bound);
    return false;
  }

  /**
   * The lowest score that is wanted, for a caller that drops programs without asking about each. None of them scores
   * above `ceiling`, and all that the caller may drop because of ε counts as set aside.
   */
  lowestWanted(ceiling: number): number {
    const { scoreToBeat, epsilon, cutOff } = this;
    if (cutOff > scoreToBeat + epsilon) return cutOff;
    if (epsilon === 0 || scoreToBeat === -Infinity) return this.winsTies ? scoreToBeat : nextUp(scoreToBeat);
    let unwanted = scoreToBeat + epsilon;
    while (unwanted - scoreToBeat > epsilon) unwanted = nextDown(unwanted);
    raise(this.setAside, this.place.size, Math.min(ceiling, unwanted));
    return nextUp(unwanted);
  }

  wants(tp: number, fp: number): boolean {
    return this.wantsBound(this.score(tp, fp));
  }

  improves(tp: number, fp: number): boolean {
    return this.beats(this.score(tp, fp));
  }

  offer(program: Program, tp: number, fp: number): void {
    this.accept(program, this.score(tp, fp));
  }

  accept(program: Program, score: number): void {
    if (!this.beats(score)) return;
    this.incumbents.offer({ ...this.place, program: program.print(), score });
    this.updateScoreToBeat();
  }

  conceded(tp: number, fp: number): boolean {
    for (const [size, bound] of this.givenUp) if (size <= this.place.size && bound >= this.score(tp, fp)) return true;
    return false;
  }

  giveUp(tp: number, fp: number): void {
    this.concede(this.score(tp, fp));
  }

  concede(bound: number): void {
    raise(this.givenUp, this.place.size, bound);
  }
}
