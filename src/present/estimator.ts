// What the Python package needs to run a fitted program in its own process.
import { inert } from '../base/csv.js';
import { nameOf } from '../language/explanation.js';
import { relianceOf } from '../language/reliance.js';
import type { SpreadOf } from '../language/space.js';
import { option } from '../options/option.js';
import { yesOrNo } from '../options/values.js';
import { rulesIn } from '../result/list.js';
import { readsSeconds } from '../terms/term.js';
import { parseClassifier, type Classifier } from './classifier.js';
import { sourceCodeOf } from './export.js';
import { clockColumnOf } from './feature-table.js';

export const ESTIMATOR_OPTIONS = { estimator: option(yesOrNo, 'write what the estimator of the Python package reads') };

/** The function `run` of its source gives the predictions, the margins of each rule, and the doublings of a card's odds. */
export function forEstimator(classifier: Classifier): object {
  const { language, limits, features, list } = parseClassifier(classifier, {});
  const programs = (rulesIn(classifier)?.rules ?? [classifier]).map(({ program }) => program);
  const spreadOf: SpreadOf = (term) => classifier.spreads?.[nameOf(term)] ?? 1;
  const source = sourceCodeOf(classifier, 'python', (predictions, script, exporter) => {
    const grades = programs.flatMap((program) => exporter.grade?.(script, program, spreadOf) ?? []);
    const lists = [grades.flatMap(({ margins }) => margins), grades.flatMap(({ doublings = [] }) => doublings)];
    return [predictions, ...lists.map((expressions) => `[${expressions.join(', ')}]`)].join(', ');
  });
  const isTimed = readsSeconds({ sketch: classifier.program });
  return {
    source,
    keys: Object.fromEntries(features.map(({ column }) => [column, inert(column)])),
    clock: isTimed ? inert(clockColumnOf(classifier.columns ?? {}).column) : null,
    is_by_frame: language.unit === 'frame',
    is_graded: language.exporter!.grade !== undefined,
    reads_neighbours: language.unit !== 'frame' || isTimed || relianceOf(programs, language, limits).countsFrames,
    order: list ? [...list.rules.map((rule) => rule.class), list.otherwise] : [],
  };
}
