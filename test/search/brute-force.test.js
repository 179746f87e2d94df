import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fit, score } from '../../src/index.js';
import { bruteNear, bruteQuivr, bruteRules } from '../support/brute-force.js';
import {
  AWKWARD,
  OBJECTIVES,
  objectives,
  problemFor,
  quivrLimits,
  randoms,
  runs,
  tables,
  TIED,
} from '../support/cases.js';
import { searchHere } from '../support/worker.js';

const nearLimits = (maxSize) => fc.constant({ language: 'near', maxSize });
const rulesLimits = (maxClauses, maxConditions) =>
  fc.record({
    language: fc.constant('rules'),
    maxClauses: fc.constant(maxClauses),
    maxConditions: fc.constant(maxConditions),
    windows: fc.constantFrom([], [], [3]),
    causal: fc.boolean(),
  });
const palettes = [...TIED, ...AWKWARD];

const SPACES = [
  ['NEAR up to size 4', tables({ unit: 'frame', frames: 4 }), nearLimits(4), bruteNear, 25],
  ['NEAR up to size 5', tables({ unit: 'frame', frames: 3 }), nearLimits(5), bruteNear, 25],
  [
    'Quivr with 3 predicates and 2 constants',
    tables({ unit: 'trajectory', palettes, trajectories: 12 }),
    quivrLimits(3, 2),
    bruteQuivr,
    12,
  ],
  ['rules with 2 conditions', tables({ unit: 'frame', palettes, features: 3 }), rulesLimits(1, 2), bruteRules, 18],
];

describe.each(SPACES)('%s', (_, data, limits, bruteForce, count) => {
  test('both engines, on 1 and 3 threads and in both orders, match brute force', async () => {
    const property = fc.asyncProperty(data, limits, objectives, async (table, space, objective) => {
      const { score, size } = bruteForce(table, { ...space, objective });
      const ways = [
        { threads: 1 },
        { threads: 3 },
        { threads: 2, order: 'breadth-first' },
        { engine: 'plain' },
        { engine: 'plain', order: 'breadth-first' },
      ];
      const results = [];
      for (const way of ways) results.push(await fit(table, { ...space, objective, ...way }));
      for (const result of results) expect(result).toMatchObject({ status: 'optimal', score, upperBound: score, size });
      expect(new Set(results.slice(0, 3).map(({ program }) => program)).size).toBe(1);
    });
    await fc.assert(property, runs(2));
  });

  test('on many more cases, so do the plain engine and a worker with either build of the kernels', async () => {
    const property = fc.asyncProperty(
      data,
      limits,
      objectives,
      fc.constantFrom('simd', 'scalar'),
      async (table, space, objective, build) => {
        const options = { ...space, objective };
        const { score, size } = bruteForce(table, options);
        expect(searchHere(problemFor(table, options), build)).toMatchObject({ score, upperBound: score, size });
        expect(await fit(table, { ...options, engine: 'plain' })).toMatchObject({ status: 'optimal', score, size });
      },
    );
    await fc.assert(property, runs(count));
  });
});

test.each([
  [3, 3, 8],
  [4, 1, 10],
  [4, 2, 8],
  [4, 0, 12],
])(
  'Quivr with %d predicates and %d constants: no rule of redundancy loses the optimum',
  (predicates, constants, trajectories) => {
    const data = tables({ unit: 'trajectory', features: constants > 1 ? 1 : 2, frames: 5, trajectories });
    const property = fc.property(data, quivrLimits(predicates, constants), objectives, (table, space, objective) => {
      const options = { ...space, predicates: space.predicates.slice(0, 3), objective };
      const { score, size } = bruteQuivr(table, options);
      expect(searchHere(problemFor(table, options))).toMatchObject({ score, upperBound: score, size });
    });
    fc.assert(property, runs(40));
  },
);

test.each([
  [1, 4],
  [2, 2],
  [3, 1],
])('rules with %d clauses of %d conditions match brute force', (clauses, conditions) => {
  const data = tables({ unit: 'frame', palettes, frames: 3, trajectories: 4 });
  const property = fc.property(data, rulesLimits(clauses, conditions), objectives, (table, space, objective) => {
    const { score, size } = bruteRules(table, { ...space, objective });
    expect(searchHere(problemFor(table, { ...space, objective }))).toMatchObject({ score, upperBound: score, size });
  });
  fc.assert(property, runs(40));
});

