// The laws that every language must pass.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UNDECIDED } from '../../src/domain/truth.js';
import { NO_STALL } from '../../src/language/language.js';
import { programOf as nearProgram } from '../../src/language/near/interpreter.js';
import { complete } from '../../src/language/near/realise.js';
import { programOf as quivrProgram } from '../../src/language/quivr/interpreter.js';
import { decide, nothingDecided } from '../../src/objective/tally.js';
import { sketchAt } from '../../src/language/places.js';
import { among, below, problemFor, quivrLimits, randomPlace, randoms, runs, tables } from '../support/cases.js';

const inside = (x, { lo, hi, loOpen, hiOpen }) => (loOpen ? x > lo : x >= lo) && (hiOpen ? x < hi : x <= hi);

/** A point of the box, often at an end. */
const pointIn = (box, random) =>
  box.map((r) =>
    among(
      random,
      [r.lo, r.hi, ...[0.25, 0.5, 0.75].map((t) => r.lo + t * (r.hi - r.lo))].filter((x) => inside(x, r)),
    ),
  );

const NAMES = ['x', 'Flow Rate', 'a`b', 'any', 'acc', 'größe', '1st', 'a>=b', 'not', 'two\nlines'];

const near = {
  // Over three frames of these values, float64 computes small programs exactly.
  tables: tables({ unit: 'frame', frames: 3 }),
  options: fc.constant({ language: 'near', maxSize: 11 }),
  programAt({ space, data }, sketch, constants) {
    const unscaled = sketch.monomials.map(({ features }, slot) =>
      features.reduce((c, f) => c / space.scales[f], constants[slot]),
    );
    return nearProgram(complete(sketch, unscaled, data));
  },
};

const quivr = {
  tables: tables({ unit: 'trajectory', frames: 5 }),
  options: quivrLimits(5, 3),
  programAt: ({ limits }, { query }, thresholds) => quivrProgram(query, thresholds, limits.match),
};

/** Wants everything, so that a split drops nothing that it has not settled. */
const greedy = {
  wants: () => true,
  improves: () => false,
  score: () => 0,
  offer() {},
  giveUp() {},
  conceded: () => false,
};

/** Follows random splits down from a sketch, and yields each box with its predictions and its parts. */
function* descent({ space, data }, sketch, random) {
  const everything = nothingDecided(data.labels);
  let box = among(random, space.boxes(sketch));
  for (let depth = 0; box && depth < 6; depth++) {
    const predictions = space.interpret(sketch, box, everything.undecided);
    const tally = decide(everything, predictions, data.labels);
    const stall = { ...NO_STALL, splits: below(random, 4) };
    const parts = tally.undecided.length > 0 ? space.split(sketch, box, tally, stall, greedy) : [];
    yield { box, predictions, parts };
    box = among(random, parts);
  }
}

function expectContains(abstract, concrete) {
  expect([...abstract].map((truth, i) => (truth === UNDECIDED ? concrete[i] : truth))).toEqual([...concrete]);
}

describe.each(Object.entries({ near, quivr }))('%s', (_, { tables, options, programAt }) => {
  const forSketches = (check, count) =>
    fc.assert(
      fc.property(
        tables,
        options,
        randoms,
        fc.shuffledSubarray(NAMES, { minLength: 2 }),
        (table, given, random, names) => {
          const problem = problemFor(
            { ...table, featureNames: names.slice(0, table.trajectories[0][0].length) },
            given,
          );
          check(problem, randomPlace(problem.space, random), random);
        },
      ),
      runs(count),
    );

  test('the abstract result contains the concrete one', () => {
    forSketches((problem, { sketch }, random) => {
      for (const { box, predictions } of descent(problem, sketch, random)) {
        expectContains(predictions, programAt(problem, sketch, pointIn(box, random)).predict(problem.data));
      }
    }, 1000);
  });

  test('a partial program contains each of its completions', () => {
    forSketches((problem, { sketch, size, path }, random) => {
      const { space, data } = problem;
      const concrete = programAt(problem, sketch, pointIn(among(random, space.boxes(sketch)), random)).predict(data);
      for (let length = 0; length <= path.length; length++) {
        const partial = sketchAt(space, { size, path: path.slice(0, length) }).sketch;
        expectContains(space.interpret(partial, undefined, nothingDecided(data.labels).undecided), concrete);
      }
    }, 300);
  });

  test('children cover their parent', () => {
    forSketches((problem, { sketch }, random) => {
      for (const { box, parts } of descent(problem, sketch, random)) {
        if (parts.length === 0) continue;
        for (const point of [box, ...parts].map((source) => pointIn(source, random))) {
          expect(parts.filter((part) => part.every((r, slot) => inside(point[slot], r)))).toHaveLength(1);
        }
      }
    }, 500);
  });

  test('print then parse gives the same program', () => {
    forSketches((problem, { sketch }, random) => {
      const constants = problem.space
        .boxes(sketch)[0]
        .map(() => among(random, [0, 1, -1, 1e-7, -2.5e21, random() - 0.5]));
      const program = programAt(problem, sketch, constants);
      const parsed = problem.language.parse(program.print(), problem.limits);
      expect(parsed.print()).toBe(program.print());
      expect(parsed.predict(problem.data)).toEqual(program.predict(problem.data));
    }, 500);
  });

  test('tidying a program changes no prediction', () => {
    forSketches((problem, { sketch }, random) => {
      const { language, limits, data, space } = problem;
      const program = programAt(
        problem,
        sketch,
        among(random, space.boxes(sketch)).map(({ lo, hi }) => lo + random() * (hi - lo)),
      );
      const tidied = space.tidy(program.print(), () => false);
      expect(language.parse(tidied, limits).predict(data)).toEqual(program.predict(data));
    }, 200);
  });
});
