// The checker must confirm the optimum that brute force finds, and must never confirm anything less.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian } from '../../scripts/random.js';
import { TOO_CLOSE, Intervals } from '../../src/check/near/intervals.js';
import { isFeasible } from '../../src/check/near/polynomials.js';
import { nextDown } from '../../src/domain/float.js';
import { FALSE, TRUE, UNDECIDED } from '../../src/domain/truth.js';
import { countsOf, nothingDecided } from '../../src/objective/tally.js';
import { bruteNear, bruteQuivr, bruteRules } from '../support/brute-force.js';
import {
  among,
  AWKWARD,
  below,
  OBJECTIVES,
  problemFor,
  quivrLimits,
  randomPlace,
  randoms,
  runs,
  tables,
  TIED,
} from '../support/cases.js';
import { checkerFor, linesFor, randomTables, sizesOf, verdictOn } from '../support/proofs.js';
import { searchHere } from '../support/worker.js';

const palettes = [...TIED, ...AWKWARD];
const anyObjective = fc.constantFrom(...OBJECTIVES);
const rules = (maxClauses, maxConditions) =>
  fc.record({
    language: fc.constant('rules'),
    maxClauses: fc.constant(maxClauses),
    maxConditions: fc.constant(maxConditions),
    windows: fc.constantFrom([], [3]),
  });
const CONFIRMED = { flaws: [], gaps: [] };

/** Brute force rounds its scores in another way. */
const SLACK = 1e-12;

describe.each([
  [
    'NEAR up to size 5',
    tables({ unit: 'frame', frames: 3 }),
    fc.constant({ language: 'near', maxSize: 5 }),
    bruteNear,
    30,
  ],
  ['Quivr', tables({ unit: 'trajectory', palettes, trajectories: 12 }), quivrLimits(3, 2), bruteQuivr, 15],
  ['rules with "or"', tables({ unit: 'frame', palettes, frames: 3, trajectories: 4 }), rules(2, 1), bruteRules, 25],
])('%s', (_, data, limits, bruteForce, count) => {
  test('the reasons for the optimum are confirmed, and neither they nor any that the prover finds confirm less', () => {
    const holds = fc.property(data, limits, anyObjective, (table, space, objective) => {
      const problem = problemFor(table, { ...space, objective });
      const { score } = bruteForce(table, { ...space, objective });
      const lines = linesFor(problem, score + SLACK);
      expect(verdictOn(problem, score + SLACK, lines)).toEqual(CONFIRMED);
      for (const attempt of [lines, linesFor(problem, score - SLACK)])
        expect(verdictOn(problem, score - SLACK, attempt).gaps).not.toEqual([]);
    });
    fc.assert(holds, runs(count));
  });
});

test('the tables of clauses confirm the optimum and nothing less, whichever cuts, negatives and order they have', async () => {
  const holds = fc.asyncProperty(randoms, anyObjective, async (random, objective) => {
    const draws = Array.from({ length: 3 }, () => among(random, [gaussian, (r) => below(r, 2), (r) => below(r, 6)]));
    const rows = Array.from({ length: among(random, [20, 100, 300]) }, () => draws.map((draw) => draw(random)));
    const labels = rows.map(([x, y, z], i) => (i < 2 ? i : among(random, [null, 0, +(x > 0.3 && y < 1), +(z > x)])));
    const maxConditions = among(random, [1, 2, 3, 4]);
    const problem = problemFor(
      { trajectories: [rows], labels: [labels] },
      { language: 'rules', objective, maxConditions },
    );
    const { score, size } = searchHere(problem, 'simd', {});
    const choice = await randomTables(problem, random);
    const isConfirmed = (bound, at, kind) => {
      const parts = checkerFor(problem, bound, choice).partAt({ size: at, at: '' }).follow({ kind });
      return parts?.every((part) => part.follow({ kind: 'T' })) ?? false;
    };
    const kindsFor = (at) => (at === 2 || at === 3 ? ['F', 'M'] : ['F']);
    for (const at of sizesOf(problem)) for (const kind of kindsFor(at)) expect(isConfirmed(score, at, kind)).toBe(true);
    for (const kind of kindsFor(size)) expect(isConfirmed(nextDown(score), size, kind)).toBe(false);
  });
  await fc.assert(holds, runs(40));
});

