// Other programs open a file by the ending of its name, so none is written under that of another format.
import { extname } from 'node:path';
import { InputError } from './errors.js';

const ENDINGS = {
  CSV: ['.csv'],
  JSON: ['.json'],
  'JSON Lines': ['.jsonl', '.ndjson', '.json'],
  HTML: ['.html', '.htm'],
  Python: ['.py'],
  TypeScript: ['.ts', '.mts'],
  text: ['.txt'],
  SVG: ['.svg'],
  SubRip: ['.srt'],
  'a BORIS project': ['.boris'],
} satisfies Record<string, string[]>;

export type FileFormat = keyof typeof ENDINGS;

/** An ending that is not here, such as .txt or .out, promises nothing. */
const PROMISING =
  /^\.(csv|tsv|json|jsonl|ndjson|html?|py|m?[jt]s|svg|png|jpe?g|tiff?|eps|pdf|docx?|xlsx?|ods|xml|ya?ml|gz|zip|np[yz]|h5|mat|parquet|pkl|srt|boris)$/;

export function checkEnding(file: string | undefined, format: FileFormat): void {
  const ending = extname(file ?? '').toLowerCase();
  if (!PROMISING.test(ending) || ENDINGS[format].includes(ending)) return;
  throw new InputError(
    `Will not write ${file}: the output is ${format}, and not ${ending}. Give it the ending ${ENDINGS[format][0]}.`,
  );
}
