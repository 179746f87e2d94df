import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError, InputError } from '../base/errors.js';
import type { Catalogue } from './catalogue.js';
import type { Kind } from './formats/format.js';
import { FORMATS } from './formats/index.js';

/** Hidden files, and the lock files of spreadsheets, begin with a dot or a tilde. */
const READABLE = new RegExp(`^(?![.~]).*\\.(${FORMATS.flatMap(({ endings }) => endings).join('|')})(\\.gz)?$`, 'i');

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

async function kindOf(file: string, catalogue: Catalogue): Promise<Kind> {
  const { input, format } = await catalogue.identify(file, 'anything');
  if (format.kindInFolder) return format.kindInFolder(input, catalogue.choices);
  if (format.readTracks) return 'pose';
  if (format.readEvents) return 'events';
  return format.readRecording ? 'table' : 'other';
}

/** The files of a folder, by kind, in the order in which a person would number them. */
class Listing {
  private constructor(
    private readonly folder: string,
    private readonly kinds: ReadonlyMap<string, Kind>,
    private readonly catalogue: Catalogue,
  ) {}

  static async of(folder: string, catalogue: Catalogue): Promise<Listing> {
    const names = await readdir(folder).catch((error: unknown) => Promise.reject(fileError('read', folder, error)));
    const kinds = new Map<string, Kind>();
    for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
      const file = join(folder, name);
      const isReadable = READABLE.test(name) && !(await isFolder(file));
      kinds.set(name, isReadable ? await kindOf(file, catalogue) : 'other');
    }
    return new Listing(folder, kinds, catalogue);
  }

  has(kind: Kind): boolean {
    return [...this.kinds.values()].includes(kind);
  }

  files(kinds: readonly Kind[]): string[] {
    return [...this.kinds].filter(([, kind]) => kinds.includes(kind)).map(([name]) => join(this.folder, name));
  }

  /** The files of these kinds, of which there must be some. */
  required(kinds: readonly Kind[], what: string): string[] {
    const files = this.files(kinds);
    if (files.length > 0) return files;
    const { named } = this.catalogue.reading;
    const columns = named.length > 0 ? ` with any of the columns ${named.join(', ')}` : '';
    throw new InputError(`The folder ${this.folder} holds no ${what}, and no table${columns}.`);
  }

  noteSkipped(expected: readonly Kind[], what: string): void {
    const skipped = [...this.kinds].filter(([, kind]) => !expected.includes(kind)).map(([name]) => name);
    if (skipped.length > 0)
      this.catalogue.reading.notes.push(`Skipped in ${this.folder}, as they are not ${what}: ${skipped.join(', ')}.`);
  }
}

/** The data files in a folder, and unless they hold their labels, the files of events beside them. */
export async function dataInFolder(
  folder: string,
  catalogue: Catalogue,
): Promise<{ data: string[]; events: string[] }> {
  const listing = await Listing.of(folder, catalogue);
  const dataKinds: Kind[] = listing.has('pose') ? ['pose'] : ['labelled', 'table'];
  const holdsLabels = dataKinds.includes('labelled') && listing.has('labelled');
  const labelKinds: Kind[] = holdsLabels ? [] : ['events'];
  const data = listing.required(dataKinds, 'tracks');
  listing.noteSkipped([...dataKinds, ...labelKinds], 'data');
  return { data, events: listing.files(labelKinds) };
}

/** The files of events in a folder, or if there are none, its tables. */
export async function labelsInFolder(folder: string, catalogue: Catalogue): Promise<string[]> {
  const listing = await Listing.of(folder, catalogue);
  const kinds: Kind[] = listing.has('events') ? ['events'] : ['labelled', 'table'];
  const labels = listing.required(kinds, 'labels');
  listing.noteSkipped([...kinds, 'pose'], 'labels');
  return labels;
}
