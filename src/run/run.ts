import { InputError } from '../base/errors.js';
import { resultOf } from '../result/from-outcome.js';
import type { Result } from '../result/result.js';
import type { Outcome } from '../search/outcome.js';
import { Pool } from '../search/pool.js';
import { search, type Controls } from '../search/search.js';
import type { Progress } from '../search/status.js';
import type { Saver } from './checkpoint/saver.js';
import type { HeldOutRun } from './held-out-scores.js';
import { holdOut } from './held-out.js';
import type { Plan } from './plan.js';
import { Recorder } from './recorder.js';

interface Observers extends Pick<Controls, 'signal' | 'onProgress'> {
  /** Where to save a search without a checkpoint, if its workers keep failing. */
  readonly rescue?: string;
  readonly onFold?: (message: string) => void;
}

interface Finished {
  readonly result: Result;
  readonly outcome: Outcome;
  /** Whether every file could be written. */
  readonly allWritten: boolean;
  readonly saver: Saver | undefined;
}

/** The phases of one run, and what they share. */
class Run {
  private readonly pool: Pool;
  private readonly recorder: Recorder;
  private lastShown: string | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly observers: Observers,
  ) {
    this.pool = new Pool(plan.state.warn);
    this.recorder = new Recorder(plan);
  }

  async runPhases(): Promise<Finished> {
    const { recorder } = this;
    const outcome = await this.searchTrainingData();
    const trained = this.recordResult(outcome);
    const heldOut = await this.scoreHeldOut(trained);
    const result = heldOut ? this.recordHeldOut(trained, heldOut) : trained;
    return { result, outcome, allWritten: recorder.allWritten, saver: recorder.saver };
  }

  private async searchTrainingData(): Promise<Outcome> {
    const { plan, recorder, observers } = this;
    // The searches of the folds share the time limit with this one.
    const searches = 1 + (plan.holding?.folds?.parts.length ?? 0);
    try {
      return await search(plan.state, this.pool, {
        began: plan.began,
        timeLimit: plan.timeLimit / searches,
        signal: observers.signal,
        onProgress: (progress) => this.show(progress),
        onTick: () => recorder.tick(),
      });
    } finally {
      // The search is saved even after an error in the caller's code.
      recorder.saveAtEnd(observers.rescue);
    }
  }

  /** The result is written before the held-out searches, which may take far longer. */
  private recordResult(outcome: Outcome): Result {
    const { plan, recorder } = this;
    const result = resultOf(outcome, plan.dataset, plan.fingerprint, recorder.searchIdentity);
    recorder.writeResult(result);
    const { score, upperBound, program, stats } = result;
    const last = { seconds: stats.seconds, score, upperBound, nodes: stats.nodes, frontier: outcome.openNodes };
    this.show(program === this.lastShown ? last : { ...last, program });
    return result;
  }

  private async scoreHeldOut({ bySize }: Result): Promise<HeldOutRun | undefined> {
    const { holding, dataset, state, began, timeLimit } = this.plan;
    if (!holding) return undefined;
    const { signal, onFold } = this.observers;
    const { problem, settings, warn } = state;
    try {
      const searches = { problem, settings, pool: this.pool, began, timeLimit, signal, warn, onFold };
      return await holdOut(holding, dataset, bySize, searches);
    } catch (error) {
      // The result is worth more than its held-out score.
      if (!(error instanceof InputError)) throw error;
      warn(`There is no held-out score. ${error.message}`);
      return undefined;
    }
  }

  private recordHeldOut(trained: Result, { heldOut, predicted }: HeldOutRun): Result {
    const result = { ...trained, heldOut };
    this.recorder.writeResult(result);
    this.recorder.writePredictions(predicted);
    return result;
  }

  private show(progress: Progress): void {
    this.lastShown = progress.program ?? this.lastShown;
    this.recorder.logProgress(progress);
    this.observers.onProgress?.(progress);
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.recorder.close();
  }
}

/** Runs a search and any held-out searches on one pool, and writes their files. */
export async function runPlan(plan: Plan, observers: Observers): Promise<Finished> {
  const run = new Run(plan, observers);
  try {
    return await run.runPhases();
  } finally {
    await run.close();
  }
}
