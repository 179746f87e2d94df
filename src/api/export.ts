import type { ColumnChoices } from '../data/dataset.js';
import { InputError, quote } from '../errors.js';
import { nearCode, quivrCode, rulesCode } from '../export/programs.js';
import { python } from '../export/python.js';
import { Script } from '../export/script.js';
import { typescript } from '../export/typescript.js';
import { oneOf } from '../language/limits.js';
import { inert } from '../output/csv.js';
import { keyColumnsOf } from '../output/feature-table.js';
import { printable } from '../output/summary.js';
import { parseClassifier, type Classifier } from './apply.js';

const DIALECTS = { python, typescript };
const WRITERS = new Map(Object.entries({ near: nearCode, quivr: quivrCode, rules: rulesCode }));

/** The program as source code that needs no library, and that predicts from the table of features just as `apply` does. */
export function exportProgram(classifier: Classifier, to: 'python' | 'typescript'): string {
  const dialect = DIALECTS[oneOf('--to', to, ['python', 'typescript'])];
  const write = WRITERS.get(classifier?.language);
  const words: string[] = String(classifier?.program).match(/[\p{L}\p{N}_]+/gu) ?? [];
  const own = write
    ? (classifier.space?.ownPredicates as string[] | undefined)?.find((name) => words.includes(name))
    : classifier?.language;
  if (own !== undefined)
    throw new InputError(
      `${quote(own)} is code of your own, and only the built-in languages can be exported. Use apply.`,
    );
  const { program, language, limits } = parseClassifier(classifier, {});
  const script = new Script(dialect);
  const result = write!(script, classifier.program, limits.match);
  const { columns = { features: program.features.map(({ column }) => column) } } = classifier as {
    columns?: ColumnChoices;
  };
  // Python reads an encoding from a comment in the first two lines, so no text of the user's stands there.
  const comment = [
    `A ${language.title} program, exported by Optsynth.`,
    '',
    `    ${printable(classifier.program)}`,
    '',
    'Its input is the table that "optsynth features" writes.',
  ];
  const idColumn = dialect.text(inert(keyColumnsOf(columns).id));
  const code = dialect.file({
    helpers: script.helpers,
    body: script.body,
    result,
    perFrame: language.unit === 'frame',
    idColumn,
  });
  return `${comment.map((line) => `${dialect.comment} ${line}`.trimEnd()).join('\n')}\n\n${code}`;
}
