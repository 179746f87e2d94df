// The proofs that a result stands for, and the certificate that holds their reasons.
import { writeFileSync } from 'node:fs';
import { Draft } from '../base/files.js';
import { CERTIFICATE_FORMAT, type Head } from '../check/certificate.js';
import type { Line } from '../check/checker.js';
import { ELSEWHERE } from '../check/reasons.js';
import type { Dataset } from '../data/dataset.js';
import { nextDown } from '../domain/float.js';
import { ratesOf } from '../objective/tally.js';
import { resultOfRule } from '../result/list.js';
import type { Result } from '../result/result.js';
import { writeProof, type Claims, type Resources } from '../search/certify/index.js';
import type { Problem } from '../search/problem.js';
import type { Settings } from '../search/settings.js';
import { stepAfter } from './list.js';
import { problemOn } from './problem.js';

/** One search of a result: its only one, or that for a rule of its list. */
export interface Proof extends Claims {
  readonly result: Result;
  /** The class of the rule. */
  readonly name?: string;
}

/** For each size, the least bound that any part of the result claims for it. */
function claimsOf({ upperBound, score, size, status, bySize }: Result, maxSize: number): number[] {
  return Array.from({ length: maxSize + 1 }, (_, limit) =>
    bySize.reduce(
      (least, entry) => (entry.size >= limit ? Math.min(least, entry.upperBound) : least),
      status === 'optimal' && limit < size ? nextDown(score) : upperBound,
    ),
  );
}

function proofOf(result: Result, problem: Problem, name?: string): Proof {
  const { language, objective, space, program, data, counts } = result;
  const head = { proof: data.fingerprint, language, objective, space, program };
  return {
    result,
    problem,
    name,
    head,
    bounds: claimsOf(result, problem.space.maxSize),
    recall: ratesOf(counts).recall,
  };
}

/** Each rule of a list has its own data, which is made only when its turn comes. */
export async function* proofsOf(
  result: Result,
  dataset: Dataset,
  problem: Problem,
  settings: Settings,
): AsyncIterable<Proof> {
  if (!result.classes) return yield proofOf(result, problem);
  const { rules } = result.classes;
  for (const [k, rule] of rules.entries()) {
    const { data } = stepAfter(rules.slice(0, k), dataset, problem);
    yield proofOf(resultOfRule(result, rule), await problemOn(data, problem, settings), rule.class);
  }
}

export class CertificateWriter {
  private readonly draft: Draft;
  /** How many lines were asked for by others, less those that were written. */
  private missing = 0;

  constructor(file: string) {
    this.draft = new Draft(file);
    this.write({ certificate: 'optsynth', format: CERTIFICATE_FORMAT });
  }

  private write(entry: object): void {
    this.draft.write((descriptor) => writeFileSync(descriptor, `${JSON.stringify(entry)}\n`));
  }

  get isComplete(): boolean {
    return this.missing === 0;
  }

  async add(proof: Proof, hardNegatives: readonly number[] | undefined, resources: Resources): Promise<void> {
    const { minSize, maxSize } = proof.problem.space;
    this.missing += maxSize - minSize + 1;
    let isOpen = true;
    const write = (entry: Head | Line): void => {
      // A worker that was given up at a stop may still answer.
      if (!isOpen) return;
      if ('reasons' in entry) this.missing += entry.reasons.split(ELSEWHERE).length - 2;
      this.write(entry);
    };
    try {
      await writeProof(proof, hardNegatives, resources, write);
    } catch (error) {
      this.draft.discard();
      throw error;
    } finally {
      isOpen = false;
    }
  }

  finish(): void {
    this.draft.finish();
  }
}
