import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apply, fit, exportProgram, report } from '../../src/index.js';
import { bruteQuivr } from '../support/brute-force.js';
import { runs, tables } from '../support/cases.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder } = scratch();
const data = tables({ unit: 'trajectory', features: 2, palettes: [[-2, -1, 0, 1, 2]], trajectories: 8 }).filter(
  ({ trajectories }) => trajectories[0][0].length === 2,
);
const limits = { maxPredicates: 3, maxConstants: 2, objective: 'f1' };
const ways = fc.record({ engine: fc.constantFrom('fast', 'plain'), match: fc.constantFrom('anywhere', 'whole') });

test('predicates of a frame are searched as columns that hold their values would be', async () => {
  const [gap, inside] = [(x, y) => Math.abs(x - y) + 2, (x, y) => x * x + y * y <= 2];
  const own = { gap: { columns: ['f0', 'f1'], measure: gap }, inside: { columns: ['f0', 'f1'], test: inside } };
  const property = fc.asyncProperty(data, ways, async (table, way) => {
    const trajectories = table.trajectories.map((frames) => frames.map((x) => [gap(...x), Number(inside(...x))]));
    const best = bruteQuivr({ ...table, trajectories }, { ...limits, ...way, predicates: ['always'] });
    expect(await fit(table, { ...limits, ...way, predicates: own })).toMatchObject({ status: 'optimal', ...best });
  });
  await fc.assert(property, runs(20));
});

test('a predicate of a span is searched as the built-in one that it copies', async () => {
  const own = { rise: { over: 'span', columns: ['f1'], measure: (x) => x.at(-1) - x[0] } };
  const property = fc.asyncProperty(data, ways, async (table, way) => {
    const trajectories = table.trajectories.map((frames) => frames.map((x) => [x[1] + 5]));
    const best = bruteQuivr({ ...table, trajectories }, { ...limits, ...way, predicates: ['change', 'duration'] });
    const result = await fit(table, { ...limits, ...way, predicates: ['duration', own] });
    expect(result).toMatchObject({ status: 'optimal', ...best });
  });
  await fc.assert(property, runs(20));
});

test('a test of a span has no constant, and can be negated', async () => {
  const predicates = { returns: { over: 'span', columns: ['f0'], test: (x) => x[0] === x.at(-1) } };
  const table = {
    trajectories: [
      [[1], [5], [1]],
      [[2], [2]],
      [[1], [5]],
      [[3], [3], [2]],
    ],
    labels: [0, 0, 1, 1],
  };
  const result = await fit(table, { predicates, match: 'whole' });
  expect(result).toMatchObject({ program: 'not returns', score: 1 });
  expect(apply(result, table, { predicates }).map(({ prediction }) => prediction)).toEqual(table.labels);
  expect(() => apply(result, table)).toThrow(/"returns", which is not built in. Name its module with --predicates/);
});

test('the command loads them in the workers, and again for score', async () => {
  const [vessels, module] = [inProject('examples/vessels.csv'), inProject('examples/vessel-predicates.js')];
  const sketch = 'always(adrift) ; kmSailed >= ?? ; always(minutesToShore <= ??)';
  const flags = ['--config', inProject('config/vessels-example.json'), '--predicates', module, '--sketch', sketch];
  await optsynth(['fit', ...flags, '--threads', '2', '--out', 'own.json'], folder);
  const result = JSON.parse(readFileSync(`${folder}/own.json`, 'utf8'));
  expect(result).toMatchObject({
    status: 'optimal',
    space: { ownPredicates: ['adrift', 'minutesToShore', 'kmSailed'] },
  });
  expect(result.score).toBeGreaterThan(0.8);
  const { stdout } = await optsynth(['score', 'own.json', vessels, '--predicates', module, '--json'], folder);
  expect(JSON.parse(stdout).score).toBe(result.score);
});

test.each([
  [{ p: { columns: ['f9'], test: () => true } }, /"p" reads "f9", which is not among the features/],
  [{ p: { columns: ['f0'], measure: (x) => 1 / x } }, /"p" gives Infinity for f0 = 0/],
  [{ p: { columns: ['f0'], test: (x) => x } }, /must give true or false/],
  [{ p: { columns: ['f0'] } }, /needs one of the functions/],
  [{ f0: { columns: ['f0'], test: () => true } }, /both a predicate and a column/],
  [{ always: { columns: ['f0'], test: () => true } }, /that Quivr does not use/],
])('a faulty definition is refused: %#', (predicates, message) =>
  expect(fit({ trajectories: [[[0]], [[2]]], labels: [0, 1] }, { predicates })).rejects.toThrow(message),
);

test.each(['km_to_shore', '`near shore`'])(
  'a program over %s has no part in an unused predicate "shore"',
  async (name) => {
    const column = name.replaceAll('`', '');
    const data = { trajectories: [[[1]], [[2]], [[5]], [[6]]], labels: [1, 1, 0, 0], featureNames: [column] };
    const predicates = { shore: { columns: [column], test: () => true } };
    const result = await fit(data, { predicates: ['always', predicates], maxPredicates: 1 });
    expect(result.program).toBe(`always(${name} <= 3)`);
    expect(await report(result, data, { predicates })).toContain(`${column} is at most 3 in every frame`);
    expect(exportProgram(result, 'python')).toContain(result.program);
  },
);
