// What several programs do on the same recordings, perhaps with each animal in turn in the first place.
import { getOrCreate, pick } from '../base/objects.js';
import { OTHER } from '../data/classes.js';
import type { Dataset } from '../data/dataset.js';
import { piecesOf, type Piece } from '../data/excerpt.js';
import { withoutLostFrames } from '../data/stretches.js';
import { predictionRows, type Classified, type Predicted } from '../result/predictions.js';
import { Timing } from './bouts.js';
import { behaviourName, type Classifier, type Runnable } from './classifier.js';
import { scoreColumns } from './grades.js';
import type { BoutOptions } from './options.js';
import { behavioursOf, predict } from './predictions.js';

interface OfAnimals {
  /** With --each-animal: for each trajectory, the animal that stands first. One that has too few for this turn has none. */
  readonly animals?: readonly (string | undefined)[];
}

/** What one program does. */
export interface Finding extends OfAnimals {
  readonly classifier: Classifier;
  readonly runnable: Runnable;
  readonly predicted: Predicted | Classified;
  readonly name: string;
  /** Its result's file, if another program finds a behaviour of the same name. */
  readonly source?: string;
}

/** What a program finds, or one of its classes. */
export interface Behaviour extends Predicted, OfAnimals {
  readonly behavior: string;
  /** Set for the class of all that is in no other. */
  readonly isRest: boolean;
}

export function findingOf(classifier: Classifier, runnable: Runnable, data: Dataset, options: BoutOptions): Finding {
  const { firstAnimal } = data.columns;
  return {
    classifier,
    runnable,
    predicted: predict(runnable, data, options),
    name: runnable.list ? (data.columns.label ?? 'class') : behaviourName(classifier, data),
    animals: firstAnimal === undefined ? undefined : data.profiles!.map(({ animals }) => animals![firstAnimal]),
  };
}

/** A program over whole trajectories does not see their unknown frames, so a figure of its terms must not have them either. */
export function withoutUnseenFrames(finding: Finding): Finding {
  const { data, unit } = finding.predicted;
  if (unit === 'frame') return finding;
  const seen = { ...data, ...withoutLostFrames(data), ...pick(data, ['notes', 'filled']) };
  return { ...finding, predicted: { ...finding.predicted, data: seen } };
}

const marked = (name: string, { source }: Finding): string => (source === undefined ? name : `${name} (${source})`);

export const behavioursFound = (findings: readonly Finding[]): Behaviour[] =>
  findings.flatMap((finding) =>
    behavioursOf(finding.predicted).map((each) => ({
      ...each,
      behavior: marked(each.behavior ?? finding.name, finding),
      isRest: each.behavior === OTHER,
      animals: finding.animals,
    })),
  );

export const timingsOf = (behaviours: readonly Behaviour[]): Map<Behaviour, Timing> =>
  new Map(behaviours.map((behaviour) => [behaviour, new Timing(behaviour.data)]));

export const takesPart = ({ animals }: OfAnimals, trajectory: number): boolean =>
  !animals || animals[trajectory] !== undefined;

/** The cell of a row that says who does it. */
export const animalCell = ({ animals }: OfAnimals, trajectory: number): { animal?: string } =>
  animals ? { animal: animals[trajectory] } : {};

/** A behaviour with its animal, as a figure or a subtitle names it. */
export const titleOf = ({ behavior, animals }: Behaviour, trajectory: number): string =>
  animals ? `${animals[trajectory] || 'the animal'}: ${behavior}` : behavior;

/** A trajectory, and the behaviours that were looked for in it. Each has it at a place of its own in its data. */
export interface Shown {
  readonly name: string;
  readonly parts: readonly { readonly behaviour: Behaviour; readonly whole: Piece }[];
}

export function byTrajectory(behaviours: readonly Behaviour[]): Shown[] {
  const byName = new Map<string, Shown['parts'][0][]>();
  for (const behaviour of behaviours) {
    for (const whole of piecesOf(behaviour.data).filter(({ trajectory }) => takesPart(behaviour, trajectory)))
      getOrCreate(byName, behaviour.data.names[whole.trajectory], () => []).push({ behaviour, whole });
  }
  return [...byName].map(([name, parts]) => ({ name, parts }));
}

/** The rows of `apply`. With several programs, each row says whose prediction it has. */
export function predictionTable(
  findings: readonly Finding[],
  options: BoutOptions & { scores?: boolean },
): { header: string[]; rows: object[] } {
  const isOfSeveral = new Set(findings.map(({ classifier }) => classifier)).size > 1;
  const graded = new Set<string>();
  const rows = findings.flatMap((finding): object[] => {
    const { runnable, predicted } = finding;
    const name = marked(finding.name, finding);
    const scores = scoreColumns(runnable, predicted, options);
    for (const column of scores.keys()) graded.add(column);
    const own = predictionRows(predicted, scores);
    if (!isOfSeveral && !finding.animals) return own;
    const places = new Map(predicted.data.names.map((trajectory, i) => [trajectory, i]));
    return own.flatMap(({ trajectory, ...cells }) => {
      const place = places.get(trajectory)!;
      return takesPart(finding, place)
        ? { trajectory, ...animalCell(finding, place), ...(isOfSeveral && { behavior: name }), ...cells }
        : [];
    });
  });
  const keys = {
    trajectory: true,
    animal: findings[0].animals,
    behavior: isOfSeveral,
    frame: findings.some(({ predicted }) => predicted.unit === 'frame'),
  };
  return {
    header: [...Object.entries(keys).flatMap(([key, isWanted]) => (isWanted ? key : [])), ...graded, 'prediction'],
    rows,
  };
}
