import { isDeepStrictEqual } from 'node:util';
import type { Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { nextDown } from '../domain/float.js';
import { limitExceededBy } from '../language/limits.js';
import { countsOf } from '../objective/tally.js';
import type { Checked } from '../options/option.js';
import type { Result } from '../result/result.js';
import { boundText } from '../result/wording.js';
import { scoreOf } from '../search/branch.js';
import type { Problem } from '../search/problem.js';
import { recheck, type Recheck } from '../search/recheck/index.js';
import { checkProblem, QUICK_SAMPLES } from './laws/index.js';
import { VERIFY_OPTIONS } from './options.js';
import { recordedProblem } from './problem.js';
import { settingsOf } from './settings.js';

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
  /** What the check itself has proved, once it has searched. */
  upperBound?: number;
  stats: { nodes: number; seconds: number; threads: number };
}

/** Why the program does not have the score, the counts or the size that the result gives it, if it does not. */
function faultOfScore(result: Result, problem: Problem): string | undefined {
  const { language, limits, data, space } = problem;
  const { score, size, program, upperBound, status, bySize } = result;
  for (const claim of [result, ...bySize]) {
    if (claim.program === undefined) continue;
    const found = scoreOf(problem, language.parse(claim.program, limits));
    if (found !== claim.score) return `${claim.program} scores ${found}, not ${claim.score}.`;
    if (claim.upperBound < found)
      return `${claim.program} scores ${found}, which is above the bound ${claim.upperBound}.`;
  }
  const counts = countsOf(language.parse(program, limits).predict(data), data.labels);
  if (!isDeepStrictEqual(counts, { ...result.counts })) return `The program's counts are ${JSON.stringify(counts)}.`;
  if (status === 'optimal' && score !== upperBound)
    return `It says optimal, but its bound ${upperBound} is above its score.`;
  // Read as a sketch without holes, a program is its own only completion.
  const asSketch = { ...limits, sketch: program };
  const trueSize = language.space(data, asSketch, false).minSize;
  if (trueSize !== size || trueSize > space.maxSize)
    return `The program has size ${trueSize}, and the result says ${size} of at most ${space.maxSize}.`;
  const exceeded = limitExceededBy(program, language, limits);
  return exceeded && `The program is outside the space: it needs more than its ${exceeded}.`;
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

const ENDINGS = {
  'time-limit': 'The time limit came',
  'memory-limit': 'The memory limit came',
  interrupted: 'It was interrupted',
};

function verdictOn(
  result: Result,
  claims: readonly number[],
  witness: number | undefined,
  found: Recheck,
): Omit<Check, 'claim'> {
  const { counterexample, bounds, shares, stopped, fault } = found;
  if (counterexample) {
    const { program, score, size } = counterexample;
    const broken =
      score > result.upperBound
        ? `is above the bound ${result.upperBound}`
        : `is more than the result allows at that size`;
    return { outcome: 'refuted', detail: `${program}, of size ${size}, scores ${score}, which ${broken}.` };
  }
  const open = [...claims.keys()].filter((size) => bounds[size] > claims[size]);
  if (open.length === 0 && (witness === undefined || found.reached)) {
    const smaller = result.status === 'optimal' ? ', and no smaller one does as well' : '';
    return { outcome: 'confirmed', detail: `No program in the space scores above ${result.upperBound}${smaller}.` };
  }
  const reason = fault ?? (stopped ? `${ENDINGS[stopped]}.` : 'Some ties in the data could not be settled.');
  if (open.length === 0) {
    const detail = `No program of size ${witness} in the space was found that reaches the score.`;
    return stopped ? { outcome: 'unconfirmed', detail: `${reason} ${detail}` } : { outcome: 'refuted', detail };
  }
  const left = open.slice(0, 8).map((size) => `size ${size} is proved only up to ${boundText(bounds[size])}`);
  const done = bounds[open[0] - 1] > -Infinity ? ` The bounds up to size ${open[0] - 1} are confirmed.` : '';
  const percent = Math.floor(100 * shares[open[0]]);
  const sample =
    percent < 100 ? ` About ${percent}% of the sketches of size ${open[0]} are confirmed, drawn at random.` : '';
  return {
    outcome: 'unconfirmed',
    detail: `${reason}${done}${sample} Left: ${left.join('; ')}${open.length > 8 ? '; …' : ''}.`,
  };
}

/** Checks the data, the score, and then the upper bound. The modules that the options name must have been loaded. */
export async function verifyProgram(
  result: Result,
  dataset: Dataset,
  options: Checked<typeof VERIFY_OPTIONS>,
): Promise<Verification> {
  const began = performance.now();
  const checks: Check[] = [];
  const report = (more: Partial<Verification> = {}, nodes = 0, threads = 1): Verification => ({
    confirmed: checks.length === 3 && checks[2].outcome === 'confirmed',
    checks,
    ...more,
    stats: { nodes, seconds: Math.round(performance.now() - began) / 1000, threads },
  });
  const holds = (claim: Check['claim'], fault: string | undefined, detail: string): boolean => {
    checks.push({ claim, outcome: fault === undefined ? 'confirmed' : 'refuted', detail: fault ?? detail });
    return fault === undefined;
  };

  const changed = fingerprintOf(dataset, result.space) !== result.data.fingerprint;
  const other =
    'This is not the data that the result was made from: the fingerprints differ. If the files are the same, this version reads them differently, so fit again.';
  if (!holds('data', changed ? other : undefined, 'Its fingerprint matches.')) return report();
  const problem = recordedProblem(dataset, result, options, 'The result');
  checkProblem(problem, QUICK_SAMPLES, 2);
  if (!holds('score', faultOfScore(result, problem), `The program scores ${result.score}.`)) return report();

  const claims = claimsOf(result, problem.space.maxSize);
  // A shard's program may have come from another shard. Any other optimum must be reached within the space.
  const witness =
    result.status === 'optimal' && !problem.limits.shard && !problem.objective.outputs ? result.size : undefined;
  const settings = settingsOf(options, problem);
  const { signal, onProgress, timeLimit = Infinity } = options;
  const claimed = { program: result.program, score: result.score, bounds: claims, witness };
  const found = await recheck(problem, claimed, settings, { signal, onProgress, timeLimit, began });
  checks.push({ claim: 'bound', ...verdictOn(result, claims, witness, found) });
  const { counterexample: better } = found;
  return report(
    {
      upperBound: found.bounds.at(-1),
      ...(better && { better }),
    },
    found.nodes,
    settings.threads,
  );
}
