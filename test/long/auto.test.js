import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { fit, loadDataset, resume, score, verify } from '../../src/index.js';
import { COMMAND, inProject, optsynth, scratch, start } from '../support/command.js';

const { folder, file } = scratch();
const AUTO = { auto: true, threads: 1 };

/** Ten trajectories of random features, labelled frame by frame. */
function framesWith(labelOf, features = 3, seed = 1) {
  const random = randomFrom(seed);
  const trajectories = Array.from({ length: 10 }, () =>
    Array.from({ length: 40 }, () => Array.from({ length: features }, random)),
  );
  return { trajectories, labels: trajectories.map((frames) => frames.map((frame) => Number(labelOf(frame, random)))) };
}

test.each([
  ['1 condition', ([x]) => x > 0.6],
  ['2 conditions', ([x, y]) => x > 0.4 && y < 0.5],
  ['2 clauses of 1 condition', ([x, y]) => x > 0.8 || y < 0.2],
  ['a weighted sum of 2 terms', ([x, y]) => x - y > 0.1, 'near'],
])('it keeps %s where that made the labels, and proves it', async (programs, labelOf, language) => {
  const result = await fit(framesWith(labelOf), { ...AUTO, language });
  expect(result.auto.tried.filter(({ chosen }) => chosen)).toMatchObject([{ programs }]);
  expect(result).toMatchObject({ score: 1, status: 'optimal', heldOut: { nested: true, folds: 5 } });
  expect(result.heldOut.score).toBeGreaterThan(0.93);
});

test('it takes the card where no short rule will do, and keeps the rule, proved over all the terms', async () => {
  const data = framesWith(([a, b, c, d, e]) => a + b + c - d - e > 0.5, 5);
  const result = await fit(data, { ...AUTO, windows: 'none' });
  expect(result).toMatchObject({ language: 'scorecard', alternative: { language: 'rules', status: 'optimal' } });
  expect(result.alternative.columns.features).toHaveLength(5);
  expect(result.heldOut.score).toBeGreaterThan(result.alternative.heldOut.score + 0.05);
  expect(score(result, data, { use: 'rule' }).counts).toEqual(result.alternative.counts);
  expect((await fit(data, { ...result.auto.options, threads: 2 })).program).toBe(result.program);
});

test.each(['rules', 'scorecard'])('--language %s keeps it to one kind', async (language) => {
  const data = framesWith(([x]) => x > 0.6);
  const result = await fit(data, { ...AUTO, language, windows: 'none' });
  expect([result.language, result.alternative, result.heldOut.folds]).toEqual([language, undefined, 5]);
  expect(() => score(result, data, { use: language === 'rules' ? 'scorecard' : 'rule' })).toThrow('holds only a');
});

test('where there is nothing to choose, it still gives a held-out score', async () => {
  const result = await fit(
    framesWith(([x]) => x > 0.6),
    { ...AUTO, sketch: 'f0 >= ??' },
  );
  expect(result).toMatchObject({ status: 'optimal', heldOut: { folds: 5, unproved: 0 } });
});

test('each answer keeps to its own limits', async () => {
  const result = await fit(
    framesWith(([x]) => x > 0.6),
    { ...AUTO, windows: 'none', maxConditions: 1, maxLines: 1 },
  );
  expect([result.space, result.alternative.space]).toMatchObject([{ maxConditions: 1 }, { maxLines: 1 }]);
});

test('with no time it still has two answers with held-out scores, and a resume keeps them', async () => {
  const data = framesWith(([x]) => x > 0.6);
  const stopped = await fit(data, { ...AUTO, timeLimit: 0, checkpoint: file('auto.checkpoint') });
  expect(stopped).toMatchObject({
    status: 'time-limit',
    heldOut: { folds: 5 },
    alternative: { heldOut: { folds: 5 } },
  });
  const resumed = await resume(file('auto.checkpoint'), { data, threads: 1 });
  const { auto, alternative, heldOut } = stopped;
  expect(resumed).toMatchObject({ status: 'optimal', score: 1, auto, alternative, heldOut: { score: heldOut.score } });
});

