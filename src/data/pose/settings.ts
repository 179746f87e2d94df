import { InputError, plural, quote, suggest } from '../../base/errors.js';
import type { PoseSettings } from '../columns.js';
import { keyOf } from '../read/table.js';
import { LANDMARKS, type Point, type Tracks } from './tracks.js';
import { METRES_IN, pixelLengthOf } from './units.js';

export interface PoseChoices {
  readonly nose?: string;
  readonly tail?: string;
  readonly animals?: readonly string[];
}

/** In order of preference. */
const NOSES = ['nose', 'snout', 'nosetip', 'muzzle', 'beak', 'head'];
const TAILS = [
  'tailbase',
  'tailstart',
  'tailroot',
  'basetail',
  'baseoftail',
  'tti',
  'tail',
  'tail0',
  'tail1',
  'abdomen',
];
/** Features grow with the square of the number of animals. */
const MOST_ANIMALS = 6;

/** The option has been checked, but a scale may also come from a study. */
function scaleOf(text: string): { size: number; unit: string } {
  const length = pixelLengthOf(text);
  if (length) return length;
  throw new InputError(`A scale is the length of one pixel, such as 0.5mm or 0.05cm, not ${quote(text)}.`);
}

const animalsIn = ({ animals }: Tracks): string[] => [...animals.keys()].filter((name) => name !== LANDMARKS).sort();
const partsIn = (tracks: Tracks, animals: readonly string[]): string[] =>
  [...new Set(animals.flatMap((name) => [...tracks.animals.get(name)!.keys()]))].sort();

function known(file: string, what: string, name: string, names: readonly string[]): string {
  if (names.includes(name)) return name;
  throw new InputError(`${file} has no ${what} ${quote(name)}. ${suggest(name, names)}`);
}

function roleIn(
  file: string,
  parts: readonly string[],
  given: string | undefined,
  usual: readonly string[],
): string | undefined {
  if (given !== undefined) return known(file, 'body part', given, parts);
  return usual.map((key) => parts.find((part) => keyOf(part) === key)).find(Boolean);
}

/** `fps` is the recording's frame rate from anywhere. Speeds are per second only if the user gave it. */
export function settingsFor(
  tracks: Tracks,
  choices: PoseChoices,
  units: { fps?: number; seconds: boolean; scale?: string },
  notes: string[],
): PoseSettings {
  const { file } = tracks;
  const animals = choices.animals?.map((name) => known(file, 'animal', name, animalsIn(tracks))) ?? animalsIn(tracks);
  if (animals.length > MOST_ANIMALS && !choices.animals)
    throw new InputError(
      `${file} has ${plural(animals.length, 'track')}. Join the broken ones, or name those to use with --animals.`,
    );
  const parts = partsIn(tracks, animals);
  const nose = roleIn(file, parts, choices.nose, NOSES);
  const tail = roleIn(file, parts, choices.tail, TAILS);
  for (const [role, part] of Object.entries({ nose, tail })) {
    if (part === undefined)
      notes.push(
        `Warning: no body part is known as the ${role}, so some features are left out. Name one of ${parts.map(quote).join(', ')} with --${role}.`,
      );
  }
  // The rest of the tail swings far from the body.
  const body = parts.filter((part) => part === tail || !keyOf(part).startsWith('tail'));
  return {
    animals,
    nose,
    tail,
    body: body.length > 0 ? body : parts,
    landmarks: [...(tracks.animals.get(LANDMARKS)?.keys() ?? [])].sort(),
    length: units.scale === undefined ? 'px' : scaleOf(units.scale).unit,
    time: units.seconds ? 'second' : 'frame',
    fps: units.fps,
  };
}

/** One animal of a recording, under the name that its features have. */
export interface Body {
  readonly name: string;
  readonly nose?: Point;
  readonly tail?: Point;
  /** By their names in the file. */
  readonly parts: ReadonlyMap<string, Point>;
}

/** Finds the settings' animals and parts in a recording, which may have other names for them. */
export function bodiesOf(tracks: Tracks, settings: PoseSettings, choices: PoseChoices, notes: string[]): Body[] {
  const { file } = tracks;
  const present = animalsIn(tracks);
  const alone = present.length === 1 && settings.animals.length === 1;
  const names =
    choices.animals?.map((name) => known(file, 'animal', name, present)) ?? (alone ? present : settings.animals);
  if (names.length !== settings.animals.length || !names.every((name) => present.includes(name))) {
    throw new InputError(
      `The features are of ${settings.animals.map((name) => quote(name || 'one animal')).join(', ')}, and ${file} has ${present.map((name) => quote(name || 'one animal')).join(', ')}. ` +
        'Name those that stand for them, in that order, with --animals.',
    );
  }
  const all = partsIn(tracks, names);
  const role = (key: 'nose' | 'tail', usual: string[]): string | undefined =>
    settings[key] && roleIn(file, all, choices[key], [keyOf(settings[key]), ...usual]);
  const nose = role('nose', NOSES);
  const tail = role('tail', TAILS);
  function nameHere(part: string): string | undefined {
    if (part === settings.nose) return nose;
    if (part === settings.tail) return tail;
    return all.find((present) => keyOf(present) === keyOf(part));
  }
  const wanted = settings.body.map((part) => nameHere(part) ?? part);
  const lacking = wanted.filter((part) => !all.includes(part));
  if (lacking.length > 0)
    notes.push(`Warning: ${file} lacks ${lacking.map(quote).join(', ')}, so its centres are the mean of fewer parts.`);
  return names.map((name, i) => {
    const points = tracks.animals.get(name)!;
    const parts = new Map(wanted.filter((part) => points.has(part)).map((part) => [part, points.get(part)!]));
    if (parts.size === 0)
      throw new InputError(`${file}: ${quote(name)} has none of the parts ${wanted.map(quote).join(', ')}.`);
    return { name: settings.animals[i], nose: points.get(nose!), tail: points.get(tail!), parts };
  });
}

/** What a recording's pixels, and its changes from frame to frame, are multiplied by. */
export function factorsOf(
  file: string,
  settings: PoseSettings,
  { fps, scale }: { fps?: number; scale?: string },
  notes: string[],
): { length: number; rate: number } {
  const { size, unit } = scale === undefined ? { size: 1, unit: 'px' } : scaleOf(scale);
  const conversion =
    unit === settings.length ? 1 : (METRES_IN.get(unit) ?? NaN) / (METRES_IN.get(settings.length) ?? NaN);
  if (Number.isNaN(conversion)) {
    throw new InputError(
      settings.length === 'px'
        ? `The features are in pixels, so ${file} can have no scale. Give a scale for every recording, in the fit too, or for none.`
        : `The features are in ${settings.length}. Give the length of a pixel in ${file} with --scale, in ${settings.length === 'units' ? 'the same units' : settings.length}.`,
    );
  }
  if (settings.time === 'second' && fps === undefined)
    throw new InputError(`Speeds are per second. Give the frame rate of ${file} with --fps.`);
  const ratio = fps && settings.fps ? fps / settings.fps : 1;
  if (Math.abs(ratio - 1) > 0.01) {
    notes.push(
      `Warning: ${file} has ${fps} frames a second, not ${settings.fps}. Speeds allow for that, but windows and running values count frames.`,
    );
  }
  return { length: size * conversion, rate: settings.time === 'second' ? fps! : ratio };
}
