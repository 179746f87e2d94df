import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binStoreFor } from '../../src/language/near/bounds/lines/bins.js';
import { searchLines } from '../../src/language/near/bounds/lines/index.js';
import { Staircases } from '../../src/language/near/bounds/staircases.js';
import { Contour } from '../../src/objective/contour.js';
import { sketchAt } from '../../src/language/places.js';
import { scoreOf } from '../support/brute-force.js';
import { among, below, OBJECTIVES, problemFor, randoms, runs } from '../support/cases.js';
import { searchHere } from '../support/worker.js';

/** The best score of any line through whole-numbered points, and the predictions that get it. */
function bruteLine(points, labels, objective) {
  // Every order that a direction can give lies just beside a direction in which two points tie.
  const directions = new Map([['1,0', [1, 0]]]);
  for (const [px, py] of points)
    for (const [qx, qy] of points) directions.set(`${qy - py},${px - qx}`, [qy - py, px - qx]);
  const seen = new Set();
  let best = scoreOf(
    objective,
    points.map(() => 0),
    labels,
  );
  for (const [a, b] of directions.values()) {
    for (const turn of [1, -1]) {
      const along = points.map(([x, y]) => 1e6 * (a * x + b * y) + turn * (a * y - b * x));
      for (const threshold of new Set(along)) {
        const predictions = along.map((value) => Number(value >= threshold));
        const key = predictions.join('');
        if (!seen.has(key)) best = Math.max(best, scoreOf(objective, predictions, labels));
        seen.add(key);
      }
    }
  }
  return best;
}

/** Points with ties, flags, equal features and unlabelled frames. */
function pointsFrom(random, count, features) {
  const ranges = Array.from({ length: features }, () => among(random, [2, 3, 6, 40]));
  const copies = among(random, [0, 0, 0.7]);
  const points = Array.from({ length: count }, () => {
    const point = ranges.map((range) => below(random, range));
    return random() < copies ? point.map(() => point[0]) : point;
  });
  const labels = points.map(([x, y], i) => (i < 2 ? i : among(random, [0, 1, null, Number(x > y), Number(x > 1)])));
  return { points, labels };
}

/** The score that the search in the plane reaches, if it has to reach `least`, and whether it closed. */
function searchFrom(least, points, labels, objective) {
  const { space, data, score } = problemFor(
    { trajectories: [points], labels: [labels] },
    { objective, sketch: 'map(??*f0 + ??*f1 + ??)' },
  );
  let best = least;
  const beats = (tp, fp) => score(tp, fp) > best;
  const dive = {
    score,
    wants: beats,
    improves: beats,
    count() {},
    offer: (_, tp, fp) => (best = Math.max(best, score(tp, fp))),
  };
  const closed = searchLines(sketchAt(space, { size: 6, path: [] }).sketch, data, binStoreFor(data), dive);
  return { closed, best };
}

test('a search in the plane that closes has found the best line, even if only that one is wanted', () => {
  let closes = 0;
  const property = fc.property(randoms, (random) => {
    const { points, labels } = pointsFrom(random, 4 + below(random, 20), 2);
    const objective = among(random, OBJECTIVES);
    const optimum = bruteLine(points, labels, objective);
    const offset = among(random, [0, 0, 1000]);
    const moved = points.map((point) => point.map((x) => x + offset));
    const { closed, best } = searchFrom(among(random, [-2, optimum - 1e-9]), moved, labels, objective);
    expect(best).toBeLessThan(optimum + 1e-12);
    if (closed) expect(best).toBeCloseTo(optimum, 11);
    closes += Number(closed);
  });
  fc.assert(property, runs(400));
  expect(closes).toBeGreaterThan(runs(400).numRuns / 2);
});

