// Finds a tracked point by the name that a user has written in a zone or a formula.
import { InputError, quote, suggest } from '../../base/errors.js';
import { keyOf } from '../read/table.js';
import type { Scene } from './scene.js';
import { LANDMARKS, type Point, type Tracks } from './tracks.js';

/** Points are called `part`, or with several animals `animal.part`. Case and punctuation do not matter. */
export function pointFinder(tracks: Tracks, scene: Scene): (name: string) => Point {
  const points = new Map([...(tracks.animals.get(LANDMARKS) ?? []), ...scene.landmarks]);
  for (const { name, nameInFile, nose, tail, centre } of scene.animals) {
    // A tracked part keeps its name, even if that is one of the three roles.
    const parts = [...Object.entries({ nose, tail, centre }), ...tracks.animals.get(nameInFile)!];
    for (const owner of name === '' ? [nameInFile, ''] : [name])
      for (const [part, point] of parts) if (point) points.set(owner === '' ? part : `${owner}.${part}`, point);
  }
  return (name) => {
    const found = points.get(name) ?? [...points].find(([known]) => keyOf(known) === keyOf(name))?.[1];
    if (found) return found;
    throw new InputError(`${tracks.file} has no tracked point ${quote(name)}. ${suggest(name, [...points.keys()])}`);
  };
}
