import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import {
  apply,
  bouts,
  exportProgram,
  fit,
  loadDataset,
  readResult,
  report,
  resume,
  score,
  summary,
  verify,
} from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const parsed = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
const ACTIVITY = inProject('examples/activity.csv');
const LAYOUT = { id: 'walk', time: 'second', timeUnit: 's', label: 'activity' };
const SPACE = { language: 'rules', windows: '5s', statistics: 'mean,sd', maxConditions: 1, threads: 1 };
const data = await loadDataset(ACTIVITY, { ...LAYOUT, classes: 'all' });
const result = await fit(data, { ...SPACE, folds: 3, out: file('list.json'), predictions: file('held.csv') });
const labels = parsed(readFileSync(ACTIVITY, 'utf8')).map((row) => row.activity);
const predictions = apply(result, data).map((row) => row.prediction);

function meanF1(predicted) {
  const count = (test) => labels.filter((label, i) => test(label, predicted[i])).length;
  const f1 = (name) =>
    (2 * count((l, p) => l === name && p === name)) / (count((l) => l === name) + count((_, p) => p === name));
  return (f1('rest') + f1('walk') + f1('run')) / 3;
}

test('each rule is the optimum on what the rules before it leave, and the list claims no more', async () => {
  const [first, second] = result.classes.rules;
  expect(result).toMatchObject({
    status: 'optimal',
    upperBound: 1,
    size: 2,
    classes: { names: ['run', 'rest', 'walk'], otherwise: 'walk' },
  });
  const taken = apply({ language: 'rules', program: first.program }, data);
  const rows = parsed(readFileSync(ACTIVITY, 'utf8')).map((row, i) =>
    taken[i].prediction ? { ...row, activity: '' } : row,
  );
  const left = await loadDataset(file('left.csv', Papa.unparse(rows)), { ...LAYOUT, positive: 'rest' });
  expect((await fit(left, SPACE)).score).toBe(second.score);
  expect(result.score).toBeCloseTo(meanF1(predictions), 12);
  expect(result.heldOut.score).toBeCloseTo(
    meanF1(parsed(readFileSync(file('held.csv'), 'utf8')).map((row) => row.prediction)),
    12,
  );
});

test('scores, bouts and the summary agree with the predictions', () => {
  const { classes } = score(result, data);
  const cell = (label, predicted) => labels.filter((l, i) => l === label && predictions[i] === predicted).length;
  const { names } = result.classes;
  expect(classes.confusion).toEqual(names.map((label) => names.map((predicted) => cell(label, predicted))));
  const rows = summary(result, data);
  expect(rows.slice(0, 4).map((row) => row.behavior)).toEqual([...names, 'run']);
  for (const name of names) {
    const total = (items, key = 'duration') =>
      items.filter((row) => row.behavior === name).reduce((sum, row) => sum + row[key], 0);
    expect(total(rows)).toBe(predictions.filter((each) => each === name).length);
    expect(total(bouts(result, data))).toBe(total(rows));
    expect(total(rows, 'labelled_duration')).toBe(labels.filter((each) => each === name).length);
  }
  const tidy = bouts(result, data, { minBout: '6s' });
  expect(
    Math.min(...tidy.filter((bout) => bout.behavior !== 'walk').map((bout) => bout.duration)),
  ).toBeGreaterThanOrEqual(6);
  expect(tidy.reduce((sum, bout) => sum + bout.duration, 0)).toBe(labels.length);
});

test('verify confirms a list, and refutes one that was edited', async () => {
  const outcome = async (edited) => (await verify(edited, data, { threads: 1 })).checks.at(-1);
  expect((await verify(result, data, { threads: 1 })).confirmed).toBe(true);
  expect(await outcome({ ...result, score: 0.99 })).toMatchObject({ claim: 'score', outcome: 'refuted' });
  const weaker = await fit(data, { ...SPACE, windows: 'none' });
  const claimed = { ...weaker, space: result.space, data: result.data };
  claimed.classes = {
    ...weaker.classes,
    rules: weaker.classes.rules.with(0, { ...weaker.classes.rules[0], data: result.classes.rules[0].data }),
  };
  expect(await outcome(claimed)).toMatchObject({ claim: 'bound', outcome: 'refuted' });
});

