import { csvText, type Cell } from '../base/csv.js';
import type { ColumnChoices } from '../data/columns.js';
import { featuresOfColumn, trajectoryOf, type Dataset } from '../data/dataset.js';
import { LOST } from '../data/fill.js';
import { SECONDS_IN } from '../data/recording.js';
import { isBroken, stretchStarts } from '../data/stretches.js';
import { UNKNOWN_STRETCH } from '../language/code/script.js';
import { UNLABELLED } from '../objective/objective.js';
import { needSeconds } from '../terms/windows.js';

/** The names of the columns beside the features: the user's, or else ones that no feature has. */
export function keyColumnsOf({
  id,
  time,
  label,
  features = [],
}: ColumnChoices): Record<'id' | 'time' | 'label' | 'seconds' | 'stretch', string> {
  const taken = [...features, id, time, label];
  const free = (name: string): string => (taken.includes(name) ? free(`${name}_`) : name);
  return {
    id: id ?? free('trajectory'),
    time: time ?? free('frame'),
    seconds: free('seconds'),
    stretch: free('stretch_id'),
    label: label === undefined || features.includes(label) ? free('label') : label,
  };
}

/** The column of the table from which exported code reads when each frame was, and its unit in seconds. */
export function clockColumnOf(columns: ColumnChoices): { column: string; unit: number } {
  const { time, timeUnit } = columns;
  if (time !== undefined && timeUnit !== undefined) return { column: time, unit: SECONDS_IN[timeUnit] };
  return { column: keyColumnsOf(columns).seconds, unit: 1 };
}

/**
 * The rows of the table that a search sees, trajectory by trajectory and in order of time. An unknown frame has empty
 * cells. If there is any, or a pause, a further column names each frame's stretch.
 */
function* rowsOf(data: Dataset, withSeconds: boolean): Iterable<Cell[]> {
  const { names, starts, times, labels, classes, columns, filling } = data;
  const { id, time, label, stretch, seconds: secondsColumn } = keyColumnsOf(columns);
  const seconds = withSeconds && clockColumnOf(columns).column === secondsColumn && needSeconds(data.seconds);
  const cells = columns.features!.map((name): ((frame: number) => string | number) => {
    const ofColumn = featuresOfColumn(data, name);
    return ofColumn[0].value === undefined
      ? (frame) => ofColumn[0].values[frame]
      : (frame) => ofColumn.find(({ values }) => values[frame] === 1)!.value!;
  });
  const labelAt = (frame: number): string | number => classes?.names[classes.ofFrame[frame]] ?? labels![frame];
  const stretches = isBroken(data) && { starts: stretchStarts(data) };
  const keys = [id, time, ...(seconds ? [secondsColumn] : []), ...(stretches ? [stretch] : [])];
  yield [...keys, ...columns.features!, ...(labels ? [label] : [])];
  for (const [i, name] of names.entries()) {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      const isLost = filling?.[frame] === LOST;
      const when = [times?.(frame) ?? frame - starts[i], ...(seconds ? [seconds[frame]] : [])];
      if (stretches) when.push(isLost ? UNKNOWN_STRETCH : `s${trajectoryOf(stretches, frame) + 1}`);
      const row = [name, ...when, ...cells.map((cell) => (isLost ? '' : cell(frame)))];
      yield labels ? [...row, labels[frame] === UNLABELLED ? '' : labelAt(frame)] : row;
    }
  }
}

export const featureTable = (data: Dataset, withSeconds = false): Iterable<string> =>
  csvText(rowsOf(data, withSeconds));
