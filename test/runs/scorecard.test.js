import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { apply, bouts, fit, loadDataset, readResult, report, score, summary, verify } from '../../src/index.js';
import { parseCard } from '../../src/language/scorecard/syntax.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const CARD = { language: 'scorecard', threads: 1 };
const MICE = [inProject('examples/mice.csv'), { id: 'clip', time: 'frame', label: 'contact' }];

/** Unrelated frames that are true with the probability that `logOddsOf` gives. */
function framesWith(logOddsOf, count, seed, features = 8) {
  const random = randomFrom(seed);
  const frames = Array.from({ length: count }, () => Array.from({ length: features }, () => gaussian(random)));
  return { trajectories: [frames], labels: [frames.map((x) => Number(random() < 1 / (1 + Math.exp(-logOddsOf(x)))))] };
}
const ramp = (x) => Math.max(0, Math.min(1, x));
const rare = ([a, b, c, d]) => 4 * ramp(a) + 4 * ramp(b + 1) - 4 * ramp(c) + 3 * ramp(d) - 7;

describe('a card for a rare class', async () => {
  const [data, fresh] = [1, 2].map((seed) => framesWith(rare, 8000, seed));
  const result = await fit(data, { ...CARD, maxLines: 4 });

  test('finds the lines that made the labels, with their signs, and averages nothing', () => {
    const { lines, smoothing } = parseCard(result.program);
    const signs = lines.map(({ term, points }) => `${term.column} ${Math.sign(points[0])}`);
    expect([signs.sort(), smoothing]).toEqual([['f0 1', 'f1 1', 'f2 -1', 'f3 1'], undefined]);
    expect(result).toMatchObject({ status: 'partly-proved', size: 4, upperBound: 1, points: { among: 'all' } });
    expect(result.proved).toMatch(/no other whole points.*8,000 frames.*the choice of lines is not proved/);
    expect(result.bySize.map(({ program }) => parseCard(program).lines.length)).toEqual([1, 2, 3, 4]);
    expect(score(result, data)).toMatchObject({ score: result.score, counts: result.counts });
  });

  test('gives probabilities that hold on new frames', () => {
    const rows = apply(result, fresh, { scores: true }).map((row, i) => ({ ...row, label: fresh.labels[0][i] }));
    for (const low of [0, 1, 2]) {
      const band = rows.filter(({ probability }) => Math.floor(3 * probability) === low);
      const mean = (key) => band.reduce((sum, row) => sum + row[key], 0) / band.length;
      expect(Math.abs(mean('probability') - mean('label'))).toBeLessThan(0.04);
    }
  });

  test('has a cut that follows the objective', async () => {
    const eager = await fit(data, { ...CARD, maxLines: 4, objective: 'fbeta:4' });
    expect(parseCard(eager.program).cut).toBeLessThan(parseCard(result.program).cut);
    expect(eager.score).toBeGreaterThan(score(result, data, { objective: 'fbeta:4' }).score);
  });

  test('is verified, unless it claims what does not hold', async () => {
    const detailOf = async (changes) => (await verify({ ...result, ...changes }, data)).checks.at(-1);
    expect(await detailOf({})).toMatchObject({ claim: 'bound', outcome: 'confirmed' });
    const changes = [
      { score: 0.99 },
      { upperBound: result.score },
      { status: 'optimal' },
      { proved: 'Proved optimal.' },
      { points: { ...result.points, loss: result.points.loss - 1 } },
    ];
    for (const change of changes) expect(await detailOf(change)).toMatchObject({ outcome: 'refuted' });
    // At half the scale, more points are better. The loss is put right, so that only the search can tell.
    const halved = { ...result.points, scale: result.points.scale / 2 };
    const loss = Number(/loss is ([\d.]+),/.exec((await detailOf({ points: halved })).detail)[1]);
    expect((await detailOf({ points: { ...halved, loss } })).detail).toContain('Other points have the lower loss');
  });
});

