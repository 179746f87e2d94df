// The .ts files of aeon and sktime.
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import type { Input } from '../read/input.js';
import { linesOf } from '../read/text.js';
import type { Recording } from '../recording.js';
import { SeriesList } from '../series.js';
import type { Format } from './format.js';

const STAMPED_VALUE = /\(([^()]*),([^(),]*)\)/g;

/** Values with times are written (time,value), and a time may hold colons. Frames are taken in the order written. */
function withoutTimes(line: string, place: string): string {
  const timesOf = (channel: string): string =>
    [...channel.matchAll(STAMPED_VALUE)].map(([, time]) => time.trim()).join();
  const times = line
    .split(/(?<=\))\s*:/)
    .map(timesOf)
    .filter(Boolean);
  if (new Set(times).size > 1)
    throw new InputError(`${place}: the channels have different times, so they have no frames in common.`);
  return line.replace(STAMPED_VALUE, '$2');
}

async function readRecording(input: Input, choices: ColumnChoices): Promise<Recording> {
  const { file, reading } = input;
  const series = new SeriesList(file, reading);
  const headers = new Map<string, string>();
  const isTrue = (header: string): boolean => headers.get(header) === 'true';
  let number = 0;
  for await (const untrimmed of linesOf(file, input, reading)) {
    number++;
    const line = untrimmed.trim();
    if (line === '' || /^[#%]/.test(line)) continue;
    if (!headers.has('@data')) {
      const [name, value = ''] = line.toLowerCase().split(/\s+/, 2);
      if (!name.startsWith('@')) throw new InputError(`${file}, line ${number}: found ${quote(line)} before "@data".`);
      headers.set(name, value);
      continue;
    }
    const fields = (isTrue('@timestamps') ? withoutTimes(line, `${file}, line ${number}`) : line).split(':');
    // The last field may be a class, or a number to regress on, which is no label here.
    const last = isTrue('@classlabel') || isTrue('@targetlabel') ? fields.pop() : undefined;
    series.add(
      fields.map((channel) => channel.split(',')),
      isTrue('@classlabel') ? last : undefined,
      number,
    );
  }
  return series.recording(choices);
}

export const ts: Format = {
  endings: ['ts'],
  recognises: (input) => input.beginsLike(/^@(problemName|timeStamps|univariate|classLabel)\s/im),
  // A value takes at least a few characters.
  bytesToRead: async ({ size }) => 2 * size,
  readRecording,
};
