// Families rule sketches out without making them. These tests compare that with a search of every sketch by itself.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { fromArrays } from '../../src/data/arrays.js';
import { fit } from '../../src/index.js';
import { CELLS, edgesAmong, passingEdges } from '../../src/language/rules/cells/edges.js';
import { countsOf } from '../../src/objective/tally.js';
import { decode, encode } from '../../src/search/messages.js';
import { allPlaces, among, below, OBJECTIVES, problemFor, randomPlace, randoms, runs } from '../support/cases.js';
import { expectSound } from '../support/long-search.js';
import { searchThrough, workerFor } from '../support/worker.js';

const COLUMNS = {
  smooth: gaussian,
  rounded: (random) => Math.round(3 * gaussian(random)),
  mostlyZero: (random) => Math.max(0, gaussian(random)),
  flag: (random) => below(random, 2),
  // The cut above these values falls on that of flags.
  negative: (random) => -0.5 - below(random, 3) / 4,
};

/** Frames with ties, flags and missing labels. The share of positives falls as `rarity` rises. */
function tableFrom(random, frames, features, rarity) {
  const columns = Array.from({ length: features }, () => among(random, Object.values(COLUMNS)));
  const weights = columns.map(() => gaussian(random));
  const rows = Array.from({ length: frames }, () => columns.map((draw) => draw(random)));
  const noise = among(random, [0.1, 1]);
  const sums = rows.map((row) => row.reduce((sum, x, f) => sum + weights[f] * x, noise * gaussian(random)));
  const cut = sums.toSorted((a, b) => a - b)[Math.floor(rarity * frames)];
  const labels = sums.map((sum, i) => (i % 19 === 18 ? null : Number(i < 2 ? i : sum >= cut)));
  return { trajectories: [rows], labels: [labels] };
}

/** Frames that a rule with a condition on each feature labels, but for a few. The bounds are then nearly tight. */
function ruledTable(random, frames, features) {
  const columns = Array.from({ length: features }, () => among(random, [gaussian, ...Object.values(COLUMNS)]));
  const rows = Array.from({ length: frames }, () => columns.map((draw) => draw(random)));
  const conditions = columns.map((_, f) => {
    const sign = among(random, [1, -1]);
    const least = rows.map((row) => sign * row[f]).sort((a, b) => a - b)[below(random, 0.45 * frames)];
    return (row) => sign * row[f] >= least;
  });
  const labels = rows.map((row) => Number(conditions.every((holds) => holds(row)) !== random() < 0.002));
  return { trajectories: [rows], labels: [labels] };
}

/** A worker whose kernel planned its tables with no room to spare. */
function crampedWorker(problem) {
  const { kernel } = problem.language;
  const cramped = { ...kernel, plan: (space, lanes) => kernel.plan(space, lanes, 0) };
  return workerFor({ ...problem, language: { ...problem.language, kernel: cramped } });
}

/** The boxes that are visited for a target, by path. The search is often interrupted, and the second worker ends it. */
function visitsFor(target, size, workers, random) {
  const [{ score, contour }] = workers;
  const visits = new Map();
  const open = [workers[0].kernel.families.whole(size)];
  const restlessness = among(random, [0, 0.2]);
  const dive = {
    score,
    target,
    count() {},
    fpLimit: (tp) => contour.fpLimit(tp, target),
    fpLimits: () => contour.fpLimitsFor(target),
    tpNeeded: (fp) => contour.tpNeeded(fp, target),
    spent: () => random() < restlessness,
    keep: (family) => open.push(decode(encode(family))),
    visit(path, box) {
      if (!visits.has(`${path}`)) visits.set(`${path}`, []);
      visits.get(`${path}`).push(box);
    },
  };
  const handOver = below(random, 40);
  for (let turn = 0; open.length > 0; turn++)
    workers[turn < handOver ? 0 : 1].kernel.families.search(size, open.pop(), 1, dive);
  return visits;
}

