import { InputError, quote } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { negativesIn, positivesIn, scoreOn, type Objective } from '../../objective/objective.js';

const PAIRS_FOR_EACH_SAMPLE = 500;

function checkCounts(objective: Objective, labels: Uint8Array, samples: number, random: Random): void {
  const score = scoreOn(objective, labels);
  const positives = positivesIn(labels);
  const negatives = negativesIn(labels);
  function step(tp: number, fp: number, moreTp: number, moreFp: number): void {
    if (tp + moreTp > positives || fp + moreFp > negatives) return;
    const before = score(tp, fp);
    const after = score(tp + moreTp, fp + moreFp);
    if (moreTp > 0 ? after >= before : after <= before) return;
    throw new InputError(
      `The objective ${quote(objective.name)} ${moreTp > 0 ? 'falls as tp rises' : 'rises as fp rises'}, with ` +
        `${positives} positives and ${negatives} negatives:\n  tp = ${tp}, fp = ${fp} gives ${before}\n` +
        `  tp = ${tp + moreTp}, fp = ${fp + moreFp} gives ${after}\nA bound that rests on it could be false.`,
    );
  }
  const all = (positives + 1) * (negatives + 1);
  const pairs = Math.min(all, PAIRS_FOR_EACH_SAMPLE * samples);
  // Faults gather near the ends, where ratios have small denominators.
  const near = (most: number): number =>
    random.among([
      random.below(most + 1),
      Math.floor(most * random.next() ** 6),
      most - Math.floor(most * random.next() ** 6),
    ]);
  for (let i = 0; i < pairs; i++) {
    const [tp, fp] =
      pairs === all ? [i % (positives + 1), Math.floor(i / (positives + 1))] : [near(positives), near(negatives)];
    step(tp, fp, 1, 0);
    step(tp, fp, 0, 1);
  }
}

function checkOutputs({ name, outputs }: Objective, labels: Uint8Array, samples: number, random: Random): void {
  for (let i = 0; i < samples; i++) {
    const scale = 10 ** (random.below(4) - 2);
    const values = Float64Array.from(labels, () => scale * (2 * random.next() - 1));
    // Mostly one example at a time, so that the others cannot make up for it.
    const moved = random.below(labels.length);
    const free = i % 4 === 3 ? [...labels.keys()] : [moved];
    const lo = values.slice();
    const hi = values.slice();
    for (const at of free) {
      lo[at] = values[at] - 3 * scale * random.next();
      hi[at] = values[at] + 3 * scale * random.next();
    }
    const score = outputs!.score(values, labels);
    const bound = outputs!.bound(lo, hi, labels);
    if (!Number.isFinite(score))
      throw new InputError(`The objective ${quote(name)} gives ${score} for finite outputs.`);
    if (score <= bound) continue;
    throw new InputError(
      `The objective ${quote(name)} is not bounded by its value at the ends of the outputs:\n` +
        `  with output ${values[moved]} for example ${moved}, whose label is ${labels[moved]}, it gives ${score}\n` +
        `  with that output in [${lo[moved]}, ${hi[moved]}]${free.length > 1 ? ', and the others in like intervals' : ''}, its bound is ${bound}\n` +
        'Make it rise with the outputs of positives and fall with those of negatives, or give it a sound "boundOutputs".',
    );
  }
}

/** Throws an `InputError` with a counterexample if the objective's bound can be false. */
export function checkObjective(objective: Objective, labels: Uint8Array, samples: number, random: Random): void {
  (objective.outputs ? checkOutputs : checkCounts)(objective, labels, samples, random);
}
