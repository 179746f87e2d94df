// The options that say how data is read. A result stores them as `columns`, apart from those that name files.
import * as v from 'valibot';
import { isObject } from '../base/objects.js';
import { MOST_THREADS } from '../base/workers.js';
import { option, withoutFlag, type Checked, type Value } from '../options/option.js';
import { spanText } from '../options/span.js';
import {
  bytes,
  className,
  file,
  files,
  mapPath,
  name,
  names,
  number,
  oneOf,
  texts,
  valueOf,
  wholeNumber,
  yesOrNo,
} from '../options/values.js';
import { pixelLengthOf } from './pose/units.js';
import { TIME_UNITS } from './recording.js';

export const AXES = ['trajectory', 'frame', 'feature'] as const;
export type Axis = (typeof AXES)[number];

const axes: Value<string | string[], Axis[]> = valueOf(
  'list',
  'two or three of trajectory, frame and feature, with frame among them',
  v.pipe(
    v.union([
      v.pipe(
        v.string(),
        v.transform((list) => list.split(/\s*,\s*/)),
      ),
      v.array(v.string()),
    ]),
    v.array(v.picklist(AXES)),
    v.check((list) => list.length > 1 && list.includes('frame') && new Set(list).size === list.length),
  ),
);

const namesOrNone: Value<string | string[], string[]> = {
  ...names,
  check: (value, flag) => (value === 'none' ? [] : names.check(value, flag)),
};

const classNames: Value<string | (string | number)[], string[] | 'all'> = {
  form: 'list',
  check(value, flag) {
    if (value === 'all') return value;
    return names.check(Array.isArray(value) ? value.map((item) => className.check(item as string, flag)) : value, flag);
  },
};

const decimalMark: Value<'point' | 'comma', string> = oneOf(['point', 'comma']);

const namesOrTheirFile: Value<string | string[], string | string[]> = {
  ...valueOf(
    'text',
    'a file name or a list of names',
    v.union([v.pipe(v.string(), v.nonEmpty()), v.array(v.pipe(v.any(), v.transform(String)))]),
  ),
  mapPaths: mapPath,
};

const pixelLength: Value<string | number, string> = valueOf(
  'text',
  'the length of one pixel, such as 0.5mm or 0.05cm, or body',
  v.pipe(
    v.union([v.string(), v.number()]),
    v.transform(String),
    v.check((scale) => pixelLengthOf(scale) !== undefined),
  ),
);

const zonesOrTheirFile: Value<string | object, string | object> = {
  ...valueOf(
    'text',
    'a file name, or the zones by their names',
    v.union([v.pipe(v.string(), v.nonEmpty()), v.custom<object>((value) => isObject(value))]),
  ),
  mapPaths: mapPath,
};

export const LABEL_OPTIONS = {
  label: option(name, 'the label column, or the behaviour in a file of events', { reused: true }),
  labels: option(
    files,
    'labels in files of their own (BORIS, Caltech annotations, start and stop times, a table or .npy), or their folder',
    { perRecording: true },
  ),
  /** Refuse label files that cannot be paired with the data files by their names. */
  pairByName: withoutFlag(yesOrNo),
  positive: option(className, 'the class to find, if labels are names', { reused: true }),
  classes: option(
    classNames,
    'several classes that exclude each other, as a,b,c or all: values of --label, or behaviours',
    {
      reused: true,
    },
  ),
  unlabelled: option(className, 'frames whose only behaviour or class is this one are not scored', { reused: true }),
  rater: option(className, "whose bouts count, if a table has several raters'", { reused: true }),
  subject: option(name, 'BORIS: whose bouts count', { reused: true }),
  observation: option(name, 'which observation of a BORIS file, or which recording of a table of bouts'),
};

export const TABLE_OPTIONS = {
  study: option(file, 'a table with a row for each recording, in place of the files', { perRecording: true }),
  id: option(name, 'the column that names the trajectory; without it, a file is one trajectory', { reused: true }),
  time: option(name, 'the column that orders the frames', { reused: true }),
  timeUnit: option(oneOf(TIME_UNITS), 's, ms, min or h: the unit of a time column of plain numbers', { reused: true }),
  fps: option(
    number('above 0', (x) => x > 0),
    'frames a second',
    { perRecording: true },
  ),
  maxFill: option(
    spanText,
    'frames in longer gaps are unknown: frames, or seconds as 1s (default: 5s, or 150 frames)',
    {
      reused: true,
    },
  ),
  derive: option(texts('NAME = EXPRESSION'), "a feature of your own, as 'height = nose.y - tail.y'; may be repeated", {
    reused: true,
  }),
  rename: option(
    texts('OLD=NEW'),
    'a column, body part or animal of this data, and the name that it stands for, as old=new; may be repeated',
  ),
  decimal: option(decimalMark, 'point or comma, where a file leaves it open'),
  sheet: option(name, 'the worksheet of an .xlsx file'),
  axes: option(axes, "the order of an array's axes (default: trajectory,frame,feature)", { reused: true }),
  featureNames: option(
    namesOrTheirFile,
    'a file that names the features of an array or of a .ts file (default: f0, f1, …)',
    {
      reused: true,
    },
  ),
};

export const FEATURE_OPTIONS = {
  features: option(names, 'the columns to use, as a,b (default: all columns of numbers)', { reused: true }),
  ignore: option(names, 'columns to leave out, as a,b'),
};

export const POSE_OPTIONS = {
  poseFeatures: option(oneOf(['basic', 'full']), 'basic or full: the features made from tracks (default: basic)', {
    reused: true,
  }),
  zones: option(zonesOrTheirFile, 'a JSON file of named polygons, circles and points', {
    reused: true,
    perRecording: true,
  }),
  scale: option(
    pixelLength,
    'the length of one pixel, such as 0.5mm; body for body lengths; after a fit in pixels, a factor',
    { perRecording: true },
  ),
  minLikelihood: option(
    number('from 0 to 1', (x) => x >= 0 && x <= 1),
    'points that are less likely than this are missing (default: 0.1)',
    { reused: true },
  ),
  maxJump: option(
    number('above 0', (x) => x > 0),
    'a point that jumps more body lengths than this in one frame is falsely tracked (default: 2)',
    { reused: true },
  ),
  nose: option(name, 'the body part that is the nose, if its name is unusual'),
  tail: option(name, 'the body part that is the base of the tail'),
  places: option(
    namesOrNone,
    'the tracked points that are places and not body parts, as a,b or none (default: recognised)',
  ),
  animals: option(names, "the animals to use, as a,b; with a result, those that stand for the result's"),
};

export const GROUP_OPTIONS = {
  group: option(name, 'the column of what folds must keep together, such as the animal'),
};

export const MEMORY_OPTIONS = {
  memoryLimit: option(bytes, "for the whole process, such as 4G (default: 80% of the machine's or the job's)"),
};

export const THREAD_OPTIONS = {
  threads: option(wholeNumber(1, MOST_THREADS), 'the most workers to start (default: the cores that the job may use)'),
};

export const DATA_OPTIONS = {
  ...LABEL_OPTIONS,
  ...TABLE_OPTIONS,
  ...FEATURE_OPTIONS,
  ...POSE_OPTIONS,
  ...GROUP_OPTIONS,
};

export type DataOptions = Checked<typeof DATA_OPTIONS>;
