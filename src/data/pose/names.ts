// Finds animals and body parts by their names.
import { InputError, plural, quote, suggest } from '../../base/errors.js';
import { countIn } from '../../objective/objective.js';
import type { Reading } from '../read/reading.js';
import { keyOf } from '../read/table.js';
import { withNewKeys } from '../renaming.js';
import { LANDMARKS, presenceOf, type Tracks } from './tracks.js';

/** In order of preference. */
export const NOSES = ['nose', 'snout', 'nosetip', 'muzzle', 'beak', 'head'];
export const TAILS = [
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

export const animalsIn = ({ animals }: Tracks): string[] =>
  [...animals.keys()].filter((name) => name !== LANDMARKS).sort();
export const partsIn = (tracks: Tracks, animals: readonly string[]): string[] =>
  [...new Set(animals.flatMap((name) => [...tracks.animals.get(name)!.keys()]))].sort();

export function knownName(file: string, what: string, name: string, names: readonly string[]): string {
  if (names.includes(name)) return name;
  throw new InputError(`${file} has no ${what} ${quote(name)}. ${suggest(name, names)}`);
}

export function roleIn(
  file: string,
  parts: readonly string[],
  given: string | undefined,
  usual: readonly string[],
): string | undefined {
  if (given !== undefined) return knownName(file, 'body part', given, parts);
  return usual.map((key) => parts.find((part) => keyOf(part) === key)).find(Boolean);
}

/** An individual that is seen in less than this share of the frames of the one seen most is a false detection. */
export const LEAST_PRESENCE = 0.05;

/** Projects often have more individuals than animals, and the tracker puts a stray detection in a spare one now and then. */
export function oftenSeen(tracks: Tracks): string[] {
  const all = animalsIn(tracks);
  const seen = all.map((name) => countIn(presenceOf(tracks.animals.get(name)!), 1));
  const enough = LEAST_PRESENCE * seen.reduce((a, b) => Math.max(a, b));
  return all.filter((_, i) => seen[i] >= enough);
}

/** The tracks under the names that --rename gives their animals and points. */
export function renamedTracks(tracks: Tracks, { renames, notes }: Reading): Tracks {
  if (!renames?.size) return tracks;
  const animals = [...withNewKeys(tracks.animals, renames, notes)];
  return { ...tracks, animals: new Map(animals.map(([name, parts]) => [name, withNewKeys(parts, renames, notes)])) };
}

/** The tracks with some of their animals under the names of those that they stand for. */
export function recast(tracks: Tracks, animals: readonly string[], roles: readonly string[]): Tracks {
  if (animals.length !== roles.length)
    throw new InputError(
      `The study names ${plural(animals.length, 'animal')} for ${tracks.file}, and ${roles.length} for others.`,
    );
  const known = animals.map((name) => knownName(tracks.file, 'animal', name, animalsIn(tracks)));
  return { ...tracks, animals: withNewKeys(tracks.animals, new Map(known.map((name, i) => [name, roles[i]]))) };
}
