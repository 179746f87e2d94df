import { isatty } from 'node:tty';

/**
 * SIGHUP says that the terminal has closed. `nohup` asks a command to ignore that, but Node undoes the request as it
 * starts. What is left to go by is that `nohup` also takes all three standard streams off the terminal.
 */
const IS_ON_A_TERMINAL = [0, 1, 2].some((descriptor) => isatty(descriptor));
const SIGNALS: readonly NodeJS.Signals[] = IS_ON_A_TERMINAL ? ['SIGINT', 'SIGTERM', 'SIGHUP'] : ['SIGINT', 'SIGTERM'];

/** Lets a command that does not use a terminal go on when one closes. */
export function outliveTerminal(): void {
  if (!IS_ON_A_TERMINAL && process.listenerCount('SIGHUP') === 0) process.on('SIGHUP', () => {});
}

/** `npx` passes on a Ctrl-C that the terminal has sent here too. One that comes this soon is that echo. */
const ECHO_MILLISECONDS = 50;
const INTERRUPTED = 130;

/**
 * Runs a job that Ctrl-C, SIGTERM or a lost terminal stops in good order, and returns the exit status. A second Ctrl-C
 * meets no handler, so it ends the process at once.
 */
export async function stoppably(job: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const stopper = new AbortController();
  const stop = (signal: NodeJS.Signals): void => {
    stopper.abort(signal);
    setTimeout(() => process.off('SIGINT', stop), ECHO_MILLISECONDS).unref();
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    const status = await job(stopper.signal);
    return stopper.signal.reason === 'SIGINT' ? INTERRUPTED : status;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
