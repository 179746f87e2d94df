// The rule of --auto. It is proved in ever larger spaces, and each result holds the scorecard too.
import { InputError, plural } from '../../base/errors.js';
import { sumOf } from '../../base/numbers.js';
import { defined } from '../../base/objects.js';
import { renumbered, withClasses } from '../../data/classes.js';
import { withFeatures, type Dataset } from '../../data/dataset.js';
import type { Checked } from '../../options/option.js';
import type { AutoChoice, AutoOptions } from '../../result/auto.js';
import type { Progress } from '../../search/status.js';
import type { FIT_OPTIONS, RunOptions } from '../options.js';
import { planFit } from '../plan.js';
import { runPlan, type Finished, type Observers, type Surroundings } from '../run.js';
import { termsIn } from '../vocabulary.js';
import type { CardAnswer } from './card.js';
import { isClearlyBetter } from './compare.js';
import { estimateOfRules, type Estimate } from './estimate.js';
import { ladderOf, leastSecondsAfter, type Rung } from './ladder.js';
import type { Model } from './models.js';
import { LIMITS_OF_CARDS, type Setting } from './setting.js';
import type { Trials } from './trials.js';

/** A search is given up once it has run for a while, and still expects to need this many times the time that is left. */
const HOPELESS = { afterSeconds: 5, times: 3 };
/** The shorter answer is kept if it is within a standard error of the other, and at least and at most within these shares. */
const ALLOWANCE = { lo: 0.01, hi: 0.02 };

export type AutoRunOptions = Checked<typeof FIT_OPTIONS> & RunOptions & { timeLimit: number; test?: Dataset };

/** All that is known before the first proof. */
interface Known {
  readonly data: Dataset;
  readonly setting: Setting;
  readonly options: AutoRunOptions;
  readonly around: Surroundings;
  /** What the choices of both answers have in common. */
  readonly basis: AutoChoice;
  readonly trials: Trials;
  readonly card: CardAnswer | undefined;
  /** A time of `Date.now()`. */
  readonly end: number;
}

/** The classes in the order of the model's rules. */
function orderOf({ rules, otherwise }: Model, { classes }: Dataset): string[] {
  const { names } = classes!;
  const places = new Set([...rules.map(({ place }) => place), otherwise, ...names.keys()]);
  return [...places].map((place) => names[place]);
}

export class RuleProver {
  constructor(private readonly known: Known) {}

  private get secondsLeft(): number {
    return Math.max(0, (this.known.end - Date.now()) / 1000);
  }

  /** Proves ever larger spaces, and returns the last result that is proved. */
  async climb(): Promise<Finished> {
    const { data, setting, around, trials } = this.known;
    const ladder = ladderOf(trials, data, setting, around.hasNamedFeatures === true);
    const climbed: { rung: Rung; seconds: number }[] = [];
    let finished: Finished | undefined;
    for (const rung of ladder) {
      if (finished && (around.signal?.aborted || leastSecondsAfter(climbed, data, setting) >= this.secondsLeft)) break;
      const began = performance.now();
      const plan = { isOptional: finished !== undefined, lacksTime: rung !== ladder.at(-1) };
      const found = await this.prove(rung, plan).catch((error: unknown) => {
        // A wider space may need more memory than there is.
        if (!finished || !(error instanceof InputError)) throw error;
        around.onStep?.(error.message);
      });
      if (!found) break;
      // A checkpoint holds the search that was stopped, so that a resume can still prove the wider space.
      if (!found.hasEnded) return finished ? { ...finished, hasEnded: false, saver: found.saver } : found;
      finished = found;
      climbed.push({ rung, seconds: (performance.now() - began) / 1000 });
    }
    return finished!;
  }

