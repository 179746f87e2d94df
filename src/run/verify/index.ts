// Verifies a result: its data, its scores, and then the bounds of each of its searches, by a certificate.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError, quote } from '../../base/errors.js';
import { defined } from '../../base/objects.js';
import { CertificateReader, type Head } from '../../check/certificate.js';
import { ProofCheck } from '../../check/proof.js';
import { Flaw } from '../../check/reasons.js';
import type { Dataset } from '../../data/dataset.js';
import { fingerprintOf } from '../../data/fingerprint.js';
import type { Learner } from '../../language/learner.js';
import { highestScore } from '../../objective/objective.js';
import type { Checked } from '../../options/option.js';
import type { Result } from '../../result/result.js';
import { checkProof, type Resources } from '../../search/certify/index.js';
import { withPool } from '../../search/pool.js';
import type { Problem, Quest } from '../../search/problem.js';
import type { StopReason } from '../../search/status.js';
import { supervise } from '../../search/supervision.js';
import { checkProblem, QUICK_SAMPLES } from '../laws/index.js';
import type { VERIFY_OPTIONS } from '../options.js';
import { problemOn, recordedQuest } from '../problem.js';
import { CertificateWriter, proofsOf, type Proof } from '../proofs.js';
import { settingsOf } from '../settings.js';
import { gapsInWords } from './gaps.js';
import { faultOfLearntProof, faultOfLearntScore } from './learnt.js';
import { searchAgain } from './refute.js';
import { faultOfList, faultOfScore } from './scores.js';

interface Check {
  claim: 'data' | 'score' | 'bound';
  outcome: 'confirmed' | 'refuted' | 'unconfirmed';
  detail: string;
}

export interface Verification {
  /** Whether every check was confirmed. */
  confirmed: boolean;
  /** In order, up to the first that was not. */
  checks: Check[];
  /** A program that refutes the bound, or the claim that no smaller one does as well. */
  better?: { program: string; score: number; size: number };
  /** What the check itself has proved, once it has come to the bound. */
  upperBound?: number;
  /** `nodes` is the number of reasons that were checked. */
  stats: { nodes: number; seconds: number; threads: number };
}

type Options = Checked<typeof VERIFY_OPTIONS>;
type Finding = Omit<Check, 'claim'> & Pick<Verification, 'better' | 'upperBound'>;

const ENDINGS: Record<StopReason, string> = {
  'time-limit': 'The time limit came.',
  'memory-limit': 'The memory limit came.',
  interrupted: 'It was interrupted.',
};

/** Of the time that is left, writing a certificate may take this share. What it has written is then still checked. */
const SHARE_FOR_WRITING = 0.55;

const OTHER_DATA =
  'This is not the data that the result was made from: the fingerprints differ. If the files are the same, this version reads them differently, so fit again.';

/** Why a head is not that of the proof, if it is not. */
function mismatchOf(head: Head | undefined, { head: wanted }: Proof): string | undefined {
  if (!head) return 'The certificate has no proof for this search, or its head is damaged.';
  const names = { proof: 'data', language: 'language', objective: 'objective', space: 'space', program: 'program' };
  const keys = Object.keys(names) as (keyof typeof names)[];
  const other = keys.find((key) => !isDeepStrictEqual(head[key], JSON.parse(JSON.stringify(wanted[key]))));
  return other && `The certificate is for another result: its ${names[other]} differs.`;
}

class Verifier {
  /** How many reasons have been checked. */
  reasons = 0;
  private current: { proof: Proof; check: ProofCheck } | undefined;

  constructor(
    private readonly options: Options,
    private readonly began: number,
  ) {}

  report(): void {
    if (!this.current) return;
    const { proof, check } = this.current;
    const { score, upperBound } = proof.result;
    const seconds = (performance.now() - this.began) / 1000;
    this.options.onProgress?.({ seconds, score, upperBound, nodes: check.reasons, frontier: 0 });
  }

  /** Checks the next proof of a certificate. `stopped` says what ended its writing early, if anything did. */
  async check(proof: Proof, reader: CertificateReader, resources: Resources, stopped?: StopReason): Promise<Finding> {
    const head = await reader.head();
    const check = new ProofCheck(proof.problem, reader);
    this.current = { proof, check };
    let cause = mismatchOf(head, proof);
    try {
      cause ??= await checkProof(proof, head!, check, resources);
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      check.flaw = error.message;
    }
    this.current = undefined;
    this.reasons += check.reasons;

    const { result, problem, bounds } = proof;
    const { gaps } = check.cover;
    if (gaps.length === 0 && check.flaw === undefined) {
      const smaller = result.status === 'optimal' ? ', and no smaller one does as well' : '';
      const detail = `No program in the space scores above ${result.upperBound}${smaller}.`;
      return { outcome: 'confirmed', detail, upperBound: bounds.at(-1) };
    }
    cause ??= check.flaw === undefined ? undefined : `The certificate is wrong: ${check.flaw}.`;
    cause ??=
      ENDINGS[(resources.watcher.signal.reason ?? stopped) as StopReason] ??
      'For some programs, the certificate has no reason that the checker can follow.';
    const done =
      gaps[0]?.size > problem.space.minSize ? ` The bounds up to size ${gaps[0].size - 1} are confirmed.` : '';
    const left = gaps.length > 0 ? ` Left unconfirmed: ${gapsInWords(gaps, proof, head)}.` : '';
    return {
      outcome: 'unconfirmed',
      detail: cause + done + left,
      upperBound: highestScore(problem.objective, problem.data.labels),
    };
  }

