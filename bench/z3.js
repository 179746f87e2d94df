// Finds a sketch's best F1 with Z3, by binary search on the score. Prints JSON.
import { init } from 'z3-solver';
import { SKETCHES } from './sketches.js';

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
const sum = (some) => `(+ 0 ${some.map(({ id }) => `(ite ${id} 1 0)`).join(' ')})`;

/** F1 ≥ p / q, or above it, as a pseudo-Boolean constraint: (2q − p)·tp + p·tn ≥ p·(P + N). */
function reaches(p, q, strictly) {
  const weights = all.map(({ label }) => (label ? 2 * q - p : p));
  const right = all.map(({ label, id }) => (label ? id : `(not ${id})`));
  return `((_ pbge ${p * all.length + Number(strictly)} ${weights.join(' ')}) ${right.join(' ')})`;
}

const { Z3 } = await init();
const context = Z3.mk_context(Z3.mk_config());
const say = (text) => Z3.eval_smtlib2_string(context, text);
const began = performance.now();
const seconds = () => (performance.now() - began) / 1000;
await say(`(declare-const c Real) (declare-const d Real)
  ${all.map(({ id, formula }) => `(declare-const ${id} Bool) (assert (= ${id} ${formula}))`).join('\n')}`);

const STEPS = 1024;
let best = [2 * positives.length, 2 * positives.length + negatives.length];
let [unreachable, proved] = [STEPS + 1, false];
while (!proved && seconds() < limit) {
  // Once the scores left are too close to halve, ask for anything better than the best.
  const middle = Math.ceil((Math.floor((STEPS * best[0]) / best[1]) + unreachable) / 2);
  const last = middle >= unreachable;
  const goal = last ? reaches(...best, true) : reaches(middle, STEPS, false);
  const answer = await say(
    `(set-option :timeout ${Math.ceil(1000 * (limit - seconds()))}) (push) (assert ${goal}) (check-sat)`,
  );
  if (answer.trim() === 'sat') {
    const [tp, fp] = (await say([positives, negatives].map((some) => `(eval ${sum(some)} :completion true)`).join(' ')))
      .trim()
      .split(/\s+/)
      .map(Number);
    best = [2 * tp, tp + fp + positives.length];
  } else if (answer.trim() === 'unknown') break;
  else if (answer.trim() !== 'unsat') throw new Error(`Z3 answered: ${answer}`);
  else if (last) proved = true;
  else unreachable = middle;
  await say('(pop)');
}
console.log(JSON.stringify({ proved, seconds: seconds(), score: best[0] / best[1] }));
// Z3's own threads would keep the process alive.
process.exit();
