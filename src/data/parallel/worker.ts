// The worker's side of reading: it parses one file of tracks, or computes the features of one recording.
import { Piscina } from 'piscina';
import type { ColumnChoices } from '../columns.js';
import { FORMATS } from '../formats/index.js';
import { recordingOf } from '../pose/recording.js';
import { repaired, type Repaired } from '../pose/repair/index.js';
import type { Tracked } from '../pose/settings.js';
import { coordinatesOf } from '../pose/tracks.js';
import { Input } from '../read/input.js';
import type { Reading } from '../read/reading.js';

interface Context {
  readonly choices: ColumnChoices;
  readonly reading: Reading;
}

/** `format` is an index into `FORMATS`. */
export type Request = Context & ({ readonly file: string; readonly format: number } | { readonly tracked: Tracked });

export interface ParsedTracks extends Repaired {
  readonly notes: readonly string[];
}

/** The value of each feature in each row. */
export type FeatureValues = ReadonlyMap<string, Float64Array>;

/** Has Piscina hand the arrays over, where it would otherwise copy them. */
function moved<T extends object>(value: T, arrays: readonly (Float64Array | undefined)[]): T {
  const buffers = [...new Set(arrays.flatMap((array) => (array ? [array.buffer] : [])))];
  const parcel: unknown = { [Piscina.transferableSymbol]: buffers, [Piscina.valueSymbol]: value };
  return Piscina.move(parcel as Parameters<typeof Piscina.move>[0]) as T;
}

async function parse(file: string, format: number, { choices, reading }: Context): Promise<ParsedTracks> {
  const input = await Input.open(file, reading);
  const parsed = repaired(await FORMATS[format].readTracks!(input, choices), choices, reading.notes);
  const points = [...parsed.tracks.animals.values()].flatMap((parts) => [...parts.values()]);
  const arrays = points.flatMap((point) => [...coordinatesOf(point), point.likelihood]);
  return moved({ ...parsed, notes: reading.notes }, arrays);
}

function compute(tracked: Tracked, { choices }: Context): FeatureValues {
  const { columns, rows } = recordingOf(tracked, choices);
  const features = new Map<string, Float64Array>();
  for (const [name, column] of columns) {
    if (choices.features && !choices.features.includes(name)) continue;
    const values = new Float64Array(rows.length);
    for (let row = 0; row < values.length; row++) values[row] = column.number(row);
    features.set(name, values);
  }
  return moved(features, [...features.values()]);
}

export async function respond(request: Request): Promise<ParsedTracks | FeatureValues> {
  return 'tracked' in request ? compute(request.tracked, request) : parse(request.file, request.format, request);
}
