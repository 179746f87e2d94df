import type { Dataset } from './dataset.js';

const IS_ANGLE = /(^|_)(facing|bend$|alignment$|turning$)/;

/** The unit of a feature of pose tracks. That of any other column, or of a formula, is not known. */
export function unitOfFeature({ columns: { pose, derive }, bases }: Dataset, column: string): string | undefined {
  const isFormula = [derive ?? []]
    .flat()
    .some((formula) => formula.split('=')[0].trim().replaceAll('`', '') === column);
  if (!pose || isFormula) return undefined;
  const restsOn = bases?.get(column) ?? [];
  const angle = IS_ANGLE.test(column) ? '°' : undefined;
  const measure = restsOn.includes('length') ? pose.length : angle;
  if (measure === undefined || !restsOn.includes('rate')) return measure;
  return `${measure}/${pose.time === 'second' ? 's' : 'frame'}${column.endsWith('acceleration') ? '²' : ''}`;
}
