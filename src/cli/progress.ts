import { printable } from '../base/errors.js';
import { boundText, scoreText } from '../result/wording.js';
import type { Progress } from '../search/status.js';

const CLEAR_LINE = '\r\x1b[K';
/** Through a pipe, a line of status comes this often, and less often as a search gets long. */
const PLAIN_SECONDS = 5;

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

function clock(seconds: number): string {
  if (seconds < 600) return `${seconds.toFixed(1)} s`;
  return seconds < 36000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

const percent = (share: number): string => `${Math.floor(100 * share)}%`;

/** How far the search has come, or until that can be told, how fast it goes. */
function paceText({ seconds, nodes, shareDone, secondsLeft }: Progress): string {
  if (shareDone && secondsLeft) return `${percent(shareDone)} done, about ${clock(secondsLeft)} left`;
  return `${compact.format(Math.round(nodes / Math.max(seconds, 0.001)))} nodes/s`;
}

function statusLine(progress: Progress): string {
  const { seconds, score, upperBound, phase, shareDone } = progress;
  if (phase === 'preparing')
    return `${clock(seconds).padStart(8)}  preparing${shareDone ? `, ${percent(shareDone)} done` : ''}`;
  const gap = boundText(upperBound - score, 0);
  return `${clock(seconds).padStart(8)}  best ${scoreText(score)}  bound ${boundText(upperBound, score)}  gap ${gap}  ${paceText(progress)}`;
}

/** Prints each better program, and below them a live line on a terminal, or now and then a plain one. */
export class ProgressDisplay {
  private best = -Infinity;
  private nextPlain = PLAIN_SECONDS;
  private nextPlainOfReading = PLAIN_SECONDS;
  private readonly live: boolean;

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.live = stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  show(progress: Progress): void {
    const { seconds, score, program } = progress;
    let text = this.live ? CLEAR_LINE : '';
    if (program !== undefined && score > this.best) {
      this.best = score;
      text += `${clock(seconds).padStart(8)}  ${scoreText(score)}  ${printable(program)}\n`;
    }
    if (this.live) {
      text += statusLine(progress).slice(0, (this.stream.columns || 80) - 1);
    } else if (seconds >= this.nextPlain) {
      this.nextPlain = Math.max(seconds + PLAIN_SECONDS, 1.1 * seconds);
      text += `${statusLine(progress)}\n`;
    }
    if (text !== '') this.stream.write(text);
  }

  /** The clock of `performance` began with the process, and so with the reading. */
  showReading(share: number): void {
    const seconds = performance.now() / 1000;
    const line = `${clock(seconds).padStart(8)}  reading, ${percent(share)} done`;
    if (this.live) {
      this.stream.write(`${CLEAR_LINE}${line}`);
    } else if (seconds >= this.nextPlainOfReading) {
      this.nextPlainOfReading = seconds + PLAIN_SECONDS;
      this.stream.write(`${line}\n`);
    }
  }

  clear(): void {
    if (this.live) this.stream.write(CLEAR_LINE);
  }

  say(message: string): void {
    this.stream.write(`${this.live ? CLEAR_LINE : ''}${printable(message)}\n`);
  }

  /** Announces a further search, whose programs are compared only with each other. */
  begin(message: string): void {
    this.best = -Infinity;
    this.say(message);
  }

  warn(message: string): void {
    this.say(`optsynth: ${message}`);
  }

  close(): void {
    this.stream.write(this.live ? `${CLEAR_LINE}\n` : '');
  }
}
