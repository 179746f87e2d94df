// The sweeps bound all thresholds of a NEAR sketch at once. No score that a program is known to have may be ruled out.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { gaussian } from '../../scripts/random.js';
import { programOf } from '../../src/language/near/interpreter.js';

import { COARSE_CELLS, mayRunAway, noPathIsWanted, PATHS } from '../../src/language/near/bounds/paths.js';
import { complete } from '../../src/language/near/realise.js';
import { Alternation } from '../../src/language/near/bounds/alternation.js';
import { Averages } from '../../src/language/near/bounds/averages/enclosures.js';
import { linearFoldOf } from '../../src/language/near/bounds/averages/index.js';
import { isRuledOutByHistories, isRuledOutNearMinusOne } from '../../src/language/near/bounds/histories.js';
import { isPlainSum } from '../../src/language/near/bounds/sums.js';
import { countsOf } from '../../src/objective/tally.js';
import { bestOf, scoreOf } from '../support/brute-force.js';
import { allPlaces, among, below, OBJECTIVES, problemFor, randoms, runs } from '../support/cases.js';
import { diveFor, searchThrough, workerFor } from '../support/worker.js';

const WHOLE = [(random) => below(random, 2), (random) => below(random, 3), (random) => below(random, 7) - 3];
const COLUMNS = [
  ...WHOLE,
  gaussian,
  (random) => 51.5 + 0.001 * gaussian(random),
  (random) => Math.max(0, gaussian(random)),
  (random) => Math.exp(6 * gaussian(random)),
];

/** Two features, and labels of which some are missing. */
function tableFrom(random, columns, count, longest) {
  const draws = [among(random, columns), among(random, columns)];
  const trajectories = Array.from({ length: count }, () =>
    Array.from({ length: 1 + below(random, longest) }, () => draws.map((draw) => draw(random))),
  );
  const labels = trajectories.map((frames, i) => frames.map(() => (i < 2 ? i : among(random, [0, 0, 1, 1, null]))));
  return { trajectories, labels };
}

/** A sketch of one of these sizes that passes `isOfKind` and is not redundant. */
function placeIn({ space, kernel }, random, sizes, isOfKind) {
  const places = [...allPlaces(space, among(random, sizes))];
  const fitting = places.filter(({ sketch }) => isOfKind(sketch) && !kernel.redundant(sketch));
  fc.pre(fitting.length > 0);
  return among(random, fitting);
}

/** A sketch with these constants, which are in the units of the scaled features. */
function programFor({ space, data }, sketch, constants) {
  const unscaled = sketch.monomials.map(({ features }, i) =>
    features.reduce((c, f) => c / space.scales[f], constants[i]),
  );
  return programOf(complete(sketch, unscaled, data));
}

const predictionsOf = (worker, sketch, constants) => [...programFor(worker, sketch, constants).predict(worker.data)];

/** Data that a program of a random sketch labels but for a few frames, with that program's constants and score. */
function plantedCase(random, objective, sizes, isOfKind, adjust = () => {}) {
  const table = tableFrom(random, COLUMNS, 2 + below(random, 4), among(random, [5, 40, 200]));
  const options = { language: 'near', maxSize: sizes.at(-1), objective };
  const blank = workerFor(problemFor(table, options));
  const place = placeIn(blank, random, sizes, isOfKind);
  const constants = place.sketch.monomials.map(() => among(random, [1, -1]) * random() ** among(random, [1, 0.05]));
  adjust(constants, place.sketch);
  // The last constant is moved until it parts the frames, however narrow the range in which it does.
  const shareAt = (last) => {
    const predictions = predictionsOf(blank, place.sketch, constants.with(-1, last));
    return predictions.reduce((a, b) => a + b) / predictions.length;
  };
  let [low, high] = shareAt(-1) < shareAt(1) ? [-1, 1] : [1, -1];
  for (let step = 0; step < 24 && Math.abs(shareAt(constants.at(-1)) - 0.5) > 0.3; step++) {
    constants[constants.length - 1] = low + (0.3 + 0.4 * random()) * (high - low);
    if (shareAt(constants.at(-1)) < 0.5) low = constants.at(-1);
    else high = constants.at(-1);
  }
  // What a program owes to overflow lies outside the proof.
  fc.pre(
    programFor(blank, place.sketch, constants)
      .outputs(blank.data)
      .every((output) => !Number.isNaN(output)),
  );
  const predictions = predictionsOf(blank, place.sketch, constants);
  const noise = among(random, [0, 0, 0.03]);
  const flat = table.labels.flat().map((label, i) => (label === null ? null : predictions[i] ^ (random() < noise)));
  fc.pre(flat.includes(0) && flat.includes(1));
  const score = scoreOf(objective, predictions, flat);
  const labels = table.trajectories.map((frames) => flat.splice(0, frames.length));
  const worker = workerFor(problemFor({ ...table, labels }, options), among(random, ['simd', 'scalar']));
  return { worker, place, constants, score };
}

