// What the commands share that run finished programs on recordings.
import { InputError } from '../base/errors.js';
import { OTHER } from '../data/classes.js';
import { reusedChoices } from '../data/columns.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import type { Labelled } from '../data/labels/labeller.js';
import { readEach, type ReadOptions } from '../data/load.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS, type DataOptions } from '../data/options.js';
import { codeIn, withModules } from '../language/custom-code.js';
import { builtInLanguage } from '../language/index.js';
import type { CodeOptions } from '../language/options.js';
import { flagOf, type Checked } from '../options/option.js';
import { parseClassifier, type Classifier } from '../present/classifier.js';
import { behavioursFound, findingOf, type Behaviour, type Finding } from '../present/findings.js';
import type { BoutOptions } from '../present/options.js';
import { checkHasBouts } from '../present/predictions.js';
import { filledBoutLines, linesForEach } from '../present/text/bouts.js';
import { classifierOf, type CHOICE_OPTIONS, type EACH_ANIMAL_OPTIONS, type SEVERAL_OPTIONS } from './classify.js';
import { dataFiles, type InputOptions } from './command.js';
import { tell } from './emit.js';

interface Classifying {
  /** For each program, and with --each-animal for each turn. */
  readonly findings: readonly Finding[];
  /** The user's code, with its modules loaded. */
  readonly code: CodeOptions;
  /** The files that no output may replace. */
  readonly inputs: readonly string[];
}

type Options = Checked<typeof CHOICE_OPTIONS & typeof SEVERAL_OPTIONS & typeof EACH_ANIMAL_OPTIONS> &
  BoutOptions &
  CodeOptions &
  DataOptions &
  InputOptions & { data?: string[] };

/** Labels that the user names must be there. Those of a result are read if they are, and a program by hand has none. */
export function labelsWanted({ columns }: Classifier, { label, labels }: DataOptions): Labelled {
  if (label !== undefined || labels !== undefined) return true;
  return columns ? 'optional' : false;
}

export function checkSeveral(classifiers: readonly Classifier[], options: DataOptions): void {
  if (classifiers.length === 1) return;
  const shared = (['label', 'positive', 'classes'] as const).find((key) => options[key] !== undefined);
  if (shared) throw new InputError(`Each of several results has its own labels, so leave out ${flagOf(shared)}.`);
}

/** Two programs for one behaviour are told apart by their files. */
function withDistinctNames(findings: readonly Finding[], files: ReadonlyMap<Classifier, string>): Finding[] {
  const namesOf = ({ name, runnable }: Finding): string[] => [
    name,
    ...(runnable.list?.names ?? []).filter((each) => each !== OTHER),
  ];
  return findings.map((finding) => {
    const others = findings.filter(({ classifier }) => classifier !== finding.classifier);
    const taken = others.flatMap(namesOf);
    const clashes = namesOf(finding).some((name) => taken.includes(name));
    return clashes ? { ...finding, source: files.get(finding.classifier) } : finding;
  });
}

/** The data sets with each animal in the first place, one turn after the other. Labels do not say who acts, so none are read. */
async function turnsOf(paths: readonly string[], layouts: readonly ReadOptions[]): Promise<Dataset[][]> {
  const turns: Dataset[][] = [];
  for (let count = 1; turns.length < count;) {
    const wanted = layouts.map((layout) => ({ options: { ...layout, firstAnimal: turns.length }, labelled: false }));
    turns.push(await readEach(paths, wanted));
    const counts = turns[0].flatMap(({ profiles }) => profiles!.map(({ animals }) => animals?.length ?? 0));
    if (counts.includes(0)) throw new InputError('--each-animal needs pose tracks, in which the animals have names.');
    count = counts.reduce((a, b) => Math.max(a, b));
  }
  return turns;
}

/** Reads the programs, and then the data as that of their results was read, and runs them on it. */
export async function prepare(files: string[], options: Options, labelled: Labelled): Promise<Classifying> {
  const code = await withModules(options);
  const { language } = codeIn(code);
  const { classifier: first, rest } = await classifierOf(
    files,
    options,
    typeof language === 'object' ? language.name : language,
  );
  const sources = new Map([[first, options.program === undefined ? files[0] : '--program']]);
  for (const file of options.result ?? [])
    sources.set((await classifierOf([file], { ...options, program: undefined }, undefined)).classifier, file);
  const classifiers = [...sources.keys()];
  checkSeveral(classifiers, options);
  // Beside a program that is given by hand, a result is in its own language.
  const runnables = classifiers.map((each) =>
    parseClassifier(each, each !== first && builtInLanguage(each.language) ? { ...code, language: undefined } : code),
  );
  // A program by hand reads the data as a result beside it does, but finds another behaviour.
  const lent = classifiers.at(-1)!.columns;
  const borrowed = lent && { ...lent, label: undefined, positive: undefined, classes: undefined };
  const layouts = classifiers.map(({ columns }, k) => {
    const features = [...new Set(runnables[k].features.map(({ column }) => column))];
    return { ...reusedChoices(columns ?? borrowed), ...options, features };
  });
  const paths = dataFiles(rest, options);
  const wanted = layouts.map((layout, k) => ({
    options: layout,
    labelled: labelled === 'optional' ? labelsWanted(classifiers[k], options) : labelled,
  }));
  const turns = options.eachAnimal ? await turnsOf(paths, layouts) : [await readEach(paths, wanted)];
  tell([...new Set(turns.flat().flatMap(({ notes }) => notes))]);
  const findings = classifiers.flatMap((each, k) =>
    turns.map((turn) => findingOf(each, runnables[k], turn[k], options)),
  );
  const inputs = [...files, ...(options.result ?? []), ...filesBehind(turns[0][0])];
  return { findings: withDistinctNames(findings, sources), code, inputs };
}

export function tellOfFilledBouts(behaviours: readonly Behaviour[]): void {
  tell(linesForEach(behaviours, (each) => (each.unit === 'frame' ? filledBoutLines(each) : [])));
}

/** The behaviours of programs that have bouts, with what the user should know of them. */
export function behavioursToTime(findings: readonly Finding[]): Behaviour[] {
  for (const { runnable } of findings) checkHasBouts(runnable);
  const behaviours = behavioursFound(findings);
  tellOfFilledBouts(behaviours);
  return behaviours;
}

/** The options with which a command reads recordings that may have labels. */
export const RECORDING_SECTIONS = {
  'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
  "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
};
