import { printable } from '../base/errors.js';
import { cautionsOf } from '../present/text/cautions.js';
import { summaryOf } from '../present/text/result.js';
import type { AutoOptions } from '../result/auto.js';
import { resultText } from '../result/file.js';
import type { Finished, Observers } from '../run/run.js';
import { tell } from './emit.js';
import { ProgressDisplay } from './progress.js';
import { stoppably } from './signals.js';

export const display = new ProgressDisplay(process.stderr);

/**
 * What `fit` and `resume` share: runs a search until it ends or is stopped, prints it, and returns the exit status.
 * `commandFor` gives the command that does without --auto.
 */
export function runAndPrint(
  run: (observers: Observers) => Promise<Finished>,
  json = false,
  commandFor?: (chosen: AutoOptions) => string,
): Promise<number> {
  return stoppably(async (signal) => {
    const { result, wording, hasEnded, allWritten, saver } = await run({
      signal,
      onProgress: (progress) => display.show(progress),
      onStep: (message) => display.say(message),
      onSearch: (message) => display.begin(message),
      rescue: `optsynth-${Date.now()}.checkpoint`,
    }).finally(() => display.close());
    if (json) tell(cautionsOf(result, wording.unit));
    process.stdout.write(json ? resultText(result) : summaryOf(result, wording));
    if (result.auto && commandFor) {
      const stream = json ? process.stderr : process.stdout;
      stream.write(`\nThis command gives the same program:\n\n    ${printable(commandFor(result.auto.options))}\n`);
    }
    if (saver && saver.failure === undefined && !hasEnded) console.error(`To go on: optsynth resume ${saver.name}`);
    return allWritten && result.fault === undefined ? 0 : 1;
  });
}
