// Finds animals and body parts by their names.
import { InputError, quote, suggest } from '../../base/errors.js';
import { countIn } from '../../objective/objective.js';
import { keyOf } from '../read/table.js';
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