/** Every way in which a line through the origin, and through no other point, parts these exact points. */
function* partings(points) {
  for (const [u, v] of points.filter(([x, y]) => x !== 0n || y !== 0n))
    for (const sign of [1n, -1n])
      for (const tilt of [1n, -1n])
        yield [0, points.map(([x, y]) => (sign * (v * x - u * y) || tilt * (u * x + v * y)) >= 0n)];
}

const ONE = 2n ** 16n;
const DECAYS = [1n, 64n, 4096n, 20000n, ONE / 2n, 45000n, 60000n, ONE - 64n, ONE - 1n].flatMap((a) => [a, -a]);

/** The best score of a fold with two terms on whole numbers, in exact arithmetic, over some decays. */
function bruteFold({ trajectories, labels }, { decay, terms, pivot }, scales, objective) {
  const productOf = ({ features }, values) => BigInt(features.reduce((product, f) => product * values[f], 1));
  const divisor = ONE * productOf(decay, scales);
  const pointsAt = (a) =>
    trajectories.flatMap((frames) => {
      let sums = [0n, 0n];
      return frames.map((frame, t) => {
        const added = [...terms, pivot].map((term) => divisor ** BigInt(t) * productOf(term, frame));
        sums = sums.map((sum, i) => a * productOf(decay, frame) * sum + added[i]);
        return sums;
      });
    });
  const candidates = DECAYS.flatMap((a) => [...partings(pointsAt(a))]);
  return bestOf(candidates, objective, labels.flat()).score;
}

/** Frames that a threshold on a moving average labels, but for a few. Only those that pass `isKept` are labelled, and all are undecided. */
function thresholdCase(random, objective, decay, isKept) {
  const table = tableFrom(random, [...WHOLE, gaussian], 3 + below(random, 6), 8);
  const sign = among(random, [1, -1]);
  const keys = table.trajectories.map((frames) => {
    let [sum, divisor] = [0, 0];
    return frames.map(([x]) => (sign * (sum = decay * sum + x)) / (divisor = decay * divisor + 1));
  });
  const threshold = among(random, keys.flat()) + among(random, [1e-7, -1e-7]);
  fc.pre(keys.flat().every((key) => Math.abs(key - threshold) > 1e-9));
  const noise = among(random, [0, 0.1]);
  const labels = keys.map((some) => some.map((key, t) => (isKept(t) ? (key >= threshold) ^ (random() < noise) : null)));
  fc.pre(labels.flat().includes(0) && labels.flat().includes(1));
  const worker = workerFor(problemFor({ ...table, labels }, { language: 'near', maxSize: 6, objective }));
  const { data, space, kernel } = worker;
  const averages = new Averages(data, space.scales, kernel.machine, kernel.layout.averages);
  averages.load([], [[0]], undefined);
  const predictions = keys.flat().map((key) => Number(key >= threshold));
  const dive = diveFor(worker, scoreOf(objective, predictions, labels.flat()));
  const undecided = { rows: [...averages.frames.keys()], tp: 0, fp: 0 };
  return { averages, undecided, values: data.features[0].values, sign, dive };
}