const statistics = fc.subarray(['mean', 'min', 'max', 'change']).map((others) => ['sd', ...others]);
const withStatistics = (more) =>
  fc.record({
    language: fc.constant('rules'),
    maxClauses: fc.constant(1),
    maxConditions: fc.constant(2),
    statistics,
    ...more,
  });

test.each([
  [
    'rules over windows of sd',
    tables({ unit: 'frame', frames: 6, trajectories: 4 }),
    withStatistics({ windows: fc.constantFrom([3], [5], [3, 5]), causal: fc.boolean() }),
    bruteRules,
  ],
  [
    'rules over parts',
    tables({ unit: 'trajectory', frames: 9, trajectories: 20 }),
    withStatistics({ parts: fc.constantFrom(1, 2, 4) }),
    bruteRules,
  ],
  [
    'NEAR programs up to size 6',
    tables({ unit: 'frame', frames: 2, trajectories: 7, palettes: TIED.filter((values) => !values.includes(4)) }),
    nearLimits(6),
    bruteNear,
  ],
])('%s match brute force', (_, data, limits, bruteForce) => {
  const property = fc.property(data, limits, objectives, (table, space, objective) => {
    const { score, size } = bruteForce(table, { ...space, objective });
    expect(searchHere(problemFor(table, { ...space, objective }))).toMatchObject({ score, upperBound: score, size });
  });
  fc.assert(property, runs(30));
});

test.each(OBJECTIVES)(
  'with the objective %s, every kernel and the plain engine match brute force',
  async (objective) => {
    for (const [, data, limits, bruteForce] of SPACES) {
      const property = fc.asyncProperty(data, limits, async (table, space) => {
        const score = expect.closeTo(bruteForce(table, { ...space, objective }).score, 12);
        expect(searchHere(problemFor(table, { ...space, objective }))).toMatchObject({ score, upperBound: score });
        expect(await fit(table, { ...space, objective, engine: 'plain' })).toMatchObject({ status: 'optimal', score });
      });
      await fc.assert(property, { ...runs(2), seed: fc.readConfigureGlobal().seed + OBJECTIVES.indexOf(objective) });
    }
  },
);

test.each([
  ['maxSize', SPACES[1]],
  ['maxPredicates', SPACES[2]],
  ['maxConditions', SPACES[3]],
])(
  'bySize holds the optimum for each %s, with a program that scores it',
  async (limit, [, data, limits, bruteForce]) => {
    const property = fc.asyncProperty(data, limits, fc.constantFrom('fast', 'plain'), async (table, space, engine) => {
      const result = await fit(table, { ...space, engine, threads: 2 });
      expect(result.bySize.at(-1)).toMatchObject({ size: space[limit], program: result.program });
      for (const { size, program, ...claim } of result.bySize) {
        const best = bruteForce(table, { ...space, [limit]: size, objective: 'f1' }).score;
        expect(claim).toEqual({ score: best, upperBound: best });
        expect(score({ ...result, program }, table).score).toBe(best);
      }
    });
    await fc.assert(property, runs(3));
  },
);

test.each(SPACES)(
  '%s: unlabelled examples feed folds and windows, and are not scored',
  async (_, data, limits, bruteForce) => {
    const property = fc.asyncProperty(data, limits, objectives, randoms, async (full, space, objective, random) => {
      const hide = (label) => (Array.isArray(label) ? label.map(hide) : random() < 0.35 ? null : label);
      const table = { ...full, labels: hide(full.labels) };
      fc.pre([0, 1].every((label) => table.labels.flat().includes(label)));
      const options = { ...space, objective };
      const { score, size } = bruteForce(table, options);
      expect(searchHere(problemFor(table, options))).toMatchObject({ score, upperBound: score, size });
      expect(await fit(table, { ...options, engine: 'plain' })).toMatchObject({ status: 'optimal', score, size });
    });
    await fc.assert(property, runs(10));
  },
);
