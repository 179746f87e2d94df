import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { apply, bouts, fit, loadDataset, score, summary } from '../../src/index.js';
import { optsynth, scratch } from '../support/command.js';
import { framesLabelled, notesOf, range } from '../support/datasets.js';
import { animalAt, deepLabCutCsv, sceneOf } from '../support/tracks.js';

const { folder, file } = scratch();
const run = (args) => optsynth(args, folder);
const linesOf = (text) => text.trim().split('\n');
const HIGH = { language: 'rules', program: 'x >= 1' };
const BY_HAND = ['--language', 'rules', '--program', HIGH.program];

/** A character for each frame. In `xs`, "." is a missing value. */
const tableOf = (xs, ys) => ['x,y', ...[...xs].map((x, t) => `${x === '.' ? '' : 2 * x},${ys[t]}`)].join('\n');

file('a.csv', tableOf('110011110011', '000001110000'));
file('b.csv', tableOf('000000', '011000'));
file('study.csv', 'tracks,fps,start,stop,treatment,duration\na.csv,2,1,5.5,=drug,long\nb.csv,2,,,saline,short\n');

test("the summary counts only a study's interval, and carries its further columns", async () => {
  const { stdout, stderr } = await run(['summary', ...BY_HAND, '--study', 'study.csv', '--label', 'y']);
  expect(linesOf(stdout)).toEqual([
    'trajectory,behavior,bouts,duration,mean_duration,latency,unknown,labelled_duration,treatment,study_duration',
    `a.csv,y,2,2.5,1.25,1,0,1.5,"'=drug",long`,
    'b.csv,y,0,0,0,,0,1,saline,short',
  ]);
  expect(stderr).toContain('the mean duration is 1.25 s predicted and 1.25 s labelled. The two differ by 1 s');
});

test('a bout counts in the bin where it begins, and its duration is split', async () => {
  const { stdout } = await run(['summary', ...BY_HAND, '--study', 'study.csv', '--bin', '2s', '--json']);
  const rows = JSON.parse(stdout).filter(({ trajectory }) => trajectory === 'a.csv');
  expect(rows.map((row) => [row.bin_start, row.bouts, row.duration, row.mean_duration, row.latency])).toEqual([
    [0, 1, 1, 2, 1],
    [2, 0, 1, 0, null],
    [4, 1, 0.5, 0.5, 4],
  ]);
  expect(rows[0]).not.toHaveProperty('labelled_duration');
});

test('a result summarises a recording that has no labels', async () => {
  await run('fit a.csv --label y --language rules --max-conditions 1 --out a.json');
  file('new.csv', 'x\n0\n2\n2\n');
  expect(linesOf((await run('summary a.json new.csv --fps 10')).stdout)[1]).toBe('new.csv,y,1,0.2,0.2,0.1,0');
  expect((await run('summary a.json new.csv --bin 1s')).stderr).toContain('Give --fps');
});

describe('lost tracking', () => {
  const gappy = file('gappy.csv', tableOf('1.11....1100', '111111000100'));

  test.each(['2', '1s'])('the frames of a gap that is longer than %s are unknown', async (maxFill) => {
    const data = await loadDataset(gappy, { label: 'y', fps: 2, maxFill });
    expect(framesLabelled(data, 2)).toEqual(range(4, 8));
    expect(notesOf(data)).toContain('leaves 4 frames unknown, with 2 of the 7 positive frames');
    expect(
      apply(HIGH, data)
        .map(({ prediction }) => prediction ?? '.')
        .join(''),
    ).toBe('1111....1100');
    expect(bouts(HIGH, data, { maxGap: 10 }).map(({ duration }) => duration)).toEqual([2, 1]);
    expect(score(HIGH, data).counts).toEqual({ tp: 5, fp: 1, fn: 0, tn: 2 });
    expect(summary(HIGH, data)).toMatchObject([{ bouts: 2, duration: 3, unknown: 2 }]);
  });

  test('a result keeps the limit, and apply leaves those frames empty', async () => {
    await run('fit gappy.csv --label y --language rules --max-conditions 1 --max-fill 2 --out gappy.json');
    expect(linesOf((await run('apply gappy.json gappy.csv')).stdout).slice(4, 6)).toEqual([
      'gappy.csv,3,1',
      'gappy.csv,4,',
    ]);
  });

  test('an animal that is out of sight does not keep still, and a bout in a short gap gets a warning', async () => {
    const lost = { nose: ['', '', ''], centre: ['', '', ''], tailbase: ['', '', ''] };
    const scene = sceneOf(100, (t) => ({ '': t >= 20 && t < 80 ? lost : animalAt(100 + 5 * (t % 20), 200) }));
    file('lost.csv', deepLabCutCsv(scene));
    const freezing = ['apply', '--language', 'rules', '--program', 'speed <= 3', 'lost.csv', '--bouts'];
    expect(linesOf((await run([...freezing, '--fps', '1'])).stdout)).toEqual(['trajectory,start,stop,duration']);
    const filled = await run(freezing);
    expect(filled.stderr).toContain('1 predicted bout lies mostly on frames in which values were filled in');
  });
});

test('score gives each recording a line, and lists the wrong bouts with the longest first', async () => {
  const { stdout } = await run(['score', ...BY_HAND, '--study', 'study.csv', '--label', 'y', '--errors', 'errors.csv']);
  expect(stdout).toMatch(/0\.7500 +3 +2 +0 +a\.csv\n +0\.0000 +0 +0 +2 +b\.csv/);
  expect(linesOf(readFileSync(file('errors.csv'), 'utf8'))).toEqual([
    'trajectory,kind,start,stop,duration',
    'b.csv,missed,0.5,1.5,1',
    'a.csv,false,5,5.5,0.5',
  ]);
});

test('the held-out predictions are those of the fold that did not see them', async () => {
  const files = [file('up.csv', tableOf('0011', '0011')), file('down.csv', tableOf('0110', ['1', '0', '', '1']))];
  const data = await loadDataset(files, { label: 'y' });
  const options = { language: 'rules', maxConditions: 1, predictions: file('held.csv') };
  const { heldOut } = await fit(data, { ...options, folds: 2 });
  const [header, ...rows] = linesOf(readFileSync(file('held.csv'), 'utf8'));
  expect(header).toBe('trajectory,frame,label,prediction');
  expect(rows.map((row) => row.replace(/^.*?,.*?,/, ''))).toEqual([
    '0,1',
    '0,1',
    '1,0',
    '1,0',
    '1,0',
    '0,1',
    ',1',
    '1,0',
  ]);
  expect(heldOut.byRecording.map(({ recording, counts }) => [recording, counts.fp])).toEqual([
    ['up.csv', 2],
    ['down.csv', 1],
  ]);
  await expect(fit(data, options)).rejects.toThrow('--predictions needs --folds or --test');
});

test('a resumed search writes the predictions of the folds that it was begun with', async () => {
  await run('fit a.csv b.csv --label y --language rules --folds 2 --checkpoint folds.checkpoint --time-limit 0');
  expect((await run('resume folds.checkpoint --predictions resumed.csv')).status).toBe(0);
  expect(linesOf(readFileSync(file('resumed.csv'), 'utf8'))).toHaveLength(1 + 12 + 6);
});
