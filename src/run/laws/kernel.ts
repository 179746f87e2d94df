import { InputError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { RandomChoices } from '../../language/choices.js';
import { scoreOf } from '../../search/branch.js';
import { searchBatch } from '../../search/depth-first.js';
import { LAST_PATH } from '../../search/incumbents.js';
import { encode } from '../../search/messages.js';
import type { Problem } from '../../search/problem.js';
import { planSetup } from '../../search/setup.js';
import { contextFor } from '../../search/worker.js';

const MILLISECONDS = 2;

/** Checks that a kernel scores programs as the plain interpreter does, and rules out none that the plain search finds. */
export function checkKernel(problem: Problem, samples: number, random: Random): void {
  const { language, limits, space } = problem;
  const { setup, filling } = planSetup(problem, { threads: 1, kernels: 'simd' });
  Array.from(filling);
  const context = contextFor(problem, setup);
  for (let i = 0; i < samples; i++) {
    const size = space.minSize + random.below(Math.min(8, space.maxSize - space.minSize + 1));
    const choices = new RandomChoices(random);
    const sketch = space.build(size, choices);
    if (choices.open !== undefined || context.kernel!.redundant(sketch)) continue;
    const nodes = [{ size, bound: Infinity, record: encode({ path: choices.taken }) }];
    const batch = { nodes, incumbents: [], epsilon: 0, milliseconds: MILLISECONDS };
    const [plain] = searchBatch({ ...context, kernel: undefined }, batch).incumbents;
    if (!plain) continue;
    const reply = searchBatch(context, { ...batch, incumbents: [{ ...plain, path: LAST_PATH }] });
    const bounds = [...reply.children.map(({ bound }) => bound), ...reply.givenUp.map(([, bound]) => bound)];
    const [found] = reply.incumbents;
    const who = `The kernel of ${language.name}`;
    if (!found && !bounds.some((bound) => bound >= plain.score))
      throw new InputError(`${who} rules out ${plain.program}, which scores ${plain.score} on a sample of the data.`);
    const score = found && scoreOf(problem, language.parse(found.program, limits));
    if (score !== found?.score)
      throw new InputError(`${who} gives ${found.program} the score ${found.score}, but its components give ${score}.`);
  }
}
