import { InputError, quote } from '../../base/errors.js';
import { pick } from '../../base/objects.js';
import { labelsOf, type Dataset } from '../../data/dataset.js';
import type { Explanation } from '../../language/explanation.js';
import type { CodeOptions } from '../../language/options.js';
import { UNLABELLED, type Objective } from '../../objective/objective.js';
import { countsOf, type Counts } from '../../objective/tally.js';
import type { Result } from '../../result/result.js';
import { wordingOf, type Wording } from '../../result/wording.js';
import { objectiveFor, parseClassifier } from '../classifier.js';
import { explanationsOf } from '../figures/program.js';
import { behavioursFound, findingOf, withoutUnseenFrames, type Behaviour, type Finding } from '../findings.js';
import { isGraded, marginsOfClasses, marginsOfRules } from '../grades.js';
import type { BoutOptions } from '../options.js';
import { evaluate, type Evaluation } from '../predictions.js';
import { isTrainingData } from './training.js';

/** What a report is about: a result, and what its program does on one data set. */
export interface Subject extends Finding {
  readonly result: Result;
  readonly data: Dataset;
  readonly isTraining: boolean;
  readonly wording: Wording;
  readonly objective: Objective;
  readonly explanations: readonly (Explanation & { class?: string })[];
  /** Absent if the data has no labels. */
  readonly evaluation: Evaluation | undefined;
  readonly boutOptions: BoutOptions;
}

/** One behaviour on labelled data: the one that the program finds, or one of its classes. */
export interface Judged extends Behaviour {
  /** For each frame or each trajectory, as the language has it. */
  readonly labels: Uint8Array;
  readonly counts: Counts;
  /** Absent if the language gives only true or false. */
  readonly margins: Float64Array | undefined;
  /** Of the rule that finds it. The last class of a list has none. */
  readonly explanation: Explanation | undefined;
}

export const objectiveTitle = ({ wording: { objective }, result }: Subject): string =>
  result.classes ? 'Mean F1' : objective[0].toUpperCase() + objective.slice(1);

export function subjectOf(result: Result, given: Dataset, options: CodeOptions & BoutOptions): Subject {
  const runnable = parseClassifier(result, options);
  const objective = objectiveFor(result, options);
  if (objective.name !== result.objective)
    throw new InputError(
      `The result was made with the objective ${quote(result.objective)}, not ${quote(objective.name)}.`,
    );
  const finding = withoutUnseenFrames(findingOf(result, runnable, given, options));
  const hasLabels = given.labels?.some((label) => label !== UNLABELLED);
  return {
    ...finding,
    result,
    data: finding.predicted.data,
    isTraining: isTrainingData(result, given),
    wording: wordingOf({ ...runnable, objective }),
    objective,
    explanations: explanationsOf(finding),
    evaluation: hasLabels ? evaluate(runnable, objective, finding.predicted) : undefined,
    boutOptions: pick(options, ['minBout', 'maxGap']),
  };
}

export function judgedOf(subject: Subject): Judged[] {
  const { runnable, data, explanations } = subject;
  const ofRules = isGraded(runnable) ? marginsOfRules(runnable, data) : undefined;
  const ofClasses = ofRules && runnable.list && marginsOfClasses(runnable.list, ofRules);
  return behavioursFound([subject]).map((behaviour) => {
    const labels = labelsOf(behaviour.data, behaviour.unit);
    return {
      ...behaviour,
      labels,
      counts: countsOf(behaviour.predictions, labels),
      margins: ofClasses ? ofClasses.get(behaviour.behavior) : ofRules?.[0],
      explanation: explanations.find((each) => (each.class ?? behaviour.behavior) === behaviour.behavior),
    };
  });
}
