// What DeepLabCut's CSV and HDF5 files have in common.
import { InputError, quote } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { inOrder, type Column } from '../recording.js';
import type { AnimalRows, PointColumns } from './from-table.js';

/** A project with one animal has no name for it. */
export interface ColumnName {
  readonly animal: string;
  readonly part: string;
  readonly coordinate: string;
}

export function trainingImagesError(file: string): InputError {
  return new InputError(
    `${file} is DeepLabCut's CollectedData: the images that were labelled for training, and not tracks. Analyse a video, and give the file that this writes.`,
  );
}

/** DeepLabCut writes the lengths and angles of bones beside a video's tracks. */
export const isSkeleton = (file: string): boolean =>
  /(DLC|DeepCut|superanimal)[^/\\]*_skeleton\.\w+(\.gz)?$/.test(file);

export function skeletonError(file: string): InputError {
  return new InputError(
    `${file} holds the bones that DeepLabCut has measured, and not tracks. Give the file without "_skeleton".`,
  );
}

/** Every animal has all the rows. */
export function animalsInColumns(
  file: string,
  columns: readonly (ColumnName & { column: Column })[],
  rowCount: number,
): AnimalRows[] {
  const animals = new Map<string, Map<string, Map<string, Column>>>();
  for (const { animal, part, coordinate, column } of columns) {
    const parts = getOrCreate(animals, animal, () => new Map<string, Map<string, Column>>());
    getOrCreate(parts, part, () => new Map<string, Column>()).set(coordinate, column);
  }
  function pointOf(part: string, coordinates: ReadonlyMap<string, Column>): PointColumns {
    const [x, y, z, likelihood] = ['x', 'y', 'z', 'likelihood'].map((name) => coordinates.get(name));
    if (!x || !y) throw new InputError(`${file}: the point ${quote(part)} needs both an x and a y.`);
    return { x, y, z, likelihood };
  }
  const rows = inOrder(rowCount);
  return [...animals].map(([name, parts]) => ({
    name,
    rows,
    parts: new Map([...parts].map(([part, coordinates]) => [part, pointOf(part, coordinates)])),
  }));
}