test.each([
  ['quivr', { maxPredicates: 4, maxConstants: 4, predicates: ['always', 'sometime', 'duration'] }],
  ['rules', { maxClauses: 3, maxConditions: 2, windows: [3] }],
])('%s: the counts at a corner are those of the plain interpreter', (language, limits) => {
  const holds = fc.property(randoms, (random) => {
    const frameOf = () => [below(random, 5), below(random, 2), gaussian(random)];
    const trajectories = Array.from({ length: among(random, [6, 80]) }, () =>
      Array.from({ length: 1 + below(random, 7) }, frameOf),
    );
    const labels = trajectories.map((frames, i) => (language === 'quivr' ? i % 2 : frames.map(() => i % 2)));
    const match = language === 'quivr' ? among(random, ['anywhere', 'whole']) : undefined;
    const problem = problemFor({ trajectories, labels }, { language, ...limits, match });
    for (let trial = 0; trial < 20; trial++) {
      const { sketch } = randomPlace(problem.space, random);
      const box = problem.space
        .boxes(sketch)[0]
        .map(() => below(random, 13) / 2 - 3)
        .map((x) => ({ lo: x, hi: x }));
      const program = problem.space.sample(sketch, box);
      // Read as a sketch, a program has a single corner.
      const fixed = problemFor({ trajectories, labels }, { language, match, sketch: program.print() });
      const part = checkerFor(fixed, -1).partAt({ size: fixed.space.minSize, at: 'C:0' });
      const { tp, fp } = countsOf(program.predict(problem.data), problem.data.labels);
      expect([part.tp, part.fp], program.print()).toEqual([tp, fp]);
    }
  });
  fc.assert(holds, runs(15));
});

test.each([
  ['map(??*f0 + ??)', true],
  ['mapprefix(fold(??*acc + ??*f0))', false],
])('in %s, frames of one value that follow different ones make a group: %s', (sketch, areGrouped) => {
  const trajectories = [1, -1].map((first) => [[first], [0]]);
  const labels = [1, 0].map((label) => [null, label]);
  const problem = problemFor({ trajectories, labels }, { sketch, objective: 'accuracy' });
  const whole = checkerFor(problem, 0.5).partAt({ size: problem.space.minSize, at: '' });
  const closes = whole.follow({ kind: 'C' }).map((part) => part.follow({ kind: 'G' }) !== undefined);
  expect(closes.every(Boolean)).toBe(areGrouped);
});

test("NEAR's intervals decide no frame in another way than the interval interpreter does for a point of the box", () => {
  let decided = 0;
  const holds = fc.property(tables({ unit: 'frame', palettes, frames: 12 }), randoms, (table, random) => {
    const { space, data } = problemFor(table, { language: 'near', maxSize: 8 });
    const { sketch } = randomPlace(space, random, 4);
    fc.pre(Intervals.takes(sketch));
    const frames = nothingDecided(data.labels).undecided;
    const pointOf = (x) => ({ lo: x, hi: x, loOpen: false, hiOpen: false });
    for (let trial = 0; trial < 10; trial++) {
      const width = among(random, [0, 1e-12, 1e-3, 0.3]);
      const point = sketch.monomials.map(() => among(random, [2 * random() - 1, 0, 1, -1, 0.5, -0.5, 1 / 3]));
      const box = point.map((x) => ({
        ...pointOf(x),
        lo: x - width * below(random, 2),
        hi: x + width * below(random, 2),
      }));
      const plain = space.interpret(sketch, point.map(pointOf), frames);
      for (const [i, truth] of new Intervals(sketch, space).interpret(box, frames).entries()) {
        if (truth === UNDECIDED || truth === TOO_CLOSE) continue;
        // Its margins are wider, so it cannot decide what the interpreter leaves open, but for a fold's affine form.
        const isTighter = sketch.polynomials[0].recurrent && plain[i] === UNDECIDED;
        if (!isTighter) expect(plain[i]).toBe(truth === TRUE ? TRUE : FALSE);
        decided++;
      }
    }
  });
  fc.assert(holds, runs(400));
  expect(decided).toBeGreaterThan(1000);
});

test('linear tests are feasible just where a fine grid has a point that meets them', () => {
  const inequality = fc.record({
    coefficients: fc.array(fc.bigInt(-2n, 2n), { minLength: 3, maxLength: 3 }),
    strict: fc.boolean(),
  });
  const sides = [
    [2n, 1n, 0n],
    [2n, -1n, 0n],
    [2n, 0n, 1n],
    [2n, 0n, -1n],
  ].map((coefficients) => ({ coefficients, strict: false }));
  const steps = Array.from({ length: 481 }, (_, i) => i - 240);
  const holds = fc.property(fc.array(inequality, { maxLength: 3 }), (some) => {
    const rows = some.map(({ coefficients, strict }) => [...coefficients.map(Number), Number(strict)]);
    const meets = (x, y) => rows.every(([c, a, b, least]) => 120 * c + a * x + b * y >= least);
    expect(isFeasible([...sides, ...some], 2)).toBe(steps.some((x) => steps.some((y) => meets(x, y))));
  });
  fc.assert(holds, runs(300));
});