test('on many frames, the grids keep the one line that parts the classes', () => {
  const property = fc.property(randoms, (random) => {
    const [a, b] = [random() - 0.5, random() - 0.5];
    const points = Array.from({ length: 1500 }, () => [random() ** 3, random()]);
    const cut = a * points[0][0] + b * points[0][1];
    const labels = points.map(([x, y]) => Number(a * x + b * y >= cut));
    fc.pre(labels.includes(0));
    expect(searchFrom(1 - 1e-9, points, labels, 'accuracy')).toEqual({ closed: true, best: 1 });
  });
  fc.assert(property, runs(30));
});

/** Whether the staircases rule out every line that reaches the target. */
function hasNoStaircase(target, points, labels, objective) {
  const table = { trajectories: [points], labels: [labels] };
  const { space, data, score } = problemFor(table, { objective, sketch: 'map(??*f0 + ??*f1 + ??)' });
  const dive = { count() {}, fpLimits: () => new Contour(score, data.labels).fpLimitsFor(target) };
  return new Staircases(data, binStoreFor(data)).rulesOut(sketchAt(space, { size: 6, path: [] }).sketch, dive);
}

test('no staircase rules out the best line, on few points with ties', () => {
  const property = fc.property(randoms, (random) => {
    const { points, labels } = pointsFrom(random, 4 + below(random, 20), 2);
    const objective = among(random, OBJECTIVES);
    expect(hasNoStaircase(bruteLine(points, labels, objective) - 1e-9, points, labels, objective)).toBe(false);
  });
  fc.assert(property, runs(100));
});

test('staircases keep a line that parts many frames, and rule out labels that no line fits', () => {
  const property = fc.property(randoms, (random) => {
    const [a, b] = [random() - 0.5, random() - 0.5];
    const points = Array.from({ length: 1500 }, () => [random() ** 3, random()]);
    const labels = points.map(([x, y]) => Number(a * (x - 0.2) + b * (y - 0.5) >= 0));
    expect(hasNoStaircase(1, points, labels, 'f1')).toBe(false);
    expect(
      hasNoStaircase(
        0.9,
        points,
        points.map((_, i) => i % 2),
        'f1',
      ),
    ).toBe(true);
  });
  fc.assert(property, runs(20));
});

test('values that differ far below the rounding of their middle are not taken for ties', () => {
  const points = [
    [1e-20, 0],
    [2e-20, 0],
    [5, 0],
    [6, 0],
    [7, 0],
  ];
  const { closed, best } = searchFrom(0.9, points, [0, 1, 1, 1, 1], 'accuracy');
  expect(closed && best < 1).toBe(false);
});

test('the best sum of any two features is found, though each pair is searched in one order', () => {
  const property = fc.property(randoms, (random) => {
    const { points, labels } = pointsFrom(random, 10, 3);
    const pairs = [
      [0, 1],
      [0, 2],
      [1, 2],
    ].map((pair) => points.map((point) => pair.map((f) => point[f])));
    const optimum = Math.max(...pairs.map((pair) => bruteLine(pair, labels, 'f1')));
    const found = searchHere(
      problemFor({ trajectories: [points], labels: [labels] }, { sketch: 'map(??*... + ??*... + ??)' }),
    );
    expect(found.score).toBeLessThan(optimum + 1e-12);
    expect(found.upperBound).toBeGreaterThan(optimum - 1e-12);
  });
  fc.assert(property, runs(40));
});

test.each([1, -1])(
  'a line so steep that it parts only frames of one value is not ruled out, with the sign %d',
  (sign) => {
    const holds = fc.property(randoms, (random) => {
      // The few frames that lie far out leave only very steep lines.
      const points = Array.from({ length: 600 }, (_, i) => [
        i % 3,
        below(random, 1000) * (i < 12 ? among(random, [1e3, -1e3]) : 1),
      ]);
      const labels = points.map(([x, y]) => Number(x === 1 ? sign * (y - 500.5) > 0 : x > 1));
      const { closed, best } = searchFrom(1 - 1e-9, points, labels, 'accuracy');
      expect(closed && best < 1).toBe(false);
    });
    fc.assert(holds, runs(10));
  },
);
