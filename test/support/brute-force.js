// Exhaustive searches that share no code with the product. Each returns the best score and the least size that has it.

/** Each objective as a textbook has it. */
export function textbook(objective, { tp, fp, fn, tn }) {
  const [name, numbers = ''] = objective.split(':');
  const [a, b] = numbers.split(',').map(Number);
  const [precision, recall] = [tp / (tp + fp), tp / (tp + fn)];
  const scores = {
    f1: (2 * tp) / (2 * tp + fp + fn),
    accuracy: (tp + tn) / (tp + fp + fn + tn),
    fbeta: ((1 + a * a) * precision * recall) / (a * a * precision + recall),
    'balanced-accuracy': (recall + tn / (tn + fp)) / 2,
    mcc: (tp * tn - fp * fn) / Math.sqrt((tp + fp) * (tp + fn) * (tn + fp) * (tn + fn)),
    cost: 1 - (a * fp + b * fn) / (a * (fp + tn) + b * (tp + fn)),
    'recall-at-precision': precision >= a ? recall : 0,
  };
  return Number.isNaN(scores[name]) ? 0 : scores[name];
}

/** An example whose label is null is in no count. */
export function scoreOf(objective, predictions, labels) {
  const count = (prediction, label) => labels.filter((l, i) => l === label && +predictions[i] === prediction).length;
  return textbook(objective, { tp: count(1, 1), fp: count(1, 0), fn: count(0, 1), tn: count(0, 0) });
}

export function bestOf(candidates, objective, labels) {
  let best = { score: -Infinity };
  const seen = new Map();
  for (const [size, predictions] of candidates) {
    const key = predictions.join();
    if (seen.get(key) <= size) continue;
    seen.set(key, size);
    const score = scoreOf(objective, predictions, labels);
    const gain = score - best.score;
    if (gain > 1e-12 || (gain > -1e-12 && size < best.size)) best = { score, size };
  }
  return best;
}

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** What a family compares with its constant on a span. It holds if any of these values passes, or for `always` all. */
export function testedValues(family, values) {
  if (family === 'duration') return [values.length];
  if (values.length === 0) return [];
  if (family === 'mean') return [values.reduce((sum, x) => sum + x, 0) / values.length];
  return family === 'change' ? [values.at(-1) - values[0]] : values;
}

export function holdsOf(family, values, passes) {
  const tested = testedValues(family, values);
  return family === 'always' ? tested.length > 0 && tested.every(passes) : tested.some(passes);
}

// A query's meaning is a matrix for each trajectory: row i has bit j set if it holds of the span [i, j).
export function bruteQuivr({ trajectories, labels }, { maxPredicates, maxConstants, predicates, match, objective }) {
  const matrices = (holds) =>
    trajectories.map((frames) =>
      upTo(frames.length + 1).map((i) =>
        upTo(frames.length + 1).reduce((row, j) => (j >= i && holds(frames.slice(i, j)) ? row | (1 << j) : row), 0),
      ),
    );
  const seen = new Map();
  const bySize = upTo(maxPredicates + 1).map(() => []);
  function keep(size, constants, meaning) {
    const key = meaning.join();
    if (seen.get(key) <= constants) return;
    seen.set(key, constants);
    bySize[size].push({ constants, meaning });
  }

  keep(
    1,
    0,
    matrices(() => true),
  );
  for (const family of predicates) {
    for (const f of upTo(trajectories[0][0].length)) {
      const column = (frames) => frames.map((frame) => frame[f]);
      const meaningOf = (passes) => matrices((span) => holdsOf(family, column(span), passes));
      if (family !== 'duration' && column(trajectories.flat()).every((x) => x === 0 || x === 1)) {
        if (family === 'always' || family === 'sometime')
          for (const v of [0, 1])
            keep(
              1,
              0,
              meaningOf((x) => x === v),
            );
      } else if (maxConstants > 0) {
        const constants = new Set([-Infinity, Infinity]);
        matrices((span) => testedValues(family, column(span)).forEach((x) => constants.add(x)));
        for (const c of constants) for (const passes of [(x) => x >= c, (x) => x <= c]) keep(1, 1, meaningOf(passes));
      }
    }
  }

  const both = (a, b) => a.map((row, i) => row & b[i]);
  const then = (a, b) => a.map((row) => b.reduce((ends, next, k) => (row & (1 << k) ? ends | next : ends), 0));
  for (let size = 2; size <= maxPredicates; size++) {
    for (let left = 1; left < size; left++) {
      for (const a of bySize[left]) {
        for (const b of bySize[size - left].filter(({ constants }) => a.constants + constants <= maxConstants)) {
          for (const join of [both, then]) {
            keep(
              size,
              a.constants + b.constants,
              a.meaning.map((matrix, t) => join(matrix, b.meaning[t])),
            );
          }
        }
      }
    }
  }
  const matches = (rows) => (match === 'whole' ? rows[0] >> (rows.length - 1) === 1 : rows.some((row) => row > 0));
  return bestOf(
    bySize.flatMap((all, size) => all.map(({ meaning }) => [size, meaning.map(matches)])),
    objective,
    labels,
  );
}

