// A bound is a named way to rule programs out. Each language lists its own in `bounds/index.ts`. The list gives each its
// switch, its counts and its audit.
import { getOrCreate } from '../base/objects.js';
import type { Random } from '../base/random.js';

export interface Bound {
  /** Its name in --without and in a result's statistics. */
  readonly name: string;
  /** Completes "It applies to". */
  readonly appliesTo: string;
  /** Set if what it drops may be good, because another program that is no larger predicts alike and is searched. */
  readonly leavesTwin?: boolean;
  /** If it drops less than this share of what it is tried on, it costs more than it saves, and steps aside for a while. */
  readonly leastShare?: number;
}

/** Every language with a kernel has this bound. The kernel's `redundant` decides it. */
export const REDUNDANCY: Bound = {
  name: 'redundancy',
  appliesTo: 'sketches that predict as a smaller or an earlier one does',
  leavesTwin: true,
};

/** Which bounds a search uses. */
export interface Switches {
  /** The names of those that are off. */
  readonly without?: readonly string[];
  /** Whether a sample of what each drops is searched again by the plain interpreter. */
  readonly audit?: boolean;
  /** Whether each runs wherever it is sound, also on data that is too small for it to save time. Tests set this. */
  readonly isForced?: boolean;
}

/** `pays` says whether the problem is large enough for the bound to save time. */
export function runs({ name }: Bound, { without = [], isForced = false }: Switches, pays = true): boolean {
  return !without.includes(name) && (pays || isForced);
}

/** Some programs of the size in hand. Without a path or a sketch, they belong to the sketch in hand. */
export interface Dropped {
  /** A path through the grammar, which may stop early. */
  readonly path?: readonly number[];
  /** Boxes of the language's space. Without them, the constants are free. */
  readonly boxes?: readonly unknown[];
}

/** Gives some of the programs that a bound has just dropped. It is called only for an audit. */
export type Sampler = (random: Random) => Dropped | undefined;

const WHOLE_SKETCH: Sampler = () => ({});

/** What a bound has done. Its time includes that of any bounds which it calls. */
export interface BoundStats {
  name: string;
  /** How many sets of programs it was tried on, and how many of them it ruled out. */
  tried: number;
  dropped: number;
  seconds: number;
  /** Only with `audit`: how many of those were searched again. */
  audited?: number;
}

/** Reading the clock costs as much as a short use of a bound, so only one of this many short uses is timed. */
const USES_FOR_EACH_TIMED = 16;
const SHORT_MILLISECONDS = 0.005;

/** A bound that may step aside is judged after each trial of this many uses. If it does not pay, it sits out so many. */
const USES_IN_TRIAL = 512;
const USES_IN_REST = 4096;

/** Counts one bound's work in one worker. */
export class Meter {
  stats: BoundStats;
  readonly isOn: boolean;
  private untimed = 0;
  private weight = 1;
  private trial = { tried: 0, dropped: 0 };
  private resting = 0;

  constructor(
    readonly bound: Bound,
    private readonly meters: Meters,
  ) {
    this.stats = { name: bound.name, tried: 0, dropped: 0, seconds: 0 };
    this.isOn = runs(bound, meters.switches);
  }

  /** Whether to use the bound this time. That goes by its counts, and never by the clock. */
  takesTurn(): boolean {
    const { tried, dropped } = this.trial;
    if (tried >= USES_IN_TRIAL) {
      if (dropped < (this.bound.leastShare ?? 0) * tried) this.resting = USES_IN_REST;
      this.trial = { tried: 0, dropped: 0 };
    }
    if (this.resting === 0) return this.isOn;
    this.resting--;
    return false;
  }

  timed<T>(work: () => T): T {
    if (this.untimed > 0) {
      this.untimed--;
      return work();
    }
    const began = performance.now();
    const outcome = work();
    const milliseconds = performance.now() - began;
    this.stats.seconds += (this.weight * milliseconds) / 1000;
    this.weight = milliseconds < SHORT_MILLISECONDS ? USES_FOR_EACH_TIMED : 1;
    this.untimed = this.weight - 1;
    return outcome;
  }

  count(tried: number, dropped: number, sample: Sampler): void {
    this.stats.tried += tried;
    this.stats.dropped += dropped;
    this.trial.tried += tried;
    this.trial.dropped += dropped;
    if (dropped > 0) this.meters.onDrop?.(this, sample);
  }

  /** Counts one use of the bound, and passes its answer on. */
  drops(isRuledOut: boolean, sample: Sampler): boolean {
    this.count(1, isRuledOut ? 1 : 0, sample);
    return isRuledOut;
  }

  /** Runs, times and counts a test, unless the bound is off or has stepped aside. */
  rulesOut(test: () => boolean, sample: Sampler = WHOLE_SKETCH): boolean {
    return this.takesTurn() && this.drops(this.timed(test), sample);
  }
}

/** The meters of one worker. */
export class Meters {
  /** Set during an audit. */
  onDrop: ((meter: Meter, sample: Sampler) => void) | undefined;
  private readonly byBound = new Map<Bound, Meter>();

  constructor(readonly switches: Switches = {}) {}

  of(bound: Bound): Meter {
    return getOrCreate(this.byBound, bound, () => new Meter(bound, this));
  }

  /** Returns what the bounds have done since the last call. */
  read(): BoundStats[] {
    const used = [...this.byBound.values()].filter(({ stats }) => stats.tried > 0);
    const all = used.map(({ stats }) => stats);
    for (const meter of used) meter.stats = { name: meter.bound.name, tried: 0, dropped: 0, seconds: 0 };
    return all;
  }
}

/** Adds up the entries that have the same name. */
export function summed(entries: readonly BoundStats[]): BoundStats[] {
  const sums = new Map<string, BoundStats>();
  for (const { name, tried, dropped, seconds, audited } of entries) {
    const sum = getOrCreate(sums, name, (): BoundStats => ({ name, tried: 0, dropped: 0, seconds: 0 }));
    sum.tried += tried;
    sum.dropped += dropped;
    sum.seconds = Number((sum.seconds + seconds).toFixed(6));
    if (audited !== undefined) sum.audited = (sum.audited ?? 0) + audited;
  }
  return [...sums.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
