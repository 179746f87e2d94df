// A quick search for a weighted sum of two terms. For a good term, it ranks every partner by how well the two part the
// classes' means, and then tries the directions in the plane of each of the best.
import type { Proposer, Quick } from '../../propose/proposer.js';
import type { SampledTerm } from '../../propose/sampled.js';
import { varied, type Task } from '../../propose/task.js';

/** The size in NEAR of `map(a*x + b*y + c)`. */
const SIZE_OF_SUM = 6;
const FIRST_TERMS = 3;
const PARTNERS = 8;
const DIRECTIONS = 12;
const REFINEMENTS = 5;
/** Thresholds are tried at this many steps, within this many spreads of the middle. */
const STEPS = 512;
const REACH = 6;

interface Sum {
  readonly x: SampledTerm;
  readonly y: SampledTerm;
  readonly angle: number;
  readonly threshold: number;
  readonly score: number;
}

const best = (sums: readonly Sum[]): Sum => sums.reduce((a, b) => (b.score > a.score ? b : a));

/** The best threshold in one direction. */
function sumAt({ rows, labels, weights, score }: Task, x: SampledTerm, y: SampledTerm, angle: number): Sum {
  const stepsInOne = STEPS / (2 * REACH);
  const a = stepsInOne * Math.cos(angle);
  const b = stepsInOne * Math.sin(angle);
  const counts = new Float64Array(2 * STEPS);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const step = Math.floor(Math.max(0, Math.min(STEPS - 1, a * x.values[row] + b * y.values[row] + STEPS / 2)));
    counts[2 * step + labels[row]] += weights[row];
  }
  const found = { x, y, angle, threshold: 0, score: -Infinity };
  let tp = 0;
  let fp = 0;
  for (let step = STEPS - 1; step > 0; step--) {
    fp += counts[2 * step];
    tp += counts[2 * step + 1];
    if (counts[2 * step + 1] === 0 || score(tp, fp) <= found.score) continue;
    // The threshold goes into the middle of any steps below this one that are empty.
    let below = step;
    while (below > 1 && counts[2 * below - 2] + counts[2 * below - 1] === 0) below--;
    found.threshold = (step + below) / 2 / stepsInOne - REACH;
    found.score = score(tp, fp);
  }
  return found;
}

function bestSumOf(task: Task, x: SampledTerm, y: SampledTerm): Sum {
  let turn = (2 * Math.PI) / DIRECTIONS;
  let sum = best(Array.from({ length: DIRECTIONS }, (_, k) => sumAt(task, x, y, (k + 0.5) * turn)));
  for (let round = 0; round < REFINEMENTS; round++) {
    turn /= 2.1;
    sum = best([sum, sumAt(task, x, y, sum.angle - turn), sumAt(task, x, y, sum.angle + turn)]);
  }
  return sum;
}

/** The terms that add most to `x` in a regression of the labels, which ranks them as Fisher's discriminant does. */
function partnersOf({ terms, rows, labels }: Task, x: SampledTerm): SampledTerm[] {
  const centred = (values: Float64Array): Float64Array => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (p: Float64Array, q: Float64Array): number => p.reduce((sum, value, i) => sum + value * q[i], 0);
  const xs = centred(Float64Array.from(rows, (row) => x.values[row]));
  const targets = centred(Float64Array.from(rows, (row) => labels[row]));
  const xx = dot(xs, xs);
  const slope = dot(xs, targets) / xx;
  const residuals = targets.map((target, i) => target - slope * xs[i]);
  function gainOf({ values }: SampledTerm): number {
    let sum = 0;
    let squares = 0;
    let withX = 0;
    let withResiduals = 0;
    for (let i = 0; i < rows.length; i++) {
      const y = values[rows[i]];
      sum += y;
      squares += y * y;
      withX += y * xs[i];
      withResiduals += y * residuals[i];
    }
    const unexplained = squares - sum ** 2 / rows.length - withX ** 2 / xx;
    return unexplained > 1e-6 * squares ? withResiduals ** 2 / unexplained : 0;
  }
  const ranked = terms.map((term) => ({ term, gain: gainOf(term) })).filter(({ gain }) => gain > 0);
  ranked.sort((a, b) => b.gain - a.gain);
  const chosen = [...ranked.slice(0, PARTNERS / 2), ...varied(ranked, ({ term }) => term, PARTNERS)];
  return [...new Set(chosen)].slice(0, PARTNERS).map(({ term }) => term);
}

/** `ranking` lists the terms from the one that does best alone. Undefined if no two terms vary apart. */
function quickSum(task: Task, ranking: readonly SampledTerm[]): Quick | undefined {
  const sumsWith = (x: SampledTerm): Sum[] => partnersOf(task, x).map((y) => bestSumOf(task, x, y));
  const first = varied(ranking, (term) => term, FIRST_TERMS).flatMap(sumsWith);
  if (first.length === 0) return undefined;
  const { x, y, angle, threshold, score } = best([...first, ...sumsWith(best(first).y)]);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const a = cos / x.spread;
  const b = sin / y.spread;
  const signed = (value: number): string => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`;
  return {
    text: `map(${a}*${x.text} ${signed(b)}*${y.text} ${signed(-threshold - a * x.middle - b * y.middle)})`,
    size: SIZE_OF_SUM,
    score,
    margin: 0,
    terms: [x.name, y.name],
    holds: (row) => cos * x.values[row] + sin * y.values[row] >= threshold,
  };
}

export const nearProposer: Proposer = {
  kinds: [{ clauses: 1, conditions: 2 }],
  alwaysCloses: false,
  inWords: () => 'a weighted sum of 2 terms',
  find: ({ task, ranking }) => quickSum(task, ranking),
  optionsFor: (_, hasSize) => (hasSize ? {} : { sketch: 'map(??*... + ??*... + ??)' }),
};
