// What --auto has to work with: the terms, the folds, and the kinds of program that the user's options leave.
import { InputError } from '../../base/errors.js';
import { pick } from '../../base/objects.js';
import { classCountOf } from '../../data/classes.js';
import { firstMixedTrajectory, type Dataset, type Unit } from '../../data/dataset.js';
import { foldsOf, type Folds } from '../../data/folds.js';
import { codeIn } from '../../language/custom-code.js';
import { LEARNT, PROPOSING, type Proposing } from '../../language/index.js';
import type { BuiltIn } from '../../language/language.js';
import { limitsOf } from '../../language/limits.js';
import { LIMIT_OPTIONS, type SpaceOptions } from '../../language/options.js';
import type { Limits } from '../../language/space.js';
import { objectiveOf, sourceOfObjective, type ObjectiveSource } from '../../objective/custom.js';
import type { Objective } from '../../objective/objective.js';
import type { AutoOptions } from '../../result/auto.js';
import { readsSeconds, type TermChoice } from '../../terms/term.js';
import { needSeconds } from '../../terms/windows.js';
import { termsIn, vocabularyFor, type Vocabulary } from '../vocabulary.js';
import { candidatesFor, type Candidate } from './candidates.js';

export const USUAL_SECONDS = 120;
const USUAL_FOLDS = 5;
/** Choosing the order of the classes takes searches in proportion to the square of their number. */
const MOST_CLASSES_TO_ORDER = 12;
/** With at least this many recordings, folds are made of whole recordings, even if that means fewer folds. */
const FEWEST_RECORDINGS = 3;

export interface Setting {
  readonly vocabulary: Vocabulary;
  readonly objective: Objective;
  readonly source: ObjectiveSource;
  readonly folds: Folds;
  /** The language of the rule, if one is wanted, and the kinds of rule that are compared. */
  readonly language: Proposing | undefined;
  readonly candidates: readonly Candidate[];
  /** The options that give the scorecard, if one is wanted. */
  readonly card: AutoOptions | undefined;
  readonly isList: boolean;
  /** Whether the class that is easiest to tell from the rest goes next, in place of the next in order. */
  readonly choosesOrder: boolean;
}

export function usualFolds(data: Dataset, unit: Unit, flag = '--auto'): Folds {
  const recordings = new Set(data.groups ?? data.recordings).size;
  const most = recordings >= FEWEST_RECORDINGS ? Math.min(USUAL_FOLDS, recordings) : USUAL_FOLDS;
  let cause = '';
  for (let count = most; count >= 2; count--) {
    try {
      return foldsOf(data, unit, count);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      cause = error.message.startsWith('--folds') ? '' : ` ${error.message}`;
    }
  }
  throw new InputError(
    `${flag} compares programs on held-out data, and ${data.source} has too little to hold any out.${cause}`,
  );
}

/** The limits that only a scorecard has. They leave the rule as it is. */
export const LIMITS_OF_CARDS = Object.keys(LEARNT.options).filter(
  (key) => !PROPOSING.some(({ options }) => key in options),
);

/** Undefined if the options leave nothing that --auto can choose: they give a sketch, or a language that it cannot try. */
export function settingFor(data: Dataset, options: SpaceOptions & { folds?: number }): Setting | undefined {
  const code = codeIn(options);
  const objective = objectiveOf(code.objective ?? 'f1');
  const given = Object.keys(pick(options, Object.keys(LIMIT_OPTIONS) as (keyof SpaceOptions)[]));
  const isAllowed = ({ name }: BuiltIn): boolean => name === (code.language ?? name);
  const ofCard = given.filter((key) => key in LEARNT.options);
  const asksForCard = given.some((key) => LIMITS_OF_CARDS.includes(key));
  const hasCard = isAllowed(LEARNT) && (asksForCard || ofCard.length === given.length);
  const ofRule = hasCard ? given.filter((key) => !LIMITS_OF_CARDS.includes(key)) : given;
  const language = PROPOSING.find((each) => isAllowed(each) && ofRule.every((key) => key in each.options));
  if (!(language || hasCard) || options.sketch !== undefined || options.set || objective.outputs) return undefined;

  const checked = (own: BuiltIn, keys: readonly string[]): Limits =>
    pick(limitsOf(own, pick(options, keys as (keyof SpaceOptions)[])), keys);
  const limits = { ...checked(LEARNT, ofCard), ...(language && checked(language, ofRule)) } as TermChoice & AutoOptions;
  if (readsSeconds({ ...limits })) needSeconds(data.seconds);
  const asksForFrames = Boolean(limits.windows?.length) || limits.causal || (limits.smooth ?? 1) !== 1;
  const isByFrame =
    firstMixedTrajectory(data) !== undefined || (language && !('parts' in language.options)) || asksForFrames;
  const unit = isByFrame && limits.parts === undefined ? 'frame' : 'trajectory';
  const vocabulary = vocabularyFor(data, unit, limits);
  // Whoever wants no windows does not want the total to be averaged either.
  const ofLearner = LEARNT.limitsOfAuto!(classCountOf(data), unit === 'trajectory' || limits.windows?.length !== 0);
  const card = {
    language: LEARNT.name,
    ...termsIn(vocabulary),
    ...ofLearner,
    ...pick<Record<string, unknown>, string>({ ...limits }, LIMITS_OF_CARDS),
  };
  return {
    vocabulary,
    objective,
    source: sourceOfObjective(code.objective ?? 'f1'),
    folds: options.folds === undefined ? usualFolds(data, unit) : foldsOf(data, unit, options.folds),
    language,
    candidates: language ? candidatesFor(language.proposer, limits, vocabulary) : [],
    card: hasCard ? (card as AutoOptions) : undefined,
    isList: data.classes !== undefined,
    // Among frames, a rare class that came late would get little but the errors of the other rules.
    choosesOrder:
      unit === 'trajectory' && data.classes?.mayBeReordered === true && classCountOf(data) <= MOST_CLASSES_TO_ORDER,
  };
}
