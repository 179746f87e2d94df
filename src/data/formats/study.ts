import { dirname, isAbsolute, join } from 'node:path';
import { InputError, quote } from '../../base/errors.js';
import { START, STOP } from '../labels/events.js';
import { isMissing } from '../read/cells.js';
import { headerOf } from '../read/header.js';
import { Input } from '../read/input.js';
import type { Reading } from '../read/reading.js';
import { columnLike, keyOf, readTable } from '../read/table.js';
import { timesOf } from '../read/times.js';
import type { Clock } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';

/** One recording, and what is known of it alone. */
export interface Source {
  readonly file: string;
  readonly labels?: string;
  readonly observation?: string;
  readonly subject?: string;
  readonly rater?: string;
  readonly fps?: number;
  readonly scale?: string;
  /** The file of its zones. */
  readonly zones?: string;
  readonly group?: string;
  /** The animals to use, in the order of those that they stand for. */
  readonly animals?: string[];
  /** The cells that the summary carries along. */
  readonly further?: Readonly<Record<string, string>>;
  /** The part that was labelled. */
  readonly interval?: { readonly kind: Clock['kind']; readonly start: number; readonly stop: number };
}

const COLUMNS = {
  tracks: /^(tracks?|data|file)(file)?$/,
  labels: /^labels?(file)?$/,
  observation: /^observation(id)?$/,
  subject: /^subject$/,
  rater: /^rater$/,
  fps: /^(fps|framerate)$/,
  scale: /^scale$/,
  zones: /^zones(file)?$/,
  start: START,
  stop: STOP,
  group: /^group$/,
  animals: /^animals$/,
};

/** Reads a table with a row for each recording. Paths in it are relative to its folder. */
export async function readStudy(file: string, ofData: Reading): Promise<Source[]> {
  const reading = { ...ofData, named: Object.keys(COLUMNS), decimal: undefined, sheet: undefined, renames: undefined };
  const { notes } = reading;
  const rows = await (await Input.open(file, reading)).rows();
  const table = await readTable(rows, headerOf(rows, reading.named), reading, () => true);
  const names = [...table.columns.keys()];
  const known = `A study has the columns ${reading.named.join(', ')}.`;
  const tracks = columnLike(table, COLUMNS.tracks);
  if (!tracks) throw new InputError(`${file} has no column "tracks". ${known}`);
  const unknown = names.filter((name) => !Object.values(COLUMNS).some((pattern) => pattern.test(keyOf(name))));
  if (unknown.length > 0)
    notes.push(
      `${file}: ${unknown.map(quote).join(', ')} will be shown in a summary, and used for nothing else. ${known}`,
    );
  const carried = names.filter((name) => unknown.includes(name) || /^(group|subject|animals)$/.test(keyOf(name)));
  const countsFrames = names.some(
    (name) => /frame/i.test(name) && [START, STOP].some((pattern) => pattern.test(keyOf(name))),
  );

  return Array.from({ length: table.rowCount }, (_, row) => {
    const column = (key: keyof typeof COLUMNS): typeof tracks | undefined => {
      const found = columnLike(table, COLUMNS[key]);
      return found && !isMissing(found.text(row)) ? found : undefined;
    };
    const text = (key: keyof typeof COLUMNS): string | undefined => column(key)?.text(row);
    const [data, labels, zones] = [text('tracks'), text('labels'), text('zones')]
      .map((path) => path?.replaceAll('\\', '/'))
      .map((path) => (path === undefined || isAbsolute(path) ? path : join(dirname(file), path)));
    if (data === undefined) throw new InputError(`${tracks.place(row)}: no file is named.`);
    const fps = column('fps')?.number(row);
    if (fps !== undefined && !(fps > 0))
      throw new InputError(`${column('fps')!.place(row)}: ${quote(text('fps')!)} is not a frame rate.`);
    const [start, stop] = [column('start'), column('stop')].map((found) => found && timesOf(found, Int32Array.of(row)));
    const kind = (start ?? stop)?.kind;
    const interval = kind && {
      kind: countsFrames ? ('frames' as const) : kind,
      start: start?.values[0] ?? -Infinity,
      stop: stop?.values[0] ?? Infinity,
    };
    if (interval && interval.start >= interval.stop)
      throw new InputError(`${column('stop')!.place(row)}: the interval stops before it starts.`);
    return {
      file: data,
      labels,
      observation: text('observation'),
      subject: text('subject'),
      rater: text('rater'),
      fps,
      scale: text('scale'),
      zones,
      group: text('group'),
      animals: text('animals')
        ?.split(/[,;]/)
        .map((name) => name.trim().normalize()),
      interval,
      further: Object.fromEntries(carried.map((name) => [name, table.columns.get(name)!.text(row)])),
    };
  });
}

/** A study is read only when `--study` names it. It is recognised so that a folder does not take it for data or labels. */
export const study: Format = {
  endings: TABLE_ENDINGS,
  async recognises(input) {
    const { head } = await input.rows();
    return head.some((cells) => cells.some((cell) => cell.toLowerCase() === 'tracks'));
  },
  bytesToRead: (input) => input.bytesOfCells(),
};
