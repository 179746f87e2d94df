import { expect, test } from 'vitest';
import { apply, bouts, loadDataset, score } from '../../src/index.js';
import { optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const FLAG = { language: 'rules', program: 'f0' };
const dataOf = (predictions, labels) => ({
  trajectories: predictions.split(' ').map((own) => [...own].map((x) => [Number(x)])),
  labels: labels?.split(' ').map((own) => [...own].map((x) => (x === '?' ? null : Number(x)))),
});

test.each([
  [{}, '01101001 10'],
  [{ maxGap: 1 }, '01111001 10'],
  [{ minBout: 2 }, '01100000 00'],
  [{ maxGap: 2, minBout: 5 }, '01111111 00'],
])('gaps are closed and then short bouts dropped, within each trajectory: %j', (options, tidied) => {
  expect(
    apply(FLAG, dataOf('01101001 10'), options)
      .map(({ prediction }) => prediction)
      .join(''),
  ).toBe(tidied.replace(' ', ''));
});

test('score counts bouts found, missed and false, with their delay and duration', () => {
  expect(score(FLAG, dataOf('0011100011000100 110', '01111001110?0?01 001')).bouts).toEqual({
    unit: 'frames',
    labelled: 4,
    found: 2,
    missed: 2,
    false: 1,
    medianOnsetDelay: 1,
    meanOnsetDelay: 1,
    predictedDuration: 7,
    labelledDuration: 9,
  });
  expect(() => bouts({ language: 'quivr', program: 'any' }, dataOf('1'))).toThrow('has no bouts');
});

test('bouts are written in seconds, with names kept as text, and read back as the same frames', async () => {
  const flags = [...'0110001011'];
  file('t.csv', `id,x\n${flags.map((x) => `=cmd,${x}`).join('\n')}`);
  const run = (more) => optsynth(`apply t.csv --language rules --program x --id id --bouts --fps 30 ${more}`, folder);
  expect((await run('--min-bout 0.05s')).stdout).toBe(
    `trajectory,start,stop,duration\n"'=cmd",0.033333,0.1,0.066667\n"'=cmd",0.266666,0.333333,0.066667\n`,
  );
  await run('--out b.csv');
  expect((await loadDataset(file('t.csv'), { id: 'id', labels: file('b.csv'), fps: 30 })).labels.join('')).toBe(
    flags.join(''),
  );
});
