// The arrays that numpy.save writes.
import { labelsInArray, recordingOfArray } from '../array-recording.js';
import type { ColumnChoices } from '../columns.js';
import type { Input } from '../read/input.js';
import { headerOf, isNpy, parseArray, type NpyArray } from '../read/npy.js';
import type { Format } from './format.js';

const arrayIn = async (input: Input): Promise<NpyArray> => parseArray(input.file, await input.whole());

/** The file's bytes are held while its values are copied out of them. */
async function bytesToRead({ file, size, start }: Input, { features }: ColumnChoices): Promise<number> {
  const [count = 0, length = 1, width = 1] = headerOf(file, start).shape;
  const values = count * length * Math.min(width, features?.length ?? width);
  // A file that is too short for its shape gets a message that says so when it is read.
  return size + 8 * Math.min(size, values) + 10 * Math.min(size, count * length);
}

export const npy: Format = {
  endings: ['npy'],
  recognises: async ({ file, start }) => /\.npy(\.gz)?$/i.test(file) || isNpy(start),
  bytesToRead,
  readRecording: async (input, choices) => recordingOfArray(input.file, await arrayIn(input), choices, input.reading),
  readLabels: async (input, recording, spelling) => labelsInArray(await arrayIn(input), recording, spelling),
};
