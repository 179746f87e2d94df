// What a reader must know before any score.
import { plural, quote } from '../../base/errors.js';
import { examplesText, type Unit } from '../../data/dataset.js';
import type { Result } from '../../result/result.js';
import { agreementOf, durationsByRecording, durationsOfCounts, type Durations } from '../durations.js';
import { hasSeveral } from '../episodes.js';
import type { Behaviour } from '../findings.js';

/** With fewer bouts or trajectories of a class, a search can fit their accidents. */
const FEW_BOUTS = 30;
/** Below this, the predicted durations explain less than half of the variance of the labelled ones. */
const LEAST_CORRELATION = 0.7;
/** Recordings whose durations are alike correlate poorly even if each is within this share of its own. */
const SMALL_ERROR = 0.15;
const MOST_RATIO = 1.5;

/** `which` says which recordings these are. */
function disagreementLines(durations: readonly Durations[], which = 'recordings'): string[] {
  if (durations.length < 2) return [];
  const { predicted, labelled, error, correlation } = agreementOf(durations);
  if (labelled === 0 || error <= SMALL_ERROR * labelled) return [];
  const lead = `Warning: predicted and labelled durations do not agree across the ${durations.length} ${which}:`;
  if (correlation < LEAST_CORRELATION)
    return [`${lead} their correlation is ${correlation.toFixed(2)}. Do not compare animals by these durations.`];
  const isBiased = Math.max(predicted / labelled, labelled / predicted) > MOST_RATIO;
  return isBiased ? [`${lead} the predicted ones are ${(predicted / labelled).toFixed(2)} times as long.`] : [];
}

export function durationCautions(behaviours: readonly Behaviour[]): string[] {
  const labelled = behaviours.filter(({ data, unit, isRest }) => data.labels && unit === 'frame' && !isRest);
  const isNamed = hasSeveral(behaviours);
  return labelled.flatMap(({ predictions, data, behavior }) =>
    disagreementLines(
      durationsByRecording(predictions, data),
      isNamed ? `recordings for ${quote(behavior)}` : undefined,
    ),
  );
}

function trainingLines({ labelled, heldOut, classes, shard }: Result, unit: Unit): string[] {
  const { bouts = Infinity } = labelled ?? {};
  const few = unit === 'frame' ? plural(bouts, 'bout') : examplesText(bouts, unit);
  const reasons = [
    ...(bouts < FEW_BOUTS
      ? [`it rests on only ${few}${classes || unit !== 'frame' ? ' of the rarest class' : ''}`]
      : []),
    ...(heldOut ? [] : ['nothing was held out']),
  ];
  if (reasons.length === 0 || shard) return [];
  const advice = heldOut ? 'Go by the held-out score.' : 'Fit with --folds or --test for a held-out score.';
  return [`Caution: the training score promises nothing about new recordings, as ${reasons.join(', and ')}. ${advice}`];
}

export function cautionsOf(result: Result, unit: Unit): string[] {
  // The counts of several classes are sums, which say nothing of durations.
  const held = unit === 'frame' && !result.classes ? result.heldOut?.byRecording : undefined;
  return [...trainingLines(result, unit), ...disagreementLines(durationsOfCounts(held ?? []), 'held-out recordings')];
}
