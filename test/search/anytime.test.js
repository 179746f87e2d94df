import { beforeAll, describe, expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { fit, loadDataset, score } from '../../src/index.js';
import { settingsOf } from '../../src/run/settings.js';
import { shareSearched } from '../../src/search/coverage.js';
import { encode } from '../../src/search/messages.js';
import { SearchState } from '../../src/search/state.js';
import { problemFor } from '../support/cases.js';
import { inProject } from '../support/command.js';

const CASES = [
  ['NEAR', 'mice', { id: 'clip', label: 'contact' }, { maxSize: 6 }, { maxSize: 1000 }],
  [
    'Quivr',
    'vessels',
    { id: 'vessel', label: 'smuggler' },
    { predicates: 'always,sometime' },
    { maxPredicates: 1000, maxConstants: 1000 },
  ],
];

describe.each(CASES)('%s', (_, name, columns, limits, huge) => {
  let data;
  let optimum;
  beforeAll(async () => {
    data = await loadDataset(inProject(`examples/${name}.csv`), columns);
    optimum = await fit(data, limits);
  });

  test.each([
    [{ threads: 3 }, ['optimal']],
    [{ epsilon: 0.3 }, ['within-epsilon']],
    [{ epsilon: 0.02, threads: 1 }, ['within-epsilon', 'optimal']],
    [{ epsilon: 0.6, engine: 'plain' }, ['within-epsilon']],
    [{ timeLimit: 0 }, ['time-limit']],
    [{ timeLimit: '400ms', order: 'breadth-first' }, ['time-limit', 'optimal']],
    [{ timeLimit: 0.4, engine: 'plain' }, ['time-limit']],
    [{ signal: AbortSignal.abort() }, ['interrupted']],
  ])('with %j, the optimum always lies between the score and the bound', async (options, endings) => {
    const moments = [];
    const result = await fit(data, { ...limits, ...options, onProgress: (progress) => moments.push(progress) });
    expect(endings).toContain(result.status);
    for (const [i, moment] of [...moments, result].entries()) {
      expect(moment.score).toBeLessThanOrEqual(optimum.score);
      expect(moment.upperBound).toBeGreaterThanOrEqual(optimum.score);
      expect(moment.score).toBeGreaterThanOrEqual(moments[i - 1]?.score ?? 0);
      expect(moment.upperBound).toBeLessThanOrEqual(moments[i - 1]?.upperBound ?? 1);
    }
    result.bySize.forEach(({ upperBound }, i) => expect(upperBound).toBeGreaterThanOrEqual(optimum.bySize[i].score));
    expect(score(result, data).score).toBe(result.score);
    if (result.status === 'within-epsilon')
      expect(result.upperBound - result.score).toBeLessThanOrEqual(options.epsilon);
    if (result.status === 'optimal') expect(result.program).toBe(optimum.program);
  });

  test('a huge space gives programs from the start, and says which sizes it finished', async () => {
    const stopper = new AbortController();
    const onProgress = (progress) => progress.score >= optimum.score && stopper.abort();
    const { status, bySize } = await fit(data, { ...limits, ...huge, threads: 1, signal: stopper.signal, onProgress });
    expect(status).toBe('interrupted');
    expect(bySize[0]).toEqual(optimum.bySize[0]);
    expect(bySize.find((entry) => entry.upperBound > entry.score).searched).toBeLessThan(1);
  });

  test('an error in onProgress ends the search, and is passed on', async () => {
    const onProgress = ({ nodes }) => nodes > 1 && expect.fail('from the caller');
    await expect(fit(data, { ...limits, ...huge, onProgress })).rejects.toThrow('from the caller');
  });
});

describe('data at the edges', () => {
  const random = randomFrom(3);
  const noise = (frames, features) => Array.from({ length: frames }, () => Array.from({ length: features }, random));

  test.each(['fast', 'plain'])('%s: the one constant at which a fold alternates is found', async (engine) => {
    const trajectories = [noise(3000, 1)];
    const result = await fit({ trajectories, labels: [trajectories[0].map((_, t) => t % 2)] }, { engine });
    expect(result).toMatchObject({ status: 'optimal', score: 1, program: 'mapprefix(fold(-acc - 1))' });
  });

  test('one long trajectory with random labels closes at size 4', async () => {
    const trajectories = [noise(10_000, 2).map(([x, y]) => [Math.round(5 * x), y])];
    expect(await fit({ trajectories, labels: [trajectories[0].map(() => random() < 0.3)] })).toMatchObject({
      status: 'optimal',
    });
  });

  test('a threshold is found between two of more values than there are ranks', async () => {
    const trajectories = Array.from({ length: 20 }, (_, i) => noise(10_000, 1).with(5000 + i, [2 + i * 1e-9]));
    const result = await fit(
      { trajectories, labels: trajectories.map((_, i) => i >= 7) },
      { predicates: 'always,duration,sometime' },
    );
    expect(result).toMatchObject({ status: 'optimal', score: 1, size: 1 });
  });

  test('means of trajectories too long for a table of spans are searched without the kernel', async () => {
    const trajectories = [0, 1, 2, 3].map((i) => noise(300, 1).map(([x]) => [x + i]));
    const result = await fit({ trajectories, labels: [1, 1, 0, 0] }, { predicates: 'mean', match: 'whole' });
    expect(result).toMatchObject({ status: 'optimal', program: 'mean(f0) <= 2' });
  });

  test('the threads and the order do not change the program', async () => {
    const trajectories = Array.from({ length: 30 }, () => noise(5, 9));
    const labels = trajectories.map((frames) => frames.map((x) => x[2] + 0.4 * random() > x[7]));
    const results = await Promise.all(
      [{ threads: 1 }, { threads: 3 }, { order: 'breadth-first' }].map((way) =>
        fit({ trajectories, labels }, { maxSize: 5, ...way }),
      ),
    );
    for (const { program, status } of results) expect([program, status]).toEqual([results[0].program, 'optimal']);
  });
});

test('the share searched is not told once its deadline has passed', () => {
  const problem = problemFor({ trajectories: [[[0], [1]]], labels: [[0, 1]] }, { language: 'near' });
  const state = new SearchState(problem, settingsOf({}, problem));
  const size = problem.space.maxSize;
  expect(shareSearched(state, size)).toBe(0);
  while (state.frontier.length > 0) state.frontier.pop();
  state.frontier.push({ size, bound: 1, record: encode({ path: [0] }) });
  expect(shareSearched(state, size)).toBeGreaterThan(0);
  expect(shareSearched(state, size, 0)).toBeUndefined();
});
