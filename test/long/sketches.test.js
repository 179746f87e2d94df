import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fit, loadDataset, score } from '../../src/index.js';
import { fromArrays } from '../../src/data/arrays.js';
import { objectives, problemFor, runs, tables } from '../support/cases.js';
import { inProject } from '../support/command.js';
import { searchHere } from '../support/worker.js';

const HOLE = /\?\?(?:\[(.*?), (.*?)\])?/;
const NUMBER = String.raw`-?[\d.]+(?:e[+-]?\d+)?`;
const steps = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);

/** Every way to put a filler in each structural hole, and one of the values or an end in each constant hole. */
function* completions(sketch, values, fillers = []) {
  const [hole, lo = -Infinity, hi = Infinity] = HOLE.exec(sketch) ?? [];
  if (sketch.includes('...'))
    for (const filler of fillers) yield* completions(sketch.replace('...', filler), values, fillers);
  else if (!hole) yield sketch;
  else {
    const within = [...values, +lo, +hi].filter((x) => x >= lo && x <= hi && Number.isFinite(x));
    for (const x of new Set(within)) yield* completions(sketch.replace(hole, x), values);
  }
}

function bestCompletion(table, options, values, fillers) {
  const data = fromArrays(table);
  let best = -Infinity;
  for (const program of completions(options.sketch, values, fillers))
    best = Math.max(best, score({ ...options, program }, data).score);
  return best;
}

/** For the languages that print a constant just where the sketch has its hole. */
function expectCompletes(program, sketch) {
  const bounds = [];
  const pattern = sketch.split(/(\?\?(?:\[.*?\])?|\.\.\.)/).map((part, i) => {
    if (i % 2 === 0) return part.replace(/[()[\].*+|]/g, '\\$&');
    if (part === '...') return '.+';
    bounds.push(HOLE.exec(part).slice(1));
    return `(${NUMBER})`;
  });
  const found = new RegExp(`^${pattern.join('')}$`).exec(program);
  expect(found, `${program} completes ${sketch}`).not.toBeNull();
  bounds.forEach(([lo = -Infinity, hi = Infinity], i) => expect(+found[i + 1] >= lo && +found[i + 1] <= hi).toBe(true));
}

const twoColumns = (unit, frames) =>
  tables({
    unit,
    frames,
    palettes: [
      [-2, -1, 0, 1, 2],
      [0, 1, 2, 4],
      [1, 2],
    ],
  }).filter(
    ({ trajectories }) =>
      trajectories[0][0].length === 2 && [0, 1].every((f) => trajectories.flat().some((x) => x[f] > 1 || x[f] < 0)),
  );

const QUIVR_TESTS = ['f0', 'f1'].flatMap((f) => [`always(${f} >= ??)`, `always(${f} <= ??)`]);
const CONDITIONS = ['f0', 'f1'].flatMap((f) => [`${f} >= ??`, `${f} <= ??`]);

