import { csvLine } from '../base/csv.js';
import type { ColumnChoices } from '../data/columns.js';
import { featuresOfColumn, type Dataset } from '../data/dataset.js';
import { SECONDS_IN } from '../data/recording.js';
import { UNLABELLED } from '../objective/objective.js';
import { needSeconds } from '../terms/windows.js';

/** The names of the columns beside the features: the user's, or else ones that no feature has. */
export function keyColumnsOf({
  id,
  time,
  label,
  features = [],
}: ColumnChoices): Record<'id' | 'time' | 'label' | 'seconds', string> {
  const taken = [...features, id, time, label];
  const free = (name: string): string => (taken.includes(name) ? free(`${name}_`) : name);
  return {
    id: id ?? free('trajectory'),
    time: time ?? free('frame'),
    seconds: free('seconds'),
    label: label === undefined || features.includes(label) ? free('label') : label,
  };
}

/** The column of the table from which exported code reads when each frame was, and its unit in seconds. */
export function clockColumnOf(columns: ColumnChoices): { column: string; unit: number } {
  const { time, timeUnit } = columns;
  if (time !== undefined && timeUnit !== undefined) return { column: time, unit: SECONDS_IN[timeUnit] };
  return { column: keyColumnsOf(columns).seconds, unit: 1 };
}

/** The lines of the table that a search sees, trajectory by trajectory and in order of time. */
export function* featureTable(data: Dataset, withSeconds = false): Iterable<string> {
  const { names, starts, times, labels, classes, columns } = data;
  const { id, time, label, seconds: secondsColumn } = keyColumnsOf(columns);
  const seconds = withSeconds && clockColumnOf(columns).column === secondsColumn && needSeconds(data.seconds);
  const cells = columns.features!.map((name): ((frame: number) => string | number) => {
    const ofColumn = featuresOfColumn(data, name);
    return ofColumn[0].value === undefined
      ? (frame) => ofColumn[0].values[frame]
      : (frame) => ofColumn.find(({ values }) => values[frame] === 1)!.value!;
  });
  const labelAt = (frame: number): string | number => classes?.names[classes.ofFrame[frame]] ?? labels![frame];
  yield csvLine([id, time, ...(seconds ? [secondsColumn] : []), ...columns.features!, ...(labels ? [label] : [])]);
  for (const [i, name] of names.entries()) {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      const when = [times?.(frame) ?? frame - starts[i], ...(seconds ? [seconds[frame]] : [])];
      const row = [name, ...when, ...cells.map((cell) => cell(frame))];
      yield csvLine(labels ? [...row, labels[frame] === UNLABELLED ? '' : labelAt(frame)] : row);
    }
  }
}
