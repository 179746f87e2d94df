// What a feature measures, and in which unit.
import type { ColumnChoices } from './columns.js';
import type { Dataset } from './dataset.js';
import { poseMeanings } from './pose/meanings.js';

const IS_ANGLE = /(^|_)(facing|bend$|alignment$|turning$)/;

const formulaOf = ({ derive }: ColumnChoices, column: string): string | undefined =>
  derive?.find((formula) => formula.split('=')[0].trim().replaceAll('`', '') === column);

/** The unit of a feature of pose tracks. That of any other column, or of a formula, is not known. */
function unitOfFeature({ columns, bases }: Dataset, column: string): string | undefined {
  const { pose } = columns;
  if (!pose || formulaOf(columns, column) !== undefined) return undefined;
  const restsOn = bases?.get(column) ?? [];
  const angle = IS_ANGLE.test(column) ? '°' : undefined;
  const measure = restsOn.includes('length') ? pose.length : angle;
  if (measure === undefined || !restsOn.includes('rate')) return measure;
  return `${measure}/${pose.time === 'second' ? 's' : 'frame'}${column.endsWith('acceleration') ? '²' : ''}`;
}

/** The unit of each column that has one. */
export function unitsOf(data: Dataset): Map<string, string> {
  const pairs = data.features.map(({ column }) => [column, unitOfFeature(data, column)]);
  return new Map(pairs.filter((pair): pair is [string, string] => pair[1] !== undefined));
}

/** Completes a sentence that begins with the feature's name and "is". */
export function meaningOfFeature(data: Dataset, column: string): string {
  const { columns } = data;
  const formula = formulaOf(columns, column);
  if (formula !== undefined) return `your formula ${formula.slice(formula.indexOf('=') + 1).trim()}`;
  if (!columns.pose) return 'a column of your data, as it stands there';
  const meaning = poseMeanings(columns.pose).get(column) ?? zoneMeaning(column);
  const unit = unitOfFeature(data, column);
  return unit === undefined ? meaning : `${meaning} (in ${unit === '°' ? 'degrees' : unit})`;
}

function zoneMeaning(column: string): string {
  if (/(^|_)in_/.test(column)) return '1 while the animal or its nose is in that zone, and otherwise 0';

  return 'the distance from the animal or its nose to that zone';
}