test('the card is the same on any number of threads, and with or without folds', async () => {
  const data = framesWith(rare, 4000, 3, 120);
  const all = [];
  for (const more of [{ threads: 1 }, { threads: 3 }, { threads: 2, folds: 2 }])
    all.push((await fit(data, { ...CARD, maxLines: 4, ...more })).bySize);
  expect(all).toEqual([all[0], all[0], all[0]]);
});

test('a term that helps only against its own trend is still taken if it helps much', async () => {
  const { trajectories, labels } = framesWith(([a]) => 6 * a, 3000, 4, 2);
  const mixed = [trajectories[0].map(([a, b]) => [a + b, b + 0.2 * a])];
  const { program } = await fit({ trajectories: mixed, labels }, { ...CARD, maxLines: 2 });
  expect(parseCard(program).lines.map(({ term, points }) => [term.column, Math.sign(points[0])])).toEqual([
    ['f0', 1],
    ['f1', -1],
  ]);
});

test('of two terms that say the same, none gets points against its trend', async () => {
  const { trajectories, labels } = framesWith(([a]) => 2 * a, 2000, 5, 7);
  const alike = [trajectories[0].map(([a, ...noise]) => noise.map((x) => a + 0.3 * x))];
  const { program } = await fit({ trajectories: alike, labels }, CARD);
  expect(parseCard(program).lines.filter(({ points }) => points[0] < 0)).toEqual([]);
});

describe('long bouts under noise', () => {
  const random = randomFrom(6);
  const labels = Array.from({ length: 3000 }, (_, t) => Math.floor(t / 100) % 2);
  const frames = labels.map((label) => [label + 1.5 * gaussian(random)]);
  const data = { trajectories: [frames], labels: [labels] };

  test('get a total that is averaged, unless that is switched off', async () => {
    const [chosen, none] = [await fit(data, CARD), await fit(data, { ...CARD, smooth: 1 })];
    expect(parseCard(chosen.program).smoothing.extent).toBeGreaterThan(9);
    expect(chosen.score).toBeGreaterThan(none.score + 0.15);
  });

  test('get a causal card whose answers do not depend on later frames', async () => {
    const result = await fit(data, { ...CARD, causal: true, windows: [5] });
    expect(result.program).toContain('averaged over the last');
    const start = apply(result, { trajectories: [frames.slice(0, 150)] }, { scores: true });
    expect(start).toEqual(apply(result, data, { scores: true }).slice(0, 150));
  });

  test('are not averaged if the rows are not known to be in time', async () => {
    const table = file('sorted.csv', Papa.unparse([['x', 'y'], ...frames.map(([x], t) => [x, labels[t]])]));
    expect((await fit(await loadDataset(table, { label: 'y' }), CARD)).program).not.toContain('averaged');
  });

  test('have no answer and no scores where frames are unknown', async () => {
    const lost = { ...data, trajectories: [frames.map((frame, t) => (t >= 500 && t < 900 ? [null] : frame))] };
    const result = await fit(lost, { ...CARD, folds: 3 });
    expect(apply(result, lost, { scores: true })[600]).toMatchObject({
      margin: null,
      probability: null,
      prediction: null,
    });
    expect(Object.values(result.heldOut.counts).reduce((a, b) => a + b)).toBe(2600);
    expect(result.heldOut.bySize.length).toBe(result.bySize.length);
  });
});

test('several classes share one card, which every command takes', async () => {
  const layout = { id: 'walk', time: 'second', timeUnit: 's', label: 'activity', classes: 'all' };
  const data = await loadDataset(inProject('examples/activity.csv'), layout);
  const result = await fit(data, { ...CARD, windows: '5s', maxLines: 5, folds: 3 });
  expect(result).toMatchObject({ status: 'partly-proved', points: { among: 'neighbours' } });
  expect(result.heldOut.classes.accuracy).toBeGreaterThan(0.9);
  expect(score(result, data).classes.confusion).toEqual(result.classes.confusion);
  for (const rows of [bouts, summary].map((command) => command(result, data)))
    expect(new Set(rows.map(({ behavior }) => behavior))).toEqual(new Set(result.classes.names));
  expect(await report(result, data)).toMatch(/A scorecard for 3 classes[^]*Precision against recall/);
  expect((await verify(JSON.parse(JSON.stringify(result)), data)).confirmed).toBe(true);
});

