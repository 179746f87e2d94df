// The screen rules queries out without building them. These tests compare that with a search of every query by itself.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gaussian } from '../../scripts/random.js';
import { sketchAt } from '../../src/language/places.js';
import { among, below, OBJECTIVES, problemFor, randomPlace, randoms, runs } from '../support/cases.js';
import { diveFor, searchThrough, workerFor } from '../support/worker.js';

const COLUMNS = [gaussian, gaussian, (random) => below(random, 2), (random) => below(random, 4)];

/** Clips with ties, flags and missing labels. Their first frames say something of the label. */
function clipsFrom(random) {
  const draws = Array.from({ length: 3 }, () => among(random, COLUMNS));
  const longest = among(random, [3, 7, 16]);
  const trajectories = Array.from({ length: among(random, [12, 40, 170]) }, () =>
    Array.from({ length: 1 + below(random, longest) }, () => draws.map((draw) => draw(random))),
  );
  const labels = trajectories.map(([[x, y]], i) => (i < 2 ? i : among(random, [null, 0, +(x > 0.5), +(x > y)])));
  return { trajectories, labels };
}

test.each(OBJECTIVES)(
  'under %s, the screen passes every query that reaches the target, and few others',
  (objective) => {
    const hopeless = { all: 0, passed: 0 };
    const holds = fc.property(randoms, (random) => {
      const options = {
        language: 'quivr',
        objective,
        maxPredicates: 4,
        maxConstants: 3,
        predicates: among(random, [['always'], ['always', 'sometime'], ['always', 'duration']]),
        match: among(random, ['anywhere', 'whole']),
      };
      const worker = workerFor(problemFor(clipsFrom(random), options), among(random, ['simd', 'scalar']));
      const { space, kernel } = worker;

      const parents = Array.from({ length: 25 }, () => {
        const { size, path } = randomPlace(space, random, 2);
        const parent = { size, path: path.slice(0, -1) };
        const { sketch, children } = sketchAt(space, parent);
        const bestOf = (_, choice) => searchThrough(worker, [{ size, path: [...parent.path, choice] }]).score;
        return { sketch, bests: Array.from({ length: children }, bestOf) };
      });
      const ranked = parents.flatMap(({ bests }) => bests.filter((best) => best >= 0)).sort((a, b) => b - a);
      fc.pre(ranked.length > 0);
      for (const target of [0.6, 0.3, 0.1, 0.03, 0].map((share) => ranked[below(random, share * ranked.length)])) {
        for (const { sketch, bests } of parents) {
          const mayBeWanted = kernel.screen(sketch, diveFor(worker, target), []);
          for (const [choice, best] of mayBeWanted ? bests.entries() : []) {
            if (best >= target) expect(mayBeWanted(choice)).toBe(true);
            else if (best >= 0) {
              hopeless.all++;
              hopeless.passed += Number(mayBeWanted(choice));
            }
          }
        }
      }
    });
    fc.assert(holds, { ...runs(5), seed: fc.readConfigureGlobal().seed + OBJECTIVES.indexOf(objective) });
    // Where false positives cost nothing, every query reaches the best score, and none is hopeless.
    expect(hopeless.passed).toBeLessThanOrEqual(0.6 * hopeless.all);
  },
);
