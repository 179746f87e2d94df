import { runPlan, type Plan } from '../api/run.js';
import { resultText } from '../output/result.js';
import { summaryOf, wordingOf } from '../output/summary.js';
import type { Flags } from './flags.js';
import { ProgressDisplay } from './progress.js';
import { stoppably } from './signals.js';

export const LIMIT_FLAGS: Flags = {
  timeLimit: 'stop after a time such as 90s, 10m or 8h',
  memoryLimit: "for the whole process, such as 4G (default: 80% of the machine's or the job's)",
  threads: 'the number of workers (default: the cores available)',
};

export const EPSILON_FLAG: Flags = { epsilon: 'stop once no program can be better by more than this (default: 0)' };

export const LONG_RUN_FLAGS: Flags = {
  checkpointEvery: 'how often to save it (default: 60s)',
  overwrite: 'replace a checkpoint that exists',
  shardDir: 'a folder through which shards trade their best programs',
};

export const RESULT_FLAGS: Flags = {
  out: 'write the result to this file',
  log: 'write progress to this file, as JSON Lines',
};

export const HELD_OUT_FLAGS: Flags = {
  folds: 'hold out each of this many parts in turn',
  test: 'data to hold out, laid out as the training data is',
  testLabels: 'its label files',
  testStudy: 'a study to hold out',
};

export const MODULE_FLAGS: Flags = {
  language: 'the ./file.js of a language of your own',
  predicates: 'the ./file.js of Quivr predicates of your own',
  objective: 'the ./file.js of an objective of your own',
};

export const display = new ProgressDisplay(process.stderr);

/** What `fit` and `resume` share: runs a search until it ends or is stopped, prints it, and returns the exit status. */
export function runAndPrint(plan: Plan, json: unknown): Promise<number> {
  return stoppably(async (signal) => {
    const { result, written, saver } = await runPlan(plan, {
      signal,
      onProgress: (progress) => display.show(progress),
      onFold: (message) => display.say(message),
      rescue: `optsynth-${Date.now()}.checkpoint`,
    }).finally(() => display.close());
    process.stdout.write(json ? resultText(result) : summaryOf(result, wordingOf(plan.state.problem)));
    if (saver && saver.failure === undefined && !plan.state.ended)
      console.error(`To go on: optsynth resume ${saver.name}`);
    return written && result.fault === undefined ? 0 : 1;
  });
}
