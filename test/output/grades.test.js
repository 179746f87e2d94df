import { expect, test } from 'vitest';
import { apply, fit } from '../../src/index.js';
import { precisionByRecall } from '../../src/present/grades.js';

const marginsOf = (classifier, trajectories) =>
  apply(classifier, { trajectories }, { scores: true }).map(({ margin }) => margin);

test("a rule's margin is that of the weakest condition of its best clause, in spreads of the terms", () => {
  const rule = { language: 'rules', program: 'f0 >= 1 and f1 <= 10 or f0 <= -5', spreads: { f0: 2, f1: 20 } };
  expect(
    marginsOf(rule, [
      [
        [5, 0],
        [2, -90],
        [0, 0],
        [-9, 0],
      ],
    ]),
  ).toEqual([0.5, 0.5, -0.5, 2]);
});

test("a query's margin is how far its thresholds can move", () => {
  const query = { language: 'quivr', program: 'always(f0 >= 2) ; always(f0 <= 0)', spreads: { f0: 2 } };
  const trajectories = [
    [6, -1],
    [6, -8],
    [-1, -1],
    [2, 0],
  ].map((values) => values.map((x) => [x]));
  expect(marginsOf(query, trajectories)).toEqual([0.5, 2, -1.5, 0]);
});

test("a frame's margin does not depend on the data that it comes with", async () => {
  const frames = Array.from({ length: 30 }, (_, t) => [t]);
  const classes = frames.map(([t]) => ['low', 'middle', 'high'][Math.floor(t / 10)]);
  const options = { language: 'rules', maxConditions: 1, threads: 1 };
  const rule = await fit({ trajectories: [frames], labels: [classes.map((name) => name === 'low')] }, options);
  const list = await fit({ trajectories: [frames], labels: [classes], classes: ['low', 'middle', 'high'] }, options);
  for (const result of [rule, list])
    expect(marginsOf(result, [frames.slice(0, 3)])).toEqual(marginsOf(result, [frames]).slice(0, 3));
  // The middle class is surest in its middle.
  const ofMiddle = marginsOf(list, [frames]).slice(10, 20);
  expect(ofMiddle[4]).toBeGreaterThan(Math.max(ofMiddle[0], ofMiddle[9]));
});

test('the curve of precision against recall parts no tie, and leaves out what has no label', () => {
  const curve = precisionByRecall(Float64Array.of(5, 9, 3, 3, 1, 0), Uint8Array.of(1, 2, 1, 0, 0, 1));
  expect(curve).toEqual([
    [1 / 3, 1],
    [2 / 3, 2 / 3],
    [2 / 3, 0.5],
    [1, 0.6],
  ]);
});

test.each([
  [
    { maxConditions: 2 },
    /^Proved optimal: no rules program without "or", with at most 2 conditions over 1 feature \(f0\)/,
  ],
  [{ maxClauses: 2 }, /at most 2 clauses, each of at most 2 conditions/],
  [{ sketch: 'f0 >= ??' }, /^Proved optimal for this sketch alone: .* f0 >= \?\?/],
  [{ timeLimit: 0 }, /^Stopped at the time limit.* rules program without "or"/],
])('with %o, a result says what is proved, and over which space', async (options, sentence) => {
  const data = { trajectories: [[[1], [2], [3], [4]]], labels: [[0, 1, 0, 1]] };
  expect((await fit(data, { language: 'rules', threads: 1, ...options })).proved).toMatch(sentence);
});
