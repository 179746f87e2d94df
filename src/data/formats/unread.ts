// Files that labs have and that are not read. Each gets a message that says what it is and what to do.
import { InputError } from '../../base/errors.js';
import { isHdf5, withHdf5 } from '../read/hdf5.js';
import type { Input } from '../read/input.js';
import type { Format } from './format.js';

/** How each begins, read as Latin-1, and what completes the message "The file is …". */
const KNOWN_STARTS: readonly (readonly [RegExp, string])[] = [
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file. Save the table with MATLAB's writetable, as CSV"],
  // eslint-disable-next-line no-control-regex
  [/^\x80[\x02-\x05]/, 'a Python pickle, which is never loaded, as that could run code. Save the data as CSV or .npy'],
  // eslint-disable-next-line no-control-regex
  [/^PAR1\x15/, 'a Parquet file. Save it as CSV'],
  // eslint-disable-next-line no-control-regex
  [/^\xd0\xcf\x11\xe0/, 'an .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV'],
  [/^(....ftyp|RIFF....AVI )/s, 'a video. Track it first, with DeepLabCut or SLEAP, and give the tracks'],
  [/^(%.*\r?\n|\s)*@relation\s/i, 'an ARFF file. Give the .ts or .tsv file of the same data set, or save it as CSV'],
];

const startOf = ({ start }: Input): string | undefined =>
  KNOWN_STARTS.find(([pattern]) => pattern.test(start.toString('latin1', 0, 4096)))?.[1];

async function describeHdf5(input: Input): Promise<string> {
  const isNwb = await withHdf5(input, (hdf5) => hdf5.attribute('/', 'nwb_version') !== undefined);
  return isNwb || /\.nwb$/i.test(input.file)
    ? "an NWB file. Give the tracker's files that it was made from, or save its pose series as CSV with an x and a y column for each point"
    : 'HDF5, but not as DeepLabCut or SLEAP write it. Save its data as CSV or .npy';
}

async function refuse(input: Input): Promise<never> {
  throw new InputError(`${input.file} is ${startOf(input) ?? (await describeHdf5(input))}.`);
}

export const unread: Format = {
  endings: [],
  recognises: async (input) => isHdf5(input) || startOf(input) !== undefined,
  bytesToRead: async () => 0,
  kindInFolder: async () => 'other',
  readRecording: refuse,
  readLabels: refuse,
};