function multisets(count, degree, least = 0) {
  if (degree === 0) return [[]];
  return upTo(count)
    .slice(least)
    .flatMap((first) => multisets(count, degree - 1, first).map((rest) => [first, ...rest]));
}

/** Every sign pattern of a·u + b·v on integer points: at each line through a point, and just to either side of it. */
function* planePatterns(points) {
  for (const [u, v] of [...points, [1, 0]]) {
    for (const sign of [1, -1]) {
      for (const tilt of [0, 1, -1]) {
        const [a, b] = [1e6 * sign * v + tilt * u, -1e6 * sign * u + tilt * v];
        yield points.map(([x, y]) => a * x + b * y >= 0);
      }
    }
  }
}

/** Every sign pattern of a·x + b·y + c on whole numbers from −2 to 2. */
function* linePatterns(points) {
  const weights = upTo(19).map((i) => i - 9);
  for (const a of weights) {
    for (const b of weights) {
      const sums = points.map(([x, y]) => a * x + b * y);
      for (const threshold of new Set(sums)) yield sums.map((sum) => sum >= threshold);
    }
  }
}

/**
 * NEAR in exact arithmetic: up to size 5 for small integers and trajectories of at most 3 or 4 frames, and at size 6 for
 * two features from −2 to 2 and trajectories of at most 2 frames. A fold of these sizes is `a·accᵏ·m ± n`, or at size 6
 * `a·acc + b·x + c`. With the constant on n smaller than 1, it is a scaled copy of one of those. Indicators and `ite` fit
 * only with conditions so small that they add nothing.
 */
export function bruteNear({ trajectories, labels }, { maxSize, objective }) {
  const frames = trajectories.flat();
  const width = frames[0].length;
  const monomials = upTo(maxSize - 1).flatMap((degree) => multisets(width, degree));
  // The grid for `a` holds every fraction with a small denominator, and lies closer than the roots of these polynomials can.
  const grid = maxSize < 6 ? 840n : 24n;
  const valueOf = (monomial, frame) => monomial.reduce((product, f) => product * frame[f], 1);
  const scales = upTo(width).map((f) => BigInt(Math.max(1, ...frames.map((frame) => Math.abs(frame[f])))));

  // acc is n / d. `factor` and `offset` give fractions too.
  const fold = (a, power, factor, offset) =>
    trajectories.flatMap((trajectory) => {
      let [n, d] = [0n, 1n];
      return trajectory.map((frame) => {
        const [[fn, fd], [on, od]] = [factor(frame), offset(frame)];
        [n, d] = [a * fn * n ** power, grid * fd * d ** power];
        [n, d] = [n * od + on * d, d * od];
        return n >= 0n;
      });
    });

  function* candidates() {
    for (const [i, m] of monomials.entries()) {
      for (const sign of [1, -1]) yield [2 + m.length, frames.map((frame) => sign * valueOf(m, frame) >= 0)];
      for (const n of monomials.slice(0, i).filter((other) => 3 + m.length + other.length <= maxSize)) {
        const points = frames.map((frame) => [valueOf(m, frame), valueOf(n, frame)]);
        for (const pattern of planePatterns(points)) yield [3 + m.length + n.length, pattern];
      }
    }
    if (maxSize >= 6 && width > 1) for (const pattern of linePatterns(frames)) yield [6, pattern];
    for (let a = -grid; a <= grid; a++) yield* folds(a);
  }

  function* folds(a) {
    const scaled = (monomial, sign) => (frame) => [
      sign * BigInt(valueOf(monomial, frame)),
      monomial.reduce((product, f) => product * scales[f], 1n),
    ];
    for (const power of [1, 2, 3]) {
      for (const m of monomials) {
        for (const n of monomials) {
          const size = 3 + power + m.length + n.length;
          if (size > maxSize) continue;
          for (const sign of [1n, -1n]) yield [size, fold(a, BigInt(power), scaled(m, 1n), scaled(n, sign))];
        }
      }
    }
    // At a second frame, the fold is a line through the sums of x and of 1 so far.
    for (const f of maxSize >= 6 ? upTo(width) : []) {
      const [decay, one] = [Number(a), Number(grid)];
      const points = trajectories.flatMap((some) =>
        some.map((frame, t) => [one * frame[f] + t * decay * some[0][f], one + t * decay]),
      );
      for (const pattern of planePatterns(points)) yield [6, pattern];
    }
  }
  return bestOf(candidates(), objective, labels.flat());
}

