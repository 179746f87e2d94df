import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { Crew } from '../../src/base/crew.js';
import { fromArrays } from '../../src/data/arrays.js';
import { apply } from '../../src/index.js';
import { LANES } from '../../src/language/machine.js';
import { shareAt } from '../../src/language/scorecard/card.js';
import { Cutter } from '../../src/language/scorecard/learn/cut.js';
import { lossRowsOf } from '../../src/language/scorecard/learn/loss.js';
import { Points } from '../../src/language/scorecard/learn/points.js';
import { Regression } from '../../src/language/scorecard/learn/regression.js';
import { scanTerms } from '../../src/language/scorecard/learn/scan.js';
import { tablesFor } from '../../src/language/scorecard/learn/tables.js';
import { parseCard, printCard } from '../../src/language/scorecard/syntax.js';
import { objectiveNamed } from '../../src/objective/built-in.js';
import { drawRows } from '../../src/propose/sample.js';
import { sampleOf } from '../../src/run/sample.js';
import { randomCard } from '../support/cards.js';
import { among, below, OBJECTIVES, randoms, runs } from '../support/cases.js';

const on = (values, program, options) =>
  apply({ language: 'scorecard', program }, { trajectories: [values.map((x) => [x])], featureNames: ['x'] }, options);

test('a card that is printed is read back as it was', () => {
  const features = ['the', 'nothing', 'start', 'mean', 'a`b\n[c]', 'points'].map((column) => ({ column }));
  const holds = fc.property(randoms, (random) => {
    const card = randomCard(
      random,
      [...features, { column: 'lane', value: '"r' }],
      () => gaussian(random) * 1e-7 ** below(random, 3),
    );
    expect(parseCard(printCard(card))).toEqual(card);
  });
  fc.assert(holds, runs(300));
});

test('a line gives nothing up to its first value, all from the second on, and a proportion between', () => {
  const card = 'a frame is true when its total is at least 1: x 2 6 +4; x 7 7 -5';
  const rows = on([0, 2, 3, 6, 6.9, 7], card, { scores: true });
  expect(rows.map(({ margin }) => margin)).toEqual([-1, -1, 0, 3, 3, -2]);
  expect(rows.map(({ prediction }) => prediction)).toEqual([0, 0, 1, 1, 1, 0]);
});

test('the total is averaged over a centred window or a past one, and the odds double as the card says', () => {
  const card = (over) =>
    `a frame is true when its total, averaged over ${over}, is at least 0 x 0 1 +3 the odds are even at 1 and double with every 0.5 points`;
  const column = (over, name) => on([0, 0, 1, 0, 0], card(over), { scores: true }).map((row) => row[name]);
  expect(column('3 frames', 'margin')).toEqual([0, 1, 1, 1, 0]);
  expect(column('the last 3 frames', 'margin')).toEqual([0, 0, 1, 1, 1]);
  expect(column('3 frames', 'probability')).toEqual([0.2, 0.5, 0.5, 0.5, 0.2]);
});

test('the class with the highest total wins, and the first of equals', () => {
  const card = `a frame gets the class with the highest total "a" "b" "c" start 0 1 0
    x 0 4 +4 0 0
    x 4 5 0 0 +9
    the odds are even at 0, 0, 0 and double with every 1 points`;
  const rows = on([0, 1, 3, 5], card, { scores: true });
  expect(rows.map(({ prediction, margin }) => `${prediction} ${margin}`)).toEqual(['b 1', 'a 0', 'a 2', 'c 5']);
  expect(Object.entries(rows[0]).slice(2)).toEqual(
    Object.entries({ margin: 1, probability_a: 0.25, probability_b: 0.5, probability_c: 0.25, prediction: 'b' }),
  );
});

test.each([
  ['x 2 1 +1', 'lower value first'],
  ['x 1 2 +1.5', 'whole numbers'],
  ['x 1 2', 'expected a number'],
  ['mean(x, 4) 1 2 1', 'odd number of frames'],
  ['y 1 2 1', 'which the data lacks'],
  ['x 1 2 1 the odds are even at 1 and double with every 0 points', 'above 0'],
])('the lines "%s" are refused', (lines, message) => {
  expect(() => on([1], `a frame is true when its total is at least 1 ${lines}`)).toThrow(message);
});

/** Rows of some classes, and lines whose shares say something of them and of each other. */
function linesFrom(random, classCount, count) {
  const classes = Uint8Array.from({ length: 30 }, (_, i) => (i < classCount ? i : below(random, classCount)));
  const common = [...classes].map(() => gaussian(random));
  const shares = Array.from({ length: count }, () => {
    const [signal, alike] = [gaussian(random), among(random, [0, 2])];
    return Float64Array.from(classes, (k, i) => shareAt(signal * k + alike * common[i] + gaussian(random), -1, 1));
  });
  return { rows: lossRowsOf(drawRows(classes, classCount, 100), among(random, [0.02, 0.5])), shares };
}

/** The loss of one column of points at its best offset, by arithmetic that shares nothing with the search. */
function bruteLoss({ classes, weights, ridge }, shares, scale, points) {
  const totals = [...classes].map((_, i) => scale * points.reduce((sum, own, line) => sum + own * shares[line][i], 0));
  const lossAt = (offset) =>
    totals.reduce(
      (sum, total, i) => sum + weights[i] * Math.log1p(Math.exp((classes[i] === 0 ? -1 : 1) * (total + offset))),
      0,
    ) +
    (1e-4 * offset ** 2 + ridge * points.reduce((sum, own) => sum + (scale * own) ** 2, 0)) / 2;
  let [low, high] = [-30, 30];
  for (let step = 0; step < 26; step++) {
    const middle = (low + high) / 2;
    if (lossAt(middle - 1e-7) < lossAt(middle + 1e-7)) high = middle;
    else low = middle;
  }
  return lossAt(low);
}

