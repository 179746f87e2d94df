import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkLaws, fit, loadDataset, score } from '../../src/index.js';
import { objectiveNamed } from '../../src/objective/built-in.js';
import { textbook } from '../support/brute-force.js';
import { OBJECTIVES, runs, tables } from '../support/cases.js';
import { inProject, scratch } from '../support/command.js';

const { file } = scratch();
const mice = await loadDataset(inProject('examples/mice.csv'), { id: 'clip', time: 'frame', label: 'contact' });

describe.each([...OBJECTIVES, 'fbeta:1e-9', 'fbeta:1e9', 'cost:1e-12,3'])('%s', (name) => {
  test('is what the textbook says, and no counts in a box score above its best corner', () => {
    for (const [positives, negatives] of [
      [1, 1],
      [1, 9],
      [7, 2],
      [12, 17],
    ]) {
      const scoreOf = objectiveNamed(name).on(positives, negatives);
      const all = Array.from({ length: (positives + 1) * (negatives + 1) }, (_, i) => [
        i % (positives + 1),
        Math.floor(i / (positives + 1)),
      ]);
      for (const [tp, fp] of all) {
        expect(scoreOf(tp, fp)).toBeCloseTo(textbook(name, { tp, fp, fn: positives - tp, tn: negatives - fp }), 12);
        const inBox = all.filter(([otherTp, otherFp]) => otherTp <= tp && otherFp >= fp);
        expect(Math.max(...inBox.map((counts) => scoreOf(...counts)))).toBe(scoreOf(tp, fp));
      }
      expect(scoreOf(positives, 0)).toBe(1);
    }
  });

  test('rounding keeps it monotone on a billion examples', () => {
    const counts = fc.integer({ min: 1, max: 1e9 }).chain((all) => fc.tuple(fc.constant(all), fc.nat(all - 1)));
    const property = fc.property(counts, counts, ([positives, tp], [negatives, fp]) => {
      const scoreOf = objectiveNamed(name).on(positives, negatives);
      return scoreOf(tp + 1, fp) >= scoreOf(tp, fp) && scoreOf(tp, fp + 1) <= scoreOf(tp, fp);
    });
    fc.assert(property, runs(2000));
  });
});

test.each([
  'fbeta',
  'fbeta:0',
  'fbeta:two',
  'cost:1',
  'cost:0,0',
  'cost:-1,2',
  'cost:1,',
  'recall-at-precision:90',
  'f1:2',
])('%s is refused, with the way to write it', (name) => expect(() => objectiveNamed(name)).toThrow(/must be written/));

describe("a user's objective over counts", () => {
  const source = "export default { name: 'youden', score: ({ tp, fp, fn, tn }) => tp / (tp + fn) - fp / (fp + tn) };";

  test('runs in the workers, and finds what the built-in one that ranks alike does', async () => {
    const result = await fit(mice, { objective: file('youden.mjs', source), maxSize: 5, threads: 2 });
    const balanced = await fit(mice, { objective: 'balanced-accuracy', maxSize: 5 });
    expect(result).toMatchObject({
      objective: 'youden',
      status: 'optimal',
      score: expect.closeTo(2 * balanced.score - 1, 12),
    });
    expect(() => score(result, mice)).toThrow(/"youden" is not built in/);
    expect(score(result, mice, { objective: (await import(file('youden.mjs'))).default }).score).toBe(result.score);
  });

  test.each([
    [({ tp, fp }) => tp - Math.abs(fp - 40), /rises as fp rises.*\n {2}tp = \d+, fp = \d+ gives/],
    [({ tp, fp, fn }) => -Math.abs(tp + fp - fn), /falls as tp rises|rises as fp rises/],
    [({ tp, fp }) => tp / (tp + fp), /gives NaN for tp = 0, fp = 0/],
  ])('is refused if a bound could be false: %#', (scoreOf, message) =>
    expect(fit(mice, { objective: { name: 'mine', score: scoreOf } })).rejects.toThrow(message),
  );
});

describe("a user's objective over outputs", () => {
  const mean = (outputs, each) => outputs.reduce((sum, x, i) => sum + each(x, i), 0) / outputs.length;
  const hinge = {
    name: 'hinge',
    scoreOutputs: (outputs, labels) => -mean(outputs, (x, i) => Math.max(0, 0.5 - (labels[i] ? x : -x))),
  };
  const squares = {
    name: 'squares',
    scoreOutputs: (outputs, labels) => -mean(outputs, (x, i) => (x - labels[i]) ** 2),
    boundOutputs: (lo, hi, labels) => -mean(lo, (least, i) => Math.max(0, least - labels[i], labels[i] - hi[i]) ** 2),
  };

  test.each([hinge, squares])(
    '$name: no NEAR program on a grid is above the bound, which is within epsilon',
    async (objective) => {
      const grid = Array.from({ length: 21 }, (_, i) => i / 10 - 1);
      const data = tables({ unit: 'frame', features: 1, frames: 3, trajectories: 3 });
      const property = fc.asyncProperty(data, fc.constantFrom('fast', 'plain'), async (table, engine) => {
        const result = await fit(table, { language: 'near', objective, engine, epsilon: 0.02 });
        const scale = Math.max(...table.trajectories.flat(2).map(Math.abs)) || 1;
        const programs = grid.flatMap((a) =>
          grid.flatMap((b) => [`map(${a / scale}*f0 + ${b})`, `mapprefix(fold(${a}*acc + ${b}))`]),
        );
        const best = Math.max(
          ...programs.map((program) => score({ language: 'near', program }, table, { objective }).score),
        );
        expect(result.upperBound).toBeGreaterThanOrEqual(best - 1e-12);
        expect(result.upperBound - result.score).toBeLessThanOrEqual(0.02);
        expect(score(result, table, { objective }).score).toBe(result.score);
      });
      await fc.assert(property, runs(8));
    },
  );

  test('runs in the workers, on a sketch in a language of its own', async () => {
    const objective = file(
      'squares.mjs',
      `const mean = ${mean}; export default { name: 'squares', scoreOutputs: ${squares.scoreOutputs}, boundOutputs: ${squares.boundOutputs} };`,
    );
    const language = file(
      'shift.mjs',
      `export default { name: 'shift', start: 'Out', types: { Out: 'numbers' }, constants: { c: {} },
        productions: [{ type: 'Out', syntax: '{feature} + {c:monotone}', run: (xs, c) => xs.map((x) => x + c) }] };`,
    );
    const data = { trajectories: [[[40], [41], [40], [41]]], labels: [[0, 1, 0, 1]] };
    const result = await fit(data, { language, objective, threads: 2 });
    expect(result.score).toBeGreaterThan(-0.001);
    expect(result.program).toMatch(/^f0 \+ -(40|39\.9)/);
  });

  test('is refused if it is not monotone and has no bound, or the language has no such outputs', async () => {
    const objective = { ...squares, boundOutputs: undefined };
    await expect(checkLaws(mice, { objective })).rejects.toThrow(
      /not bounded by its value at the ends.*\n {2}with output/,
    );
    await expect(fit(mice, { language: 'rules', objective: hinge })).rejects.toThrow(/give only true or false/);
  });
});
