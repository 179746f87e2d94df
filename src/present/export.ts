import { inert } from '../base/csv.js';
import { InputError, printable, quote } from '../base/errors.js';
import type { ColumnChoices } from '../data/columns.js';
import { python } from '../language/code/python.js';
import { Script, type DialectName } from '../language/code/script.js';
import { typescript } from '../language/code/typescript.js';
import { builtInLanguage } from '../language/index.js';
import { oneOf } from '../options/values.js';
import { readsSeconds } from '../terms/term.js';
import { parseClassifier, type Classifier } from './classifier.js';
import { clockColumnOf, keyColumnsOf } from './feature-table.js';

const DIALECTS = { python, typescript };

export const dialectName = oneOf(Object.keys(DIALECTS) as DialectName[]);

function checkIsBuiltIn({ language: name, program, space = {} }: Classifier): void {
  const language = builtInLanguage(name);
  const custom = language ? language.customCodeIn?.(program, space) : name;
  if (custom === undefined) return;
  throw new InputError(
    `${quote(custom)} is code of your own, and only the built-in languages can be exported. Use apply.`,
  );
}

/** A program as source code that needs no library. */
export function sourceCodeOf(classifier: Classifier & { columns?: ColumnChoices }, to: DialectName): string {
  checkIsBuiltIn(classifier);
  const { program, language, limits } = parseClassifier(classifier, {});
  const { exporter } = language;
  if (!exporter) throw new InputError(`${language.title} programs cannot be exported. Use apply.`);
  const dialect = DIALECTS[to];
  const { columns = { features: program.features.map(({ column }) => column) } } = classifier;
  const script = new Script(dialect, exporter.helpers, clockColumnOf(columns));
  const result = exporter.write(script, classifier.program, limits);
  const code = dialect.file({
    helpers: script.helpers,
    body: script.body,
    result,
    perFrame: language.unit === 'frame',
    idColumn: dialect.text(inert(keyColumnsOf(columns).id)),
  });
  // Python reads an encoding from a comment in the first two lines, so no text of the user's stands there.
  const comment = [
    `A ${language.title} program, exported by Optsynth.`,
    '',
    `    ${printable(classifier.program)}`,
    '',
    `Its input is the table that "optsynth features${readsSeconds({ sketch: classifier.program }) ? ' result.json' : ''}" writes.`,
  ];
  return `${comment.map((line) => `${dialect.comment} ${line}`.trimEnd()).join('\n')}\n\n${code}`;
}
