// NEAR at sizes where brute force is out of reach: no sampled program may beat what the search claims.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fit } from '../../src/index.js';
import { programOf } from '../../src/language/near/interpreter.js';
import { complete } from '../../src/language/near/realise.js';
import { scoreOf } from '../support/brute-force.js';
import {
  allPlaces,
  among,
  AWKWARD,
  objectives,
  problemFor,
  randomPlace,
  randoms,
  runs,
  tables,
} from '../support/cases.js';
import { searchThrough, searchHere, workerFor } from '../support/worker.js';

// With these constants, over three frames of small integers, float64 is exact.
const CONSTANTS = [-1, -0.75, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 0.75, 1];

function sample({ space, data }, sketch, constants) {
  const unscaled = sketch.monomials.map(({ features }, slot) =>
    features.reduce((c, f) => c / space.scales[f], constants[slot]),
  );
  return programOf(complete(sketch, unscaled, data));
}

/** Ties can keep a fold with acc*acc open for long, so each sketch gets a moment, and what is left counts in the bound. */
function searchEachSketch(problem, least) {
  const sizes = Array.from({ length: problem.space.maxSize - 1 }, (_, i) => 2 + i);
  const places = sizes.flatMap((size) => [...allPlaces(problem.space, size)]);
  return searchThrough(workerFor(problem), places, { milliseconds: 20, least });
}

test('labels that any program of size 6 to 8 gives, redundant or not, are never ruled out, and nearly always fitted', () => {
  const data = tables({ unit: 'frame', features: 1, frames: 3, trajectories: 8 });
  const scores = [];
  const property = fc.property(data, randoms, (table, random) => {
    const problem = problemFor(table, { language: 'near', maxSize: 8 });
    const { sketch, size } = randomPlace(problem.space, random, 6);
    const program = sample(
      problem,
      sketch,
      sketch.monomials.map(() => among(random, CONSTANTS)),
    );
    const flat = [...program.predict(problem.data)];
    fc.pre(new Set(flat).size === 2);
    const labels = table.trajectories.map((frames) => flat.splice(0, frames.length));
    const found = searchEachSketch(problemFor({ ...table, labels }, { language: 'near', maxSize: size }), 1);
    expect(found.upperBound, program.print()).toBe(1);
    scores.push(found.score);
  });
  fc.assert(property, runs(400));
  expect(scores.filter((score) => score === 1).length).toBeGreaterThan(0.95 * scores.length);
});

test('size 6 closes on data full of ties, and no program of any sketch beats its optimum', () => {
  const data = tables({ unit: 'frame', frames: 3, trajectories: 5 });
  const property = fc.property(data, objectives, randoms, (table, objective, random) => {
    const problem = problemFor(table, { language: 'near', maxSize: 6, objective });
    const { score: optimum, upperBound } = searchHere(problem);
    expect(upperBound).toBe(optimum);
    for (const { sketch } of allPlaces(problem.space, 6)) {
      for (let i = 0; i < 10 ** sketch.monomials.length / 2; i++) {
        const program = sample(
          problem,
          sketch,
          sketch.monomials.map(() => among(random, CONSTANTS)),
        );
        const score = scoreOf(objective, program.predict(problem.data), table.labels.flat());
        if (score > optimum) expect.fail(`${program.print()} scores ${score}, above ${optimum}`);
      }
    }
  });
  fc.assert(property, runs(60));
});

test('three linear terms on a lattice, where many lines meet in each point, are settled exactly', () => {
  const data = tables({
    unit: 'frame',
    palettes: [
      [-1, 0, 1],
      [0, 1, 2],
    ],
    frames: 6,
  }).filter((t) => t.trajectories[0][0].length === 2);
  const property = fc.property(data, objectives, (table, objective) => {
    const problem = problemFor(table, { language: 'near', maxSize: 6, objective });
    const frames = table.trajectories.flat();
    let best = 0;
    for (let a = -4; a <= 4; a++)
      for (let b = -4; b <= 4; b++)
        for (let c = -16.5; c < 17; c++) {
          best = Math.max(
            best,
            scoreOf(
              objective,
              frames.map(([x, y]) => a * x + b * y + c >= 0),
              table.labels.flat(),
            ),
          );
        }
    const plane = [...allPlaces(problem.space, 6)].find(
      ({ sketch }) => sketch.monomials.length === 3 && sketch.series.kind === 'map',
    );
    const found = searchThrough(workerFor(problem), [plane]);
    expect(found).toMatchObject({ score: best, upperBound: best });
  });
  fc.assert(property, runs(40));
});

test('at size 4 both engines close and agree, however awkward the values', async () => {
  const property = fc.asyncProperty(
    tables({ unit: 'frame', palettes: AWKWARD, frames: 8 }),
    objectives,
    async (table, objective) => {
      const options = { language: 'near', objective };
      const { score, status } = await fit(table, { ...options, engine: 'plain' });
      expect(status).toBe('optimal');
      expect(searchHere(problemFor(table, options))).toMatchObject({ score, upperBound: score });
    },
  );
  await fc.assert(property, runs(100));
});
