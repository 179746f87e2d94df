// Searches the rules of a list in turn, and shares a time limit among them.
import { sumOf } from '../base/numbers.js';
import type { Dataset } from '../data/dataset.js';
import type { RuleResult } from '../result/result.js';
import type { Problem } from '../search/problem.js';
import { stepAfter, type Step } from './list.js';
import { quickRulesOn } from './quick-rules.js';

export interface Seed {
  readonly text: string;
  readonly size: number;
}

/** What one search is given: its time, and programs to begin from. */
export interface Allowance {
  readonly seconds: number;
  readonly seeds: readonly (Seed | undefined)[];
}

type Found = Pick<RuleResult, 'class' | 'program' | 'size' | 'status'>;
export type FindRule<Rule> = (step: Step, rules: readonly Rule[], allowance: Allowance) => Promise<Rule>;

/** A search that was stopped is begun again only if there is this many times its time for it. */
const TIMES_FOR_ANOTHER_TRY = 1.5;

/** Earlier rules have more data, and most rules leave some of their time. So the first of many gets nearly three equal shares. */
const shareOf = (seconds: number, searches: number): number => (3 * seconds) / (searches + 2);

/**
 * Finds the rules that come after the `earlier` ones, within so many seconds. A rule that runs out of time has at least what
 * a quick search finds, and is searched again if the later rules leave time for that.
 */
export async function completeList<Rule extends Found>(
  earlier: readonly Rule[],
  data: Dataset,
  problem: Problem,
  seconds: number,
  find: FindRule<Rule>,
): Promise<{ names: string[]; rules: Rule[]; otherwise: string }> {
  const end = performance.now() / 1000 + seconds;
  const secondsLeft = (): number => end - performance.now() / 1000;
  const quickRuleFor = seconds < Infinity ? await quickRulesOn(data, problem) : undefined;
  const took = new Map<Rule, number>();
  const isCut = (rule: Rule): boolean => took.has(rule) && rule.status === 'time-limit';

  /** Goes on after some rules. Those of a `former` list are kept for as long as the rules before them stay the same. */
  async function after(first: readonly Rule[], former: readonly Rule[]): Promise<{ rules: Rule[]; otherwise: string }> {
    const rules = [...first];
    let step = stepAfter(rules, data, problem);
    while (step.rulesLeft > 0) {
      const isSame = former.length > 0 && rules.every((rule, k) => rule.program === former[k]?.program);
      const old = former.find((rule) => rule.class === step.name);
      const later = isSame ? former.slice(rules.length) : [];
      const reserve = sumOf(later.filter((rule) => !isCut(rule)).map((rule) => took.get(rule)!));
      const began = performance.now();
      if (isSame && old && !isCut(old)) {
        rules.push(old);
      } else {
        const seeds = [quickRuleFor?.(step), old && { text: old.program, size: old.size }];
        const share = shareOf(secondsLeft() - reserve, isSame ? later.filter(isCut).length : step.rulesLeft);
        rules.push(await find(step, [...rules], { seconds: share, seeds }));
        took.set(rules.at(-1)!, (performance.now() - began) / 1000);
      }
      step = stepAfter(rules, data, problem, step);
    }
    return { rules, otherwise: step.name };
  }

  function isWorthAnotherTry(rules: readonly Rule[]): boolean {
    const cut = rules.filter(isCut);
    if (cut.length === 0 || rules.some(({ status }) => status === 'interrupted')) return false;
    const reserve = sumOf(rules.slice(rules.indexOf(cut[0])).map((rule) => (isCut(rule) ? 0 : took.get(rule)!)));
    return shareOf(secondsLeft() - reserve, cut.length) > TIMES_FOR_ANOTHER_TRY * took.get(cut[0])!;
  }

  let list = await after(earlier, []);
  while (isWorthAnotherTry(list.rules))
    list = await after(list.rules.slice(0, list.rules.findIndex(isCut)), list.rules);
  return { names: [...data.classes!.names], ...list };
}
