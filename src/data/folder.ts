import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError, InputError } from '../errors.js';
import { eventsHeaderOf } from './labels/events.js';
import { isPose } from './pose/tracks.js';
import { isNpy } from './read/npy.js';
import { isNumber } from './read/numbers.js';
import { openRows, type Reading } from './read/rows.js';

/** A `labelled` table has the label as a column. */
type Kind = 'pose' | 'events' | 'labelled' | 'table' | 'other';

const READABLE = /^(?![.~]).*\.(csv|tsv|txt|tab|dat|xlsx|npy)(\.gz)?$/i;
const byName = new Intl.Collator('en', { numeric: true }).compare;

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** By its first rows. A data file that is broken further down is still one, and gets its error when it is read. */
async function kindOf(file: string, reading: Reading, label: string | undefined): Promise<Kind> {
  if (isNpy(file)) return 'table';
  const rows = await openRows(file, { ...reading, notes: [] });
  if (isPose(rows)) return 'pose';
  if (rows.head.some((cells) => cells.some((cell) => cell.toLowerCase() === 'tracks'))) return 'other';
  if (eventsHeaderOf(rows, label)) return 'events';
  if (rows.head.some((cells) => cells.includes(label!))) return 'labelled';
  const { named } = reading;
  const isNamed =
    named.length === 0 || rows.head.some((cells) => cells.some((cell) => named.includes(cell.normalize())));
  const numeric = rows.head.filter((cells) => cells.some(isNumber)).length;
  return isNamed && numeric > 0 && (named.length > 0 || 4 * numeric >= rows.head.length) ? 'table' : 'other';
}

/** The data files in a folder, and unless they hold their labels, the files of events. With `labels`, all that could hold labels count as events. */
export async function listFolder(
  folder: string,
  reading: Reading,
  label: string | undefined,
  labels: boolean,
): Promise<{ data: string[]; events: string[] }> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(fileError('read', folder, error)));
  const kinds = new Map<string, Kind>();
  for (const name of names.sort(byName)) {
    const file = join(folder, name);
    kinds.set(name, READABLE.test(name) && !(await isFolder(file)) ? await kindOf(file, reading, label) : 'other');
  }
  const all = (...wanted: Kind[]): string[] => names.filter((name) => wanted.includes(kinds.get(name)!));
  const data = labels ? [] : all('pose').length > 0 ? all('pose') : all('labelled', 'table');
  const hasOwn = data.some((name) => kinds.get(name) === 'labelled');
  const events = labels && all('events').length === 0 ? all('labelled', 'table') : hasOwn ? [] : all('events');
  const skipped = names.filter(
    (name) => !data.includes(name) && !events.includes(name) && !(labels && kinds.get(name) === 'pose'),
  );
  if ((labels ? events : data).length === 0) {
    const columns = reading.named.length > 0 ? ` with any of the columns ${reading.named.join(', ')}` : '';
    throw new InputError(`The folder ${folder} holds no ${labels ? 'labels' : 'tracks'}, and no table${columns}.`);
  }
  if (skipped.length > 0)
    reading.notes.push(`Skipped in ${folder}, as they are not ${labels ? 'labels' : 'data'}: ${skipped.join(', ')}.`);
  return { data: data.map((name) => join(folder, name)), events: events.map((name) => join(folder, name)) };
}
