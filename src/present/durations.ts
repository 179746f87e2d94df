// Predicted against labelled durations, recording by recording.
import { meanOf, neat } from '../base/numbers.js';
import type { Dataset } from '../data/dataset.js';
import { piecesOf } from '../data/excerpt.js';
import { UNLABELLED } from '../objective/objective.js';
import { recordingsOf, type RecordingScore } from '../result/predictions.js';
import { runsOf, Timing, whereLabelled } from './bouts.js';

export interface Durations {
  readonly predicted: number;
  readonly labelled: number;
}

/** For each recording that has labels, both durations over its labelled frames. */
export function durationsByRecording(predictions: Uint8Array, data: Dataset): Durations[] {
  const labels = data.labels!;
  const timing = new Timing(data);
  const pieces = piecesOf(data);
  const [predicted, labelled] = [whereLabelled(predictions, labels), labels].map((values) => {
    const totals = pieces.map(() => 0);
    for (const run of runsOf(values, data)) totals[run.trajectory] += timing.duration(run);
    return totals;
  });
  const total = (totals: readonly number[], trajectories: readonly number[]): number =>
    trajectories.reduce((sum, i) => sum + totals[i], 0);
  const hasLabels = (i: number): boolean =>
    labels.subarray(pieces[i].from, pieces[i].to).some((label) => label !== UNLABELLED);
  return [...recordingsOf(data, 'frame').values()]
    .filter((trajectories) => trajectories.some(hasLabels))
    .map((ofRecording) => ({
      predicted: total(predicted, ofRecording),
      labelled: total(labelled, ofRecording),
    }));
}

/** The same in frames, from the counts that a result stores. */
export const durationsOfCounts = (scores: readonly RecordingScore[]): Durations[] =>
  scores.map(({ counts: { tp, fp, fn } }) => ({ predicted: tp + fp, labelled: tp + fn }));

/** Pearson's. It is NaN if either list does not vary. */
function correlationOf(xs: readonly number[], ys: readonly number[]): number {
  const centred = (values: readonly number[]): number[] => {
    const mean = meanOf(values);
    return values.map((x) => neat(x - mean));
  };
  const [a, b] = [xs, ys].map(centred);
  const dot = (p: number[], q: number[]): number => p.reduce((sum, x, i) => sum + x * q[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** The means of both durations and of their difference. Two recordings are always perfectly correlated, so they get NaN. */
export function agreementOf(durations: readonly Durations[]): Durations & { error: number; correlation: number } {
  const predicted = durations.map((ofRecording) => ofRecording.predicted);
  const labelled = durations.map((ofRecording) => ofRecording.labelled);
  return {
    predicted: meanOf(predicted),
    labelled: meanOf(labelled),
    error: meanOf(predicted.map((duration, i) => Math.abs(duration - labelled[i]))),
    correlation: durations.length > 2 ? correlationOf(predicted, labelled) : NaN,
  };
}
