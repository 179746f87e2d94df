import { createHash } from 'node:crypto';
import { VERSION } from '../base/version.js';
import { storedColumns } from '../result/from-outcome.js';
import { moduleDigests } from '../search/problem.js';
import type { Progress } from '../search/status.js';
import { digestOfFiles, pathFrom, pathsOf } from './checkpoint/head.js';
import { Saver } from './checkpoint/saver.js';
import { Exchange } from './exchange.js';
import { ProgressLog } from './log.js';
import type { Plan } from './plan.js';
import { CertificateWriter } from './proofs.js';
import { Writer } from './writer.js';

/** The same for all shards of one search, and for no other. */
function identityOf({ fingerprint, state: { problem } }: Plan): string {
  const { language, objective, limits } = problem;
  const space = { ...limits, shard: limits.shard?.count };
  const parts = [fingerprint, language.name, objective.name, space, moduleDigests(problem)];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

function saverOf(
  { dataset, fingerprint, state, holding, outputs, rules, auto }: Plan,
  file: string,
  digest: string | null,
): Saver {
  const { problem, settings } = state;
  const about = {
    version: VERSION,
    language: problem.language.name,
    objective: problem.objective.name,
    space: problem.limits,
    modules: moduleDigests(problem),
    engine: settings.engine,
    order: settings.order,
    fingerprint,
    digestOfFiles: digest,
    columns: storedColumns(dataset),
    data: pathsOf(file, dataset),
    test: holding?.test ? pathsOf(file, holding.test) : null,
    folds: holding?.folds?.parts.length ?? null,
    out: outputs.out === undefined ? null : pathFrom(file, outputs.out),
    ...(rules && { rules }),
    ...(auto && { auto }),
  };
  return new Saver(file, outputs.checkpointSeconds, about, state);
}

/**
 * Writes the files of a run: its log, its checkpoint, the file through which a shard trades programs, and its certificate.
 */
export class Recorder {
  /** Set if the search is one shard of a larger one. */
  readonly searchIdentity: string | undefined;
  saver: Saver | undefined;
  private readonly exchange: Exchange | undefined;
  private readonly log: ProgressLog | undefined;
  /** All rules of a list come from the same files, so these are read for their digest only once. */
  private digest: string | null = null;
  private hasBegun = false;
  readonly writer: Writer;

  constructor(private plan: Plan) {
    const { state, outputs } = plan;
    const { shardDir, checkpoint, log } = outputs;
    this.writer = new Writer(outputs, state.warn);
    this.searchIdentity = state.problem.limits.shard && identityOf(plan);
    this.exchange = shardDir === undefined ? undefined : new Exchange(shardDir, this.searchIdentity!, state);
    this.saver = checkpoint === undefined ? undefined : this.saverTo(checkpoint);
    this.log = log === undefined ? undefined : new ProgressLog(log, state.warn, plan.resumedAt);
  }

  private saverTo(file: string): Saver {
    this.digest ??= digestOfFiles(this.plan.dataset);
    return saverOf(this.plan, file, this.digest);
  }

  get allWritten(): boolean {
    return this.writer.allWritten && this.saver?.failure === undefined;
  }

  /** Goes on to the search for the next rule of a list. */
  follow(plan: Plan): void {
    this.plan = plan;
    this.saver &&= this.saverTo(this.saver.name);
  }

  /** Called at moments when the search's state holds every node. */
  tick(): void {
    this.exchange?.tradeIfDue();
    this.saver?.saveIfDue();
  }

  logProgress(progress: Progress): void {
    this.hasBegun = true;
    this.log?.write(progress);
  }

  /** Saves the search as it ended. If its workers kept failing and it has no checkpoint, it is saved to `rescue`. */
  saveAtEnd(rescue: string | undefined): void {
    if (this.plan.state.fault !== undefined && rescue !== undefined) this.saver ??= this.saverTo(rescue);
    this.exchange?.publish();
    // A search that was refused before it began has nothing to save.
    if (this.hasBegun) this.saver?.save();
  }

  /** `add` adds its proofs. */
  async writeCertificate(file: string, add: (writer: CertificateWriter) => Promise<void>): Promise<void> {
    try {
      const writer = new CertificateWriter(file);
      await add(writer);
      writer.finish();
      if (!writer.isComplete)
        this.plan.state.warn(`${file} has no reasons for some programs. "optsynth verify" names them.`);
    } catch (error) {
      this.writer.noteFailure(file, error);
    }
  }

  close(): void {
    this.log?.close();
  }
}
