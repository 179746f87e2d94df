// Held-out scores of --auto, of a tree and of a forest, on the same terms and splits. Then the proofs over about 400 terms.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { classesOf, renumbered, withClasses } from '../dist/src/data/classes.js';
import { labelsOf, NO_CLASS, valuesOf } from '../dist/src/data/dataset.js';
import { asRead } from '../dist/src/data/stretches.js';
import { loadDataset } from '../dist/src/index.js';
import { settingFor, USUAL_SECONDS } from '../dist/src/run/auto/setting.js';
import { summariesOf } from '../dist/src/run/auto/vocabulary.js';
import { testDataOf } from '../dist/src/run/held-out.js';
import { fitByCommand } from './command.js';
import { path } from './data.js';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const pose = (ending) => path(`mice-pose/${readdirSync(path('mice-pose')).find((name) => name.endsWith(ending))}`);
const RATS = { study: path('rats/study.csv'), nose: 'top' };

const rats = (name, labels) => ({ name: `rats, ${name}`, files: [], reading: { ...RATS, ...labels } });
const series = (name) => ({
  name,
  files: [path(`series/${name}_TRAIN.ts`)],
  reading: { classes: 'all' },
  holding: { test: [path(`series/${name}_TEST.ts`)] },
  byAccuracy: true,
});

const SETS = [
  ...['aggression', 'social', 'keepdown'].map((label) => rats(label, { label })),
  rats('three classes', { classes: 'aggression,nonsocial,social' }),
  { name: 'mice', files: [pose('_filtered.csv')], reading: { labels: pose('_reencode.csv') } },
  {
    name: 'CalMS21',
    files: [path('calms21/val_data.npy')],
    reading: { labels: path('calms21/val_investigation_labels.npy') },
    holding: { test: [path('calms21/test_data.npy')], testLabels: [path('calms21/test_investigation_labels.npy')] },
  },
  {
    name: 'occupancy',
    files: [path('occupancy/datatraining.txt')],
    reading: { label: 'Occupancy', time: 'date' },
    holding: { test: ['datatest', 'datatest2'].map((name) => path(`occupancy/${name}.txt`)) },
  },
  {
    name: 'pump',
    files: [path('pump')],
    reading: { label: 'anomaly', ignore: 'changepoint', time: 'datetime' },
    holding: { folds: 4 },
  },
  {
    name: 'vessels',
    files: [path('naval/train.csv')],
    reading: { id: 'vessel', time: 't', label: 'normal' },
    holding: { test: [path('naval/test.csv')] },
  },
  series('GunPoint'),
  series('BasicMotions'),
  series('JapaneseVowels'),
].map((set) => ({ holding: {}, ...set }));

/** The labelled examples of a data set, each with its class and its fold. */
function examplesOf(data, unit, foldOf) {
  const classes = data.classes
    ? classesOf(data, unit)
    : labelsOf(data, unit).map((label) => (label > 1 ? NO_CLASS : label));
  const labelled = [...classes.keys()].filter((i) => classes[i] !== NO_CLASS);
  return { data: asRead(data, unit), labelled, classes: labelled.map((i) => classes[i]), folds: labelled.map(foldOf) };
}

async function treeScores({ files, reading, holding }, measure, tests) {
  const data = await loadDataset(files, { ...reading, auto: true });
  const { vocabulary, folds } = settingFor(data, holding, USUAL_SECONDS);
  const { unit } = vocabulary;
  const holds = (piece, i) => (unit === 'frame' ? piece.from <= i && i < piece.to : piece.trajectory === i);
  const foldOf = (i) => folds.parts.findIndex((part) => part.some((piece) => holds(piece, i)));
  const test = await testDataOf(data, holding);
  const aligned = test?.classes ? withClasses(test, renumbered(test.classes, data.classes.names)) : test;
  const sets = test
    ? [examplesOf(data, unit, () => -1), examplesOf(aligned, unit, () => 0)]
    : [examplesOf(data, unit, foldOf)];

  const folder = mkdtempSync(join(tmpdir(), 'optsynth-trees-'));
  try {
    const task = { unit, measure, tests, classes: data.classes?.names.length ?? 2 };
    writeFileSync(join(folder, 'task.json'), JSON.stringify(task));
    writeFileSync(join(folder, 'classes.u8'), Uint8Array.from(sets.flatMap((set) => set.classes)));
    writeFileSync(join(folder, 'folds.i32'), Int32Array.from(sets.flatMap((set) => set.folds)));
    const terms = data.features.flatMap(({ column, value }) =>
      summariesOf(vocabulary).map((summary) => ({ column, value, ...summary })),
    );
    for (const term of terms) {
      for (const set of sets) {
        const values = valuesOf(set.data, term);
        appendFileSync(
          join(folder, 'terms.f32'),
          new Float32Array(set.labelled.length).map((_, i) => values[set.labelled[i]]),
        );
      }
    }
    return JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', [here('trees.py'), folder], { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare(set) {
  const { name, files, reading, holding, byAccuracy } = set;
  const { result, seconds } = fitByCommand(files, { ...reading, ...holding, auto: true });
  const { heldOut, program, status, language, size, classes } = result;
  const measure = byAccuracy ? 'accuracy' : `${classes ? 'mean ' : ''}F1`;
  const score = byAccuracy ? heldOut.classes.accuracy : heldOut.score;
  // A sum has size 6 and two terms.
  const trees = await treeScores(set, measure, language === 'near' ? size / 3 : size);
  const found = { name, measure, score, program, status, seconds, ...trees };
  console.error(JSON.stringify(found));
  return found;
}

export async function runHeldOut() {
  const found = [];
  for (const set of SETS) found.push(await compare(set));
  return found;
}

/** The features that do not depend on which rat is which, each as it is and in 9 windows. */
export async function runManyTerms() {
  const reading = { ...RATS, label: 'aggression', poseFeatures: 'full' };
  const { columns } = await loadDataset([], reading);
  const features = columns.features.filter((name) => !name.startsWith('individual'));
  const terms = { features: features.join(), windows: '0.5s,2s,6s', statistics: 'mean,max,sd', timeLimit: '10m' };
  const spaces = {
    'rules, 2 conditions': { language: 'rules' },
    'the best weighted sum of two terms': { language: 'near', sketch: 'map(??*... + ??*... + ??)' },
  };
  return Object.entries(spaces).map(([title, space]) => {
    const { result, seconds, megabytes } = fitByCommand([], { ...reading, ...terms, ...space });
    const { program, score, status, stats } = result;
    return { title, terms: 10 * features.length, program, score, status, searching: stats.seconds, seconds, megabytes };
  });
}
