import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CutFinder } from '../../src/language/rules/cut-finder.js';
import { slide, windowOf } from '../../src/terms/windows.js';

const number = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e100, max: 1e100, noNaN: true }));

test('a mean is the sum of its window from left to right, to the last bit', () => {
  const fractions = fc.array(
    fc.integer({ min: -1e6, max: 1e6 }).map((x) => x / 7),
    { maxLength: 40, size: 'max' },
  );
  const holds = fc.property(fractions, fc.constantFrom('mean', 'pastmean'), fc.nat(8), (values, name, half) => {
    const { behind, ahead } = windowOf(name, 2 * half + 1);
    const windows = values.map((_, t) => values.slice(Math.max(0, t - behind), t + ahead + 1));
    const means = windows.map((window) => window.reduce((sum, x) => sum + x, 0) / window.length);
    expect([...slide(name, Float64Array.from(values), 2 * half + 1)]).toEqual(means);
  });
  fc.assert(holds, { numRuns: 500 });
});

test('a value is found among the cuts where a plain search finds it', () => {
  const holds = fc.property(fc.array(number, { minLength: 1, size: 'medium' }), fc.array(number), (listed, others) => {
    const cuts = Float64Array.from(new Set([-3e100, ...listed, 3e100])).sort();
    const finder = new CutFinder(cuts);
    for (const value of [...cuts, ...others])
      expect(finder.lastUpTo(value)).toBe(cuts.findLastIndex((cut) => cut <= value));
  });
  fc.assert(holds, { numRuns: 500 });
});
