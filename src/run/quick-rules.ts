// Good rules in a moment, so that a list whose time runs out has no rule that is a mere placeholder.
import { Crew } from '../base/crew.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import { inOrder } from '../data/recording.js';
import { builtInLanguage } from '../language/index.js';
import { scoreOfWeights, UNLABELLED } from '../objective/objective.js';
import { Beam } from '../propose/beam.js';
import type { Quick } from '../propose/proposer.js';
import { weightOfClasses } from '../propose/sample.js';
import type { Problem } from '../search/problem.js';
import type { TermChoice } from '../terms/term.js';
import { sampleOf } from './sample.js';

const ROWS = 2000;
const LARGEST_KIND = { clauses: 2, conditions: 3 };

/** Returns a function that finds a rule for one step of a list, unless the space is not one that a quick search can keep to. */
export async function quickRulesOn(
  data: Dataset,
  { language, limits, objective }: Problem,
): Promise<((step: { data: Dataset }) => Quick | undefined) | undefined> {
  const proposer = builtInLanguage(language.name)?.proposer;
  if (!proposer?.alwaysCloses || limits.sketch !== undefined || objective.outputs) return undefined;
  const { unit } = language;
  const sample = await sampleOf(data, { unit, terms: limits as TermChoice, count: ROWS }, new Crew(0), Infinity);
  const kind = {
    clauses: Math.min(LARGEST_KIND.clauses, limits.maxClauses as number),
    conditions: Math.min(LARGEST_KIND.conditions, limits.maxConditions as number),
  };
  return (step) => {
    const ofExamples = labelsOf(step.data, unit);
    const labels = Uint8Array.from(sample.examples, (example) => ofExamples[example]);
    const rows = inOrder(labels.length).filter((row) => labels[row] !== UNLABELLED);
    const [negatives, positives] = weightOfClasses({ ...sample, classes: labels, classCount: 2 }, rows);
    if (positives === 0 || negatives === 0) return undefined;
    const score = scoreOfWeights(objective, positives, negatives);
    return proposer.find(new Beam({ terms: sample.terms, rows, labels, weights: sample.weights, score }), kind);
  };
}
