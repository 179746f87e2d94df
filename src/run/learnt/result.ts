// From what a learner gives to a result. Every score in it is that of the plain interpreter.
import { VERSION } from '../../base/version.js';
import {
  examplesText,
  frameCount,
  labelsOf,
  withFeatures,
  withTerms,
  type Dataset,
  type Unit,
} from '../../data/dataset.js';
import { excerpt, type Piece } from '../../data/excerpt.js';
import { fingerprintOf } from '../../data/fingerprint.js';
import { asRead } from '../../data/stretches.js';
import type { Learner, Learnt, PointsProof } from '../../language/learner.js';
import type { Program } from '../../language/space.js';
import { highestScore, scoreOn, UNLABELLED } from '../../objective/objective.js';
import { countsOf } from '../../objective/tally.js';
import { classify, overallOf } from '../../result/classes.js';
import { storedColumns } from '../../result/from-outcome.js';
import { labelledDataOf } from '../../result/labelled.js';
import { listOfProgram } from '../../result/list.js';
import { RESULT_FORMAT, type Result } from '../../result/result.js';
import { moduleDigests, type Quest } from '../../search/problem.js';
import type { Status } from '../../search/status.js';

/** The data with only the columns that some programs read. Over frames, it also holds their terms, which many of them share. */
export function dataFor(programs: readonly Program[], whole: Dataset, unit: Unit, pieces?: readonly Piece[]): Dataset {
  const terms = programs.flatMap(({ features }) => features);
  const read = withFeatures(
    whole,
    terms.map(({ column }) => column),
  );
  const data = pieces ? excerpt(read, pieces) : read;
  return unit === 'frame' ? { ...data, features: withTerms(asRead(data, unit), terms) } : data;
}

export function scoresOf(
  program: Program,
  { language: { unit }, objective }: Quest,
  data: Dataset,
): Pick<Result, 'score' | 'counts' | 'classes'> {
  if (program.classes) {
    const { score, counts, classes } = overallOf(classify(listOfProgram(program, unit), data, unit));
    const names = [...program.classes];
    return { score, counts, classes: { names, rules: [], otherwise: names.at(-1)!, ...classes } };
  }
  const labels = labelsOf(data, unit);
  const counts = countsOf(program.predict(asRead(data, unit)), labels);
  return { score: scoreOn(objective, labels)(counts.tp, counts.fp), counts };
}

/** The score of a perfect program, which is all that bounds one that was learnt. */
export const ceilingOf = ({ language, objective }: Quest, data: Dataset): number =>
  data.classes ? 1 : highestScore(objective, labelsOf(data, language.unit));

/** Says what the proof is about. */
export function provedOfPoints(learner: Learner, unit: Unit, data: Dataset, proof: PointsProof | undefined): string {
  const labelled = labelsOf(data, unit).filter((label) => label !== UNLABELLED).length;
  const all = `the ${examplesText(labelled, unit)} of the training data`;
  const isSample = proof !== undefined && proof.examples < labelled;
  return learner.proved(proof, isSample ? `a sample of ${proof.examples.toLocaleString('en-US')} of ${all}` : all);
}

export function resultOfLearnt(
  { programs, proof }: Learnt,
  learner: Learner,
  quest: Quest,
  data: Dataset,
  status: Status,
  stats: Pick<Result['stats'], 'seconds' | 'threads' | 'cpuSeconds' | 'mainThreadSeconds'>,
): Result {
  const { language, limits, objective } = quest;
  const parsed = programs.map(({ program }) => language.parse(program, limits));
  const read = dataFor(parsed, data, language.unit);
  const scores = parsed.map((program) => scoresOf(program, quest, read));
  const upperBound = ceilingOf(quest, data);
  const { size, program } = programs.at(-1)!;
  const { score, counts, classes } = scores.at(-1)!;
  const modules = moduleDigests(quest) ?? [];
  return {
    format: RESULT_FORMAT,
    language: language.name,
    program,
    objective: objective.name,
    score,
    upperBound,
    status,
    proved: provedOfPoints(learner, language.unit, data, proof),
    ...(proof && { points: proof }),
    size,
    counts,
    bySize: programs.map((each, i) => ({ ...each, score: scores[i].score, upperBound })),
    ...(classes && { classes }),
    stats: { nodes: 0, ...stats, engine: 'fast' },
    space: limits,
    ...(modules.length > 0 && { modules }),
    columns: storedColumns(data),
    data: { fingerprint: fingerprintOf(data, limits), trajectories: data.names.length, frames: frameCount(data) },
    labelled: labelledDataOf(data, language.unit),
    version: VERSION,
  };
}
