import { STOP, WORKER_IDLE } from './messages.js';

/** Starting on a node costs a pass over all the data. A batch takes at least this many steps, so that the pass pays. */
const LEAST_STEPS = 24;
/** Even while another worker is idle, a shorter batch is not worth its round trip. */
const LEAST_MILLISECONDS = 1;
/** While steps are cheap, up to this many are taken between two readings of the clock. */
const MOST_STEPS_UNTIMED = 64;
const CHEAP_MILLISECONDS = 0.1;

/** Tells a worker when to hand back what is still open. */
export interface Clock {
  /** Whether the last step found the time used up. */
  readonly isOver: boolean;
  /** Takes a step, and says whether to stop. A step that is `slow` is always timed. */
  spent(slow?: boolean): boolean;
}

export const isStopped = (signals: Int32Array): boolean => Atomics.load(signals, STOP) === 1;
export const isWorkerIdle = (signals: Int32Array): boolean => Atomics.load(signals, WORKER_IDLE) === 1;

/** Allows a number of steps, whatever they take. */
export class StepClock implements Clock {
  isOver = false;

  constructor(public stepsLeft: number) {}

  spent(): boolean {
    this.stepsLeft--;
    this.isOver = this.stepsLeft < 0;
    return this.isOver;
  }
}

/** Allows a time, which is cut short by a stop or by another worker that has nothing to do. */
export class BatchClock implements Clock {
  isOver = false;
  private readonly began = performance.now();
  private lastReading = this.began;
  private steps = 0;
  private nextReading = 0;
  private stride = 1;

  constructor(
    private readonly milliseconds: number,
    private readonly signals: Int32Array,
  ) {}

  spent(slow = false): boolean {
    this.steps++;
    if (this.isOver || (this.steps < this.nextReading && !slow)) return this.isOver;
    // Reading the clock costs as much as a cheap step, so it is read less often while steps are cheap.
    const now = performance.now();
    this.stride = now - this.lastReading < CHEAP_MILLISECONDS ? Math.min(MOST_STEPS_UNTIMED, 2 * this.stride) : 1;
    this.lastReading = now;
    this.nextReading = this.steps + this.stride;
    const allowed = isWorkerIdle(this.signals) ? LEAST_MILLISECONDS : this.milliseconds;
    this.isOver = isStopped(this.signals) || (this.steps > LEAST_STEPS && now - this.began > allowed);
    return this.isOver;
  }
}
