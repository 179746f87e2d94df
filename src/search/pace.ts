// Estimates the time left. The largest size is nearly all of a search, so its pace is taken to go on.
import { shareSearched } from './coverage.js';
import type { SearchState } from './state.js';
import type { Progress } from './status.js';

/** Looking at the frontier takes the coordinator's time. The next look waits this many times as long as the last took. */
const WAIT_FOR_EACH_LOOK = 150;
/** A look is given up after this long, since the coordinator can neither stop nor feed the workers meanwhile. */
const LONGEST_LOOK_MILLISECONDS = 250;
const LEAST_WAIT_SECONDS = 0.5;
const MOST_WAIT_SECONDS = 600;
/** It also waits for this share of the time so far, so that a long search keeps few looks. */
const SHARE_OF_TIME = 0.01;
/** The recent pace is that of this last part of the time so far. */
const RECENT_SHARE = 0.7;
/** A smaller change of the share may be mere rounding. */
const LEAST_PROGRESS = 1e-12;

interface Look {
  /** How long the workers had then worked on the largest size, in all. */
  readonly seconds: number;
  readonly share: number;
}

/** The share that is done in a second, between two looks. */
function paceBetween(earlier: Look, later: Look): number {
  const progress = later.share - earlier.share;
  return progress < LEAST_PROGRESS ? 0 : progress / (later.seconds - earlier.seconds);
}

export class Pace {
  private firstLook: Look | undefined;
  /** The recent looks. */
  private looks: Look[] = [];
  private nextLook: number | undefined;

  constructor(private readonly state: SearchState) {}

  private look(seconds: number): void {
    const { state } = this;
    const before = performance.now();
    const share = shareSearched(state, state.space.maxSize, before + LONGEST_LOOK_MILLISECONDS);
    const cost = (WAIT_FOR_EACH_LOOK * (performance.now() - before)) / 1000;
    this.nextLook =
      state.seconds + Math.min(MOST_WAIT_SECONDS, Math.max(LEAST_WAIT_SECONDS, cost, SHARE_OF_TIME * state.seconds));
    if (share === undefined) {
      this.firstLook = undefined;
      this.looks = [];
      return;
    }
    this.firstLook ??= { seconds, share };
    const firstRecent = this.looks.findLastIndex((look) => seconds - look.seconds >= RECENT_SHARE * seconds);
    this.looks = [...this.looks.slice(Math.max(0, firstRecent)), { seconds, share }];
  }

  private secondsLeft(seconds: number): number | null {
    const last = this.looks.at(-1);
    if (!last) return null;
    // A search speeds up as its incumbent improves, and that lasts. It slows down on a hard sketch, and that passes.
    const pace = Math.max(paceBetween(this.looks[0], last), paceBetween(this.firstLook!, last));
    if (pace === 0) return null;
    const left = (1 - last.share) / pace - (seconds - last.seconds);
    return left > 0 ? left / this.state.threads : null;
  }

  estimate(): Required<Pick<Progress, 'phase' | 'shareDone' | 'secondsLeft'>> {
    const { state } = this;
    const { prepared } = state;
    if (prepared !== undefined) return { phase: 'preparing', shareDone: prepared, secondsLeft: null };
    // The plain engine has no workers, so it goes by the clock.
    const seconds = state.workerMilliseconds > 0 ? state.largestMilliseconds / 1000 : state.seconds;
    this.nextLook ??= state.seconds + LEAST_WAIT_SECONDS;
    if (state.seconds >= this.nextLook) this.look(seconds);
    state.secondsLeft = this.secondsLeft(seconds);
    const secondsLeft = state.secondsLeft === null ? null : state.secondsLeft + state.passSecondsLeft;
    return { phase: 'searching', shareDone: this.looks.at(-1)?.share ?? null, secondsLeft };
  }
}
