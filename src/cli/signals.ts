const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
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