describe.each([
  ['quivr', 'always(f0 >= ??[-0.5, 1.5]) ; any ; sometime(f1 <= ??)', {}],
  ['quivr', 'always(f0 <= 1) & duration >= ??[1.2, 2.5]', { match: 'whole' }],
  ['quivr', 'mean(f0) >= ??[7, 9] ; duration <= ??[-3, 1]', {}],
  ['quivr', 'any ; always(f1 <= ??[1, 1.5]) ; ...', { predicates: 'always', match: 'whole' }, ['any', ...QUIVR_TESTS]],
  ['quivr', '... & always(f1 >= 1) & ...', { predicates: 'always', maxConstants: 3 }, ['any', ...QUIVR_TESTS]],
  ['rules', 'f0 >= ??[-0.5, 0.7] and f1 <= ??[1.5, 9]', {}],
  ['rules', 'max(f0, 3) <= ?? and f0 >= -1 or pastmin(f1, 3) >= ??[5, 6]', {}],
  ['rules', 'f0 >= ?? and ...', {}, CONDITIONS],
  ['rules', '... >= ??[0.5, 1.5] or f1 <= 1', {}, ['f0', 'f1']],
  [
    'rules',
    'f0 <= ??[0, 1] or ...',
    { maxConditions: 2 },
    [...CONDITIONS, ...CONDITIONS.flatMap((a, i) => CONDITIONS.slice(0, i).map((b) => `${a} and ${b}`))],
  ],
])('%s: %s', (language, sketch, limits, fillers) => {
  test('both engines find the best completion', async () => {
    const data = twoColumns(language === 'quivr' ? 'trajectory' : 'frame', 4);
    const property = fc.asyncProperty(data, objectives, async (table, objective) => {
      const options = { language, sketch, objective, ...limits };
      const best = bestCompletion(table, options, [-3, -2, -1, 0, 1, 2, 4, 5], fillers);
      const [fast, plain] = [searchHere(problemFor(table, options)), await fit(table, { ...options, engine: 'plain' })];
      for (const result of [fast, plain]) {
        expect(result).toMatchObject({ score: best, upperBound: best });
        expectCompletes(result.program, sketch);
      }
    });
    await fc.assert(property, runs(fillers ? 4 : 15));
  });
});

const FINE = [...steps(-12, 12, 0.25), -100, 100];
const UNIT = steps(-1, 1, 0.25);

