// Dropping redundant sketches must lose no meaning, whatever the labels.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { programOf } from '../../src/language/quivr/interpreter.js';
import { holesOf } from '../../src/language/quivr/query.js';
import { among, problemFor, quivrLimits, randomPlace, randoms, runs, tables } from '../support/cases.js';
import { searchHere, workerFor } from '../support/worker.js';

test('Quivr: labels that a redundant query gives are fitted perfectly, by a query no larger', () => {
  const data = tables({
    unit: 'trajectory',
    palettes: [
      [-1, 0, 1, 2],
      [0, 1],
    ],
    frames: 6,
    trajectories: 80,
  });
  const property = fc.property(data, quivrLimits(4, 2), randoms, (table, limits, random) => {
    const options = { ...limits, predicates: ['always', among(random, limits.predicates)] };
    const problem = problemFor(table, options);
    const { space, kernel } = workerFor(problem);
    for (let tries = 0; tries < 200; tries++) {
      const { sketch, size } = randomPlace(space, random, 2);
      const program = programOf(
        sketch.query,
        holesOf(sketch.query).map(() => among(random, [-2, -1, 0, 1, 2])),
        options.match,
      );
      const labels = [...program.predict(problem.data)];
      if (!kernel.redundant(sketch) || new Set(labels).size < 2) continue;
      expect(
        searchHere(problemFor({ ...table, labels }, { ...options, maxPredicates: size })).score,
        program.print(),
      ).toBe(1);
    }
  });
  fc.assert(property, runs(25));
});
