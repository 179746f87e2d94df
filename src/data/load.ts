import { resolve } from 'node:path';
import { InputError, plural, quote } from '../errors.js';
import { readText } from '../files.js';
import { heldBefore, tooLarge } from '../memory.js';
import { assemble } from './assemble.js';
import type { ColumnChoices, Dataset } from './dataset.js';
import { footprintOf } from './footprint.js';
import { readLabels } from './label-file.js';
import { isNpy, readNpyRecording } from './npy.js';
import type { Recording } from './recording.js';
import { readTableRecording } from './table.js';

export interface Loading extends Omit<ColumnChoices, 'featureNames'> {
  /** One file for each data file. */
  readonly labels?: readonly string[];
  /** In bytes. */
  readonly memoryLimit: number;
  readonly ignore?: readonly string[];
  /** The names, or a file that lists them. */
  readonly featureNames?: string | string[];
}

async function readFeatureNames(source: string | string[]): Promise<string[]> {
  const text = typeof source === 'string' ? (await readText(source)).trim() : '';
  const names =
    typeof source === 'string' ? text.split(/[\r\n]/.test(text) ? /[\r\n]+/ : ',').map((name) => name.trim()) : source;
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) throw new InputError(`--feature-names lists ${quote(twice)} twice.`);
  return names;
}

export async function load(
  files: readonly string[],
  { labels, ignore, featureNames, id, time, label, features, memoryLimit }: Loading,
): Promise<Dataset> {
  if (files.length === 0) throw new InputError('No data file was given.');
  if (labels && labels.length !== files.length) {
    throw new InputError(
      `Give --labels once for each data file: there are ${plural(files.length, 'data file')} and ${plural(labels.length, 'label file')}.`,
    );
  }
  const footprint = await footprintOf([...files, ...(labels ?? [])], features?.length);
  const needed = footprint + heldBefore(footprint, memoryLimit);
  if (footprint > 0 && needed > memoryLimit)
    throw tooLarge(`Reading ${files.length > 1 ? 'these files' : files[0]}`, needed, memoryLimit, 'use less data');
  const choices = {
    id,
    time,
    label,
    features,
    featureNames: featureNames === undefined ? undefined : await readFeatureNames(featureNames),
  };
  const recordings: Recording[] = [];
  for (const [i, file] of files.entries()) {
    const recording = isNpy(file)
      ? await readNpyRecording(file, choices.featureNames)
      : await readTableRecording(file, { id, time, label: labels ? undefined : label });
    recordings.push(labels ? { ...recording, labels: await readLabels(labels[i], recording, choices) } : recording);
  }
  const [dataFiles, labelFiles] = [files, labels ?? []].map((all) => all.map((file) => resolve(file)));
  return { ...assemble(recordings, choices, ignore), origin: { files: dataFiles, labels: labelFiles } };
}
