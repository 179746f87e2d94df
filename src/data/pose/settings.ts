// Decides how features are derived from the tracks of a fit. Nothing here depends on the order of the recordings.
import { InputError, plural, quote } from '../../base/errors.js';
import type { ColumnChoices, PoseSettings } from '../columns.js';
import type { Reading } from '../read/reading.js';
import { keyOf } from '../read/table.js';
import { animalsIn, knownName, NOSES, oftenSeen, partsIn, roleIn, TAILS } from './names.js';
import { verdictsOn } from './places.js';
import { hasZ, LANDMARKS, type Tracks } from './tracks.js';
import { pixelLengthIn } from './units.js';

/** Features grow with the square of the number of animals. */
const MOST_ANIMALS = 6;

/** A recording's tracks, and what is known of their units. */
export interface Tracked {
  readonly tracks: Tracks;
  /** The frame rate, from the user or from the labels. */
  readonly fps?: number;
  readonly isFpsGiven: boolean;
  readonly scale?: string;
}

/** What one recording has. */
interface Survey {
  readonly tracks: Tracks;
  readonly animals: string[];
  readonly parts: string[];
  readonly nose?: string;
  readonly tail?: string;
}

const listed = (names: readonly string[]): string => names.map(quote).join(', ');

function realAnimalsIn(tracks: Tracks, { notes }: Reading): string[] {
  const { file } = tracks;
  const all = animalsIn(tracks);
  const animals = oftenSeen(tracks);
  const rare = all.filter((name) => !animals.includes(name));
  if (animals.length > MOST_ANIMALS)
    throw new InputError(
      `${file} has ${plural(animals.length, 'track')}. Join the broken ones, or name those to use with --animals.`,
    );
  if (rare.length > 0)
    notes.push(`${file}: left out, as they are seldom seen: ${listed(rare)}. Name the animals to use with --animals.`);
  return animals;
}

function surveyOf(tracks: Tracks, choices: ColumnChoices, reading: Reading): Survey {
  const { file } = tracks;
  const animals =
    choices.animals?.map((name) => knownName(file, 'animal', name, animalsIn(tracks))) ??
    realAnimalsIn(tracks, reading);
  const parts = partsIn(tracks, animals);
  return {
    tracks,
    animals,
    parts,
    nose: roleIn(file, parts, choices.nose, NOSES),
    tail: roleIn(file, parts, choices.tail, TAILS),
  };
}

function commonAnimals(surveys: readonly Survey[], notes: string[]): string[] {
  const lists = surveys.map(({ animals }) => animals);
  if (lists.every((animals) => animals.length === 1)) return lists.flat().sort().slice(0, 1);
  const common = lists[0].filter((name) => lists.every((animals) => animals.includes(name)));
  const fewest = surveys.reduce((a, b) => (b.animals.length < a.animals.length ? b : a));
  const other = surveys.find(({ animals }) => String(animals) !== String(fewest.animals));
  if (!other) return common;
  const difference = `${fewest.tracks.file} has the animals ${listed(fewest.animals)}, and ${other.tracks.file} has ${listed(other.animals)}`;
  if (common.length < fewest.animals.length)
    throw new InputError(
      `${difference}. Give them the same names in every recording, or name those that all have with --animals.`,
    );
  notes.push(`Warning: ${difference}. Only those that all recordings have are used.`);
  return common;
}

/** The same part may have other names in other recordings, as "nose" and "Snout". The first in the alphabet is used. */
function commonRole(surveys: readonly Survey[], role: 'nose' | 'tail', notes: string[]): string | undefined {
  const lacking = surveys.find((survey) => survey[role] === undefined);
  if (!lacking) return surveys.map((survey) => survey[role]).sort()[0];
  const where = surveys.some((survey) => survey[role] !== undefined) ? ` in ${lacking.tracks.file}` : '';
  notes.push(
    `Warning: no body part is known as the ${role}${where}, so some features are left out. Name one of ${listed(lacking.parts)} with --${role}.`,
  );
  return undefined;
}

