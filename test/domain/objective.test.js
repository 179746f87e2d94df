import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Contour } from '../../src/objective/contour.js';
import { bestCounts } from '../../src/objective/groups.js';
import { objectiveNamed } from '../../src/objective/built-in.js';
import { objectives, runs } from '../support/cases.js';

test('the limits on the counts are exactly where the score crosses the bar', () => {
  const sizes = fc.integer({ min: 1, max: 12 });
  const property = fc.property(objectives, sizes, sizes, (name, positives, negatives) => {
    const score = objectiveNamed(name).on(positives, negatives);
    const contour = new Contour(score, new Uint8Array(positives + negatives).fill(1, 0, positives));
    for (const bar of [0, 0.5, 2 / 3, 1]) {
      for (let tp = 0; tp <= positives; tp++) {
        for (let fp = 0; fp <= negatives; fp++) {
          const reaches = score(tp, fp) >= bar;
          expect([fp <= contour.fpLimit(tp, bar), tp >= contour.tpNeeded(fp, bar)]).toEqual([reaches, reaches]);
        }
      }
    }
  });
  fc.assert(property, runs(30));
});

test('the bound for groups of examples is the best score of any choice of groups', () => {
  const group = fc.record({ positives: fc.nat(6), negatives: fc.nat(6) });
  const property = fc.property(objectives, fc.array(group, { maxLength: 7 }), (name, groups) => {
    const total = (key, chosen) => groups.reduce((sum, g, i) => sum + ((chosen >> i) & 1) * g[key], 0);
    const score = objectiveNamed(name).on(total('positives', -1) + 1, total('negatives', -1));
    const scores = Array.from({ length: 2 ** groups.length }, (_, chosen) =>
      score(total('positives', chosen), total('negatives', chosen)),
    );
    const { tp, fp } = bestCounts(groups, score);
    expect(score(tp, fp)).toBe(Math.max(...scores));
  });
  fc.assert(property, runs(500));
});
