// Checks a result whose program was learnt. Its bound is that of a perfect program, and its proof is about its points.
import { isDeepStrictEqual } from 'node:util';
import { plural } from '../../base/errors.js';
import { classCountOf, classesOrLabels } from '../../data/classes.js';
import type { Dataset } from '../../data/dataset.js';
import { asRead } from '../../data/stretches.js';
import type { Learner } from '../../language/learner.js';
import { drawRows } from '../../propose/sample.js';
import type { Result } from '../../result/result.js';
import type { Quest } from '../../search/problem.js';
import { ceilingOf, provedOfPoints, scoresOf } from '../learnt/result.js';

/** Why the programs do not have the scores, the counts or the sizes that the result gives them, if they do not. */
export function faultOfLearntScore(result: Result, quest: Quest, data: Dataset): string | undefined {
  const { language, limits } = quest;
  for (const claim of [result, ...result.bySize]) {
    const program = language.parse(claim.program, limits);
    if (String(program.classes) !== String(data.classes?.names)) return 'A card has other classes than the data.';
    const found = scoresOf(program, quest, data);
    const card = `The card of ${plural(claim.size, 'line')}`;
    if (found.score !== claim.score) return `${card} scores ${found.score}, not ${claim.score}.`;
    if (claim !== result) continue;
    if (program.features.length !== result.size) return `${card} has ${program.features.length}.`;
    const wrong = (['counts', 'classes'] as const).find((key) => !isDeepStrictEqual(found[key], result[key]));
    if (wrong) return `Its "${wrong}" is not what its card gives.`;
  }
  return undefined;
}

/** Why the result claims more than holds, if it does. The points are searched again, by the code that found them. */
export function faultOfLearntProof(result: Result, learner: Learner, quest: Quest, data: Dataset): string | undefined {
  const { unit } = quest.language;
  const { points, status } = result;
  const isBounded = [result, ...result.bySize].some(({ upperBound }) => upperBound < ceilingOf(quest, data));
  if (isBounded || status === 'optimal' || status === 'within-epsilon') return 'No bound on all scorecards is proved.';
  if (result.proved !== provedOfPoints(learner, unit, data, points))
    return 'Its "proved" is not what its "points" say.';
  if (!points) return undefined;
  const rows = drawRows(classesOrLabels(data, unit), classCountOf(data), points.sample);
  if (rows.examples.length !== points.examples)
    return `Its sample has ${rows.examples.length} examples, not ${points.examples}.`;
  return learner.faultOf(result.program, points, asRead(data, unit), rows);
}
