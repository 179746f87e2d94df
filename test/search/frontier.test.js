import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Frontier } from '../../src/search/frontier.js';
import { runs } from '../support/cases.js';

const nodes = fc.record({
  size: fc.integer({ min: 1, max: 3 }),
  bound: fc.constantFrom(0.25, 0.5, 1),
  record: fc.uint8Array({ maxLength: 200, size: 'max' }),
});
const steps = fc.array(fc.oneof({ weight: 3, arbitrary: nodes }, { weight: 2, arbitrary: fc.constant('pop') }), {
  maxLength: 300,
  size: 'max',
});

test.each([
  ['best-first', 'pop', (a, b) => b.bound - a.bound || a.size - b.size || b.age - a.age],
  ['best-first', 'popSmallest', (a, b) => a.size - b.size || b.bound - a.bound || b.age - a.age],
  ['breadth-first', 'pop', (a, b) => a.age - b.age],
])('%s, %s gives the nodes in order and unharmed', (order, pop, compare) => {
  const property = fc.property(steps, (list) => {
    const frontier = new Frontier(order);
    const model = [];
    list.forEach((step, age) => {
      if (step !== 'pop') {
        frontier.push(step);
        model.push({ ...step, age });
      } else if (model.length > 0) {
        const { size, bound, record } = model.sort(compare).shift();
        expect(frontier[pop]()).toEqual({ size, bound, record });
      }
    });
    expect(frontier.length).toBe(model.length);
    expect(Math.max(...frontier.bounds().map(([, bound]) => bound))).toBe(Math.max(...model.map(({ bound }) => bound)));
  });
  fc.assert(property, runs(40));
});
