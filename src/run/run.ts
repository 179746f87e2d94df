import { InputError, quote } from '../base/errors.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { inForm, isLearnt, LEARNT } from '../language/index.js';
import { alwaysTrue } from '../objective/tally.js';
import { withAlternative, withHeldOut } from '../result/answers.js';
import { resultOf } from '../result/from-outcome.js';
import { resultOfList, ruleOf } from '../result/list.js';
import type { Result, RuleResult } from '../result/result.js';
import { scoreText, wordingOf, type Wording } from '../result/wording.js';
import { Pool } from '../search/pool.js';
import { search } from '../search/search.js';
import { SearchState } from '../search/state.js';
import type { Progress } from '../search/status.js';
import { supervise, type Controls, type Watcher } from '../search/supervision.js';
import type { Saver } from './checkpoint/saver.js';
import type { HeldOutRun } from './held-out-scores.js';
import { holdOut } from './held-out.js';
import { completeList, type Allowance, type FindRule } from './list-search.js';
import type { Plan } from './plan.js';
import { problemOn } from './problem.js';
import { proofsOf, type CertificateWriter } from './proofs.js';
import { Recorder } from './recorder.js';

export interface Observers extends Pick<Controls, 'signal' | 'onProgress'> {
  /** Where to save a search without a checkpoint, if its workers keep failing. */
  readonly rescue?: string;
  /** Hears of each fold that is done, and of other steps. */
  readonly onStep?: (message: string) => void;
  /** Hears that a further search begins, whose scores are its own. */
  readonly onSearch?: (message: string) => void;
}

/** What the caller of a fit can tell it, beside its options. */
export interface Surroundings extends Observers {
  /** When the run began, by `performance.now()`. With --auto, reading the data counts towards the time limit. */
  readonly began: number;
  /** Whether the user has named the features, which are then all kept. */
  readonly hasNamedFeatures?: boolean;
  readonly inputs?: readonly string[];
  /** Hears of the plan of a plain search, before it begins. */
  readonly onPlan?: (plan: Plan) => void;
  readonly warn?: (message: string) => void;
}

export interface Finished {
  readonly result: Result;
  readonly wording: Wording;
  /** Whether no search of the training data was stopped. */
  readonly hasEnded: boolean;
  /** How long the workers were busy with those searches, in all. */
  readonly workerMilliseconds: number;
  /** Whether every file could be written. */
  readonly allWritten: boolean;
  readonly saver: Saver | undefined;
}

function warnIfBelowAlwaysTrue({ problem: { objective, data }, warn }: SearchState, score: number): void {
  const baseline = alwaysTrue(objective, data.labels);
  if (score < baseline)
    warn(
      `The search was stopped at a program that scores ${scoreText(score)}, which is worse than always answering true ` +
        `(${scoreText(baseline)}). Give it more time, or a smaller space.`,
    );
}

/** The phases of one run, and what they share. */
class Run {
  private readonly pool: Pool;
  private readonly recorder: Recorder;
  private lastShown: string | undefined;
  private hasEnded = true;
  private workerMilliseconds = 0;
  private readonly model = { threads: 1, workersWanted: 1 };
  /** What the earlier rules of a list have taken. */
  private secondsBefore = 0;
  /** What a certificate needs of each search: by the class of its rule, or for the only one without a name. */
  private readonly hardNegatives = new Map<string | undefined, SearchState['hardNegatives']>();

  constructor(
    private readonly plan: Plan,
    private readonly observers: Observers,
  ) {
    this.pool = new Pool(plan.state.warn);
    this.recorder = new Recorder(plan);
  }

  async runPhases(): Promise<Finished> {
    const { plan } = this;
    const { auto, seeds } = plan;
    const { writer } = this.recorder;
    const found = plan.rules
      ? await this.searchList(plan.rules)
      : await this.searchOnce(plan, { seconds: this.secondsForTraining, seeds: [seeds?.get(undefined)] });
    if (plan.isOptional && !this.hasEnded) return this.finished(found);
    const chosen = auto ? { ...found, auto: auto.choice } : found;
    const trained = auto?.heldOut ? withHeldOut(chosen, auto.heldOut) : chosen;
    const whole = (rule: Result): Result => (auto ? withAlternative(rule, auto) : rule);
    // The result is written before the held-out searches, which may take far longer.
    writer.writeResult(whole(trained));
    await this.certify(trained);
    const scored = await this.scoreHeldOut(trained);
    const result = whole(scored ? { ...trained, heldOut: scored.heldOut } : trained);
    if (scored) writer.writeResult(result);
    writer.writePredictions(plan.predicted ?? scored?.predicted);
    return this.finished(result);
  }

  private finished(result: Result): Finished {
    const { problem } = this.plan.state;
    const { allWritten, saver } = this.recorder;
    const { hasEnded, workerMilliseconds } = this;
    const wording = wordingOf(
      isLearnt(result.language)
        ? { ...problem, language: inForm(LEARNT, result.space), limits: result.space }
        : problem,
    );
    return { result, wording, hasEnded, workerMilliseconds, allWritten, saver };
  }

