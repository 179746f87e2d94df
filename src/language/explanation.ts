import type { FeatureName, Trajectories } from '../data/dataset.js';
import { printTerm, termInWords } from '../terms/term.js';

/** Something that a program looks at, with a value for each frame. */
export interface Signal {
  readonly title: string;
  readonly values: Float64Array;
  readonly thresholds: number[];
  /** The column that it is a term of. */
  readonly column?: string;
  /** What the program does with it. */
  readonly uses?: readonly Use[];
}

/** A condition, which holds between two values, or a line of a scorecard, whose points rise between them. */
export interface Use {
  readonly kind: 'condition' | 'line';
  readonly from: number;
  readonly to: number;
  readonly words: string;
}

/** Data, with the unit of each column that has one. */
export interface Measured extends Trajectories {
  readonly units?: ReadonlyMap<string, string>;
}

/** What follows a number of this unit. */
export function unitText(unit: string | undefined): string {
  if (unit === undefined) return '';
  return unit === '°' ? unit : ` ${unit}`;
}

/** What a report says of a program, on one data set. */
export interface Explanation {
  /** A sentence, and the items that complete it. */
  readonly lead: string;
  readonly items: readonly string[];
  readonly signals: readonly Signal[];
  /** For each constant in a comparison, in the order of the text, the values that it is compared with. */
  readonly compared: readonly (Float64Array | undefined)[];
  /** For a query: for each item, which frames of a trajectory belong to it in some match. */
  partsOf?(trajectory: number): Uint8Array[];
}

const featureInWords = ({ column, value }: FeatureName): string =>
  value === undefined ? column : `${column} being "${value}"`;

/** A term's short name, for a title. */
export const nameOf = (term: FeatureName): string => printTerm(term, featureInWords(term));

export const inWords = (term: FeatureName): string => termInWords(term, featureInWords(term));

export const boundOf = (sign: number, constant: number): string => `${sign > 0 ? 'at least' : 'at most'} ${constant}`;

export function flagOf({ column, value }: FeatureName, sign: number): string {
  return value === undefined
    ? `${column} is ${sign > 0 ? 'on' : 'off'}`
    : `${column} is ${sign > 0 ? '' : 'not '}"${value}"`;
}

/** Joins signals that have the same title. */
export function distinctSignals(signals: readonly Signal[]): Signal[] {
  const titles = [...new Set(signals.map(({ title }) => title))];
  return titles.map((title) => {
    const same = signals.filter((signal) => signal.title === title);
    return {
      ...same[0],
      thresholds: same.flatMap(({ thresholds }) => thresholds),
      uses: same.flatMap(({ uses = [] }) => uses),
    };
  });
}

/** A term over a part has one value for each trajectory. To draw it beside the frames, each frame gets that value. */
export function onEveryFrame(signal: Signal, { starts }: Trajectories): Signal {
  const values = new Float64Array(starts.at(-1)!);
  signal.values.forEach((value, i) => values.fill(value, starts[i], starts[i + 1]));
  return { ...signal, values };
}