function expectReachable(worker, place, score) {
  const { upperBound } = searchThrough(worker, [place], { least: score, milliseconds: 10 });
  expect(upperBound, `the sketch at ${place.path} of size ${place.size}`).toBeGreaterThan(score - 1e-12);
}

describe.each(OBJECTIVES)('under %s', (objective) => {
  const settings = (count) => ({ ...runs(count), seed: fc.readConfigureGlobal().seed + OBJECTIVES.indexOf(objective) });

  test('the screen of sums leaves open the score of a planted program', () => {
    const holds = fc.property(randoms, (random) => {
      const { worker, place, score } = plantedCase(random, objective, [4, 5, 6, 7, 8], isPlainSum);
      expect(worker.kernel.sums.rulesOut(place.sketch, diveFor(worker, score))).toBe(false);
    });
    fc.assert(holds, settings(20));
  });

  test('the sweeps of linear folds leave open the score of a planted program', () => {
    const holds = fc.property(randoms, (random) => {
      const { worker, place, score } = plantedCase(random, objective, [6, 7, 8], linearFoldOf);
      expectReachable(worker, place, score);
    });
    fc.assert(holds, settings(8));
  });

  test('negative decays are not ruled out where a program with one has the score', () => {
    const isPlainFold = (sketch) => linearFoldOf(sketch)?.decay.features.length === 0;
    const holds = fc.property(randoms, (random) => {
      const negate = (constants, sketch) => {
        constants[linearFoldOf(sketch).decay.slot] = -(random() ** among(random, [1, 0.05]));
      };
      const { worker, place, score } = plantedCase(random, objective, [6, 7], isPlainFold, negate);
      const decays = worker.kernel.decaysOf(place.sketch, linearFoldOf(place.sketch), diveFor(worker, score));
      expect(decays).toContainEqual([0, -1]);
    });
    fc.assert(holds, settings(8));
  });

  test('the sweeps of linear folds leave open the best score that brute force finds among ties', () => {
    const holds = fc.property(randoms, (random) => {
      const table = tableFrom(random, WHOLE, 4, 6);
      const worker = workerFor(problemFor(table, { language: 'near', maxSize: 7, objective }));
      const place = placeIn(worker, random, [6, 6, 7], linearFoldOf);
      const score = bruteFold(table, linearFoldOf(place.sketch), worker.space.scales, objective);
      fc.pre(score > -Infinity);
      expectReachable(worker, place, score);
    });
    fc.assert(holds, settings(15));
  });

  test('the order of histories leaves open the score of a threshold on a moving average', () => {
    const holds = fc.property(randoms, (random) => {
      const outer = among(random, [1, -1]) * among(random, [0.01, 0.1, 0.9]);
      const decay = outer * (0.3 + 0.7 * random());
      const isKept = () => random() < 0.9;
      const { averages, undecided, values, sign, dive } = thresholdCase(random, objective, decay, isKept);
      expect(isRuledOutByHistories(averages, undecided, { values, sign, decay: outer }, dive)).toBe(false);
    });
    fc.assert(holds, settings(25));
  });

  test('the bound for decays near −1 leaves open the score of a threshold on a moving average', () => {
    const holds = fc.property(randoms, (random) => {
      const width = 2 ** -(1 + below(random, 8));
      const decays = [width - 1, -1];
      const decay = width * (0.01 + 0.99 * random()) - 1;
      const { averages, undecided, sign, dive } = thresholdCase(random, objective, decay, (t) => t % 2 === 1);
      Array.from(averages.enclose([decays]));
      averages.encloseUndivided(decays);
      expect(isRuledOutNearMinusOne(averages, undecided, { sign, decays }, dive)).toBe(false);
    });
    fc.assert(holds, settings(25));
  });

  test('the paths of a fold that may run away include that of a planted program', () => {
    const holds = fc.property(randoms, (random) => {
      const { worker, place, constants, score } = plantedCase(random, objective, [6, 7, 8], mayRunAway);
      const width = among(random, [1e-9, 1e-3, 0.1]);
      const box = constants.map((c) => ({ lo: c - width * random(), hi: c + width * random() }));
      for (const cells of [COARSE_CELLS, undefined])
        expect(noPathIsWanted(place.sketch, box, worker.space, diveFor(worker, score), cells)).toBe(false);
    });
    fc.assert(holds, settings(8));
  });
});

