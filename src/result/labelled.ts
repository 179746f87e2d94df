// How much a program was learnt from, in the terms of those who labelled it.
import { classCountOf, classesOrLabels } from '../data/classes.js';
import { NO_CLASS, type Dataset, type Unit } from '../data/dataset.js';
import { usualStep } from '../data/recording.js';
import { countIn, UNLABELLED } from '../objective/objective.js';
import { recordingsOf } from './predictions.js';

export interface LabelledData {
  unit: Unit;
  /** Those that have any label. */
  recordings: number;
  /** The bouts of the behaviour, or of the class that has fewest. Where trajectories are labelled, each is one. */
  bouts: number;
  /** The labelled time, if it is known. */
  seconds?: number;
}

function fewestBouts(data: Dataset, unit: Unit): number {
  const classes = classesOrLabels(data, unit);
  const firsts = new Set(data.starts);
  const bouts = new Array<number>(classCountOf(data)).fill(0);
  for (let i = 0; i < classes.length; i++) {
    const begins = unit === 'trajectory' || classes[i] !== classes[i - 1] || firsts.has(i);
    if (begins && classes[i] !== NO_CLASS) bouts[classes[i]]++;
  }
  return unit === 'frame' && !data.classes ? bouts[0] : Math.min(...bouts.filter((count) => count > 0));
}

export function labelledDataOf(data: Dataset, unit: Unit): LabelledData {
  const { starts, seconds } = data;
  const labels = data.labels!;
  const hasLabels = (i: number): boolean =>
    labels.subarray(starts[i], starts[i + 1]).some((label) => label !== UNLABELLED);
  const frames = labels.length - countIn(labels, UNLABELLED);
  return {
    unit,
    recordings: [...recordingsOf(data, unit).values()].filter((trajectories) => trajectories.some(hasLabels)).length,
    bouts: fewestBouts(data, unit),
    ...(seconds && { seconds: Number((frames * usualStep(seconds)).toFixed(3)) }),
  };
}
