import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CutFinder } from '../../src/thresholds/cut-finder.js';
import { RowLoops, rowLoopsBytes } from '../../src/language/rules/kernel/row-loops.js';
import { compileKernels, LANES } from '../../src/language/machine.js';
import { Excerpt } from '../../src/terms/excerpt.js';
import { STATISTICS, SUMMARIES } from '../../src/terms/statistics.js';
import { summaryValues } from '../../src/terms/term.js';
import { slide, stretchesOf, windowOf } from '../../src/terms/windows.js';
import { among, below, randoms, runs } from '../support/cases.js';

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

test('a window has the value of its own frames, in an excerpt and in the kernel too, to the last bit', () => {
  const pages = Math.ceil(rowLoopsBytes(0) / 65536);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const { evenWindows } = new RowLoops(compileKernels('rules', LANES.simd), { memory, scratch: 0 }, 0);
  const holds = fc.property(randoms, (random) => {
    const starts = [0];
    for (let i = 0; i < 3; i++) starts.push(starts[i] + 1 + below(random, among(random, [5, 60, 9000])));
    const draw = among(random, [() => (random() - 0.5) * 1e3, () => below(random, 3), (_, t) => -t / 7]);
    const values = Float64Array.from({ length: starts[3] }, draw);
    const data = { starts: Int32Array.from(starts), seconds: values.map((_, t) => (t + random() / 2) / 10) };
    const name = among(random, ['', 'past']) + among(random, [...STATISTICS, 'mean', 'sd']);
    const summary = { statistic: name, extent: among(random, [1, 3, 21, 181, '0.5s']) };
    const window = windowOf(name, summary.extent);
    const expected = [0, 1, 2].flatMap((i) => {
      const [start, end] = [starts[i], starts[i + 1]];
      const { from, to } = stretchesOf(window, end - start, data.seconds.subarray(start, end));
      return Array.from(from, (first, t) => SUMMARIES[window.statistic](values, start + first, start + to[t]));
    });
    const gap = among(random, [0, 0.02, 0.9]);
    const examples = Int32Array.from(values.keys()).filter(() => random() >= gap);
    const even = among(random, [undefined, evenWindows]);
    const all = summaryValues(summary, values, data, even);
    const some = new Excerpt(data, examples, even).valuesOf(summary, values);
    expect(expected.findIndex((value, t) => value !== all[t])).toBe(-1);
    expect(examples.findIndex((example, i) => expected[example] !== some[i])).toBe(-1);
  });
  fc.assert(holds, runs(120));
});

test('the kernel ranks a value where a plain search does, also among limits that are equal or far apart', () => {
  const pages = Math.ceil(rowLoopsBytes(1000) / 65536);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const loops = new RowLoops(compileKernels('rules', LANES.simd), { memory, scratch: 0 }, 1000);
  const holds = fc.property(
    fc.array(number, { minLength: 1, maxLength: 255, size: 'max' }),
    fc.array(number),
    (listed, others) => {
      const limits = Float64Array.from(listed).sort();
      const values = Float64Array.from([...listed, ...others]);
      const expected = Array.from(values, (value) => limits.filter((limit) => limit <= value).length);
      expect([...loops.rank(values, limits)]).toEqual(expected);
    },
  );
  fc.assert(holds, runs(100));
});