test('trajectories with one label each get a card over their parts', async () => {
  const random = randomFrom(7);
  const labels = Array.from({ length: 40 }, (_, i) => i % 2);
  const trajectories = labels.map((late) =>
    Array.from({ length: 24 }, (_, t) => [Number(t < 12 !== Boolean(late)) + 0.3 * gaussian(random)]),
  );
  const result = await fit({ trajectories, labels }, { ...CARD, folds: 4 });
  expect(result).toMatchObject({ space: { parts: 8 }, heldOut: { score: 1 } });
  expect(apply(result, { trajectories }).map(({ prediction }) => prediction)).toEqual(labels);
});

test('a fit that is stopped at once has a line, and claims no proof', async () => {
  const result = await fit(await loadDataset(...MICE), { ...CARD, signal: AbortSignal.abort() });
  expect(result).toMatchObject({
    status: 'interrupted',
    size: 1,
    proved: expect.stringContaining('Nothing is proved'),
  });
});

test('a feature that never varies gives a card without lines', async () => {
  const result = await fit({ trajectories: [[[1], [1], [1]]], labels: [[1, 0, 1]] }, CARD);
  expect(result).toMatchObject({ size: 0, score: 0.8 });
});

test.each([
  { certificate: file('c') },
  { checkpoint: file('k') },
  { sketch: '??' },
  { shard: '1/2' },
  { maxConditions: 2 },
  { smooth: 4 },
])('it refuses %o', async (options) => {
  const flag = `--${Object.keys(options)[0].replace('C', '-c')}`;
  await expect(fit(await loadDataset(...MICE), { ...CARD, ...options })).rejects.toThrow(flag);
});

test('from pose tracks, the commands give a card with units, its scores and its report', async () => {
  const run = (...args) => optsynth([...args, '--study', inProject('examples/study.csv')], folder);
  const { stdout } = await run(
    ...'fit --label sniff --language scorecard --windows 0.5s --max-lines 3 --out card.json'.split(' '),
  );
  expect(stdout).toMatch(/speed.* \[(px|mm)\/s\] +[\d.-]+ +[\d.-]+ +[+-]\d\n[^]*Partly proved/);
  const [scores, amended] = await Promise.all([
    run('apply', 'card.json', '--scores'),
    run('apply', 'card.json', '--scores', '--min-bout', '3'),
    run('report', 'card.json', '--out', 'card.html'),
  ]);
  expect(scores.stdout).toMatch(/^trajectory,frame,margin,probability,prediction\n/);
  expect(amended).toMatchObject({ status: 2, stderr: expect.stringContaining('give --scores without them') });
  expect(readFileSync(file('card.html'), 'utf8')).toMatch(/points as .* rises from[^]*Precision against recall/);
});

test('a stored result of --auto opens, and both its answers predict and verify as they did', async () => {
  const stored = await readResult(inProject('test/samples/result-1-two-answers.json'));
  const data = await loadDataset(...MICE);
  for (const [use, answer] of [stored, stored.alternative].map((each) => [each.points ? 'scorecard' : 'rule', each])) {
    expect(score(stored, data, { use }).counts).toEqual(answer.counts);
    expect((await verify(stored, data, { use, threads: 1 })).confirmed).toBe(true);
  }
});

test('an objective of your own sets the cut, as a module on workers and as an object on this thread', async () => {
  const source = 'export default { name: "eager", score: ({ tp, fp }) => 9 * tp - fp };';
  const path = file('eager.mjs', source);
  const data = framesWith(rare, 1500, 8, 4);
  const { program } = await fit(data, { ...CARD, objective: 'cost:1,9' });
  for (const objective of [path, (await import(`data:text/javascript,${source}`)).default])
    expect((await fit(data, { ...CARD, objective })).program).toBe(program);
});
