import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import { isFolder, listFolder } from './folder.js';
import { pair } from './pairing.js';
import type { Reading } from './read/rows.js';
import { readStudy, type Source } from './study.js';

export interface Loading {
  /** Files or folders. */
  readonly files: readonly string[];
  readonly labels: readonly string[];
  readonly study?: string;
  /** Whether label files must be paired by their names, as their order means nothing. */
  readonly pairByName: boolean;
  /** Without this, no labels are read. */
  readonly labelled: boolean;
  readonly ignore?: readonly string[];
  /** In bytes. */
  readonly memoryLimit: number;
}

/** The recordings that the user has named, each with its label file. */
export async function sourcesOf(loading: Loading, label: string | undefined, reading: Reading): Promise<Source[]> {
  if (loading.study !== undefined) {
    if (loading.files.length + loading.labels.length > 0)
      throw new InputError('A --study names its own files. Give no others beside it.');
    return (await readStudy(loading.study, reading.notes)).map((source) =>
      loading.labelled ? source : { ...source, labels: undefined, interval: undefined },
    );
  }
  if (loading.files.length === 0) throw new InputError('Name at least one data file, or a --study. See --help.');
  const [files, beside, given]: string[][] = [[], [], []];
  let inOrder = !loading.pairByName;
  for (const [i, path] of [...loading.files, ...loading.labels].entries()) {
    const isLabels = i >= loading.files.length;
    const listed = (await isFolder(path)) ? await listFolder(path, reading, label, isLabels) : undefined;
    inOrder &&= !listed;
    if (isLabels) given.push(...(listed?.events ?? [path]));
    else files.push(...(listed?.data ?? [path]));
    if (!isLabels && listed && loading.labelled) beside.push(...listed.events);
  }
  const paths = files.map((file) => resolve(file));
  const twice = files.find((_, i) => paths.indexOf(paths[i]) < i);
  if (twice !== undefined) throw new InputError(`${twice} is named twice.`);
  const labels = given.length > 0 ? given : beside;
  const paired = labels.length > 0 ? pair(files, labels, inOrder, reading.notes) : [];
  return files.map((file, i) => ({ file, labels: paired[i] }));
}
