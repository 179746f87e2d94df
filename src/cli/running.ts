import { summaryOf } from '../present/summary.js';
import { resultText } from '../result/file.js';
import { wordingOf } from '../result/wording.js';
import type { Plan } from '../run/plan.js';
import { runPlan } from '../run/run.js';
import { ProgressDisplay } from './progress.js';
import { stoppably } from './signals.js';

export const display = new ProgressDisplay(process.stderr);

/** What `fit` and `resume` share: runs a search until it ends or is stopped, prints it, and returns the exit status. */
export function runAndPrint(plan: Plan, json = false): Promise<number> {
  return stoppably(async (signal) => {
    const { result, outcome, allWritten, saver } = await runPlan(plan, {
      signal,
      onProgress: (progress) => display.show(progress),
      onFold: (message) => display.say(message),
      rescue: `optsynth-${Date.now()}.checkpoint`,
    }).finally(() => display.close());
    process.stdout.write(json ? resultText(result) : summaryOf(result, wordingOf(outcome.problem)));
    if (saver && saver.failure === undefined && !outcome.ended)
      console.error(`To go on: optsynth resume ${saver.name}`);
    return allWritten && result.fault === undefined ? 0 : 1;
  });
}