test('a fold that is shared with an idle worker is kept in ranges that hold every decay once', () => {
  const holds = fc.property(randoms, (random) => {
    const worker = workerFor(problemFor(tableFrom(random, [gaussian], 4, 300), { language: 'near', maxSize: 6 }));
    const { sketch } = placeIn(worker, random, [6], linearFoldOf);
    const kept = [];
    const { slot } = linearFoldOf(sketch).decay;
    const keep = ({ box }) => kept.push([box[slot].lo, box[slot].hi]);
    worker.kernel.search(sketch, undefined, { ...diveFor(worker, 0), isAwaited: true, keep });
    kept.sort(([a], [b]) => a - b);
    expect([...kept.map(([low]) => low + 0), 1]).toEqual([-1, ...kept.map(([, high]) => high + 0)]);
  });
  fc.assert(holds, runs(10));
});

test('the paths of a wide box include the predictions at each of its corners', () => {
  const holds = fc.property(randoms, (random) => {
    const worker = workerFor(problemFor(tableFrom(random, [gaussian], 3, 12), { language: 'near', maxSize: 7 }));
    const { sketch } = placeIn(worker, random, [7], mayRunAway);
    for (let trial = 0; trial < 100; trial++) {
      const box = sketch.monomials.map(() => [2 * random() - 1, 2 * random() - 1].sort((a, b) => a - b));
      const corner = box.map(([lo, hi]) => lo + (hi - lo) * among(random, [0.001, 0.999]));
      const outputs = programFor(worker, sketch, corner).outputs(worker.data);
      if (!outputs.every(Number.isFinite)) continue;
      const labels = Uint8Array.from(outputs, (output) => output >= 0);
      const positives = labels.filter(Boolean).length;
      const isPerfect = (tp, fp) => tp === positives && fp === 0;
      const relabelled = { data: { ...worker.data, labels }, scales: worker.space.scales };
      const ranges = box.map(([lo, hi]) => ({ lo, hi }));
      const goal = { wants: isPerfect, improves: isPerfect };
      expect(noPathIsWanted(sketch, ranges, relabelled, goal, COARSE_CELLS)).toBe(false);
    }
  });
  fc.assert(holds, runs(20));
});

test('a kept box of a fold that may run away is tried by its paths before it is split', () => {
  const holds = fc.property(randoms, (random) => {
    const worker = workerFor(problemFor(tableFrom(random, [gaussian], 6, 30), { language: 'near', maxSize: 7 }));
    const { sketch } = placeIn(worker, random, [7], mayRunAway);
    const box = sketch.monomials.flatMap((_, slot) => (slot === 0 ? [0, 1] : [0, -1]));
    const spent = vi.fn(() => true).mockReturnValueOnce(false);
    const dive = { ...diveFor(worker, 0), improves: () => false, spent, conceded: () => false, keep() {} };
    worker.kernel.boxes.search(sketch, [box], dive, { splits: 0, doublings: 0 });
    expect(dive.meters.of(PATHS).stats.tried).toBe(1);
  });
  fc.assert(holds, runs(5));
});

test('the screen and the paths do rule out a perfect score on noise', () => {
  const holds = fc.property(randoms, (random) => {
    const worker = workerFor(problemFor(tableFrom(random, [gaussian], 30, 20), { language: 'near', maxSize: 7 }));
    const dive = diveFor(worker, 1);
    expect(worker.kernel.sums.rulesOut(placeIn(worker, random, [7], isPlainSum).sketch, dive)).toBe(true);
    const { sketch } = placeIn(worker, random, [7], mayRunAway);
    const box = sketch.monomials.map(() => ({ lo: 0.5, hi: 0.51 }));
    expect(noPathIsWanted(sketch, box, worker.space, dive)).toBe(true);
  });
  fc.assert(holds, runs(5));
});

