// A tracker that loses an animal may go on under a new name. Tracks that never share a frame are not different animals.
import { InputError, quote } from '../../../base/errors.js';
import { countIn } from '../../../objective/objective.js';
import type { ColumnChoices } from '../../columns.js';
import { animalsIn, LEAST_PRESENCE } from '../names.js';
import { coordinatesOf, distanceBetween, presenceOf, whereaboutsOf, type Point, type Tracks } from '../tracks.js';
import { Reach } from './reach.js';

/** Of several animals that are lost, one is plainly found again only within this many frames. */
const RECENT_FRAMES = 30;

/** A track, with those that have been joined to it. */
class Track {
  readonly presence: Uint8Array;
  readonly first: number;
  seen: number;

  constructor(
    public name: string,
    readonly parts: Map<string, Point>,
  ) {
    this.presence = presenceOf(parts);
    this.first = this.presence.indexOf(1);
    this.seen = countIn(this.presence, 1);
  }

  framesSharedWith({ presence }: Track): number {
    return this.presence.reduce((sum, bit, t) => sum + (bit & presence[t]), 0);
  }

  /** The mean of its points in one frame. */
  placeAt(t: number): Point {
    const single = ({ x, y }: Point): Point => ({ x: x.subarray(t, t + 1), y: y.subarray(t, t + 1) });
    return whereaboutsOf(new Map([...this.parts].map(([name, point]) => [name, single(point)])));
  }

  take(later: Track): void {
    for (const [name, point] of later.parts) {
      const own = this.parts.get(name);
      if (!own) this.parts.set(name, point);
      const [from, into] = [point, own ?? point].map((each) => [...coordinatesOf(each), each.likelihood]);
      for (const [i, values] of into.entries()) {
        for (let t = later.first; values && t < values.length; t++)
          if (later.presence[t]) values[t] = from[i]?.[t] ?? 1;
      }
    }
    for (const [t, bit] of later.presence.entries()) this.presence[t] |= bit;
    this.seen += later.seen;
  }
}

/** The most tracks that are often seen together. */
function animalCountOf(tracks: readonly Track[], frames: number): number {
  const together = new Int32Array(frames);
  for (const { presence } of tracks) for (let t = 0; t < frames; t++) together[t] += presence[t];
  const counts = together.sort().subarray(together.lastIndexOf(0) + 1);
  return counts[Math.floor((1 - LEAST_PRESENCE) * (counts.length - 1))];
}

/** The animal whose track plainly goes on as `track`. `mayBeNew` is set while not all animals have been seen. */
function continued(track: Track, lost: readonly Track[], reach: Reach, mayBeNew: boolean): Track | undefined {
  const beginning = track.placeAt(track.first);
  const candidates = lost.map((animal) => {
    const last = animal.presence.lastIndexOf(1, track.first);
    return { animal, frames: track.first - last, distance: distanceBetween(animal.placeAt(last), 0, beginning, 0) };
  });
  const [nearest, second] = candidates
    .filter(({ frames, distance }) => distance <= reach.within(frames))
    .sort((a, b) => a.distance - b.distance);
  if (!nearest) return undefined;
  if (!second && !mayBeNew) return nearest.animal;
  const isClose = nearest.distance <= reach.length && (!second || nearest.frames <= RECENT_FRAMES);
  return isClose && (!second || second.distance > 2 * nearest.distance + reach.length) ? nearest.animal : undefined;
}

/** Refuses two tracks that would be taken for two animals, though they are hardly ever seen together. */
function checkSeenTogether(file: string, animals: readonly Track[]): void {
  for (const [i, a] of animals.entries()) {
    const b = animals
      .slice(i + 1)
      .find((other) => a.framesSharedWith(other) < LEAST_PRESENCE * Math.min(a.seen, other.seen));
    if (!b) continue;
    throw new InputError(
      `${file}: the tracks ${quote(a.name)} and ${quote(b.name)} are hardly ever seen together, so they are not two animals, and it is not plain ` +
        'which animal goes on as which. Join the broken tracks in the tracker and export them again, or name those to use with --animals.',
    );
  }
}

/** Joins each track to the one that it plainly continues. A joined track has its first name, or the one in `--animals`. */
export function withTracksJoined(tracks: Tracks, choices: ColumnChoices, notes: string[]): Tracks {
  const { file, frames } = tracks;
  const names = animalsIn(tracks);
  if (names.length < 2) return tracks;
  const all = names.map((name) => new Track(name, new Map(tracks.animals.get(name)))).sort((a, b) => a.first - b.first);
  const count = animalCountOf(all, frames);
  if (all.length <= count) return tracks;

  const longest = all.reduce((a, b) => (b.seen > a.seen ? b : a));
  const reach = new Reach(longest.parts, whereaboutsOf(longest.parts), choices);
  const isOftenSeen = ({ seen }: Track): boolean =>
    seen >= LEAST_PRESENCE * Math.max(...all.map((track) => track.seen));
  const isNamed = ({ name }: Track): boolean => choices.animals?.includes(name) ?? false;
  const joined = new Map<Track, string[]>();
  let animals: Track[] = [];
  for (const track of all) {
    const lost = animals.filter(
      (animal) => !(isNamed(animal) && isNamed(track)) && animal.framesSharedWith(track) === 0,
    );
    const animal = continued(track, lost, reach, animals.length < count);
    if (!animal) {
      joined.set(track, [track.name]);
      animals.push(track);
      // A stray detection is no animal that a later track could continue.
      if (animals.length > count) animals = animals.filter(isOftenSeen);
      continue;
    }
    animal.take(track);
    joined.get(animal)!.push(track.name);
    if (isNamed(track)) animal.name = track.name;
  }
  const kept = [...joined.keys()];
  checkSeenTogether(file, kept.filter(choices.animals ? isNamed : isOftenSeen));
  for (const parts of [...joined.values()].filter(({ length }) => length > 1))
    notes.push(`${file}: joined the tracks ${parts.map(quote).join(', ')}, which are one animal.`);
  const places = [...tracks.animals].filter(([name]) => !names.includes(name));
  return { ...tracks, animals: new Map([...places, ...kept.map(({ name, parts }) => [name, parts] as const)]) };
}
