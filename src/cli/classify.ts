import { parseClassifier, type Classifier } from '../api/apply.js';
import { loadDataset } from '../api/load-dataset.js';
import { pick, textOption, type Options } from '../api/options.js';
import { withModules } from '../api/parts.js';
import type { Dataset, Unit } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { checkWritable, writeWhole } from '../files.js';
import { readResult } from '../output/result.js';
import { DATA_FLAGS, dataFiles, inputsOf, type Flags } from './flags.js';

export const PROGRAM_FLAGS: Flags = {
  language: 'with --program: near, quivr or rules; for a language of your own, always its ./file.js',
  predicates: 'the ./file.js of Quivr predicates of your own',
  program: 'a program, in place of a result file',
  match: "Quivr: anywhere or whole (default: the result's, or anywhere)",
};

interface Classifying {
  readonly classifier: Classifier;
  /** The language, predicates and objective that the user named, with their modules loaded. */
  readonly parts: Options;
  readonly unit: Unit;
  readonly data: Dataset;
  /** Writes the command's output where it was asked for. */
  emit(text: string): void;
}

/** What `apply` and `score` share: the program, and the data read by the column choices of its result. */
export async function prepare(files: string[], options: Options, labelled: boolean): Promise<Classifying> {
  const byHand = options.program !== undefined;
  if (byHand && options.language === undefined) throw new InputError('--program needs --language.');
  if (!byHand && files.length === 0)
    throw new InputError('Name a result file and then the data, or give --language and --program.');
  const result = byHand ? undefined : await readResult(files[0]);
  const parts = await withModules(pick(options, ['language', 'predicates', ...(labelled ? ['objective'] : [])]));
  const language = (parts.language as { name?: string } | undefined)?.name ?? parts.language;
  const classifier = { language, ...result, ...pick(options, ['program', 'match']) } as Classifier;
  const { program, unit } = parseClassifier(classifier, parts);
  const sources = dataFiles(byHand ? files : files.slice(1), options);
  const out = textOption(options, 'out');
  if (out !== undefined) checkWritable(out, inputsOf([...files, ...sources], options));

  const keys = Object.keys(DATA_FLAGS).filter((key) => labelled || !key.startsWith('label'));
  const features = [...new Set(program.features.map(({ column }) => column))];
  const data = await loadDataset(sources, { ...pick(result?.columns ?? {}, keys), ...pick(options, keys), features });
  for (const note of data.notes) console.error(note);
  return {
    classifier,
    parts,
    unit,
    data,
    emit: (text) => (out === undefined ? void process.stdout.write(text) : writeWhole(out, text)),
  };
}