/** Each sketch that can reach a target must be visited in a box that holds one of its best programs. */
function expectNoneLost(problem, workers, random, size = problem.space.maxSize, isFalling = false) {
  const [worker] = workers;
  const places = [...allPlaces(problem.space, size)].filter(({ sketch }) => !worker.kernel.redundant(sketch));
  const bests = places.map((place) => searchThrough(worker, [place]).score);
  const ranked = bests.toSorted((a, b) => b - a);
  const targets = [
    ranked[0],
    ranked[below(random, ranked.length / 4)],
    isFalling ? ranked.at(-1) : among(random, ranked),
  ];
  // The tables of pairs serve the first target and any higher one.
  for (const target of !isFalling && random() < 0.8 ? targets.reverse() : targets) {
    const visits = visitsFor(target, size, workers, random);
    for (const [i, { path }] of places.entries()) {
      if (bests[i] < target) continue;
      const boxes = (visits.get(`${path}`) ?? []).map((box) => ({ size, path, box }));
      const reaches = (box) => searchThrough(worker, [box], { least: bests[i] }).score === bests[i];
      expect(boxes.some(reaches), `the sketch at ${path}`).toBe(true);
    }
  }
}

describe.each(OBJECTIVES)('under %s', (objective) => {
  test('families of rules lose no sketch that reaches the target', () => {
    const holds = fc.property(randoms, (random) => {
      const maxConditions = among(random, [2, 3, 4]);
      const table = tableFrom(random, among(random, [12, 60, 250]), maxConditions === 2 ? 5 : 3, 0.6);
      const problem = problemFor(table, { language: 'rules', objective, maxConditions });
      const switchesOf = () => ({
        isForced: random() < 0.5,
        without: among(random, [[], [], ['gains'], ['bins'], ['cells'], ['blocks']]),
      });
      const workers = [
        workerFor(problem, 'simd', switchesOf()),
        among(random, [crampedWorker, workerFor])(problem, 'scalar', switchesOf()),
      ];
      for (const size of [1, maxConditions]) expectNoneLost(problem, workers, random, size);
    });
    fc.assert(holds, runs(4));
  });

  test('nor do the tables that serve many frames', () => {
    const holds = fc.property(randoms, (random) => {
      const table = tableFrom(random, 22_000, 3, among(random, [0.5, 0.82]));
      const problem = problemFor(table, { language: 'rules', objective, maxConditions: among(random, [2, 3]) });
      const workers = [workerFor(problem), among(random, [crampedWorker, workerFor])(problem, 'scalar')];
      expect(workers[0].setup.kernel.prepared.families.blocks).toBeDefined();
      expectNoneLost(problem, workers, random);
    });
    fc.assert(holds, runs(1));
  });
});

test('the tables lose no rule that fits the labels closely', () => {
  const holds = fc.property(randoms, (random) => {
    const maxConditions = among(random, [2, 3, 3]);
    const problem = problemFor(ruledTable(random, 20_000, maxConditions), { language: 'rules', maxConditions });
    const worker = workerFor(problem);

    expectNoneLost(problem, [worker, worker], random);
  });
  fc.assert(holds, runs(15));
});

test('the gains lose no rule in which every condition is needed', () => {
  const holds = fc.property(randoms, (random) => {
    const maxConditions = among(random, [3, 4]);
    const problem = problemFor(ruledTable(random, 400, maxConditions), { language: 'rules', maxConditions });
    const worker = workerFor(problem, 'simd', { isForced: true, without: ['pair-tables'] });
    expectNoneLost(problem, [worker, worker], random);
  });
  fc.assert(holds, runs(6));
});

test('counts that are corrected for the rows that move are those of the interpreter', () => {
  const holds = fc.property(randoms, (random) => {
    const problem = problemFor(tableFrom(random, 6000, 3, 0.7), { language: 'rules', maxClauses: 2 });
    const worker = workerFor(problem);
    const { score, program } = searchThrough(worker, [randomPlace(problem.space, random, 2)], { milliseconds: 20 });
    fc.pre(program !== undefined);
    const predictions = problem.language.parse(program, problem.limits).predict(problem.data);
    const { tp, fp } = countsOf(predictions, problem.data.labels);
    expect(score).toBe(problem.score(tp, fp));
  });
  fc.assert(holds, runs(30));
});