  /** The training data shares the time that is left with the folds. */
  private get secondsForTraining(): number {
    const { began, timeLimit, holding, shareForTraining } = this.plan;
    const share = shareForTraining ?? 1 / (1 + (holding?.folds?.parts.length ?? 0));
    return share * (timeLimit - (performance.now() - began) / 1000);
  }

  private async searchOnce(
    { state, dataset, fingerprint }: Plan,
    allowance: Allowance,
    className?: string,
  ): Promise<Result> {
    const { recorder, observers } = this;
    for (const seed of allowance.seeds) if (seed) state.seed(seed.text, seed.size);
    const outcome = await search(state, this.pool, {
      began: performance.now(),
      timeLimit: allowance.seconds,
      signal: observers.signal,
      onProgress: (progress) => this.show(progress),
      onTick: () => recorder.tick(),
      // The search is saved even after an error in the caller's code.
    }).finally(() => recorder.saveAtEnd(observers.rescue));
    this.hardNegatives.set(className, state.hardNegatives);
    this.hasEnded = outcome.ended;
    this.model.threads = outcome.threads;
    this.model.workersWanted = Math.max(this.model.workersWanted, outcome.workersWanted);
    this.workerMilliseconds += outcome.workerMilliseconds;
    const result = resultOf(outcome, dataset, fingerprint, recorder.searchIdentity);
    const { score, upperBound, program, stats } = result;
    if (!outcome.ended) warnIfBelowAlwaysTrue(state, score);
    const last = { seconds: stats.seconds, score, upperBound, nodes: stats.nodes, frontier: outcome.openNodes };
    this.show(program === this.lastShown ? last : { ...last, program });
    return result;
  }

  private async searchList(earlier: readonly RuleResult[]): Promise<Result> {
    const { plan, observers } = this;
    const { dataset, fingerprint } = plan;
    const { problem, settings, warn } = plan.state;
    let last: Result | undefined;
    const ended = new WeakSet<RuleResult>(earlier);
    const haveEnded = (rules: readonly RuleResult[]): boolean => rules.every((rule) => ended.has(rule));
    const find: FindRule<RuleResult> = async ({ name, data }, rules, allowance) => {
      const state = last
        ? new SearchState(await problemOn(data, problem, settings), settings, performance.now(), warn)
        : plan.state;
      // The checkpoint stays with the first rule that is not finished, since all later ones depend on it.
      if (haveEnded(rules)) this.recorder.follow({ ...plan, state, rules });
      this.secondsBefore = rules.reduce((sum, { stats }) => sum + stats.seconds, 0);
      observers.onSearch?.(`Rule ${rules.length + 1}, for ${quote(name)}:`);
      const ofRule = { ...plan, state, dataset: data, fingerprint: fingerprintOf(data, problem.limits) };
      last = await this.searchOnce(ofRule, { ...allowance, seeds: [...allowance.seeds, plan.seeds?.get(name)] }, name);
      const rule = ruleOf(name, last);
      if (this.hasEnded) ended.add(rule);
      return rule;
    };

    const list = await completeList(earlier, dataset, problem, this.secondsForTraining, find);
    this.hasEnded = haveEnded(list.rules);
    return resultOfList(list, last!, problem, dataset, fingerprint);
  }

  /** The certificate shares the time that is left with the searches of the folds. */
  private async certify(trained: Result): Promise<void> {
    const { pool, recorder, observers } = this;
    const { outputs, dataset, state } = this.plan;
    if (outputs.certificate === undefined) return;
    observers.onStep?.('Writing the certificate.');
    const { problem, settings } = state;
    const controls = { began: performance.now(), timeLimit: this.secondsForTraining, signal: observers.signal };
    async function addProofs(
      writer: CertificateWriter,
      watcher: Watcher,
      hardNegatives: Run['hardNegatives'],
    ): Promise<void> {
      for await (const proof of proofsOf(trained, dataset, problem, settings))
        await writer.add(proof, hardNegatives.get(proof.name), { pool, settings, watcher });
    }
    await recorder.writeCertificate(outputs.certificate, async (writer) => {
      await supervise(
        controls,
        settings.memoryLimit,
        () => {},
        (watcher) => addProofs(writer, watcher, this.hardNegatives),
      );
    });
  }

  private async scoreHeldOut(trained: Result): Promise<HeldOutRun | undefined> {
    const { holding, dataset, state, began, timeLimit } = this.plan;
    if (!holding) return undefined;
    const { signal, onStep: onFold } = this.observers;
    const { problem, settings, warn } = state;
    try {
      const searches = {
        problem,
        settings,
        pool: this.pool,
        model: this.model,
        began,
        timeLimit,
        signal,
        warn,
        onFold,
      };
      return await holdOut(holding, dataset, trained, searches);
    } catch (error) {
      // The result is worth more than its held-out score.
      if (!(error instanceof InputError)) throw error;
      warn(`There is no held-out score. ${error.message}`);
      return undefined;
    }
  }

  private show(ofSearch: Progress): void {
    const progress = { ...ofSearch, seconds: this.secondsBefore + ofSearch.seconds };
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
