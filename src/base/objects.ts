/** The entries among `keys` that have a value. */
export function pick<T extends object, Key extends keyof T>(object: T, keys: readonly Key[]): Pick<T, Key> {
  const entries = keys.map((key) => [key, object[key]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A copy without the entries that are undefined, so that spreading it overwrites nothing with them. */
export function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Returns a map's value for a key. The first time that the key is asked for, `create` makes the value. */
export function getOrCreate<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

/** The members of a union of object types, joined into one type that has the properties of all. */
export type Merged<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
