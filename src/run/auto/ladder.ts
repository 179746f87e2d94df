// The spaces in which --auto proves its rule, one after the other for as long as the time allows. The kinds of rule rise to
// the one that was chosen, each over all the terms. What a search will cost is judged by what those before it have cost.
import { labelsOf, type Dataset } from '../../data/dataset.js';
import { LOST } from '../../data/fill.js';
import { termCount } from '../sample.js';
import { termsIn } from '../vocabulary.js';
import type { Candidate } from './candidates.js';
import { columnsOf } from './models.js';
import type { Setting } from './setting.js';
import type { Trials } from './trials.js';

/** From this many terms times examples on, even the smallest rule over all terms may take long. */
const MANY_CELLS = 2e7;

export interface Rung {
  readonly candidate: Candidate;
  /** Those that its held-out score has to choose from. */
  readonly rivals: readonly Candidate[];
  /** Present if it has only some of the features. */
  readonly features?: string[];
}

/** Whether leaving features out could change which frames are unknown, or a list of them could not be written. */
function needsAllFeatures({ columns, filling }: Dataset): boolean {
  const { pose, derive, zones, features } = columns;
  const mayHaveOwnGaps = !pose || Boolean(derive ?? zones ?? pose.varyingZones);
  return (mayHaveOwnGaps && filling?.includes(LOST)) || features!.some((name) => /,|^\s|\s$/.test(name));
}

/** Where all terms may take too long, the first rung has only the features of the quick search's rule. */
export function ladderOf(trials: Trials, data: Dataset, setting: Setting, keepsFeatures: boolean): Rung[] {
  const { chosen, scores } = trials.choose(trials.candidates, trials.allFolds);
  const isWithin = ({ parts, clauses, conditions }: Candidate): boolean =>
    parts === chosen.parts && clauses <= chosen.clauses && conditions <= chosen.conditions;
  const within = trials.candidates.filter(isWithin);
  const rising = within.filter(
    (each, i) => each === chosen || within.slice(0, i).every((smaller) => scores.get(smaller)! < scores.get(each)!),
  );
  const rungs = rising.map((candidate, i) => ({
    candidate,
    rivals: candidate === chosen ? trials.candidates : rising.slice(0, i + 1),
  }));

  const { vocabulary, language } = setting;
  const all = data.columns.features!;
  const own = columnsOf(trials.modelOn(trials.allFolds, rising[0]));
  const cells = termCount(data, termsIn(vocabulary, chosen.parts)) * labelsOf(data, vocabulary.unit).length;
  const isEasy = language!.proposer.alwaysCloses && cells < MANY_CELLS;
  if (isEasy || keepsFeatures || needsAllFeatures(data) || own.length === 0 || own.length === all.length) return rungs;
  return [{ ...rungs[0], features: all.filter((column) => own.includes(column)) }, ...rungs];
}

/** The least that the next rung is expected to take, from the seconds of those that were climbed. */
export function leastSecondsAfter(
  climbed: readonly { rung: Rung; seconds: number }[],
  data: Dataset,
  setting: Setting,
): number {
  const { rung, seconds } = climbed.at(-1)!;
  if (rung.features) {
    // Preparing for a rule can be stopped at any moment, so that is always worth a try.
    return setting.language!.proposer.alwaysCloses
      ? 0
      : (seconds * data.columns.features!.length) / rung.features.length;
  }
  const before = climbed.at(-2);
  return seconds * Math.max(1, before && !before.rung.features ? seconds / before.seconds : 1);
}
