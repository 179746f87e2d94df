// The worker's side of reading: it parses one file of tracks, or computes the features of one recording.
import { Piscina } from 'piscina';
import type { ColumnChoices } from '../columns.js';
import { FORMATS } from '../formats/index.js';
import { renamedTracks } from '../pose/names.js';
import { repaired, type Repaired } from '../pose/repair/index.js';
import type { Tracked } from '../pose/settings.js';
import { arraysOf } from '../pose/tracks.js';
import { Input } from '../read/input.js';
import type { Reading } from '../read/reading.js';
import { compute, type Computed } from './computed.js';

interface ParseRequest {
  readonly file: string;
  /** An index into `FORMATS`. */
  readonly format: number;
  readonly choices: ColumnChoices;
  readonly reading: Reading;
}

export type Request = ParseRequest | { readonly tracked: Tracked; readonly choices: ColumnChoices };

export interface ParsedTracks extends Repaired {
  readonly notes: readonly string[];
}

/** Has Piscina hand the arrays over, where it would otherwise copy them. */
function moved<T extends object>(value: T, arrays: readonly (Float64Array | undefined)[]): T {
  const buffers = [...new Set(arrays.flatMap((array) => (array ? [array.buffer] : [])))];
  const parcel: unknown = { [Piscina.transferableSymbol]: buffers, [Piscina.valueSymbol]: value };
  return Piscina.move(parcel as Parameters<typeof Piscina.move>[0]) as T;
}

async function parse({ file, format, choices, reading }: ParseRequest): Promise<ParsedTracks> {
  const input = await Input.open(file, reading);
  const tracks = renamedTracks(await FORMATS[format].readTracks!(input, choices), reading);
  const parsed = repaired(tracks, choices, reading.notes);
  return moved({ ...parsed, notes: reading.notes }, arraysOf(parsed.tracks));
}

export async function respond(request: Request): Promise<ParsedTracks | Computed> {
  if (!('tracked' in request)) return parse(request);
  const computed = compute(request.tracked, request.choices);
  const arrays = [...computed.columns.values()].map(({ values }) => values);
  return moved(computed, arrays);
}
