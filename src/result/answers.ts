// The two answers of --auto: how they are put into one result, and how one is taken from it.
import { InputError } from '../base/errors.js';
import { isLearnt } from '../language/index.js';
import { option, type Checked } from '../options/option.js';
import { oneOf } from '../options/values.js';
import type { AutoChoice } from './auto.js';
import type { HeldOut } from './held-out.js';
import type { Result } from './result.js';

/** All that `auto` knows before its rule is proved. A checkpoint holds this too. */
export interface BesideRule {
  readonly choice: AutoChoice;
  /** The rule's score on the folds. Its size and its training score are still to be filled in. */
  readonly heldOut?: HeldOut;
  readonly card?: Result;
  readonly prefersCard: boolean;
}

/** A score on the folds, with the size and the training score of the result that it stands for. */
export function withHeldOut(result: Result, heldOut: HeldOut): Result {
  const { size } = result.bySize.at(-1)!;
  const bySize = [{ ...heldOut.bySize[0], size, training: result.score }];
  return { ...result, heldOut: { ...heldOut, bySize, bestSize: size } };
}

/** The answer that `auto` has chosen, which holds the other. */
export function withAlternative(rule: Result, { card, prefersCard }: BesideRule): Result {
  if (!card) return rule;
  const ofRules = rule.auto!.tried.filter(({ language }) => !isLearnt(language));
  const tried = [...ofRules.map((row) => ({ ...row, chosen: false })), ...card.auto!.tried];
  const marked = { ...card, auto: { ...card.auto!, tried } };
  return prefersCard ? { ...marked, alternative: rule } : { ...rule, alternative: marked };
}

export const USE_OPTIONS = {
  use: option(
    oneOf(['rule', 'scorecard']),
    'which of the two answers of --auto to take (default: the one that it chose)',
  ),
};

export const kindOf = ({ language }: { language: string }): 'rule' | 'scorecard' =>
  isLearnt(language) ? 'scorecard' : 'rule';

/** The one of a result's two answers that `use` names. */
export function answerIn<Answer extends { language: string; alternative?: Answer }>(
  result: Answer,
  { use }: Checked<typeof USE_OPTIONS>,
): Answer {
  if (use === undefined || use === kindOf(result)) return result;
  if (result.alternative) return { ...result.alternative, alternative: { ...result, alternative: undefined } };
  throw new InputError(`--use ${use}: the result holds only a ${kindOf(result)}. A fit with --auto gives both.`);
}
