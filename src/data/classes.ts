// Several classes that exclude each other. A search finds one class at a time, so each is turned into labels of 0 and 1.
import { UNLABELLED } from '../objective/objective.js';
import {
  checkOneLabelEach,
  labelsOf,
  NO_CLASS,
  sharedArray,
  type Classes,
  type Dataset,
  type Unit,
} from './dataset.js';

/** The class of a labelled frame that is in none of those that the user has named. */
export const OTHER = 'other';

/** 1 where the class is `wanted`, 0 where it is another, and 2 where there is none. */
export function oneAgainstRest(classes: Uint8Array, wanted: number): Uint8Array {
  const labels = sharedArray<Uint8Array>(Uint8Array, classes.length);
  for (let i = 0; i < classes.length; i++)
    labels[i] = classes[i] === NO_CLASS ? UNLABELLED : Number(classes[i] === wanted);
  return labels;
}

/** The same data with one class as its positive, and no classes. */
export function withPositive(data: Dataset, name: string): Dataset {
  const { classes } = data;
  return {
    ...data,
    classes: undefined,
    labels: classes && oneAgainstRest(classes.ofFrame, classes.names.indexOf(name)),
  };
}

/** The same classes, numbered by their places in `names`, which must hold all that occur. */
export function renumbered({ names: before, ofFrame }: Classes, names: readonly string[]): Classes {
  const numbers = before.map((name) => names.indexOf(name));
  return { names, ofFrame: ofFrame.map((k) => numbers[k] ?? NO_CLASS) };
}

/** The data with these classes. Its labels are those of the first, and its choices read the classes again in this order. */
export function withClasses(data: Dataset, classes: Classes): Dataset {
  const columns = { ...data.columns, classes: [...classes.names] };
  return { ...data, classes, columns, labels: oneAgainstRest(classes.ofFrame, 0) };
}

/** The class of each frame or each trajectory. */
export function classesOf(data: Dataset, unit: Unit): Uint8Array {
  const { ofFrame } = data.classes!;
  if (unit === 'frame') return ofFrame;
  checkOneLabelEach(data);
  const { starts, names } = data;
  return Uint8Array.from(
    names,
    (_, i) => ofFrame.subarray(starts[i], starts[i + 1]).find((k) => k !== NO_CLASS) ?? NO_CLASS,
  );
}

/** How many frames or trajectories each class has. */
export function classSizes(classes: Uint8Array, count: number): number[] {
  const sizes = new Array<number>(count).fill(0);
  for (const k of classes) if (k !== NO_CLASS) sizes[k]++;
  return sizes;
}

/** The same where there may be just one class to find. That is then class 0, and all else is class 1. */
export function classesOrLabels(data: Dataset, unit: Unit): Uint8Array {
  if (data.classes) return classesOf(data, unit);
  return labelsOf(data, unit).map((label) => (label === UNLABELLED ? NO_CLASS : 1 - label));
}

export const classCountOf = ({ classes }: Dataset): number => classes?.names.length ?? 2;
