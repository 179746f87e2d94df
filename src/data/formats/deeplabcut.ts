// The CSV files of DeepLabCut, for one animal or several.
import type { ColumnChoices } from '../columns.js';
import { animalsInColumns, isSkeleton, skeletonError, trainingImagesError } from '../pose/deeplabcut.js';
import { tracksOf } from '../pose/from-table.js';
import type { Tracks } from '../pose/tracks.js';
import type { Input } from '../read/input.js';
import type { Rows } from '../read/rows.js';
import { columnOf, readTable } from '../read/table.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const rowNamed = ({ head }: Rows, name: string): number =>
  head.findIndex((cells) => cells.some((cell) => cell.toLowerCase() === name));

/** The rows of training images begin with the image's path. */
function holdsImages(rows: Rows): boolean {
  const first = rows.head[rowNamed(rows, 'coords') + 1] ?? [];
  return first.some((cell) => /\.(png|jpe?g|tiff?|bmp)$/i.test(cell));
}

async function readTracks(input: Input, choices: ColumnChoices): Promise<Tracks> {
  const { file, reading } = input;
  const rows = await input.rows();
  if (holdsImages(rows)) throw trainingImagesError(file);
  if (isSkeleton(file)) throw skeletonError(file);
  const [individuals = [], parts, coords] = ['individuals', 'bodyparts', 'coords'].map(
    (name) => rows.head[rowNamed(rows, name)],
  );
  const described = coords.map((coordinate, i) => ({ animal: individuals[i] ?? '', part: parts[i] ?? '', coordinate }));
  const isOfPoint = (i: number): boolean => /^([xyz]|likelihood)$/.test(coords[i]);
  const names = described.map(({ animal, part, coordinate }, i) => {
    if (isOfPoint(i)) return `${`${animal} ${part}`.trim()}.${coordinate}`;
    return /^coords$/i.test(coordinate) ? 'frame' : '';
  });
  // Likelihoods have many digits, which are slow to read, and of no account beside the usual limit.
  const needsAllDigits = reading.keepsLikelihoods || choices.minLikelihood !== undefined;
  const rough = needsAllDigits ? [] : names.filter((name) => name.endsWith('.likelihood'));
  const header = { row: rowNamed(rows, 'coords'), names, rough };
  const table = await readTable(rows, header, reading, () => false);
  const columns = described.flatMap((name, i) =>
    isOfPoint(i) ? { ...name, column: table.columns.get(names[i])! } : [],
  );
  const { rowCount } = table;
  const frames = columnOf(table, 'frame', 'the first column');
  return tracksOf({ file, rowCount, frames, animals: animalsInColumns(file, columns, rowCount) }, choices, reading);
}

export const deepLabCut: Format = {
  endings: TABLE_ENDINGS,
  async recognises(input) {
    const rows = await input.rows();
    return rowNamed(rows, 'bodyparts') >= 0 && rowNamed(rows, 'coords') > rowNamed(rows, 'bodyparts');
  },
  bytesToRead: (input) => input.bytesOfCells(),
  kindInFolder: async (input) => (holdsImages(await input.rows()) || isSkeleton(input.file) ? 'other' : 'pose'),
  readTracks,
};
