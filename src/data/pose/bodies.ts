// Applies the settings of a fit to one recording.
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices, PoseSettings } from '../columns.js';
import { keyOf } from '../read/table.js';
import { animalsIn, knownName, NOSES, oftenSeen, partsIn, roleIn, TAILS } from './names.js';
import { coordinatesOf, LANDMARKS, type Point, type Tracks } from './tracks.js';

/** One animal of a recording, under the name that its features have. */
export interface Body {
  readonly name: string;
  readonly nameInFile: string;
  readonly nose?: Point;
  readonly tail?: Point;
  /** By their names in the file. */
  readonly parts: ReadonlyMap<string, Point>;
}

/** The animals of a recording that stand for those of the settings. With `firstAnimal`, any number may stand for one. */
export function castOf(tracks: Tracks, settings: PoseSettings, { animals, firstAnimal }: ColumnChoices): string[] {
  const { file } = tracks;
  const present = animalsIn(tracks);
  // One animal needs no name, so a recording's only animal stands for it.
  const isOfOne = settings.animals.length === 1;
  const takesTurns = isOfOne && firstAnimal !== undefined;
  const real = isOfOne ? oftenSeen(tracks) : present;
  const unnamed = takesTurns || (isOfOne && real.length === 1) ? real : settings.animals;
  const names = animals?.map((name) => knownName(file, 'animal', name, present)) ?? unnamed;
  if (new Set(names).size < names.length)
    throw new InputError(`The animals of ${file} are named with a repeat: ${names.map(quote).join(', ')}.`);
  if ((takesTurns || names.length === settings.animals.length) && names.every((name) => present.includes(name)))
    return names;
  throw new InputError(
    `The features are of ${settings.animals.map((name) => quote(name || 'one animal')).join(', ')}, and ${file} has ${present.map((name) => quote(name || 'one animal')).join(', ')}. ` +
      'Name those that stand for them, in that order, with --animals.',
  );
}

/** Finds the settings' animals and parts in a recording, which may have other names for them. */
export function bodiesOf(tracks: Tracks, settings: PoseSettings, choices: ColumnChoices): Body[] {
  const { file } = tracks;
  const cast = castOf(tracks, settings, choices);
  const first = (choices.firstAnimal ?? 0) % cast.length;
  const names = [cast[first], ...cast.toSpliced(first, 1)].slice(0, settings.animals.length);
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
    throw new InputError(
      `${file} lacks ${lacking.map(quote).join(', ')}, so an animal's centre would lie elsewhere than in the fit. ` +
        'Give the points the names that they have there with --rename, or fit again with this recording in a --study, which uses the parts that all have.',
    );
  return names.map((name, i) => {
    const points = tracks.animals.get(name)!;
    const parts = new Map(wanted.filter((part) => points.has(part)).map((part) => [part, points.get(part)!]));
    if (parts.size === 0)
      throw new InputError(`${file}: ${quote(name)} has none of the parts ${wanted.map(quote).join(', ')}.`);
    return { name: settings.animals[i], nameInFile: name, nose: points.get(nose!), tail: points.get(tail!), parts };
  });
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