describe.each([
  // With one free constant on small integers, the grid holds an optimum.
  ['map(-f0 + ??)', FINE, /^map\(-f0 [+-] [\d.e-]+\)$/, true],
  ['map(2*f0 - f1 + ??[-1.5, 0.5])', FINE, /^map\(2\*f0 - f1 [+-] [\d.e-]+\)$/, true],
  ['map(??*f0)', UNIT, /^map\(-?([\d.e-]+\*)?f0\)$/, true],
  ['map(f0 - 1)', [], /^map\(f0 - 1\)$/, true],
  ['map(??*f0 + ??)', FINE, /f0/],
  ['map(??*f0 + ??*f1 + ??)', UNIT, /f0.*f1/],
  ['map(f0 + ??*f1 + ??)', steps(-6, 6, 0.5), /^map\(f0 [+-] .*f1/],
  ['map(f0 - 0.5*f1 + ??*f0*f1 + ??)', steps(-6, 6, 0.5), /^map\(f0 - 0.5\*f1 /],
  ['map(??[1, 2]*f0 + ??[-3, 3])', FINE, /^map\((f0|1\.\d+\*f0|2\*f0) /],
  ['map(??[-1, 1]*f0 + ??[0, 3])', FINE, /f0 \+ /],
  ['mapprefix(fold(0.5*acc - f0 + ??))', FINE, /^mapprefix\(fold\(0.5\*acc - f0 /],
  ['mapprefix(fold(??[0, 1]*acc + f0 + ??))', steps(-4, 4, 0.25), /^mapprefix\(fold\((0[\d.e-]*\*)?acc \+ f0 /],
  ['mapprefix(fold(2*acc + ??*f0))', UNIT, /^mapprefix\(fold\(2\*acc /],
  ['map([f0 + ?? >= 0]*f1 - 1.5)', FINE, /^map\(f1\*\[f0 .* >= 0\] - 1.5\)$/, true],
  ['ite(fold(acc + f0 + ??), map(f1 - 1), map(-1))', FINE, /map\(f1 - 1\), map\(-1\)\)$/],
])('near: %s', (sketch, values, shape, exact) => {
  test('both engines prove a completion that none on a grid beats', async () => {
    const property = fc.asyncProperty(twoColumns('frame', 3), objectives, async (table, objective) => {
      const options = { language: 'near', sketch, objective };
      const best = bestCompletion(table, options, values);
      const [fast, plain] = [searchHere(problemFor(table, options)), await fit(table, { ...options, engine: 'plain' })];
      expect(plain.score).toBeGreaterThanOrEqual(best);
      for (const result of [fast, plain]) {
        expect(result).toMatchObject({ score: exact ? best : plain.score, upperBound: plain.score });
        expect(result.program).toMatch(shape);
      }
    });
    await fc.assert(property, runs(10));
  });
});

test('near: structural holes stand for every expression that fits', async () => {
  const property = fc.asyncProperty(twoColumns('frame', 3), async (table) => {
    const best = (sketch, maxSize) => searchHere(problemFor(table, { language: 'near', sketch, maxSize }));
    const bestOf = (...sketches) => Math.max(...sketches.map((sketch) => best(sketch).score));
    expect(best('...', 5)).toMatchObject({ score: best(undefined, 5).score, size: best(undefined, 5).size });
    expect(bestOf('map(...)', 'mapprefix(...)')).toBe(best(undefined, 4).score);
    expect(best('map(??*... + ??)').score).toBe(bestOf('map(??*f0 + ??)', 'map(??*f1 + ??)'));
    expect(best('map(-f0 + ...)', 5).score).toBe(bestOf('map(-f0 + ??)', 'map(-f0 + ??*f1)'));
    expect(best('map(?? + ...)').score).toBe(bestOf('map(??*f0 + ??)', 'map(??*f1 + ??)'));
  });
  await fc.assert(property, runs(25));
});

describe('on the examples', async () => {
  const mice = await loadDataset(inProject('examples/mice.csv'), { id: 'clip', time: 'frame', label: 'contact' });
  const vessels = await loadDataset(inProject('examples/vessels.csv'), { id: 'vessel', label: 'smuggler' });

  test('a rule with its constants left open gets those of the whole search, on the pool', async () => {
    const whole = await fit(mice, { maxSize: 6 });
    const result = await fit(mice, { sketch: 'mapprefix(fold(??[0, 1]*acc - distance + ??))', threads: 2 });
    expect(result).toMatchObject({ status: 'optimal', score: whole.score, size: 6, space: { maxSize: 6 } });
  });

  test('limits rise to fit, and the sketch chooses the language', async () => {
    const sketch = 'mean(knots) <= ??[0, 4] ; any ; always(km_to_shore <= 6) ; duration >= 0';
    expect((await fit(vessels, { sketch })).space).toMatchObject({
      maxPredicates: 4,
      maxConstants: 3,
      predicates: ['always', 'mean', 'duration'],
      sketch,
    });
    expect(await fit(mice, { sketch: 'distance <= ?? and speed <= 99 and angle >= 0 or distance <= 1' })).toMatchObject(
      {
        language: 'rules',
        space: { maxClauses: 2, maxConditions: 3 },
      },
    );
  });

  test.each([
    [{ sketch: 'map(??*distance +* ??)' }, /sketch at character 18.*\n {2}map\(\?\?\*distance \+\* \?\?\)\n {19}\^/],
    [{ sketch: 'map(??[5, 1]*distance)' }, /character 7: this interval holds no number/],
    [{ sketch: 'map(??*(speed + angle))' }, /character 8: .*multiplied out/],
    [{ sketch: 'map(??*speed + 2*speed)' }, /character 16: an earlier term has the same variables/],
    [{ sketch: 'map(??*distanse + ??)' }, /"distanse".*Did you mean "distance"/],
    [{ sketch: 'map(??*speed + ??*angle + ??)', maxSize: 5 }, /needs --max-size 6 or more, not 5/],
    [{ language: 'rules', sketch: 'distance <= ?? and and' }, /character 20: expected a column name/],
    [
      { language: 'rules', sketch: 'mean(speed, 4) <= ??' },
      /character 13: expected a whole number from 1 up to \d+ in steps of 2/,
    ],
    [{ language: 'rules', sketch: 'speed and distance <= ??' }, /reads "speed" as a flag/],
    [{ language: 'rules', sketch: 'mean(speed, ??) <= ??' }, /No program fits the limits/],
  ])('%j is refused', (options, message) => expect(fit(mice, options)).rejects.toThrow(message));

  test('a program may hold no hole', () => {
    expect(() => score({ language: 'quivr', program: 'always(knots <= ??)' }, vessels)).toThrow(
      /Holes belong in the --sketch/,
    );
  });
});
