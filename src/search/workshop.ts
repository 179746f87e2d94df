import { languageNamed } from '../language/index.js';
import { LANES, Machine } from '../language/machine.js';
import { Contour } from '../objective/contour.js';
import { scoreOn } from '../objective/objective.js';
import type { Workshop } from './diver.js';
import type { Setup } from './messages.js';

export function openWorkshop({ language: name, limits, objective, data, signals, kernel }: Setup): Workshop {
  const language = languageNamed(name);
  const space = language.space(data, limits);
  const score = scoreOn(objective, data.labels);
  const shop = { space, labels: data.labels, score, signals, contour: new Contour(score, data.labels) };
  if (!kernel) return { ...shop, kernel: undefined };
  // The addition is atomic, so no two workers get the same scratch bytes.
  const scratch = kernel.scratch[Atomics.add(kernel.claimed, 0, 1)];
  if (scratch === undefined) throw new Error('A worker was replaced, and no scratch memory is left for it.');
  const machine = new Machine(kernel.module, kernel.memory, LANES[kernel.build], scratch);
  return { ...shop, kernel: language.kernel!.open(space, kernel.prepared, machine) };
}
