import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { fit } from '../../src/index.js';
import { settingsOf } from '../../src/run/settings.js';
import { withPool } from '../../src/search/pool.js';
import { search } from '../../src/search/search.js';
import { SearchState } from '../../src/search/state.js';
import { problemFor } from '../support/cases.js';
import { scratch } from '../support/command.js';

const { file } = scratch();
const random = randomFrom(11);

function tableOf(count, length, unit) {
  const trajectories = Array.from({ length: count }, () => Array.from({ length }, () => [random(), random()]));
  const frameLabels = trajectories.map((frames) => frames.map(([x, y]) => x + y + random() > 1.5));
  return { trajectories, labels: unit === 'frame' ? frameLabels : frameLabels.map(([first]) => first) };
}

function searchOn(pool, problem, timeLimit = Infinity) {
  const state = new SearchState(problem, settingsOf({ threads: 2 }, problem));
  return search(state, pool, { began: performance.now(), timeLimit });
}

const answerOf = ({ status, winners, upperBounds }) => ({ status, winners, upperBounds });

test('problems of any language and size get, one after another on one pool, the answers that they get alone', async () => {
  const problems = [
    problemFor(tableOf(8, 40, 'frame'), { language: 'rules', windows: [3] }),
    problemFor(tableOf(4, 20, 'frame'), { language: 'rules' }),
    problemFor(tableOf(30, 5, 'trajectory'), { language: 'quivr', maxPredicates: 2 }),
    problemFor(tableOf(4, 20, 'frame'), { language: 'near' }),
    problemFor(tableOf(60, 100, 'frame'), { language: 'rules', windows: [3, 5], maxConditions: 1 }),
  ];
  const endless = problemFor(tableOf(8, 40, 'frame'), { maxSize: 30 });
  await withPool(expect.fail, async (pool) => {
    for (const problem of problems) {
      const alone = await withPool(expect.fail, (fresh) => searchOn(fresh, problem));
      expect(alone.status).toBe('optimal');
      expect(answerOf(await searchOn(pool, problem))).toEqual(answerOf(alone));
      expect((await searchOn(pool, endless, 0.05)).status).toBe('time-limit');
    }
  });
});

test('the folds of a run use the workers of its first search', async () => {
  const objective = file(
    'counted.mjs',
    `import { appendFileSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    if (!isMainThread) appendFileSync(${JSON.stringify(file('workers'))}, 'x');
    export default { name: 'counted', score: ({ tp, fp }) => tp - fp };`,
  );
  const { heldOut } = await fit(tableOf(12, 20, 'frame'), { objective, folds: 6, threads: 2 });
  expect(heldOut).toMatchObject({ folds: 6, unproved: 0 });
  expect(readFileSync(file('workers'), 'utf8')).toMatch(/^xx?$/);
});

test('an outcome cannot be changed', async () => {
  const outcome = await withPool(expect.fail, (pool) => searchOn(pool, problemFor(tableOf(4, 20, 'frame'), {})));
  for (const part of [outcome, outcome.winners, outcome.winners[0], outcome.upperBounds, outcome.history[0]])
    expect(Object.isFrozen(part)).toBe(true);
});