test('a fold with a negative decay lies within its limits only if its map lies within those that follow from them', () => {
  const holds = fc.property(randoms, (random) => {
    const runLength = among(random, [2, 10]);
    let label = 0;
    const labelOf = () => {
      if (random() < 1 / runLength) label = among(random, [0, 1, 0, 1, 2]);
      return label;
    };
    const labels = Uint8Array.from({ length: 30 }, labelOf);
    const starts = Int32Array.of(0, 1 + below(random, 28), 30);
    // What is added to the fold is wrong often, and by turns much and little, which lets the fold mend the most.
    const added = Array.from(labels, (own, t) => ((own === 1) === random() < 0.3 ? 1 : -1) * (t % 2 ? 0.01 : 1));
    const decay = -random();
    let acc = 0;
    const folded = added.map((u, t) => (acc = (starts.includes(t) ? 0 : decay * acc) + u));
    const [fold, map] = [folded, added].map((outputs) =>
      countsOf(
        Uint8Array.from(outputs, (x) => x >= 0),
        labels,
      ),
    );
    const limits = Int32Array.from({ length: labels.filter((each) => each === 1).length + 1 }, (_, tp) =>
      tp < fold.tp ? -1 : fold.fp,
    );
    expect(map.fp).toBeLessThanOrEqual(new Alternation({ starts, labels }).limitsForMap(limits)[map.tp]);
  });
  fc.assert(holds, runs(2000));
});

test('the enclosure of a moving average holds its value at each decay of the range', () => {
  const holds = fc.property(randoms, (random) => {
    const table = tableFrom(random, COLUMNS, 2 + below(random, 9), among(random, [5, 300]));
    const { data, space, kernel } = workerFor(problemFor(table, { language: 'near', maxSize: 7 }));
    const [gain, pivot] = [among(random, [[], [], [1]]), among(random, [undefined, [1]])];
    const averages = new Averages(data, space.scales, kernel.machine, kernel.layout.averages);
    averages.load(gain, [[0]], pivot);
    const parts = 2 ** below(random, 12);
    const [sign, part] = [among(random, [1, -1]), among(random, [0, parts - 1, below(random, parts)])];
    const range = [(sign * part) / parts, (sign * (part + 1)) / parts];
    // Two ranges are enclosed at once, so this one takes either place.
    const others = among(random, [[], [[0.5, 0.75]], [[-0.9, -1]]]);
    for (const enclosed of averages.enclose(random() < 0.5 ? [range, ...others] : [...others, range]))
      if (enclosed === range) break;

    const decay = (sign * (part + among(random, [1e-6, random(), 1 - 1e-6]))) / parts;
    const productOf = (features, frame) => features.reduce((product, f) => (product * frame[f]) / space.scales[f], 1);
    const sums = table.trajectories.flatMap((frames) => {
      let both = [0, 0];
      return frames.map((frame) => {
        both = [[0], pivot ?? []].map((term, i) => decay * productOf(gain, frame) * both[i] + productOf(term, frame));
        return both;
      });
    });
    const [{ lows, highs, centre }] = averages.terms;
    for (const [row, frame] of averages.frames.entries()) {
      const [sum, divisor] = sums[frame];
      if (Math.abs(divisor) < 1e-5 || highs[row] - lows[row] > 1e100) continue;
      const value = averages.signs[row] * (sum / divisor - centre);
      const slack = 1e-9 * (1 + Math.abs(value));
      if (!(lows[row] - slack <= value && value <= highs[row] + slack))
        expect.fail(`${value} lies outside ${lows[row]} to ${highs[row]} at frame ${frame}`);
    }
  });
  fc.assert(holds, runs(400));
});