  /** Has the search write a certificate for one proof, and checks that. */
  async certifyAndCheck(proof: Proof, resources: Resources): Promise<Finding> {
    const { refutation, hardNegatives } = await searchAgain(proof, resources, this.options.onProgress);
    if (refutation) return { outcome: 'refuted', ...refutation };
    const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
    try {
      const file = join(folder, 'certificate');
      const writer = new CertificateWriter(file);
      const { signal, secondsToLimit } = resources.watcher;
      const controls = { began: performance.now(), timeLimit: SHARE_FOR_WRITING * secondsToLimit(), signal };
      const stopped = await supervise(
        controls,
        resources.settings.memoryLimit,
        () => {},
        (watcher) => writer.add(proof, hardNegatives, { ...resources, watcher }),
      );
      writer.finish();
      return await withCertificate(file, (reader) => this.check(proof, reader, resources, stopped));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

async function withCertificate<T>(file: string, use: (reader: CertificateReader) => Promise<T>): Promise<T> {
  const reader = new CertificateReader(file);
  try {
    await reader.begin();
    return await use(reader);
  } finally {
    reader.close();
  }
}

/** Verifies a program or a list. The modules that the options name must have been loaded. */
export async function verifyResult(result: Result, dataset: Dataset, options: Options): Promise<Verification> {
  const began = performance.now();
  const verifier = new Verifier(options, began);
  const checks: Check[] = [];
  let threads = 1;
  let found: Pick<Verification, 'better' | 'upperBound'> = {};

  function holds(claim: Check['claim'], fault: string | undefined, detail: string): boolean {
    checks.push({ claim, outcome: fault === undefined ? 'confirmed' : 'refuted', detail: fault ?? detail });
    return fault === undefined;
  }

  async function checkBounds(problem: Problem, resources: Resources, reader?: CertificateReader): Promise<void> {
    for await (const proof of proofsOf(result, dataset, problem, resources.settings)) {
      const lead = proof.name === undefined ? '' : `The rule for ${quote(proof.name)}: `;
      const fault = proof.name === undefined ? undefined : faultOfScore(proof.result, proof.problem);
      if (fault !== undefined) return void holds('score', lead + fault, '');
      const { outcome, detail, better, upperBound } = await (reader
        ? verifier.check(proof, reader, resources)
        : verifier.certifyAndCheck(proof, resources));
      checks.push({ claim: 'bound', outcome, detail: lead + detail });
      found = defined({ better, upperBound: result.classes ? undefined : upperBound });
      if (outcome !== 'confirmed') return;
    }
  }

  function checkLearnt(quest: Quest, learner: Learner): void {
    if (options.certificate !== undefined)
      throw new InputError(
        'A scorecard has no certificate. Leave that out, or check the rule of --auto with --use rule.',
      );
    if (!holds('score', faultOfLearntScore(result, quest, dataset), `The card scores ${result.score}.`)) return;
    const how = result.points ? ' The points were searched again, by the code that found them.' : '';
    holds('bound', faultOfLearntProof(result, learner, quest, dataset), `${result.proved}${how}`);
  }

  async function checkAll(reader?: CertificateReader): Promise<void> {
    const isOtherData = fingerprintOf(dataset, result.space) !== result.data.fingerprint;
    if (!holds('data', isOtherData ? OTHER_DATA : undefined, 'Its fingerprint matches.')) return;
    const quest = recordedQuest(dataset, result, options, 'The result');
    if (quest.language.learner) return checkLearnt(quest, await quest.language.learner());
    const problem = await problemOn(dataset, quest, options);
    checkProblem(problem, QUICK_SAMPLES, 2);
    const fault = result.classes ? faultOfList(result, dataset, problem) : faultOfScore(result, problem);
    if (!holds('score', fault, `The ${result.classes ? 'list' : 'program'} scores ${result.score}.`)) return;

    const settings = settingsOf(options, problem);
    const controls = { began, signal: options.signal, timeLimit: options.timeLimit ?? Infinity };
    threads = settings.threads;
    await withPool(
      (message) => process.emitWarning(message),
      (pool) =>
        supervise(
          controls,
          settings.memoryLimit,
          () => verifier.report(),
          (watcher) => checkBounds(problem, { pool, settings, watcher }, reader),
        ),
    );
  }

  await (options.certificate === undefined ? checkAll() : withCertificate(options.certificate, checkAll));
  const confirmed = checks.every(({ outcome }) => outcome === 'confirmed');
  const seconds = Math.round(performance.now() - began) / 1000;
  return { confirmed, checks, ...found, stats: { nodes: verifier.reasons, seconds, threads } };
}