test('rules whose full tables must take turns in a worker have the optimum of those that have them all', () => {
  const holds = fc.property(randoms, (random) => {
    const problem = problemFor(tableFrom(random, 200, 5, 0.6), { language: 'rules', maxConditions: 2 });
    const cramped = crampedWorker(problem);
    expect(cramped.setup.kernel.prepared.shelf).toMatchObject({ slots: 0, ownSlots: 2 });
    const roots = [1, 2].map((size) => ({ size, path: [] }));
    expect(searchThrough(cramped, roots).score).toBe(searchThrough(workerFor(problem), roots).score);
  });
  fc.assert(holds, runs(10));
});

test('the rows at the passing edge of a cell pass each threshold in it, and a frequent value has a cell to itself', () => {
  const holds = fc.property(randoms, (random) => {
    const draw = among(random, Object.values(COLUMNS));
    const values = Float64Array.from({ length: among(random, [3, 80, 900]) }, () => draw(random)).sort();
    const edges = edgesAmong(values);
    const cellOf = (value) => edges.findLastIndex((edge) => edge <= value);
    for (const sign of [1, -1]) {
      const passing = passingEdges(edges, sign);
      const cells = Array.from(values, (value) => (sign > 0 ? cellOf(value) : CELLS - 1 - cellOf(value)));
      for (const [i, threshold] of values.entries()) {
        if (threshold === values[i - 1]) continue;
        const sure = values.filter((_, row) => cells[row] >= passing[cells[i] + 1]);
        expect(sure.every((value) => sign * value >= sign * threshold)).toBe(true);
        if (values[i + Math.ceil(values.length / 4)] === threshold) expect(sure).toContain(threshold);
      }
    }
  });
  fc.assert(holds, runs(25));
});

describe('a whole search', () => {
  const data = fromArrays(tableFrom(randomFrom(3), 1500, 8, 0.7));
  const options = { language: 'rules', maxConditions: 3, windows: [3], threads: 1 };

  test('prints the program that a search sketch by sketch prints', async () => {
    const few = fromArrays(tableFrom(randomFrom(5), 60, 4, 0.7));
    const { program, score } = await fit(few, { ...options, order: 'breadth-first' });
    for (const threads of [1, 2]) expect(await fit(few, { ...options, threads })).toMatchObject({ program, score });
  });

  test('lets its bound fall before the proof, and never below the optimum', async () => {
    const moments = [];
    const { score } = await fit(data, { ...options, maxConditions: 4, onProgress: (moment) => moments.push(moment) });
    expectSound(moments, score);
    expect(moments.some(({ upperBound }) => score < upperBound && upperBound < 1)).toBe(true);
  });

  test.each([0.01, 0.1])('keeps a true bound with an epsilon of %f', async (epsilon) => {
    const { score } = await fit(data, options);
    const rough = await fit(data, { ...options, epsilon });
    expect(rough.upperBound).toBeGreaterThanOrEqual(score);
    expect(rough.upperBound - rough.score).toBeLessThanOrEqual(epsilon + 1e-12);
  });
});

test('tables that the workers fill give the result of tables that are filled in one go', async () => {
  const table = tableFrom(randomFrom(4), 100_000, 4, 0.97);
  const options = { language: 'rules', windows: [3, 5, 9] };
  const phases = new Set();
  const pooled = await fit(fromArrays(table), { ...options, threads: 2, onProgress: ({ phase }) => phases.add(phase) });
  expect(phases).toContain('preparing');
  const roots = [1, 2].map((size) => ({ size, path: [] }));
  expect(pooled.score).toBe(searchThrough(workerFor(problemFor(table, options)), roots).score);
});

test('tables that were made for a high target lose nothing of a lower one', () => {
  // A perfect rule loses no positive. One that has the blurred copy in its place does best by losing many.
  const random = randomFrom(1);
  const rows = Array.from({ length: 22_000 }, () => {
    const [a, b, c] = [0, 1, 2].map(() => gaussian(random));
    return [a, b, c, a + gaussian(random)];
  });
  const labels = rows.map(([a, b, c]) => Number(a > 1 && b > -1 && c > -1));
  const problem = problemFor({ trajectories: [rows], labels: [labels] }, { language: 'rules', maxConditions: 3 });
  const worker = workerFor(problem, 'simd', { isForced: true });
  expectNoneLost(problem, [worker, worker], random, 3, true);
});
