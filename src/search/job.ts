import { setImmediate } from 'node:timers/promises';
import { InputError } from '../base/errors.js';
import type { Verdict } from '../check/checker.js';
import type { CheckTask } from '../check/proof.js';
import type { Piece, Proved } from './certify/piece.js';
import type { WorkerContext } from './dive.js';
import type { Incumbent } from './incumbents.js';
import { decode, encode, FREE, ownerOf, STOP, type Answer, type Batch, type Reply, type Task } from './messages.js';
import type { Problem } from './problem.js';
import type { PlannedSetup } from './setup.js';
import { workersFor, type Staff, type Worker } from './staff.js';
import { contextFor, perform } from './worker.js';

/** A task is given up when this many workers have died of it. */
const ATTEMPTS = 4;

/** A stage of preparing is cut into about this many tasks for each thread, so that all end at nearly the same time. */
const TASKS_FOR_EACH_THREAD = 32;

/** The same task failed again and again. */
export class WorkerFault extends Error {}

/** One problem's use of the pool. Without `workers`, its tasks run on this thread. */
export class Job {
  readonly signals: Int32Array;
  /** The most workers that it may come to have. */
  readonly threads: number;
  /** The bytes that the memory limit leaves for the frontier. */
  readonly room: number;
  private tasksOut = 0;
  /** The workers that have been sent the setup, and how long all have worked on tasks after their first. */
  private readonly briefed = new Set<Worker>();
  private milliseconds = 0;
  /** The most workers that its own work has called for. */
  wanted = 1;
  private contextHere: WorkerContext | undefined;

  constructor(
    private readonly id: number,
    private readonly problem: Problem,
    private readonly planned: PlannedSetup,
    private readonly workers: Staff | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.signals = planned.setup.signals;
    this.threads = planned.threads;
    this.room = planned.room;
  }

  get isBusy(): boolean {
    return this.tasksOut > 0;
  }

  /** How many tasks can run at once now. */
  get workersNow(): number {
    return this.workers?.size ?? 1;
  }

  /** Allows as many workers as the work that is left can use. Without an estimate, that is taken to equal the work so far. */
  expect(milliseconds: number): void {
    this.wanted = Math.min(this.threads, Math.max(this.wanted, workersFor(milliseconds)));
    this.workers?.allow(this.planned.setup.switches.isForced ? this.threads : this.wanted);
  }

  /** Fills the shared memory: on the workers if the kernel can, and otherwise here, while new workers start up. */
  async prepare(signal: AbortSignal, onShare: (share: number) => void): Promise<void> {
    const { stages, filling } = this.planned;
    if (stages) return this.prepareInStages(stages, signal, onShare);
    const steps = filling[Symbol.iterator]();
    while (!signal.aborted && !steps.next().done) await setImmediate();
  }

  private async prepareInStages(
    stages: readonly number[],
    signal: AbortSignal,
    onShare: (share: number) => void,
  ): Promise<void> {
    const all = stages.reduce((sum, pieces) => sum + pieces);
    let done = 0;
    for (const [stage, pieces] of stages.entries()) {
      const step = Math.ceil(pieces / (TASKS_FOR_EACH_THREAD * this.threads));
      let next = 0;
      const keepBusy = async (): Promise<void> => {
        while (next < pieces && !signal.aborted) {
          const from = next;
          const to = Math.min(pieces, from + step);
          next = to;
          await this.ask({ prepare: { stage, from, to } });
          done += to - from;
          onShare(done / all);
          this.expect((this.milliseconds * (all - done)) / done);
        }
      };
      await Promise.all(Array.from({ length: this.threads }, keepBusy));
    }
  }

  run(batch: Batch): Promise<Reply> {
    return this.ask({ batch }) as Promise<Reply>;
  }

  check(check: CheckTask): Promise<Verdict[]> {
    return this.ask({ check }) as Promise<Verdict[]>;
  }

  prove(prove: readonly Piece[]): Promise<Proved> {
    return this.ask({ prove }) as Promise<Proved>;
  }

  /** The negatives on which families are bounded. There are none if the kernel has no families. */
  hardNegatives(): Promise<readonly number[]> {
    return this.ask({ hardNegatives: true }) as Promise<readonly number[]>;
  }

  /** The incumbent's program with short constants. */
  tidy(tidy: Incumbent): Promise<string> {
    return this.ask({ tidy }) as Promise<string>;
  }

  /** The printed form of the program with the widest margin, among those that tie with this one. */
  widen(widen: Incumbent): Promise<string> {
    return this.ask({ widen }) as Promise<string>;
  }

  private async ask(task: Task): Promise<Answer> {
    this.tasksOut++;
    try {
      return await (this.workers ? this.askWorkers(this.workers, encode(task)) : this.performHere(task));
    } finally {
      this.tasksOut--;
    }
  }

  private async performHere(task: Task): Promise<Answer> {
    await setImmediate();
    this.contextHere ??= contextFor(this.problem, this.planned.setup);
    return perform(this.contextHere, task);
  }

  /** Runs a task again if its worker dies. */
  private async askWorkers(workers: Staff, task: Uint8Array): Promise<Answer> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await workers.withWorker((worker) => this.send(worker, task));
      } catch (error) {
        if (error instanceof InputError) throw error;
        const cause = error instanceof Error ? error.message : String(error);
        if (attempt === ATTEMPTS || Atomics.load(this.signals, STOP) === 1)
          throw new WorkerFault(`Workers failed ${attempt} times on one batch, the last with: ${cause}.`, {
            cause: error,
          });
        this.warn(`A worker failed (${cause}). Its batch is run again.`);
        this.freeScratch(workers);
      }
    }
  }

  /** The setup is costly to copy, so it goes only with a worker's first task, and to one that replaces a dead worker. */
  private async send(worker: Worker, task: Uint8Array): Promise<Answer> {
    const request = { kind: 'task', problem: this.id, task } as const;
    const withSetup = { ...request, setup: this.planned.setup };
    const isBriefed = this.briefed.has(worker);
    const began = performance.now();
    this.briefed.add(worker);
    let response = await worker.run(isBriefed ? request : withSetup);
    if (response.kind === 'needs-setup') response = await worker.run(withSetup);
    if (isBriefed) this.milliseconds += performance.now() - began;
    this.expect(this.milliseconds);
    if (response.kind === 'done') return decode<Answer>(response.answer);
    if (response.kind === 'refused') throw new InputError(response.message);
    throw new Error(`it answered a task with "${response.kind}"`);
  }

  /** A thread that has ended writes nothing more, so its scratch bytes are safe for the one that replaces it. */
  private freeScratch({ threadIds }: Staff): void {
    const living = threadIds.map(ownerOf);
    this.planned.setup.kernel?.owners.forEach((owner, i, owners) => {
      if (!living.includes(owner)) Atomics.compareExchange(owners, i, owner, FREE);
    });
  }
}
