// Checks what a result says of its own programs, with the plain interpreter.
import { isDeepStrictEqual } from 'node:util';
import type { Dataset } from '../../data/dataset.js';
import { limitExceededBy } from '../../language/limits.js';
import { countsOf } from '../../objective/tally.js';
import { resultOfList } from '../../result/list.js';
import type { Result } from '../../result/result.js';
import { scoreOf } from '../../search/branch.js';
import type { Problem } from '../../search/problem.js';
import { stepAfter } from '../list.js';

/** Why the program does not have the score, the counts or the size that the result gives it, if it does not. */
export function faultOfScore(result: Result, problem: Problem): string | undefined {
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
  const trueSize = language.space!(data, asSketch, false).minSize;
  if (trueSize !== size || trueSize > space.maxSize)
    return `The program has size ${trueSize}, and the result says ${size} of at most ${space.maxSize}.`;
  const exceeded = limitExceededBy(program, language, limits);
  return exceeded && `The program is outside the space: it needs more than its ${exceeded}.`;
}

/** Why the result is not what its rules give, if it is not. */
export function faultOfList(result: Result, data: Dataset, problem: Problem): string | undefined {
  const { rules, otherwise } = result.classes!;
  const steps = [...rules, undefined].map((_, k) => stepAfter(rules.slice(0, k), data, problem));
  const isInOrder = isDeepStrictEqual(
    steps.map(({ name }) => name),
    [...rules.map((rule) => rule.class), otherwise],
  );
  if (!isInOrder || steps.at(-1)!.rulesLeft > 0) return 'The rules are not those of the classes, in their order.';
  const names = [...data.classes!.names];
  const found = resultOfList({ names, rules, otherwise }, result, problem, data, result.data.fingerprint);
  if (found.score !== result.score) return `The list scores ${found.score}, not ${result.score}.`;
  const keys = ['program', 'upperBound', 'status', 'size', 'counts', 'bySize', 'classes'] as const;
  const wrong = keys.find((key) => !isDeepStrictEqual(found[key], result[key]));
  return wrong && `Its "${wrong}" is not what its rules give.`;
}