test.each([0, 1])('a list that is stopped in rule %i resumes to the same list', async (finished) => {
  const stopper = new AbortController();
  const checkpoint = file(`stopped-${finished}`);
  let begun = 0;
  // Each rule's search begins by showing its first program, before any worker has searched.
  const onProgress = ({ program, nodes }) => program && nodes <= 1 && begun++ === finished && stopper.abort();
  const stopped = await fit(data, { ...SPACE, checkpoint, signal: stopper.signal, onProgress });
  expect(stopped.classes.rules.findIndex(({ status }) => status === 'interrupted')).toBe(finished);
  expect(await resume(checkpoint, { threads: 1 })).toMatchObject({ program: result.program, status: 'optimal' });
});

test('a stored list still predicts, is verified, and resumes', async () => {
  const stored = await readResult(inProject('test/samples/result-1-list.json'));
  const again = await loadDataset(ACTIVITY, { like: stored, label: 'activity' });
  expect(score(stored, again).score).toBe(stored.score);
  expect((await verify(stored, again, { threads: 1 })).confirmed).toBe(true);
  const checkpoint = file('sample', readFileSync(inProject('test/samples/checkpoint-1-list')));
  expect((await resume(checkpoint, { data: again, threads: 1 })).classes.rules.map((rule) => rule.score)).toEqual(
    stored.classes.rules.map((rule) => rule.score),
  );
});

describe('the classes of a file', () => {
  const values = file('x.csv', ['x', ...Array(100).keys()].join('\n'));
  const withBouts = (rows, options) =>
    loadDataset(values, { labels: file('events.csv', `behavior,start_frame,stop_frame\n${rows}`), ...options });

  test('include "other" for what is labelled but not listed', async () => {
    const events = await withBouts('b,0,21\na,20,50\nc,50,60\nlost,90,100', { classes: 'a,b', unlabelled: 'lost' });
    const { classes, score: mean } = await fit(events, { language: 'rules', threads: 1 });
    expect(classes).toMatchObject({
      names: ['a', 'b', 'other'],
      confusion: [
        [29, 0, 0],
        [0, 20, 0],
        [0, 0, 40],
      ],
    });
    expect(mean).toBe(1);
    expect(events.notes.join()).toContain('"a" and "b" overlap on 1 frame');
    expect((await loadDataset(ACTIVITY, { ...LAYOUT, classes: 'walk' })).columns.classes).toEqual(['walk', 'other']);
  });

  test.each([
    ['b,0,40\na,20,50', { classes: 'all' }, /"a" and "b" overlap on 20 frames/],
    ['groom,0,40', { classes: 'grom' }, /No frame is of the class "grom".*"groom"/],
    ['a,0,40', { classes: 'a', positive: 'a' }, /--positive or --classes/],
  ])('%j with %j is refused', (rows, options, message) => expect(withBouts(rows, options)).rejects.toThrow(message));

  test('get no rule if the earlier ones leave nothing of them', async () => {
    const trajectories = [0, 0, 0, 0, 5, 5, 9].map((x) => [[x]]);
    const found = await fit(
      { trajectories, labels: [1, 1, 1, 2, 3, 3, 4], classes: [1, 2, 3, 4] },
      { parts: 1, threads: 1 },
    );
    expect(found.classes).toMatchObject({ rules: [{ class: '1' }, { class: '3' }], otherwise: '4' });
  });
});

test("users' class names stay text in the table, the page and the exported code", async () => {
  const names = ['=1+1', '<b>"x", \\ """', 'plain'];
  const rows = Array.from({ length: 9 }, (_, x) => [x, names[Math.floor(x / 3)]]);
  file('odd.csv', Papa.unparse([['x', 'y'], ...rows]));
  await optsynth('fit odd.csv --label y --classes all --language rules --out odd.json', folder);
  const odd = await readResult(file('odd.json'));
  const expected = rows.map(([, name]) => name);
  const cells = expected.map((name) => name.replace(/^=/, "'="));
  expect(parsed((await optsynth('apply odd.json odd.csv', folder)).stdout).map((row) => row.prediction)).toEqual(cells);

  const page = await report(odd, await loadDataset(file('odd.csv'), { like: odd, label: 'y' }));
  expect(page).toContain('What does it find?');
  expect(page).toContain('not proved best');
  expect(page).not.toContain('<b>');

  const { outputText } = ts.transpileModule(exportProgram(odd, 'typescript'), {
    compilerOptions: { module: 'esnext', target: 'es2020' },
  });
  const { predict } = await import(`data:text/javascript,${encodeURIComponent(outputText)}`);
  expect(predict(rows.map(([x]) => ({ x })))).toEqual(expected);
  const python = spawnSync('python3', [file('odd.py', exportProgram(odd, 'python')), file('odd.csv')], {
    encoding: 'utf8',
  });
  if (!python.error) expect(parsed(python.stdout).map((row) => row.prediction)).toEqual(cells);
});
