// What --auto has to work with: the user's options, the folds, and the effort that its time allows.
import { InputError } from '../../base/errors.js';
import { pick } from '../../base/objects.js';
import { firstMixedTrajectory, labelsOf, type Dataset, type Unit } from '../../data/dataset.js';
import { foldsOf, type Folds } from '../../data/folds.js';
import { codeIn } from '../../language/custom-code.js';
import { PROPOSING } from '../../language/index.js';
import { limitsOf } from '../../language/limits.js';
import { LIMIT_OPTIONS, type SpaceOptions } from '../../language/options.js';
import { objectiveOf } from '../../objective/custom.js';
import type { Objective } from '../../objective/objective.js';
import { readsSeconds } from '../../terms/term.js';
import { needSeconds } from '../../terms/windows.js';
import { candidatesFor, takesParts, type Candidate, type Fixed } from './candidates.js';
import { summariesOf, vocabularyFor, type Vocabulary } from './vocabulary.js';

export const USUAL_SECONDS = 120;
const USUAL_FOLDS = 5;
/** The folds that a choice is made on are joined into at most this many. */
export const INNER_FOLDS = 5;
/** Five folds take one search on all of them, five without one, and ten without two. */
const USUAL_SEARCHES = 16;
/** Choosing the order of the classes takes searches in proportion to the square of their number. */
const MOST_CLASSES_TO_ORDER = 12;
/** With at least this many recordings, folds are made of whole recordings, even if that means fewer folds. */
const FEWEST_RECORDINGS = 3;
/** The rows of the sample times its terms, for one rule in the usual time. */
const USUAL_CELLS = 2.7e7;
const SECONDS_TO_READ_A_VALUE = 5e-7;
const FEWEST_ROWS = 1000;
const MOST_ROWS = 30_000;

export interface Setting {
  readonly vocabulary: Vocabulary;
  readonly candidates: readonly Candidate[];
  readonly objective: Objective;
  readonly folds: Folds;
  readonly isList: boolean;
  /** Whether the class that is easiest to tell from the rest goes next, in place of the next in order. */
  readonly choosesOrder: boolean;
  /** How many rows the sample may have. */
  readonly rows: number;
  /** The share of their allowance that the quick searches need. Little data needs little. */
  readonly effort: number;
  /** The part of the time limit that a guess at the reading leaves. Plans rest on this, and never on the clock. */
  readonly seconds: number;
}

function usualFolds(data: Dataset, unit: Unit): Folds {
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
    `--auto compares programs on held-out data, and ${data.source} has too little to hold any out.${cause}`,
  );
}

/** The more searches there are to make, the fewer rows each gets. */
function rowsFor(terms: number, rulesToFind: number, folds: number, seconds: number): number {
  // With few folds, the choices without each of them share most of their searches.
  const searches = folds > INNER_FOLDS ? (folds + 1) * (INNER_FOLDS + 1) : USUAL_SEARCHES;
  const share = Math.min(2, seconds / USUAL_SECONDS) * (USUAL_SEARCHES / searches);
  return Math.max(FEWEST_ROWS, (USUAL_CELLS * share) / rulesToFind / terms);
}

/** Undefined if the options leave nothing that --auto can choose: they give a sketch, or a language that it cannot try. */
export function settingFor(
  data: Dataset,
  options: SpaceOptions & { folds?: number },
  timeLimit: number,
): Setting | undefined {
  const code = codeIn(options);
  const objective = objectiveOf(code.objective ?? 'f1');
  const given = Object.keys(pick(options, Object.keys(LIMIT_OPTIONS) as (keyof SpaceOptions)[]));
  const languages = PROPOSING.filter(
    ({ name, options }) => name === (code.language ?? name) && given.every((key) => key in options),
  );
  if (languages.length === 0 || options.sketch !== undefined || options.set || objective.outputs) return undefined;

  const limits = pick(limitsOf(languages[0], options), given) as Parameters<typeof vocabularyFor>[2] & Partial<Fixed>;
  if (readsSeconds({ ...limits })) needSeconds(data.seconds);
  const isByFrame =
    firstMixedTrajectory(data) !== undefined ||
    !languages.some(takesParts) ||
    Boolean(limits.windows?.length) ||
    limits.causal;
  const unit = isByFrame && limits.parts === undefined ? 'frame' : 'trajectory';
  const vocabulary = vocabularyFor(data, unit, limits);
  const folds = options.folds === undefined ? usualFolds(data, unit) : foldsOf(data, unit, options.folds);
  const candidates = candidatesFor({ ...limits, languages }, vocabulary);
  const seconds = Math.max(
    timeLimit / 10,
    timeLimit - SECONDS_TO_READ_A_VALUE * data.rows.length * data.features.length,
  );
  const classes = data.classes?.names.length ?? 2;
  // Among frames, a rare class that came late would get little but the errors of the other rules.
  const choosesOrder =
    unit === 'trajectory' && data.classes?.mayBeReordered === true && classes <= MOST_CLASSES_TO_ORDER;
  // The first rule of a list is found once for all candidates, and each later one for each.
  const rulesToFind = (2 * classes - 3) * (choosesOrder ? (classes + 2) / 2 : 1);
  const allowed = rowsFor(
    data.features.length * summariesOf(vocabulary).length,
    rulesToFind,
    folds.parts.length,
    seconds,
  );
  const rows = Math.min(MOST_ROWS, allowed);
  const effort = Math.min(rows, labelsOf(data, unit).length) / allowed;
  return {
    vocabulary,
    candidates,
    objective,
    folds,
    isList: data.classes !== undefined,
    choosesOrder,
    rows,
    effort,
    seconds,
  };
}
