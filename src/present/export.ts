import { inert } from '../base/csv.js';
import { InputError, printable, quote } from '../base/errors.js';
import { python } from '../language/code/python.js';
import { Script, type DialectName, type Exporter } from '../language/code/script.js';
import { typescript } from '../language/code/typescript.js';
import { builtInLanguage } from '../language/index.js';
import type { Limits } from '../language/space.js';
import { oneOf } from '../options/values.js';
import { listText, rulesIn, type ListToRun } from '../result/list.js';
import { readsSeconds } from '../terms/term.js';
import { parseClassifier, type Classifier } from './classifier.js';
import { clockColumnOf, keyColumnsOf } from './feature-table.js';

const DIALECTS = { python, typescript };

export const dialectName = oneOf(Object.keys(DIALECTS) as DialectName[]);

/** The name of any code of the user's that a classifier needs. */
function customCodeIn(classifier: Classifier): string | undefined {
  const { language: name, program, space = {} } = classifier;
  const language = builtInLanguage(name);
  const rules = rulesIn(classifier)?.rules ?? [{ program }];
  return language ? rules.flatMap((rule) => language.customCodeIn?.(rule.program, space) ?? []).at(0) : name;
}

export const isBuiltIn = (classifier: Classifier): boolean => customCodeIn(classifier) === undefined;

function checkIsBuiltIn(classifier: Classifier): void {
  const custom = customCodeIn(classifier);
  if (custom === undefined) return;
  throw new InputError(
    `${quote(custom)} is code of your own, and only the built-in languages can be exported. Use apply.`,
  );
}

/** The expression for the class of the first rule that holds. `write` gives that for one rule's predictions. */
function listCode(
  script: Script,
  { rules, otherwise }: ListToRun,
  perFrame: boolean,
  write: (program: string) => string,
): string {
  const { dialect } = script;
  const tests = rules.map(
    (rule) => `${script.variable(`is ${rule.class}`, write(rule.program))}${perFrame ? '[t]' : ''}`,
  );
  const choice = rules.reduceRight(
    (rest, rule, k) => dialect.choice(tests[k], dialect.text(rule.class), rest),
    dialect.text(otherwise),
  );
  return perFrame ? dialect.eachFrame(choice) : choice;
}

/** Gets the expression for the predictions, and gives that for what the code is to return. */
type Returning = (predictions: string, script: Script, exporter: Exporter<Limits>) => string;

/** A program as source code that needs no library. */
export function sourceCodeOf(
  classifier: Classifier,
  to: DialectName,
  returning: Returning = (predictions) => predictions,
): string {
  checkIsBuiltIn(classifier);
  const { features, language, limits, list } = parseClassifier(classifier, {});
  const { exporter } = language;
  if (!exporter) throw new InputError(`${language.title} programs cannot be exported. Use apply.`);
  const dialect = DIALECTS[to];
  const { columns = { features: features.map(({ column }) => column) } } = classifier;
  const script = new Script(dialect, exporter.helpers, clockColumnOf(columns));
  const classes = rulesIn(classifier);
  const perFrame = language.unit === 'frame';
  const write = (program: string): string => exporter.write(script, program, limits);
  const predictions = classes ? listCode(script, classes, perFrame, write) : write(classifier.program);
  const result = returning(predictions, script, exporter);
  const code = dialect.file({
    helpers: script.helpers,
    body: script.body,
    result,
    perFrame,
    classes: list?.names,
    idColumn: dialect.text(inert(keyColumnsOf(columns).id)),
    stretchColumn: dialect.text(keyColumnsOf(columns).stretch),
  });
  // Python reads an encoding from a comment in the first two lines, so no text of the user's stands there.
  const comment = [
    `A ${language.title} program, exported by Optsynth.`,
    '',
    ...(classes ? listText(classes) : classifier.program).split('\n').map((line) => `    ${printable(line)}`),
    '',
    `Its input is the table that "optsynth features${readsSeconds({ sketch: classifier.program }) ? ' result.json' : ''}" writes.`,
  ];
  return `${comment.map((line) => `${dialect.comment} ${line}`.trimEnd()).join('\n')}\n\n${code}`;
}