function commonParts(surveys: readonly Survey[], roles: Pick<Survey, 'nose' | 'tail'>, notes: string[]): string[] {
  const lists = surveys.map(({ parts, nose, tail }) => {
    const renamed = new Map([
      [nose, roles.nose],
      [tail, roles.tail],
    ]);
    return parts.map((part) => renamed.get(part) ?? part);
  });
  const keysOfLists = lists.map((parts) => new Set(parts.map(keyOf)));
  const isInAll = (part: string): boolean => keysOfLists.every((keys) => keys.has(keyOf(part)));
  const partial = [...new Set(lists.flat())].filter((part) => !isInAll(part)).sort();
  if (partial.length > 0)
    notes.push(
      `Warning: not every recording has ${listed(partial)}. Only the points that all recordings have are used.`,
    );
  // Of the ways in which the recordings spell these parts, the first in the alphabet is used.
  const [common] = lists.map((parts) => parts.filter(isInAll).sort()).sort();
  if (common.length === 0)
    throw new InputError('The recordings have no body part in common. Give their points the same names.');
  return common;
}

/** A point is a place if more recordings show it staying behind than moving with the animal. */
function recognisedPlaces(surveys: readonly Survey[], animals: readonly string[], parts: readonly string[]): string[] {
  const votes = new Map<string, number>();
  for (const { tracks, nose, tail, animals: present } of surveys) {
    for (const animal of present.length === 1 ? present : animals) {
      const points = tracks.animals.get(animal)!;
      const ends = [nose, tail].filter((name): name is string => points.has(name!));
      for (const [part, verdict] of verdictsOn(points, ends))
        votes.set(keyOf(part), (votes.get(keyOf(part)) ?? 0) + { place: 1, body: -1, unknown: 0 }[verdict]);
    }
  }
  return parts.filter((part) => votes.get(keyOf(part))! > 0);
}

function placesOf(
  surveys: readonly Survey[],
  animals: string[],
  parts: string[],
  { places }: ColumnChoices,
  reading: Reading,
): string[] {
  const lists = surveys.map(({ tracks }) => [...(tracks.animals.get(LANDMARKS)?.keys() ?? [])]);
  const ofNoAnimal = lists[0].filter((name) => lists.every((names) => names.includes(name)));
  const partial = [...new Set(lists.flat())].filter((name) => !ofNoAnimal.includes(name)).sort();
  if (partial.length > 0)
    reading.notes.push(`Warning: not every recording has the place ${listed(partial)}, so it is not used.`);
  if (places)
    return places.map((name) => knownName(surveys[0].tracks.file, 'point', name, [...parts, ...ofNoAnimal])).sort();
  return [...new Set([...ofNoAnimal, ...recognisedPlaces(surveys, animals, parts)])].sort();
}

function unitsOf(recordings: readonly Tracked[]): Pick<PoseSettings, 'length' | 'time' | 'fps'> {
  const rates = recordings.flatMap(({ fps }) => fps ?? []);
  const [length = 'px'] = recordings
    .flatMap(({ scale }) => (scale === undefined ? [] : pixelLengthIn(scale).unit))
    .sort();
  // Speeds are per second only if the user has given a frame rate.
  const isInSeconds = recordings.some(({ isFpsGiven }) => isFpsGiven) && rates.length === recordings.length;
  return { length, time: isInSeconds ? 'second' : 'frame', fps: rates.length > 0 ? Math.max(...rates) : undefined };
}

export function settingsFor(recordings: readonly Tracked[], choices: ColumnChoices, reading: Reading): PoseSettings {
  const { notes } = reading;
  const surveys = recordings.map(({ tracks }) => surveyOf(tracks, choices, reading));
  const animals = commonAnimals(surveys, notes);
  const nose = commonRole(surveys, 'nose', notes);
  const tail = commonRole(surveys, 'tail', notes);
  const parts = commonParts(surveys, { nose, tail }, notes);
  const landmarks = placesOf(surveys, animals, parts, choices, reading);
  const bodyParts = parts.filter((part) => !landmarks.includes(part));
  const misplaced = [nose, tail].find((part) => landmarks.includes(part!) && parts.includes(part!));
  if (misplaced !== undefined || bodyParts.length === 0)
    throw new InputError(
      `--places cannot take ${misplaced === undefined ? 'every point' : `${quote(misplaced)}, which is an end of the animal`}.`,
    );
  notes.push(
    `Body parts: ${listed(bodyParts)}. Places: ${listed(landmarks) || 'none'}. If that is wrong, name the places with --places.`,
  );
  // The rest of the tail swings far from the body.
  const trunk = bodyParts.filter((part) => part === tail || !keyOf(part).startsWith('tail'));
  const hasDepth = recordings.some(({ tracks }) => hasZ(tracks));
  return {
    animals,
    nose,
    tail,
    body: trunk.length > 0 ? trunk : bodyParts,
    landmarks,
    ...unitsOf(recordings),
    ...(hasDepth && { dimensions: 3 }),
  };
}
