// Finds a sketch's best F1 with Z3, by binary search on the score. Prints JSON.
import assert from 'node:assert';
import { init } from 'z3-solver';
import { SKETCHES } from './sketches.js';

const [UNKNOWN, TRUE] = [0, 1];
const [name, count, limit] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const { features, starts, labels: frameLabels } = await SKETCHES[name].load(count);

function real(x) {
  const digits = String(Math.abs(x)).includes('e') ? Math.abs(x).toFixed(30) : String(Math.abs(x));
  return x < 0 ? `(- ${digits})` : digits;
}

/** Each example's label, and the formula for its prediction in the simplest form that we know. */
function examples() {
  const [a, b] = features.map(({ values }) => values);
  if (name === 'near') return Array.from(frameLabels, (label, t) => ({ label, formula: `(<= ${real(a[t])} c)` }));
  return Array.from(starts.subarray(1), (end, i) => {
    // Matched anywhere, each side needs only the one frame where the two meet.
    const meetings = [];
    for (let t = starts[i] + 1; t < end; t++) meetings.push(`(and (<= ${real(a[t - 1])} c) (<= ${real(b[t])} d))`);
    return { label: frameLabels[end - 1], formula: `(or ${meetings.join(' ')})` };
  });
}

const all = examples().map((example, i) => ({ ...example, id: `m${i}` }));
const [positives, negatives] = [1, 0].map((label) => all.filter((example) => example.label === label));

// Only calls without a string may run on Z3's own thread: the package frees a string before that thread has read it.
const { Z3 } = await init();
const context = Z3.mk_context(Z3.mk_config());
const solver = Z3.mk_solver(context);
Z3.solver_inc_ref(context, solver);
const began = performance.now();
const seconds = () => (performance.now() - began) / 1000;
const definitions = all.map(({ id, formula }) => `(declare-const ${id} Bool) (assert (= ${id} ${formula}))`);
Z3.solver_from_string(context, solver, `(declare-const c Real) (declare-const d Real) ${definitions.join('\n')}`);
assert.equal(Z3.ast_vector_size(context, Z3.solver_get_assertions(context, solver)), all.length);
for (const example of all)
  example.predicted = Z3.mk_const(context, Z3.mk_string_symbol(context, example.id), Z3.mk_bool_sort(context));
const right = all.map(({ label, predicted }) => (label ? predicted : Z3.mk_not(context, predicted)));

/** F1 ≥ p / q, or above it, as a pseudo-Boolean constraint: (2q − p)·tp + p·tn ≥ p·(P + N). */
function reaches(p, q, strictly) {
  return Z3.mk_pbge(
    context,
    right,
    all.map(({ label }) => (label ? 2 * q - p : p)),
    p * all.length + Number(strictly),
  );
}

function check(goal) {
  const params = Z3.mk_params(context);
  Z3.params_inc_ref(context, params);
  Z3.params_set_uint(context, params, Z3.mk_string_symbol(context, 'timeout'), Math.ceil(1000 * (limit - seconds())));
  Z3.solver_set_params(context, solver, params);
  Z3.solver_assert(context, solver, goal);
  return Z3.solver_check(context, solver);
}

/** The F1 of the solver's model, as a fraction. */
function scoreOfModel() {
  const model = Z3.solver_get_model(context, solver);
  Z3.model_inc_ref(context, model);
  const holds = ({ predicted }) => Z3.get_bool_value(context, Z3.model_eval(context, model, predicted, true)) === TRUE;
  const [tp, fp] = [positives, negatives].map((some) => some.filter(holds).length);
  return [2 * tp, tp + fp + positives.length];
}

const STEPS = 1024;
let best = [2 * positives.length, 2 * positives.length + negatives.length];
let [unreachable, proved] = [STEPS + 1, false];
while (!proved && seconds() < limit) {
  // Once the scores left are too close to halve, ask for anything better than the best.
  const middle = Math.ceil((Math.floor((STEPS * best[0]) / best[1]) + unreachable) / 2);
  const last = middle >= unreachable;
  Z3.solver_push(context, solver);
  const answer = await check(last ? reaches(...best, true) : reaches(middle, STEPS, false));
  if (answer === TRUE) best = scoreOfModel();
  else if (answer === UNKNOWN) break;
  else if (last) proved = true;
  else unreachable = middle;
  Z3.solver_pop(context, solver, 1);
}
console.log(JSON.stringify({ proved, seconds: seconds(), score: best[0] / best[1] }));
// Z3's own threads would keep the process alive.
process.exit();
