import { expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { fit, methods, score } from '../../src/index.js';
import { summaryOf } from '../../src/present/text/result.js';
import { optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const RULE = { language: 'rules', program: 'f0 >= 0.5' };
const WORDING = { unit: 'frame', reading: '', programs: 'rule', objective: 'F1' };

/** Recordings that differ in how common the behaviour is, and in how well the rule does. */
function studyOf(count, random) {
  const recordings = Array.from({ length: count }, () => {
    const [rate, recall, noise] = [-1.5, 1, -2.5].map((mean) => 1 / (1 + Math.exp(-mean - 0.7 * gaussian(random))));
    const labels = Array.from({ length: 150 }, () => Number(random() < rate));
    return { labels, frames: labels.map((label) => [Number(random() < (label ? recall : noise))]) };
  });
  return { trajectories: recordings.map(({ frames }) => frames), labels: recordings.map(({ labels }) => labels) };
}

test.each([6, 20])('the interval covers the true score in about 95% of simulated studies of %d recordings', (count) => {
  const random = randomFrom(count);
  const truth = score(RULE, studyOf(2000, random)).score;
  const intervals = Array.from({ length: 200 }, () => score(RULE, studyOf(count, random)).interval).filter(Boolean);
  const coverage = intervals.filter(([low, high]) => low <= truth && truth <= high).length / intervals.length;
  expect(coverage).toBeGreaterThanOrEqual(0.91);
  expect(coverage).toBeLessThanOrEqual(0.99);
});

test("kappa is Cohen's, few recordings give no interval, and a faultless few give a wide one", () => {
  const cells = [
    [1, 1, 20],
    [1, 0, 5],
    [0, 1, 10],
    [0, 0, 15],
  ].flatMap(([label, x, count]) => Array(count).fill([label, x]));
  const found = score(RULE, { trajectories: [cells.map(([, x]) => [x])], labels: [cells.map(([label]) => label)] });
  expect([found.kappa, found.interval]).toEqual([expect.closeTo(0.4), null]);
  const faultless = { trajectories: Array(5).fill([[0], [1]]), labels: Array(5).fill([0, 1]) };
  expect(score(RULE, faultless).interval).toEqual([expect.closeTo(0.478, 3), 1]);
});

test('whole groups are resampled, and a fit says first what its score is worth', async () => {
  const { trajectories, labels } = studyOf(12, randomFrom(1));
  const rows = trajectories.flatMap((frames, i) =>
    frames.map(([x], t) => `${i},${i % 3},${x + (t % 7) / 100},${labels[i][t]}`),
  );
  file('study.csv', `id,cage,x,y\n${rows.join('\n')}\n`);
  const fitted = async (flags) =>
    optsynth(`fit study.csv --id id --label y --language rules --threads 1 ${flags}`, folder);
  const [byRecording, byCage] = [await fitted('--folds 3 --json'), await fitted('--folds 3 --group cage --json')];
  const { score: held, interval } = JSON.parse(byRecording.stdout).heldOut;
  expect(interval[0] < held && held < interval[1]).toBe(true);
  expect(JSON.parse(byCage.stdout).heldOut.interval).toBe(null);
  expect((await fitted('--max-conditions 1')).stdout).toMatch(
    /^Caution: the training score promises nothing.*nothing was held out/,
  );
  expect(methods(JSON.parse(byRecording.stdout))).toMatch(
    new RegExp(
      `1,800 frames[^]*Proved optimal[^]*3 folds[^]*${held.toFixed(2)} \\(95% interval ${interval[0].toFixed(2)}[^]*kappa[^]*Mell`,
    ),
  );
});

test('few bouts, and durations that do not agree, are named at the top', async () => {
  // The longer the behaviour lasts in a recording, the less of it the feature shows.
  const labels = [10, 20, 30, 40].map((length) => Array.from({ length: 100 }, (_, t) => Number(t < length)));
  const trajectories = labels.map((_, i) => Array.from({ length: 100 }, (__, t) => [Number(t < 25 - 5 * i)]));
  const result = await fit({ trajectories, labels }, { language: 'rules', folds: 2, threads: 1 });
  expect(summaryOf(result, WORDING)).toMatch(
    /^Caution: .* only 4 bouts.*\n\nWarning: .*do not agree.*correlation is -1.00/,
  );
});

test.each([{ language: 'rules', maxConditions: 1 }, { language: 'scorecard' }])(
  'a learning curve is scored on all labels: %o',
  async (options) => {
    // Few trajectories cannot tell the one feature that matters from the many that do not.
    const random = randomFrom(3);
    const labels = Array.from({ length: 48 }, () => [0, 1]);
    const trajectories = labels.map((own) =>
      own.map((label) => Array.from({ length: 40 }, (_, f) => gaussian(random) + (f === 0 ? 2.2 * label : 0))),
    );
    const { heldOut } = await fit({ trajectories, labels }, { ...options, folds: 2, learningCurve: true, threads: 1 });
    expect(heldOut.curve.map(({ share }) => share)).toEqual([0.125, 0.25, 0.5, 1]);
    expect(heldOut.curve.at(-1).score).toBe(heldOut.score);
    expect(heldOut.curve[0].score).toBeLessThan(heldOut.score - 0.05);
  },
);
