// Every bound in a language's list can be switched off, is counted, and is audited.
import { beforeAll, describe, expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { fit } from '../../src/index.js';
import { LANGUAGES } from '../../src/language/index.js';
import { fromArrays } from '../../src/data/arrays.js';
import { Meters } from '../../src/language/bound.js';
import { planFit } from '../../src/run/plan.js';
import { runPlan } from '../../src/run/run.js';
import { problemFor } from '../support/cases.js';
import { searchHere } from '../support/worker.js';

/** Short clips of small whole numbers, so that there are ties. The labels follow two features loosely. */
function clipsFrom(random, count, isByFrame) {
  const trajectories = Array.from({ length: count }, () =>
    Array.from({ length: 5 }, () => [Math.round(3 * gaussian(random)), Math.round(8 * gaussian(random))]),
  );
  const labelOf = ([x, y]) => Number(2 * x - y + 6 * gaussian(random) > 2);
  return { trajectories, labels: trajectories.map((frames) => (isByFrame ? frames.map(labelOf) : labelOf(frames[0]))) };
}

/** Between them, the searches of a language use all its bounds. */
const SEARCHES = {
  rules: [{ maxConditions: 4 }],
  quivr: [{ predicates: 'always', maxPredicates: 3, maxConstants: 3 }],
  near: [
    { maxSize: 6 },
    { sketch: 'map(??*f0 + ??*f1 + ??)' },
    { sketch: 'mapprefix(fold(??*acc + ??*f1 + ??))' },
    { sketch: 'mapprefix(fold(??*acc*acc + ??*f1 + ??))' },
  ],
};

describe.each(LANGUAGES.filter(({ space }) => space).map((language) => [language.name, language]))(
  '%s',
  (language, { bounds, unit }) => {
    const table = clipsFrom(randomFrom(4), unit === 'frame' ? 8 : 24, unit === 'frame');
    const search = (options, without) =>
      searchHere(problemFor(table, { language, ...options }), 'simd', { isForced: true, audit: !without, without });
    const ran = (found, name) => found.bounds.some((stats) => stats.name === name);
    let whole;
    beforeAll(() => {
      whole = SEARCHES[language].map((options) => search(options));
    });

    test.each(bounds.map(({ name }) => name))('%s runs, and without it the optimum is the same', (name) => {
      const used = whole.findIndex((found) => ran(found, name));
      expect(used).toBeGreaterThanOrEqual(0);
      const without = search(SEARCHES[language][used], [name]);
      expect(ran(without, name)).toBe(false);
      expect(without).toMatchObject({ score: whole[used].score, size: whole[used].size });
    });

    test('no bound runs that the list lacks', () => {
      const names = whole.flatMap((found) => found.bounds.map(({ name }) => name));
      expect(bounds.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
    });
  },
);

describe('a fit', () => {
  const table = clipsFrom(randomFrom(5), 40, true);

  test('counts the work of each bound that ran, and of the audit', async () => {
    const { stats } = await fit(table, { language: 'rules', maxConditions: 3, audit: true, without: 'caps' });
    expect(stats.bounds.map(({ name }) => name)).toEqual(['bins', 'corners', 'gains', 'redundancy']);
    for (const { tried, dropped, audited = 0, seconds } of stats.bounds)
      expect(tried >= dropped && dropped >= audited && seconds >= 0).toBe(true);
    expect(stats.bounds[0].audited).toBeGreaterThan(0);
  });

  test('refuses the name of no bound', () =>
    expect(fit(table, { without: 'gain' })).rejects.toThrow('Did you mean "gains"?'));

  test('under the audit, names a rule of redundancy that drops the best program', async () => {
    const language = {
      name: 'careless',
      start: 'Labels',
      types: { Labels: 'booleans' },
      constants: { c: {} },
      productions: [{ type: 'Labels', syntax: '{feature} <= {c:monotone}', run: (d, c) => d.map((x) => x <= c) }],
      kernel: {
        plan: () => ({ sharedBytes: 0, scratchBytes: 0, prepared: null, fill: () => [] }),
        open: () => ({
          redundant: ({ root, complete }) => complete && root.args[0].feature.column === 'f1',
          search: (_, __, dive) => dive.decline(),
        }),
      },
    };
    await expect(fit(table, { language, audit: true })).rejects.toThrow(
      /fault in the bound "redundancy": it dropped f1 <=/,
    );
    expect((await fit(table, { language, audit: true, without: 'redundancy' })).program).toMatch(/^f1 <=/);
  });

  test('gives the same program, by the same bounds, on 16 threads as on one', async () => {
    async function fitOn(threads) {
      const plan = await planFit(fromArrays(table), { maxSize: 6, threads });
      // So small a search would otherwise start few of its workers.
      plan.state.settings.isForced = true;
      return (await runPlan(plan, {})).result;
    }
    const [one, many] = await Promise.all([1, 16].map(fitOn));
    expect(many).toMatchObject({ status: 'optimal', program: one.program, stats: { threads: 16 } });
    for (const { stats } of [one, many]) expect(stats.bounds.map(({ name }) => name)).toContain('averages');
  });
});

test('the audit sees a bound that drops a program which beats the incumbent', () => {
  const problem = problemFor(clipsFrom(randomFrom(5), 10, true), {
    language: 'rules',
    maxClauses: 2,
    maxConditions: 1,
  });
  const { kernel, bounds } = problem.language;
  const dropAll = (_, __, dive) => dive.meters.of(bounds.at(-1)).rulesOut(() => true);
  const careless = { ...kernel, open: () => ({ redundant: () => false, search: dropAll }) };
  expect(() => searchHere({ ...problem, language: { ...problem.language, kernel: careless } })).toThrow('corners');
});

test('a bound that drops too little sits out most of its turns, and one that pays takes them all', () => {
  function turnsTaken(dropsEvery) {
    const meter = new Meters().of({ name: 'idle', leastShare: 1 / 8 });
    for (let turn = 0; turn < 20_000; turn++) meter.rulesOut(() => turn % dropsEvery === 0);
    return meter.stats.tried;
  }
  expect(turnsTaken(4)).toBe(20_000);
  expect(turnsTaken(16)).toBeGreaterThan(2000);
  expect(turnsTaken(16)).toBeLessThan(3000);
});
