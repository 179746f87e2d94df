// --rename gives the columns, body parts and animals of some files the names that a result knows.
import { InputError, quote } from '../base/errors.js';
import type { ColumnChoices, Decided } from './columns.js';
import type { Reading } from './read/reading.js';

/** The name that each of the data's names stands for. */
export type Renames = ReadonlyMap<string, string>;

function namesKnownTo({ id, time, label, features = [], pose }: ColumnChoices): unknown[] {
  return [id, time, label, ...features, ...(pose ? [pose.animals, pose.body, pose.landmarks].flat() : [])];
}

/** Where only the left name is one of the result's, the pair was written the other way round, which is just as clear. */
export function renamesOf(choices: ColumnChoices, { followsFit }: Decided): Renames {
  const known = followsFit ? namesKnownTo(choices) : [];
  const renames = new Map<string, string>();
  for (const pair of choices.rename ?? []) {
    const sides = pair.split('=').map((side) => side.trim().normalize());
    if (sides.length !== 2 || sides.includes('')) throw new InputError(`--rename takes OLD=NEW, not ${quote(pair)}.`);
    const [old, wanted] = known.includes(sides[0]) && !known.includes(sides[1]) ? sides.toReversed() : sides;
    if (renames.has(old)) throw new InputError(`--rename gives ${quote(old)} two names.`);
    renames.set(old, wanted);
  }
  return renames;
}

const noteOf = (old: string, wanted: string): string => `Read ${quote(old)} as ${quote(wanted)}.`;

/** The new name of each of some names. One whose name is taken by another is left out, and gets undefined. */
export function renamed(
  names: readonly string[],
  renames: Renames = new Map(),
  notes: string[] = [],
): (string | undefined)[] {
  const givenTo = new Map<string, string>();
  for (const old of names.filter((name) => renames.has(name))) {
    const wanted = renames.get(old)!;
    if (givenTo.has(wanted))
      throw new InputError(`--rename makes ${quote(wanted)} of both ${quote(givenTo.get(wanted)!)} and ${quote(old)}.`);
    givenTo.set(wanted, old);
    notes.push(noteOf(old, wanted));
  }
  return names.map((name) => renames.get(name) ?? (givenTo.has(name) ? undefined : name));
}

export function withNewKeys<T>(
  map: ReadonlyMap<string, T>,
  renames: Renames | undefined,
  notes?: string[],
): Map<string, T> {
  const keys = renamed([...map.keys()], renames, notes);
  return new Map([...map.values()].flatMap((value, i) => (keys[i] === undefined ? [] : [[keys[i], value]])));
}

/** A misspelt name would leave a column of the wanted name in use, which may mean something else. */
export function checkAllWereFound({ renames = new Map(), notes }: Reading): void {
  for (const [old, wanted] of renames) {
    if (!notes.includes(noteOf(old, wanted)))
      throw new InputError(`--rename: the data has no column, body part or animal ${quote(old)}.`);
  }
}
