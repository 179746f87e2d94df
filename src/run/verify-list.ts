// Verifies a list of rules: its data, its scores, and then each rule on what the rules before it leave.
import { isDeepStrictEqual } from 'node:util';
import { quote } from '../base/errors.js';
import type { Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import type { Checked } from '../options/option.js';
import { resultOfList, resultOfRule } from '../result/list.js';
import type { Result } from '../result/result.js';
import type { Problem } from '../search/problem.js';
import { stepAfter } from './list.js';
import type { VERIFY_OPTIONS } from './options.js';
import { recordedProblem } from './problem.js';
import { verifyProgram, type Verification } from './verify.js';

/** Why the result is not what its rules give, if it is not. */
function faultOfList(result: Result, data: Dataset, problem: Problem): string | undefined {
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

async function verifyList(
  result: Result,
  data: Dataset,
  options: Checked<typeof VERIFY_OPTIONS>,
): Promise<Verification> {
  const began = performance.now();
  const secondsUsed = (): number => Math.round(performance.now() - began) / 1000;
  const checks: Verification['checks'] = [{ claim: 'data', outcome: 'confirmed', detail: 'Its fingerprint matches.' }];
  const problem = recordedProblem(data, result, options, 'The result');
  const fault = faultOfList(result, data, problem);
  checks.push({
    claim: 'score',
    outcome: fault ? 'refuted' : 'confirmed',
    detail: fault ?? `The list scores ${result.score}.`,
  });

  const { rules } = result.classes!;
  const ofRules: Verification[] = [];
  for (const [k, rule] of fault ? [] : rules.entries()) {
    const timeLimit = ((options.timeLimit ?? Infinity) - secondsUsed()) / (rules.length - k);
    const step = stepAfter(rules.slice(0, k), data, problem);
    const found = await verifyProgram(resultOfRule(result, rule), step.data, { ...options, timeLimit });
    const last = found.checks.at(-1)!;
    checks.push({ ...last, detail: `The rule for ${quote(rule.class)}: ${last.detail}` });
    ofRules.push(found);
    if (last.outcome === 'refuted') break;
  }
  const { better, stats } = ofRules.at(-1) ?? {};
  const nodes = ofRules.reduce((sum, found) => sum + found.stats.nodes, 0);
  return {
    confirmed: checks.every(({ outcome }) => outcome === 'confirmed'),
    checks,
    ...(better && { better }),
    stats: { nodes, seconds: secondsUsed(), threads: stats?.threads ?? 1 },
  };
}

/** Verifies a program or a list. The modules that the options name must have been loaded. */
export function verifyResult(
  result: Result,
  data: Dataset,
  options: Checked<typeof VERIFY_OPTIONS>,
): Promise<Verification> {
  // Other data is refused in the same way for both.
  const isOfList = result.classes && data.classes && fingerprintOf(data, result.space) === result.data.fingerprint;
  return (isOfList ? verifyList : verifyProgram)(result, data, options);
}
