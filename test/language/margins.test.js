// Each test has numbers that come out wrong in floating point, so that only a bound's margin for rounding keeps it sound.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian } from '../../scripts/random.js';
import { Intervals } from '../../src/check/near/intervals.js';
import { TRUE } from '../../src/domain/truth.js';
import { Averages } from '../../src/language/near/bounds/averages/enclosures.js';
import { nothingKnown, sweep } from '../../src/language/near/bounds/lines/sweep.js';
import { noPathIsWanted } from '../../src/language/near/bounds/paths.js';
import { isPlainSum } from '../../src/language/near/bounds/sums.js';
import { allPlaces, among, below, problemFor, randoms, runs } from '../support/cases.js';
import { diveFor, workerFor } from '../support/worker.js';

describe('a sum that is negative, and positive in float64', () => {
  const constants = [1, -(2 ** -60), -1, 2 ** -70];
  const data = { features: [{ values: [1] }], starts: Int32Array.of(0, 1), labels: Uint8Array.of(0) };
  const programs = { data, scales: [1] };
  const terms = constants.map((_, slot) => ({ slot, acc: 0, features: Array(slot).fill(0) }));
  const boxOf = (point) => point.map((x) => ({ lo: x, hi: x }));

  test('leaves the path on which its frame is false', () => {
    expect(constants.reduce((a, b) => a + b)).toBeGreaterThan(0);
    const sketch = { size: 14, monomials: [...terms, { slot: 4, acc: 2, features: [] }] };
    const isRight = (_, fp) => fp === 0;
    const goal = { wants: isRight, improves: isRight };
    expect(noPathIsWanted(sketch, boxOf([...constants, 1]), programs, goal)).toBe(false);
    expect(noPathIsWanted(sketch, boxOf([...constants.with(-1, 0.5), 1]), programs, goal)).toBe(true);
  });

  test('is not true for the checker', () => {
    const intervals = new Intervals({ monomials: terms, polynomials: [{ recurrent: false }] }, programs);
    expect(intervals.interpret(boxOf(constants), Int32Array.of(0))[0]).not.toBe(TRUE);
    expect(intervals.interpret(boxOf(constants.with(-1, 0.5)), Int32Array.of(0))[0]).toBe(TRUE);
  });
});

test('a sum of features whose differences float32 hardly holds is not ruled out', () => {
  const holds = fc.property(randoms, (random) => {
    const offset = 10 ** (5 + 3 * random());
    const frames = Array.from({ length: 300 }, () => [offset + gaussian(random), offset + gaussian(random)]);
    const labels = frames.map(([x, y]) => Number(x >= y));
    const worker = workerFor(
      problemFor({ trajectories: [frames], labels: [labels] }, { language: 'near', maxSize: 6 }),
    );
    const { sketch } = [...allPlaces(worker.space, 6)].find(
      (place) => isPlainSum(place.sketch) && place.sketch.monomials.length === 3,
    );
    expect(worker.kernel.sums.rulesOut(sketch, diveFor(worker, 1))).toBe(false);
  });
  fc.assert(holds, runs(20));
});

test('a positive that just reaches a threshold in the plane counts, though its projection is rounded down', () => {
  expect((1 / 49) * 49).toBeLessThan(1);
  const axes = [49, 1].map((spread) => ({ middle: 0, spread, reach: 1 }));
  const cells = Float64Array.of(49, 49, 0, 0, 1, 0);
  const { tps } = sweep({ weights: [1, 1, 0, 0], low: 1, high: 2 }, { axes, cells }, nothingKnown(cells), 2);
  expect([...tps.subarray(1)]).toEqual([1, 0]);
});

test('the enclosure of a moving average at a single decay holds its value to 200 bits', () => {
  const BITS = 200n;
  const fixed = (x) => BigInt(Math.round(x * 2 ** Number(BITS)));
  const holds = fc.property(randoms, (random) => {
    const frames = Array.from({ length: 60 }, (_, t) => [t === 0 ? 1024 : below(random, 1024)]);
    const table = { trajectories: [frames], labels: [frames.map((_, t) => t % 2)] };
    const { data, space, kernel } = workerFor(problemFor(table, { language: 'near', maxSize: 6 }));
    const averages = new Averages(data, space.scales, kernel.machine, kernel.layout.averages);
    averages.load([], [[0]], undefined);
    const decay = among(random, [1, -1]) * (0.1 + 0.8 * random());
    averages.enclose([[decay, decay]]).next();

    let [sum, divisor] = [0n, 0n];
    const exact = frames.map(([x]) => {
      sum = ((fixed(decay) * sum) >> BITS) + fixed(x / 1024);
      divisor = ((fixed(decay) * divisor) >> BITS) + fixed(1);
      return (sum << BITS) / divisor;
    });
    const [{ lows, highs, centre }] = averages.terms;
    for (const [row, frame] of averages.frames.entries()) {
      const value = BigInt(averages.signs[row]) * (exact[frame] - fixed(centre));
      expect(fixed(lows[row]) <= value && value <= fixed(highs[row]), `frame ${frame}`).toBe(true);
    }
  });
  fc.assert(holds, runs(10));
});
