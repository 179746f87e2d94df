import { createHash } from 'node:crypto';
import { readsSeconds } from '../terms/term.js';
import type { Dataset } from './dataset.js';
import { isBroken, stretchStarts } from './stretches.js';

/** A SHA-256 of all that a search within these limits reads. It does not depend on file formats or on the order of the columns. */
export function fingerprintOf(data: Dataset, limits: Record<string, unknown> = {}): string {
  const { features, starts, labels, classes, seconds } = data;
  const named = features.map(({ column, value, values }) => ({ name: JSON.stringify([column, value]), values }));
  const hash = createHash('sha256')
    .update(starts)
    .update(labels ?? '');
  if (classes) hash.update(JSON.stringify(classes.names)).update(classes.ofFrame);
  if (isBroken(data)) hash.update(stretchStarts(data));
  if (seconds && readsSeconds(limits)) hash.update(seconds);
  for (const { name, values } of named.sort((a, b) => (a.name < b.name ? -1 : 1))) hash.update(name).update(values);
  return `sha256:${hash.digest('hex')}`;
}
