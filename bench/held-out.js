// Held-out F1 of programs, a tree and a forest, on the same splits.
import { readdirSync } from 'node:fs';
import { excerpt } from '../dist/src/data/excerpt.js';
import { foldsOf, restOf } from '../dist/src/data/folds.js';
import { fit, loadDataset } from '../dist/src/index.js';
import { path } from './data.js';
import { treeScores, WINDOWS } from './trees.js';

const pose = (ending) => path(`mice-pose/${readdirSync(path('mice-pose')).find((name) => name.endsWith(ending))}`);
const clips = (part) =>
  loadDataset(path(`calms21/${part}_data.npy`), { labels: path(`calms21/${part}_investigation_labels.npy`) });
const vessels = (part) => loadDataset(path(`naval/${part}.csv`), { id: 'vessel', time: 't', label: 'normal' });
const office = (...names) =>
  loadDataset(
    names.map((name) => path(`occupancy/${name}.txt`)),
    { label: 'Occupancy' },
  );

const SETS = {
  frame: {
    mice: async () => ({ data: await loadDataset(pose('_filtered.csv'), { labels: pose('_reencode.csv') }), folds: 5 }),
    occupancy: async () => ({ data: await office('datatraining'), test: await office('datatest', 'datatest2') }),
    pump: async () => ({
      data: await loadDataset(path('pump'), { label: 'anomaly', ignore: 'changepoint', time: 'datetime' }),
      folds: 4,
    }),
  },
  trajectory: {
    CalMS21: async () => ({ data: await clips('val'), test: await clips('test') }),
    naval: async () => ({ data: await vessels('train'), test: await vessels('test') }),
  },
};

const rules = (maxConditions, windows) => ({ language: 'rules', maxConditions, windows });
const SPACES = {
  frame: {
    'NEAR, size 4': { language: 'near' },
    'NEAR, size 6': { language: 'near', maxSize: 6 },
    'rules, 1 condition': rules(1, []),
    'rules, 2 conditions': rules(2, []),
    'rules, 1 condition, windows': rules(1, WINDOWS),
    'rules, 2 conditions, windows': rules(2, WINDOWS),
  },
  trajectory: {
    'Quivr, defaults': { language: 'quivr' },
    'Quivr, `--match whole`': { language: 'quivr', match: 'whole' },
  },
};

async function compare(unit, name, { data, folds, test }) {
  console.error(`Held out: ${name}`);
  const programs = {};
  for (const [title, space] of Object.entries(SPACES[unit])) {
    const { program, status, heldOut } = await fit(data, { ...space, folds, test, timeLimit: 120 });
    programs[title] = { program, proved: status === 'optimal' && !heldOut.unproved, ...heldOut };
  }
  const parted = folds && foldsOf(data, unit, folds);
  const splits = parted
    ? parted.parts.map((part, k) => [excerpt(data, restOf(parted, k)), excerpt(data, part)])
    : [[data, test]];
  return { unit, name, programs, ...treeScores(splits, unit) };
}

export async function runHeldOut() {
  const found = [];
  for (const [unit, sets] of Object.entries(SETS))
    for (const [name, load] of Object.entries(sets)) found.push(await compare(unit, name, await load()));
  return found;
}
