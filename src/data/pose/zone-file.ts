// Named places in the coordinates of the tracks, as a user writes them.
import * as v from 'valibot';
import { InputError, quote } from '../../base/errors.js';
import { readObject } from '../../base/files.js';
import { isObject } from '../../base/objects.js';

/** An x and a y, or the name of a tracked point. */
export type Vertex = [number, number] | string;

export type Zone = { polygon: Vertex[] } | { circle: [number, number, number] | [Vertex, number] } | { point: Vertex };

export type Zones = Record<string, Zone>;

const coordinate = v.pipe(v.number(), v.finite());
const radius = v.pipe(coordinate, v.gtValue(0));
const vertex = v.union([v.strictTuple([coordinate, coordinate]), v.pipe(v.string(), v.nonEmpty())]);

const ZONE: v.GenericSchema<Zone> = v.union([
  v.strictObject({ polygon: v.pipe(v.array(vertex), v.minLength(3)) }),
  v.strictObject({
    circle: v.union([v.strictTuple([coordinate, coordinate, radius]), v.strictTuple([vertex, radius])]),
  }),
  v.strictObject({ point: vertex }),
]);

export const ZONES_SCHEMA: v.GenericSchema<Zones> = v.record(v.string(), ZONE);

/** Reads the zones from their file, unless they are given as they are. */
export async function zonesIn(given: string | object): Promise<Zones> {
  const where = isObject(given) ? '--zones' : String(given);
  const zones = typeof given === 'string' ? await readObject(given, 'a file of zones') : given;
  if (Object.keys(zones).length === 0) throw new InputError(`${where} has no zone.`);
  const taken = new Set<string>();
  for (const [name, zone] of Object.entries(zones)) {
    const key = name.replace(/[^\p{L}\p{N}]+/gu, '_');
    if (key.replace('_', '') === '' || taken.has(key))
      throw new InputError(`${where}: the zone ${quote(name)} needs letters or digits that set its name apart.`);
    taken.add(key);
    if (v.is(ZONE, zone)) continue;
    throw new InputError(
      `${where}: the zone ${quote(name)} must be {"polygon": [[x, y], …]} with three corners or more, ` +
        '{"circle": [x, y, r]} with r above 0, or {"point": [x, y]}. The name of a tracked point may stand for an x and a y.',
    );
  }
  return zones as Zones;
}
