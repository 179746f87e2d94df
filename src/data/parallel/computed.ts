// A recording of pose tracks as plain data, in which it comes back from a worker.
import type { ColumnChoices } from '../columns.js';
import { tableOf } from '../pose/frames.js';
import { recordingOf } from '../pose/recording.js';
import type { Tracked } from '../pose/settings.js';
import { numberColumn, type Column, type Recording } from '../recording.js';

export interface Computed extends Pick<Recording, 'gaps' | 'profile' | 'mayBeUnordered'> {
  /** Only the features that are wanted have their values. */
  readonly columns: ReadonlyMap<string, Pick<Column, 'values' | 'bases' | 'doubt'>>;
}

function valuesOf(column: Column, rowCount: number): Float64Array {
  const values = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) values[row] = column.number(row);
  return values;
}

export function compute(tracked: Tracked, choices: ColumnChoices): Computed {
  const { columns, rows, gaps, profile, mayBeUnordered } = recordingOf(tracked, choices);
  const plain = [...columns].map(([name, column]) => {
    const { bases, doubt } = column;
    const isWanted = choices.features?.includes(name) ?? true;
    return [name, { bases, doubt, values: isWanted ? valuesOf(column, rows.length) : undefined }] as const;
  });
  return { columns: new Map(plain), gaps, profile, mayBeUnordered };
}

function columnsFrom({ columns }: Computed, file: string, firstFrame: number): [string, Column][] {
  const place = (row: number): string => `${file}, frame ${firstFrame + row}`;
  return [...columns].map(([name, column]) => [
    name,
    { ...numberColumn((row) => column.values![row], place), ...column },
  ]);
}

/** A formula may read any point or feature. Without formulas, the points are not needed again. */
export function recordingFrom(computed: Computed, tracked: Tracked, choices: ColumnChoices): Recording {
  const { tracks } = tracked;
  const own = choices.derive ? recordingOf(tracked, choices) : tableOf(tracks);
  const columns = new Map(own.columns);
  for (const [name, column] of columnsFrom(computed, tracks.file, tracks.first))
    if (column.values || !columns.has(name)) columns.set(name, column);
  return { ...own, ...computed, columns };
}