describe('the proof of the points', () => {
  test('finds the lowest loss that brute force finds, also where no neighbour leads there', () => {
    const each = Array.from({ length: 11 }, (_, i) => i - 5);
    const all = each.flatMap((a) => each.flatMap((b) => each.map((c) => [a, b, c])));
    let beyondNeighbours = 0;
    const holds = fc.property(randoms, (random) => {
      const { rows, shares } = linesFrom(random, 2, 3);
      const scale = among(random, [0.2, 0.7, 1.5]);
      const [proved, descended] = ['all', 'neighbours'].map((wanted) => {
        const points = new Points(rows, shares, scale, [[0, 0, 0, 0]]);
        points.fitOffsets();
        expect(points.prove(wanted, () => false)).toBe(wanted);
        return points;
      });
      const lowest = Math.min(...all.map((points) => bruteLoss(rows, shares, scale, points)));
      expect(proved.loss).toBeCloseTo(lowest, 6);
      expect(bruteLoss(rows, shares, scale, proved.entries[0].slice(1))).toBeCloseTo(lowest, 6);
      beyondNeighbours += Number(descended.loss > lowest + 1e-4);
    });
    fc.assert(holds, runs(25));
    expect(beyondNeighbours).toBeGreaterThan(0);
  });

  test('leaves no better neighbour in any column of several classes', () => {
    const holds = fc.property(randoms, (random) => {
      const { rows, shares } = linesFrom(random, 3, 2);
      const points = new Points(
        rows,
        shares,
        0.5,
        [0, 1, 2].map(() => [0, 0, 0]),
      );
      points.fitOffsets();
      expect(points.prove('all', () => false)).toBe('neighbours');
      const lossWith = (column, entries) => new Points(rows, shares, 0.5, points.entries.with(column, entries)).loss;
      const offsets = Array.from({ length: 81 }, (_, i) => i / 20 - 2);
      for (const [column, own] of points.entries.entries()) {
        const leastOf = (entries) =>
          Math.min(...offsets.map((move) => lossWith(column, entries.with(0, own[0] + move))));
        const moved = [1, 2].flatMap((line) => [1, -1].map((step) => own.with(line, own[line] + step)));
        for (const entries of moved.filter((each) => each.slice(1).every((x) => Math.abs(x) <= 5)))
          expect(leastOf(entries)).toBeGreaterThan(leastOf(own) - 0.005);
      }
    });
    fc.assert(holds, runs(10));
  });

  test('is not claimed when time runs out', () => {
    const { rows, shares } = linesFrom(randomFrom(1), 2, 3);
    expect(new Points(rows, shares, 1, [[0, 0, 0, 0]]).prove('all', () => true)).toBeUndefined();
  });
});

test('the cut has the best score of any with two decimals, under every objective', () => {
  const holds = fc.property(randoms, (random) => {
    const objective = objectiveNamed(among(random, OBJECTIVES));
    const classes = Uint8Array.from({ length: 25 }, (_, i) => (i < 2 ? i : below(random, 2)));
    const totals = Float64Array.from(classes, (k) => below(random, 12) / 4 - k);
    const scored = { ...drawRows(classes, 2, 100), points: [totals, new Float64Array(totals.length)] };
    const count = (k, cut) => classes.filter((own, i) => own === k && totals[i] >= cut).length;
    const scoreAt = (cut) => objective.on(count(0, -9), count(1, -9))(count(0, cut), count(1, cut));
    const { starts, score } = new Cutter(objective, false).best(scored, [gaussian(random), 0]);
    expect(scoreAt(-starts[0])).toBe(score);
    expect(score).toBe(Math.max(...[...totals, 9].map(scoreAt)));
  });
  fc.assert(holds, runs(200));
});

test.each(Object.keys(LANES))(
  'the %s scan gives each line the gain that a sum over the rows gives it',
  async (build) => {
    const random = randomFrom(2);
    const frames = Array.from({ length: 203 }, () => [2, 5, 9, 30, 40].map((values) => below(random, values)));
    const labels = frames.map(([, b, , d]) => Number(b + d / 8 + gaussian(random) > 4));
    const data = fromArrays({ trajectories: [frames], labels: [labels] });
    const sample = await sampleOf(data, { unit: 'frame', terms: {}, count: 1000 }, new Crew(0), Infinity);
    const rows = lossRowsOf(sample, 0.3);
    const tables = tablesFor(sample, 1, 1, 1, LANES[build]);
    const { empty } = new Regression(tables, tables.rooms[0], sample.terms, rows);
    const found = scanTerms({
      tables,
      records: tables.rooms[0].records,
      sums: tables.sums[0],
      evidence: { ridge: 0.3, steps: 1 },
      taken: [],
      first: 0,
      end: 5,
    });
    expect(found.map(({ term }) => term).sort()).toEqual([0, 1, 2, 3, 4]);

    const chance = 1 / (1 + Math.exp(-empty.weights[0][0]));
    const sum = (of) => rows.weights.reduce((total, weight, row) => total + weight * of(row), 0);
    for (const { term, from, to, gain } of found) {
      const shares = [...sample.terms[term].values].map((x) => shareAt(x, from, to));
      const mean = sum((row) => shares[row]) / sum(() => 1);
      const pull = sum((row) => (shares[row] - mean) * (labels[row] - chance));
      const spread = sum((row) => (shares[row] - mean) ** 2 * chance * (1 - chance));
      expect(gain).toBeCloseTo(pull ** 2 / (spread + 0.3), 2);
    }
  },
);
