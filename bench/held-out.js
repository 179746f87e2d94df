// Held-out scores of --auto and of a forest, on the same terms and splits. Then what a card over about 400 terms costs.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { classesOf, classesOrLabels, renumbered, withClasses } from '../dist/src/data/classes.js';
import { labelsOf, NO_CLASS, valuesOf } from '../dist/src/data/dataset.js';
import { excerpt, piecesOf } from '../dist/src/data/excerpt.js';
import { foldOfEach } from '../dist/src/data/folds.js';
import { asRead } from '../dist/src/data/stretches.js';
import { apply, fit, loadDataset } from '../dist/src/index.js';
import { smoothingsFor } from '../dist/src/language/scorecard/learn/cut.js';
import { drawRows } from '../dist/src/propose/sample.js';
import { answerIn, kindOf } from '../dist/src/result/answers.js';
import { settingFor } from '../dist/src/run/auto/setting.js';
import { testDataOf } from '../dist/src/run/held-out.js';
import { termsIn } from '../dist/src/run/vocabulary.js';
import { summariesOf } from '../dist/src/terms/term.js';
import { stretchesOf, windowOf } from '../dist/src/terms/windows.js';
import { fitByCommand } from './command.js';
import { each } from './contend.js';
import { path } from './data.js';
import { inScratch } from './long-runs.js';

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

/** Every example of a data set with its class and its fold, and where each stretch begins. */
function examplesOf(data, unit, folds) {
  const classes = data.classes
    ? classesOf(data, unit)
    : labelsOf(data, unit).map((label) => (label > 1 ? NO_CLASS : label));
  return { read: asRead(data, unit), classes, folds };
}

/** For each window that a scorecard may be averaged over, the frames that it reaches from and to. */
function windowsOf(sets, smoothings) {
  return smoothings.flatMap(({ statistic, extent }) => {
    const ends = [[], []];
    let before = 0;
    for (const {
      read: { starts, seconds },
    } of sets) {
      for (let i = 1; i < starts.length; i++) {
        const { from, to } = stretchesOf(
          windowOf(statistic, extent),
          starts[i] - starts[i - 1],
          seconds?.subarray(starts[i - 1], starts[i]),
        );
        for (const [k, own] of [from, to].entries())
          for (const frame of own) ends[k].push(before + starts[i - 1] + frame);
      }
      before += starts.at(-1);
    }
    return ends.map((own) => Int32Array.from(own));
  });
}

/** Writes what `forest.py` reads, and returns what it prints. */
function runForest(task, sets, terms, smoothings) {
  return inScratch(async (folder) => {
    const add = (file, bytes) => appendFileSync(join(folder, file), bytes);
    add('task.json', JSON.stringify(task));
    add('windows.i32', '');
    for (const ends of windowsOf(sets, smoothings)) add('windows.i32', ends);
    for (const set of sets) {
      add('classes.u8', set.classes);
      add('folds.i32', set.folds);
    }
    for (const term of terms) for (const { read } of sets) add('terms.f32', new Float32Array(valuesOf(read, term)));
    return JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', [here('forest.py'), folder], { encoding: 'utf8' }));
  });
}

const termsOf = (data, choice) =>
  data.features.flatMap(({ column, value }) => summariesOf(choice).map((summary) => ({ column, value, ...summary })));

const measureOf = ({ byAccuracy, reading }) => (byAccuracy ? 'accuracy' : `${reading.classes ? 'mean ' : ''}F1`);

async function forestOn(set) {
  const { name, files, reading, holding } = set;
  const data = await loadDataset(files, { ...reading, auto: true });
  const { vocabulary, folds, card } = settingFor(data, holding);
  const { unit } = vocabulary;
  const test = await testDataOf(data, holding);
  const aligned = test?.classes ? withClasses(test, renumbered(test.classes, data.classes.names)) : test;
  const sets = test
    ? [examplesOf(data, unit, foldOfEach(data, unit).fill(-1)), examplesOf(aligned, unit, foldOfEach(aligned, unit))]
    : [examplesOf(data, unit, foldOfEach(data, unit, folds))];
  const smoothings = smoothingsFor({ data: sets[0].read, unit, limits: card, isInTime: true }).filter(Boolean);
  const task = { unit, measure: measureOf(set), classes: data.classes?.names.length ?? 2 };
  const found = { name, ...(await runForest(task, sets, termsOf(data, termsIn(vocabulary)), smoothings)) };
  console.error(JSON.stringify(found));
  return found;
}

function autoOn(set) {
  const { name, files, reading, holding, byAccuracy } = set;
  const { result, seconds } = fitByCommand(files, { ...reading, ...holding, auto: true });
  const answerOf = ({ heldOut, program, size, status }) => {
    return { score: byAccuracy ? heldOut.classes.accuracy : heldOut.score, program, size, status };
  };
  const [rule, card] = ['rule', 'scorecard'].map((use) => answerOf(answerIn(result, { use })));
  const found = { name, measure: measureOf(set), chosen: kindOf(result), rule, card, seconds };
  console.error(JSON.stringify(found));
  return found;
}

export const runHeldOut = () => SETS.map(autoOn);
export const runForests = () => each(SETS, forestOn);

/** Each behaviour's card learns from every other recording of the rats, and gives probabilities for the rest. */
export function runCalibration() {
  return each(['aggression', 'social'], async (label) => {
    const data = await loadDataset([], { ...RATS, label, poseFeatures: 'full' });
    const [training, heldOut] = [0, 1].map((half) =>
      excerpt(
        data,
        piecesOf(data).filter((_, i) => i % 2 === half),
      ),
    );
    const card = await fit(training, { language: 'scorecard', windows: '2s,6s', statistics: 'mean,min,max,sd' });
    const predictions = apply(card, heldOut, { scores: true });
    const bands = Array.from({ length: 5 }, () => ({ frames: 0, expected: 0, found: 0 }));
    for (const [frame, isTrue] of heldOut.labels.entries()) {
      if (isTrue > 1) continue;
      const { probability } = predictions[heldOut.rows[frame]];
      const band = bands[Math.min(bands.length - 1, Math.floor(bands.length * probability))];
      band.frames++;
      band.expected += probability;
      band.found += isTrue;
    }
    return { label, bands };
  });
}

/** The features that do not depend on which rat is which, each as it is and in 9 windows. */
async function manyTerms() {
  const reading = { ...RATS, label: 'aggression', poseFeatures: 'full' };
  const { columns } = await loadDataset([], reading);
  const features = columns.features.filter((name) => !name.startsWith('individual'));
  return {
    reading: { ...reading, features },
    choice: { windows: ['0.5s', '2s', '6s'], statistics: ['mean', 'max', 'sd'] },
  };
}

/** One card, against one forest on the same rows and terms. The forest's time leaves out the computing of the terms. */
export async function runCardTime() {
  const { reading, choice } = await manyTerms();
  const data = await loadDataset([], reading);
  const began = performance.now();
  const { points, stats } = await fit(data, { language: 'scorecard', ...choice, threads: 2 });
  const seconds = (performance.now() - began) / 1000;
  const set = examplesOf(data, 'frame', foldOfEach(data, 'frame'));
  set.folds.fill(1);
  for (const example of drawRows(classesOrLabels(data, 'frame'), 2, points.sample).examples) set.folds[example] = 0;
  const terms = termsOf(data, choice);
  const forest = await runForest({ isTimed: true }, [set], terms, []);
  return { terms: terms.length, rows: points.examples, seconds, learning: stats.seconds, forest: forest.seconds };
}