test('on labels that are noise, its held-out score is that of chance, and below the best of its table', async () => {
  const runs = [];
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const { trajectories } = framesWith(() => 0, 2, seed);
    const series = trajectories.flatMap((frames) => [0, 8, 16, 24, 32].map((from) => frames.slice(from, from + 8)));
    const noise = { trajectories: series, labels: series.map((_, i) => i % 2) };
    runs.push(await fit(noise, { ...AUTO, language: 'rules', objective: 'accuracy', timeLimit: 20 }));
  }
  const mean = (figure) => runs.reduce((sum, run) => sum + figure(run), 0) / runs.length;
  const reported = mean(({ heldOut }) => heldOut.score);
  expect(reported).toBeLessThan(0.53);
  expect(mean(({ auto }) => Math.max(...auto.tried.map((row) => row.score)))).toBeGreaterThan(reported + 0.02);
});

test('test data takes no part in the choice, and given options are kept', async () => {
  const data = framesWith(([x, y]) => x > 0.4 && y < 0.5);
  const given = { ...AUTO, windows: [5], maxConditions: 3, statistics: 'sd' };
  const [alone, tested] = [
    await fit(data, given),
    await fit(data, { ...given, test: framesWith(([, , z]) => z > 0.5, 3, 2) }),
  ];
  expect([tested.program, tested.auto]).toEqual([alone.program, alone.auto]);
  expect(tested.heldOut.method).toBe('test');
  expect(alone.space).toMatchObject({ windows: [5], maxConditions: 3, statistics: ['sd'] });
});

test('its windows follow the bouts, in seconds, and a list is verified', async () => {
  const layout = { id: 'walk', time: 'second', timeUnit: 's', label: 'activity', classes: 'all' };
  const data = await loadDataset(inProject('examples/activity.csv'), layout);
  const result = await fit(data, { ...AUTO, language: 'rules', maxClauses: 1, maxConditions: 1 });
  expect(result.space.windows).toEqual(['4s', '10s', '40s', '100s']);
  expect(result.heldOut.classes.accuracy).toBeGreaterThan(0.8);
  expect((await verify(result, data, { threads: 1 })).confirmed).toBe(true);
});

test('the command that it prints gives the same program, in a space that verify accepts', async () => {
  const days = [1, 2].map((day) =>
    file(`it's day${day}.csv`, readFileSync(inProject(`examples/pose/day${day}DLC_simulated.csv`))),
  );
  const labels = [1, 2].flatMap((day) => ['--labels', inProject(`examples/pose/day${day}_events.csv`)]);
  const options = '--label sniff --auto --max-conditions 1 --max-clauses 1 --folds 2 --time-limit 25s --out auto.json';
  const { stdout } = await optsynth(['fit', ...days, ...labels, ...options.split(' ')], folder);
  const auto = JSON.parse(readFileSync(file('auto.json'), 'utf8'));
  expect(auto).toMatchObject({
    status: 'optimal',
    columns: { poseFeatures: 'full' },
  });
  const command = /^ {4}optsynth (fit .*)$/m.exec(stdout)[1];
  const plain = await start('sh', ['-c', `"${process.execPath}" "${COMMAND}" ${command} --json`], folder);
  const { program, counts, space, data } = auto;
  expect(JSON.parse(plain.stdout)).toMatchObject({ program, counts, space, data });
  const checked = await optsynth(['verify', 'auto.json', ...days, ...labels, '--time-limit=0.1s'], folder);
  expect(checked.stdout).toMatch(/^data: +confirmed.*\nscore: confirmed/);
});

test('a run that is stopped at once still gives the quick program, and a poor one is warned of', async () => {
  const stopped = await fit(
    framesWith(([x]) => x > 0.6),
    { ...AUTO, signal: AbortSignal.abort() },
  );
  expect(stopped).toMatchObject({ status: 'interrupted', score: expect.closeTo(1, 1) });
  file('poor.csv', 'x,y\n-1,1\n-2,1\n-3,1\n4,0\n-5,0');
  const { stderr } = await optsynth('fit poor.csv --label y --language rules --time-limit 0', folder);
  expect(stderr).toContain('worse than always answering true');
});

test('a few bouts get a card of few lines', async () => {
  const random = randomFrom(2);
  const labels = Array.from({ length: 10 }, () => Array.from({ length: 60 }, (_, t) => Number(t >= 20 && t < 40)));
  const trajectories = labels.map((own) => own.map((label) => [label + random(), random(), random()]));
  const result = await fit({ trajectories, labels }, { ...AUTO, language: 'scorecard' });
  expect(result.auto.tried).toMatchObject([
    { programs: 'up to 2 lines', chosen: true },
    { programs: 'up to 12 lines' },
  ]);
  expect(result.size).toBeLessThanOrEqual(2);
});
