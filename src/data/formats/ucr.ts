// The .tsv files of the UCR archive. They have no header, and each row is a class and then the values of one series.
import type { ColumnChoices } from '../columns.js';
import { isMissing } from '../read/cells.js';
import type { Input } from '../read/input.js';
import { isNumber } from '../read/numbers.js';
import { isBlank } from '../read/rows.js';
import type { Recording } from '../recording.js';
import { SeriesList } from '../series.js';
import type { Format } from './format.js';

async function recognises(input: Input): Promise<boolean> {
  if (!/\.tsv(\.gz)?$/i.test(input.file)) return false;
  const { head } = await input.rows();
  const [first = [], ...others] = head.filter((cells) => !isBlank(cells));
  const [className, ...values] = first;
  // The names in a header can be numbers too, but the first of them would not come again as a class does.
  const isClass = isNumber(className ?? '') || others.some((cells) => cells[0] === className);
  // The columns of any other table without a header are called c1, c2, and so on.
  const isNamed = input.reading.named.some((name) => first.includes(name) || /^c\d+$/.test(name));
  const allNumbers = values.some(isNumber) && values.every((cell) => isNumber(cell) || isMissing(cell));
  return allNumbers && isClass && className !== '' && !isNamed;
}

async function readRecording(input: Input, choices: ColumnChoices): Promise<Recording> {
  const { file, reading } = input;
  const series = new SeriesList(file, reading);
  const rows = await input.rows();
  await rows.each((cells, line) => {
    if (!isBlank(cells)) series.add([cells.slice(1)], cells[0], line);
  });
  reading.notes.push(
    `${file} has no header, so each row is read as a class and then one series, as in the UCR archive.`,
  );
  return series.recording(choices);
}

export const ucr: Format = {
  endings: ['tsv'],
  recognises,
  bytesToRead: (input) => input.bytesOfCells(),
  readRecording,
};
