// Applies the settings of a fit to one recording.
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices, PoseSettings } from '../columns.js';
import type { Reading } from '../read/reading.js';
import { keyOf } from '../read/table.js';
import { animalsIn, knownName, NOSES, oftenSeen, partsIn, roleIn, TAILS } from './names.js';
import { coordinatesOf, LANDMARKS, type Point, type Tracks } from './tracks.js';
import { METRES_IN, pixelLengthIn } from './units.js';

/** One animal of a recording, under the name that its features have. */
export interface Body {
  readonly name: string;
  readonly nameInFile: string;
  readonly nose?: Point;
  readonly tail?: Point;
  /** By their names in the file. */
  readonly parts: ReadonlyMap<string, Point>;
}

/** Finds the settings' animals and parts in a recording, which may have other names for them. */
export function bodiesOf(tracks: Tracks, settings: PoseSettings, choices: ColumnChoices, { notes }: Reading): Body[] {
  const { file } = tracks;
  const present = animalsIn(tracks);
  // One animal needs no name, so a recording's only animal stands for it.
  const isOfOne = settings.animals.length === 1;
  const real = isOfOne ? oftenSeen(tracks) : present;
  const alone = isOfOne && real.length === 1;
  const names =
    choices.animals?.map((name) => knownName(file, 'animal', name, present)) ?? (alone ? real : settings.animals);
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
    return { name: settings.animals[i], nameInFile: name, nose: points.get(nose!), tail: points.get(tail!), parts };
  });
}

/** What a recording's pixels, and its changes from frame to frame, are multiplied by. */
export function factorsOf(
  file: string,
  settings: PoseSettings,
  { fps, scale }: { fps?: number; scale?: string },
  notes: string[],
): { length: number; rate: number } {
  const { size, unit } = scale === undefined ? { size: 1, unit: 'px' } : pixelLengthIn(scale);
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
      `Warning: ${file} has ${fps} frames a second, not ${settings.fps}. Speeds allow for that, but running values, and windows that are not in seconds, count frames.`,
    );
  }
  return { length: size * conversion, rate: settings.time === 'second' ? fps! : ratio };
}

/** Finds the settings' places in a recording. A place may have been tracked as if it were a part of an animal. */
export function placesIn({ animals }: Tracks, { landmarks }: PoseSettings): Map<string, Point> {
  const ofNoAnimal = [...(animals.get(LANDMARKS) ?? [])];
  const ofAny = [...animals.values()].flatMap((points) => [...points]);
  const places = landmarks.toSorted().flatMap((place) => {
    const found = ofNoAnimal.find(([name]) => name === place) ?? ofAny.find(([name]) => keyOf(name) === keyOf(place));
    return found ? [[place, found[1]] as const] : [];
  });
  return new Map(places);
}

/** Distances in a plane and in space cannot be compared. */
export function checkDimensions({ file, animals }: Tracks, settings: PoseSettings): void {
  const dimensions = settings.dimensions ?? 2;
  const points = [...animals.values()].flatMap((parts) => [...parts]);
  const [odd] = points.find(([, point]) => coordinatesOf(point).length !== dimensions) ?? [];
  if (odd === undefined) return;
  throw new InputError(
    `The features are in ${dimensions} dimensions, and ${quote(odd)} in ${file} has ${dimensions === 3 ? 'no z' : 'a z'}. Use tracks of one kind.`,
  );
}