  private choiceOf({ candidate, features }: Rung): AutoChoice {
    const { data, setting, options, trials, card, basis } = this.known;
    const { name, proposer } = setting.language!;
    const { scores } = trials.choose(trials.candidates, trials.allFolds);
    const ofRules = setting.candidates.map((each) => ({
      language: name,
      programs: proposer.inWords(each),
      ...defined({ parts: each.parts }),
      score: scores.get(each) ?? null,
      chosen: each === candidate,
    }));
    const ofCard = card?.tried.map((row) => ({ ...row, chosen: false })) ?? [];
    const classes = setting.choosesOrder ? orderOf(trials.modelOn(trials.allFolds, candidate), data) : undefined;
    const chosen = {
      ...basis.options,
      ...defined({ classes, features }),
      language: name,
      ...(termsIn(setting.vocabulary, candidate.parts) as AutoOptions),
      ...proposer.optionsFor(candidate, options.maxSize !== undefined),
      ties: options.ties ?? 'margin',
    };
    return { ...basis, tried: [...ofRules, ...ofCard], options: chosen };
  }

  private prefersCard({ result, estimate }: CardAnswer, model: Model, { confusions }: Estimate): boolean {
    const isShorter = result.size < sumOf(model.rules.map(({ size }) => size));
    if (isShorter) return !isClearlyBetter(confusions, estimate.confusions, ALLOWANCE, this.known.setting);
    return isClearlyBetter(estimate.confusions, confusions, ALLOWANCE, this.known.setting);
  }

  /** Searches one space in the time that is left, beginning from the quick search's rule. */
  private async prove(
    rung: Rung,
    { isOptional, lacksTime }: { isOptional: boolean; lacksTime: boolean },
  ): Promise<Finished> {
    const { data, setting, options, around, trials, card } = this.known;
    const model = trials.modelOn(trials.allFolds, rung.candidate);
    const choice = { ...this.choiceOf(rung), ...(lacksTime && { lacksTime }) };
    const estimate = estimateOfRules(trials, rung.rivals, data, setting);
    const prefersCard = card !== undefined && this.prefersCard(card, model, estimate);
    const ofRule = options.test ? undefined : estimate;
    const terms = rung.features ? plural(rung.features.length, 'feature') : 'all the terms';
    around.onSearch?.(`Proving the best rule of ${setting.language!.proposer.inWords(rung.candidate)}, over ${terms}:`);

    const unset = Object.fromEntries([...LIMITS_OF_CARDS, 'folds', 'predictions'].map((key) => [key, undefined]));
    const plain = { ...options, ...choice.options, ...unset, overwrite: options.overwrite || isOptional };
    const { classes, features } = choice.options;
    const ordered = classes ? withClasses(data, renumbered(data.classes!, classes)) : data;
    const plan = await planFit(withFeatures(ordered, features), plain as AutoRunOptions, around);
    const seeds = options.maxSize === undefined ? model.rules : [];
    return runPlan(
      {
        ...plan,
        auto: { choice, heldOut: ofRule?.heldOut, card: card?.result, prefersCard },
        predicted: (prefersCard ? card : ofRule)?.predicted,
        isOptional,
        seeds: new Map(seeds.map((rule) => [data.classes?.names[rule.place], rule])),
        timeLimit: (performance.now() - plan.began) / 1000 + this.secondsLeft,
        outputs: { ...plan.outputs, predictions: options.predictions },
      },
      isOptional ? this.untilHopeless() : around,
    );
  }

  private untilHopeless(): Observers {
    const { around } = this.known;
    const giveUp = new AbortController();
    const onProgress = (progress: Progress): void => {
      const { seconds, secondsLeft } = progress;
      if (seconds > HOPELESS.afterSeconds && (secondsLeft ?? 0) > HOPELESS.times * this.secondsLeft) giveUp.abort();
      around.onProgress?.(progress);
    };
    return {
      ...around,
      onProgress,
      signal: AbortSignal.any([giveUp.signal, ...(around.signal ? [around.signal] : [])]),
    };
  }
}
