// The archives that numpy.savez writes, with the data as X and any labels as y.
import { InputError, quote } from '../../base/errors.js';
import { labelsInArray, recordingOfArray } from '../array-recording.js';
import type { ColumnChoices } from '../columns.js';
import type { Input } from '../read/input.js';
import { parseArray, type NpyArray } from '../read/npy.js';
import { isZip, unzip } from '../read/zip.js';
import type { Recording } from '../recording.js';
import type { Format } from './format.js';

const DATA_KEYS = ['x', 'data'];
const LABEL_KEYS = ['y', 'labels', 'label'];

const keyOfMember = (name: string): string => name.replace(/\.npy$/, '');

async function readRecording(input: Input, choices: ColumnChoices): Promise<Recording> {
  const { file, reading } = input;
  const members = await unzip(file, await input.whole(), (name) => name.endsWith('.npy'), 1, reading);
  const names = [...members.keys()];
  const memberAmong = (keys: readonly string[]): string | undefined =>
    names.find((name) => keys.includes(keyOfMember(name).toLowerCase()));
  const data = names.length === 1 ? names[0] : memberAmong(DATA_KEYS);
  if (data === undefined) {
    const found = names.map((name) => quote(keyOfMember(name))).join(', ') || 'none';
    throw new InputError(
      `${file} has no array X; its arrays are ${found}. Save it with numpy.savez(file, X=data, y=labels).`,
    );
  }
  const arrayOf = (name: string): NpyArray => parseArray(`${file} (${keyOfMember(name)})`, members.get(name)!);
  const recording = recordingOfArray(file, arrayOf(data), choices, reading);
  const labels = names.find((name) => keyOfMember(name) === choices.label) ?? memberAmong(LABEL_KEYS);
  if (labels === undefined || labels === data) return recording;
  return { ...recording, labelsInside: (spelling) => labelsInArray(arrayOf(labels), recording, spelling) };
}

export const npz: Format = {
  endings: ['npz'],
  // The name of the first member stands 30 bytes into an archive.
  recognises: async ({ file, start }) =>
    /\.npz$/i.test(file) || (isZip(start) && /^[\w ]+\.npy/.test(start.toString('latin1', 30, 100))),
  bytesToRead: async ({ size }) => 2 * size,
  readRecording,
};
