// Without a certificate, the search runs first. It may find a program that refutes the result, which the plain interpreter
// then scores. That it finds none proves nothing: only the checker confirms a bound.
import type { Resources } from '../../search/certify/index.js';
import { hasKnownPath } from '../../search/incumbents.js';
import type { Outcome } from '../../search/outcome.js';
import { search } from '../../search/search.js';
import { SearchState } from '../../search/state.js';
import type { Controls } from '../../search/supervision.js';
import type { Proof } from '../proofs.js';

/** The share of a time limit that the search may take. */
const SHARE_OF_TIME = 1 / 3;

export interface Refutation {
  readonly detail: string;
  readonly better?: { program: string; score: number; size: number };
}

function refutationBy({ winners, status, problem }: Outcome, { result, bounds }: Proof): Refutation | undefined {
  const winner = winners.findLast(({ size, score }) => score > bounds[size]);
  if (winner) {
    const { program, score, size } = winner;
    const broken =
      score > result.upperBound
        ? `is above the bound ${result.upperBound}`
        : 'is more than the result allows at that size';
    return {
      detail: `${program}, of size ${size}, scores ${score}, which ${broken}.`,
      better: { program, score, size },
    };
  }
  // A shard's program may have come from another shard. Any other optimum must be reached within the space.
  const mustBeReached =
    result.status === 'optimal' && status === 'optimal' && !problem.limits.shard && !problem.objective.outputs;
  if (!mustBeReached || hasKnownPath(winners.at(-1)!)) return undefined;
  return { detail: `No program of size ${result.size} in the space was found that reaches the score.` };
}

export async function searchAgain(
  proof: Proof,
  { pool, settings, watcher }: Resources,
  onProgress: Controls['onProgress'],
): Promise<{ refutation?: Refutation; hardNegatives?: readonly number[] }> {
  const { result, bounds } = proof;
  const problem = { ...proof.problem, limits: { ...proof.problem.limits, ties: undefined } };
  const state = new SearchState(problem, { ...settings, epsilon: result.upperBound - result.score, isCertified: true });
  state.seed(result.program, result.size);
  const refuted = new AbortController();
  const outcome = await search(state, pool, {
    began: performance.now(),
    timeLimit: SHARE_OF_TIME * watcher.secondsToLimit(),
    signal: AbortSignal.any([watcher.signal, refuted.signal]),
    onProgress,
    onTick() {
      if (state.pruner.incumbents.list.some(({ size, score }) => score > bounds[size])) refuted.abort();
    },
  });
  return { refutation: refutationBy(outcome, proof), hardNegatives: state.hardNegatives };
}