const sumOf = (xs) => xs.reduce((a, b) => a + b, 0);

/** A threshold sees only their order, so the variance stands for `sd`. On whole numbers it rounds only once. */
const STATISTICS = {
  mean: (xs) => sumOf(xs) / xs.length,
  min: (xs) => Math.min(...xs),
  max: (xs) => Math.max(...xs),
  sd: (xs) => (xs.length * sumOf(xs.map((x) => x * x)) - sumOf(xs) ** 2) / xs.length ** 2,
  change: (xs) => xs.at(-1) - xs[0],
};

/** For each window, the frames in it at each frame. */
function spansOfWindows(trajectories, windows, causal) {
  const isInWindow = (width, t, u) => (causal ? u <= t && t - u < width : 2 * Math.abs(u - t) < width);
  return windows.map((width) =>
    trajectories.flatMap((frames) => frames.map((_, t) => frames.filter((_, u) => isInWindow(width, t, u)))),
  );
}

/** For each part, the frames of each trajectory that it touches. `parts` is a power of 2. */
function spansOfParts(trajectories, parts) {
  const finest = upTo(2 * parts - 1).map((i) =>
    trajectories.map((frames) =>
      frames.filter((_, t) => 2 * parts * (t + 1) > i * frames.length && 2 * parts * t < (i + 2) * frames.length),
    ),
  );
  return parts === 1 ? finest : [...finest, ...spansOfParts(trajectories, parts / 2)];
}

/** The rules language, with every threshold at every value of its term and beyond both ends. */
export function bruteRules({ trajectories, labels }, options) {
  const { maxClauses, maxConditions, windows, causal, parts, statistics = ['mean', 'min', 'max'], objective } = options;
  const extents = parts ? spansOfParts(trajectories, parts) : spansOfWindows(trajectories, windows, causal);
  const terms = upTo(trajectories[0][0].length).flatMap((f) => {
    const column = (frames) => frames.map((frame) => frame[f]);
    const summaries = extents.flatMap((spans) => statistics.map((name) => spans.map(column).map(STATISTICS[name])));
    return parts ? summaries : [column(trajectories.flat()), ...summaries];
  });
  // A meaning is a bit for each frame, with the least size that it has.
  const bits = (values, passes) => values.reduce((set, x, i) => (passes(x) ? set | (1 << i) : set), 0);
  const conditions = terms.flatMap((values) =>
    [-Infinity, Infinity, ...values].flatMap((c) => [bits(values, (x) => x >= c), bits(values, (x) => x <= c)]),
  );
  function joinUpTo(most, parts, join) {
    const all = new Map(parts);
    for (let count = 2; count <= most; count++) {
      for (const [a, sizeOfA] of [...all]) {
        for (const [b, sizeOfB] of parts)
          if (!(all.get(join(a, b)) <= sizeOfA + sizeOfB)) all.set(join(a, b), sizeOfA + sizeOfB);
      }
    }
    return all;
  }
  const clauses = joinUpTo(maxConditions, new Map(conditions.map((set) => [set, 1])), (a, b) => a & b);
  const rules = joinUpTo(maxClauses, clauses, (a, b) => a | b);
  const flat = labels.flat();
  return bestOf(
    [...rules].map(([set, size]) => [size, flat.map((_, i) => (set >> i) & 1)]),
    objective,
    flat,
  );
}
