import { Choices } from './choices.js';
import type { Programs } from './space.js';

/** A sketch's place in the fixed order of structures: smaller first, then by its path through the grammar. */
export interface Place {
  readonly size: number;
  readonly path: readonly number[];
}

/** The sketch at a place. */
export interface Built {
  readonly sketch: unknown;
  /** How many children it has, if it holds a structural hole. */
  readonly children: number | undefined;
  /** About how many sketches there are at its depth. */
  readonly branches: number;
}

export function sketchAt(space: Programs, { size, path }: Place): Built {
  const choices = new Choices(path);
  const sketch = space.build(size, choices);
  return { sketch, children: choices.open, branches: choices.branches };
}

/** The first sketch without structural holes at or below a place, if there is one. */
export function firstPlace(space: Programs, place: Place): Place | undefined {
  const { children } = sketchAt(space, place);
  for (let choice = 0; choice < (children ?? 0); choice++) {
    const found = firstPlace(space, { size: place.size, path: [...place.path, choice] });
    if (found) return found;
  }
  return children === undefined ? place : undefined;
}
