import * as v from 'valibot';
import { InputError, quote } from '../base/errors.js';
import { readText } from '../base/files.js';
import { defined, pick } from '../base/objects.js';
import { checkValue, optionsWhere } from '../options/option.js';
import { AXES, DATA_OPTIONS, type DataOptions } from './options.js';
import { ZONES_SCHEMA, zonesIn, type Zones } from './pose/zone-file.js';

/** How features are derived from points. A result stores it, so that a new recording gets the same features. */
export interface PoseSettings {
  animals: string[];
  nose?: string;
  tail?: string;
  /** The parts whose mean is an animal's centre. */
  body: string[];
  landmarks: string[];
  /** The unit of length: px, mm, cm, m, body, or "units" for a scale without one. */
  length: string;
  /** What speeds are per. */
  time: 'second' | 'frame';
  /** Present if the tracks have a z. */
  dimensions?: 3;
  /** The highest frame rate among the recordings, if any is known. Speeds per frame are per frame at this rate. */
  fps?: number;
  /** The names of the zones, if these differed from recording to recording. A new recording then needs its own. */
  varyingZones?: string[];
}

/** These options say which files are read, or are summed up by `features`, so they are not stored. */
const NOT_STORED = ['labels', 'pairByName', 'study', 'ignore'] as const;

/** How data was read. But for those that are listed here, these are the options of the same names. */
export interface ColumnChoices extends Omit<DataOptions, (typeof NOT_STORED)[number]> {
  /** The names given to the features of a .npy file, in its order. */
  featureNames?: string[];
  zones?: Zones;
  pose?: PoseSettings;
  /** What the rates of `derive` are per: a second, or one step of the time column or the frames. */
  ratesPer?: 'second' | 'step';
  /** In frames a second, over the recordings. Present if each has a steady rate, however that was learnt. */
  frameRate?: { lowest: number; highest: number };
  /** The animals' usual length in the pixels of the tracks: the median over the recordings. */
  bodyLength?: number;
  /** The labels of other results, whose data sets are read along with this one. No result stores this. */
  otherLabels?: string[];
  /** The place, among a recording's animals, of the one that is to stand first. No result stores this. */
  firstAnimal?: number;
}

const STORED = Object.keys(DATA_OPTIONS).filter((key) => !NOT_STORED.some((other) => other === key));

function isValidAs(key: string, value: unknown): boolean {
  try {
    // The only behaviour in a file of events may have no name, and is stored as the label all the same.
    if (value !== '') checkValue(DATA_OPTIONS[key as keyof DataOptions] as typeof DATA_OPTIONS.id, value, key);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const texts = v.array(v.string());

const POSE_SCHEMA: v.GenericSchema<PoseSettings> = v.object({
  animals: texts,
  nose: v.optional(v.string()),
  tail: v.optional(v.string()),
  body: texts,
  landmarks: texts,
  length: v.string(),
  time: v.picklist(['second', 'frame']),
  dimensions: v.optional(v.literal(3)),
  fps: v.optional(v.number()),
  varyingZones: v.optional(texts),
});

/** The choices as a result stores them: each in the form that the check of its option gives. */
export const COLUMNS_SCHEMA: v.GenericSchema<ColumnChoices> = v.object({
  ...Object.fromEntries(STORED.map((key) => [key, v.optional(v.custom((value) => isValidAs(key, value)))])),
  features: v.optional(texts),
  featureNames: v.optional(texts),
  animals: v.optional(texts),
  positive: v.optional(v.string()),
  scale: v.optional(
    v.pipe(
      v.string(),
      v.check((scale) => isValidAs('scale', scale)),
    ),
  ),
  places: v.optional(texts),
  axes: v.optional(v.array(v.picklist(AXES))),
  unlabelled: v.optional(v.string()),
  rater: v.optional(v.string()),
  maxFill: v.optional(
    v.pipe(
      v.string(),
      v.check((limit) => isValidAs('maxFill', limit)),
    ),
  ),
  classes: v.optional(texts),
  derive: v.optional(texts),
  rename: v.optional(texts),
  zones: v.optional(ZONES_SCHEMA),
  ratesPer: v.optional(v.picklist(['second', 'step'])),
  pose: v.optional(POSE_SCHEMA),
  frameRate: v.optional(v.object({ lowest: v.number(), highest: v.number() })),
  bodyLength: v.optional(v.number()),
});

async function featureNamesOf(given: string | string[]): Promise<string[]> {
  let listed = given;
  if (typeof listed === 'string') {
    const text = (await readText(listed)).trim();
    listed = text.split(/[\r\n]/.test(text) ? /[\r\n]+/ : ',');
  }
  const names = listed.map((name) => name.trim());
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) throw new InputError(`--feature-names lists ${quote(twice)} twice.`);
  return names;
}

/** What a fit hands on to a later reading, beside its options. */
export interface Decided extends Pick<ColumnChoices, 'pose' | 'ratesPer' | 'firstAnimal'> {
  /** Set if the choices are those of an earlier fit, which may name classes that this data lacks. */
  followsFit?: boolean;
}

/** Those of the options that a result stores. */
export async function choicesOf(options: DataOptions & Decided): Promise<ColumnChoices> {
  const { pose, ratesPer, firstAnimal } = options;
  if (options.classes && options.positive !== undefined)
    throw new InputError('Give --positive or --classes, not both.');
  const featureNames = options.featureNames && (await featureNamesOf(options.featureNames));
  const stored = pick(options, STORED as (keyof DataOptions)[]);
  const zones = options.zones === undefined ? undefined : await zonesIn(options.zones);
  return { ...stored, featureNames: featureNames || undefined, ...defined({ zones, ratesPer, firstAnimal }), pose };
}

/** The choices that read the same data again, from a result or a checkpoint. */
export const storedChoices = (columns: ColumnChoices): ColumnChoices & Decided => ({ ...columns, followsFit: true });

/** The choices that a new recording shares with an earlier one. Others, such as the frame rate, are given anew. */
export function reusedChoices(columns: ColumnChoices | undefined): ColumnChoices & Decided {
  if (!columns) return {};
  const reused = optionsWhere(DATA_OPTIONS, (declared) => declared.reused) as (keyof ColumnChoices)[];
  const shared = columns.pose?.varyingZones ? reused.filter((key) => key !== 'zones') : reused;
  return storedChoices(pick(columns, [...shared, 'pose', 'ratesPer']));
}
