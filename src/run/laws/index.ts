import { Random } from '../../base/random.js';
import { startsOf, trajectoryCount, type Unit } from '../../data/dataset.js';
import { Laws } from '../../language/defined/laws.js';
import { DefinedSpace } from '../../language/defined/space.js';
import type { Training } from '../../language/space.js';
import { objectiveNamed } from '../../objective/built-in.js';
import { problemWith, type Problem } from '../../search/problem.js';
import { checkKernel } from './kernel.js';
import { checkObjective } from './objective.js';

/** How many random cases a user's language and objective get before each search. */
export const QUICK_SAMPLES = 100;
const TRAJECTORIES = 12;
const FRAMES = 200;

/** A copy of a few stretches of the data, half of them around each label. A component that writes to it spoils nothing. */
function sampleOf(data: Training, unit: Unit, random: Random): Training {
  const { starts, labels } = data;
  const stretches = Array.from({ length: TRAJECTORIES }, (_, i) => {
    const after = labels.indexOf(i % 2, random.below(labels.length));
    const example = after < 0 ? labels.indexOf(i % 2) : after;
    const trajectory = unit === 'frame' ? starts.findLastIndex((start) => start <= example) : example;
    const from = Math.max(starts[trajectory], unit === 'frame' ? example - FRAMES / 2 : 0);
    return { from, to: Math.min(starts[trajectory + 1], from + FRAMES), label: i % 2 };
  }).slice(0, Math.max(2, 2 * trajectoryCount(data)));
  const cut = (values: Float64Array | Uint8Array): number[] =>
    stretches.flatMap(({ from, to }) => [...values.subarray(from, to)]);
  return {
    features: data.features.map((feature) => ({ ...feature, values: Float64Array.from(cut(feature.values)) })),
    starts: startsOf(stretches.map(({ from, to }) => to - from)),
    labels: Uint8Array.from(unit === 'frame' ? cut(labels) : stretches.map(({ label }) => label)),
  };
}

/**
 * Tests what a user's language and objective claim, on `samples` random cases each. With `all`, built-in ones that are
 * defined through the public interface are tested too. Throws an `InputError` that shows a counterexample.
 */
export function checkProblem(problem: Problem, samples: number, seed: number, all = false): void {
  const { language, objective, data } = problem;
  const random = new Random(seed);
  if (all || objective.custom) checkObjective(objective, data.labels, samples, random);
  if (!(all || language.custom) || !(problem.space instanceof DefinedSpace)) return;
  // A fresh sample now and then, so that a long check sees more of the data.
  for (let done = 0; done < samples; done += 200) {
    const small = problemWith({
      ...problem,
      objective: objectiveNamed('f1'),
      data: sampleOf(data, language.unit, random),
    });
    const laws = new Laws(small.space as DefinedSpace, random);
    const count = Math.min(200, samples - done);
    for (let i = 0; i < count; i++) laws.sample();
    if (language.kernel) checkKernel(small, Math.ceil(count / 5), random);
  }
}
