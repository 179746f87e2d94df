import { summaryOf } from '../present/text/result.js';
import { resultText } from '../result/file.js';
import type { Plan } from '../run/plan.js';
import { runPlan } from '../run/run.js';
import { ProgressDisplay } from './progress.js';
import { stoppably } from './signals.js';

export const display = new ProgressDisplay(process.stderr);

/** What `fit` and `resume` share: runs a search until it ends or is stopped, prints it, and returns the exit status. */
export function runAndPrint(plan: Plan, json = false): Promise<number> {
  return stoppably(async (signal) => {
    const { result, wording, hasEnded, allWritten, saver } = await runPlan(plan, {
      signal,
      onProgress: (progress) => display.show(progress),
      onStep: (message) => display.say(message),
      onSearch: (message) => display.begin(message),
      rescue: `optsynth-${Date.now()}.checkpoint`,
    }).finally(() => display.close());
    process.stdout.write(json ? resultText(result) : summaryOf(result, wording));
    if (saver && saver.failure === undefined && !hasEnded) console.error(`To go on: optsynth resume ${saver.name}`);
    return allWritten && result.fault === undefined ? 0 : 1;
  });
}
