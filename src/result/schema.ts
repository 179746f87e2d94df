// What a result must look like. Fields that are not listed are let through, as a later version may have added them.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { COLUMNS_SCHEMA } from '../data/columns.js';
import { MOST_SHARDS } from '../language/shard.js';
import { STATUSES } from '../search/status.js';
import type { Result } from './result.js';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const score = v.pipe(v.number(), v.finite());
/** On data that it was not trained on, an objective over outputs may give no number, which JSON stores as null. */
const heldOutScore = v.custom<number>((value) => typeof value === 'number' || value === null);
const counts = v.object({ tp: count, fp: count, fn: count, tn: count });
const shardCount = v.pipe(count, v.minValue(1), v.maxValue(MOST_SHARDS));
const nonEmpty = <T>(item: v.GenericSchema<T>): v.GenericSchema<T[]> => v.pipe(v.array(item), v.nonEmpty());

/** The earliest files of format 1 have no program for each size. */
const programOfSize = v.optional(v.string()) as v.GenericSchema<string>;

const space = v.looseObject({
  sketch: v.optional(v.string()),
  shard: v.optional(v.object({ index: shardCount, count: shardCount })),
  ownPredicates: v.optional(v.array(v.string())),
});

const splitBy = v.picklist(['group', 'recording', 'trajectory', 'block']);

const auto = v.object({
  tried: v.array(
    v.object({
      language: v.string(),
      programs: v.string(),
      parts: v.optional(count),
      score: v.nullable(score),
      chosen: v.boolean(),
    }),
  ),
  folds: count,
  splitBy,
  terms: count,
  examples: count,
  options: v.looseObject({}),
  lacksTime: v.optional(v.boolean()),
});

const points = v.object({
  among: v.picklist(['all', 'neighbours']),
  loss: score,
  ridge: v.pipe(score, v.gtValue(0)),
  scale: v.pipe(score, v.gtValue(0)),
  offsets: v.array(score),
  sample: v.pipe(count, v.minValue(1)),
  examples: count,
});

const classScores = v.object({
  accuracy: score,
  byClass: v.array(v.object({ class: v.string(), score: v.nullable(score), precision: score, recall: score, counts })),
  confusion: v.array(v.array(count)),
});

const heldOut = v.object({
  method: v.picklist(['test', 'folds']),
  score: heldOutScore,
  counts,
  alwaysTrue: v.object({ training: heldOutScore, score: heldOutScore }),
  bySize: nonEmpty(
    v.object({
      size: count,
      training: score,
      score: heldOutScore,
      counts,
      programs: v.optional(v.array(v.string())),
      agreement: v.optional(v.picklist(['program', 'shape', 'none'])),
    }),
  ),
  bestSize: count,
  byRecording: v.optional(v.array(v.object({ recording: v.string(), score: v.nullable(score), counts }))),
  classes: v.optional(classScores),
  folds: v.optional(count),
  splitBy: v.optional(splitBy),
  unproved: v.optional(count),
  nested: v.optional(v.boolean()),
  interval: v.optional(v.nullable(v.tuple([score, score]))),
  kappa: v.optional(v.nullable(score)),
  curve: v.optional(nonEmpty(v.object({ share: score, score: heldOutScore }))),
});

const shard = v.object({
  index: shardCount,
  count: shardCount,
  search: v.string(),
  dealing: v.optional(count),
  ceiling: score,
  winners: nonEmpty(v.object({ size: count, path: v.nullable(v.array(count)), own: v.boolean() })),
  wording: v.object({
    unit: v.picklist(['frame', 'trajectory']),
    reading: v.string(),
    programs: v.string(),
    objective: v.pipe(v.string(), v.nonEmpty()),
    perfect: v.optional(score),
  }),
});

const boundStats = v.object({
  name: v.string(),
  tried: count,
  dropped: count,
  seconds: score,
  audited: v.optional(count),
});

/** What one search gives, whether it is the whole result or a rule of a list. */
const searched = {
  program: v.string(),
  score,
  upperBound: score,
  status: v.picklist(STATUSES),
  size: count,
  counts,
  bySize: nonEmpty(
    v.object({ size: count, program: programOfSize, score, upperBound: score, searched: v.optional(score) }),
  ),
  stats: v.object({
    nodes: count,
    seconds: score,
    cpuSeconds: v.optional(score),
    mainThreadSeconds: v.optional(score),
    threads: count,
    engine: v.string(),
    bounds: v.optional(v.array(boundStats)),
  }),
  data: v.object({ fingerprint: v.string(), trajectories: count, frames: count }),
  history: v.optional(v.array(v.tuple([score, score, score]))),
  fault: v.optional(v.string()),
};

const classes = v.pipe(
  v.object({
    names: nonEmpty(v.string()),
    rules: v.array(v.object({ class: v.string(), ...searched })),
    otherwise: v.string(),
    ...classScores.entries,
  }),
  v.check(
    ({ names, rules, otherwise }) => names.includes(otherwise) && rules.every((rule) => names.includes(rule.class)),
  ),
);

const ANSWER = v.object({
  format: v.pipe(count, v.minValue(1)),
  language: v.string(),
  objective: v.string(),
  ...searched,
  proved: v.optional(v.string()),
  points: v.optional(points),
  spreads: v.optional(v.record(v.string(), v.pipe(score, v.gtValue(0)))),
  space,
  modules: v.optional(v.array(v.string())),
  columns: COLUMNS_SCHEMA,
  labelled: v.optional(
    v.object({
      unit: v.picklist(['frame', 'trajectory']),
      recordings: count,
      bouts: count,
      seconds: v.optional(score),
    }),
  ),
  version: v.string(),
  classes: v.optional(classes),
  auto: v.optional(auto),
  heldOut: v.optional(heldOut),
  shard: v.optional(shard),
  merged: v.optional(v.object({ count, missing: v.array(count), open: v.array(count) })),
});

const RESULT = v.object({ ...ANSWER.entries, alternative: v.optional(ANSWER) }) satisfies v.GenericSchema<Result>;

/** A program can be run from a file that has no more than these fields, so the others are checked only if they are there. */
const RESULT_TO_RUN = v.required(v.partial(RESULT), ['format', 'language', 'program']);

/** The fields that running a program reads. A user of the library may have written them by hand. */
const CLASSIFIER = v.pick(RESULT_TO_RUN, [
  'language',
  'program',
  'objective',
  'space',
  'classes',
  'columns',
  'modules',
  'spreads',
  'alternative',
]);

function firstWrongField(schema: v.GenericSchema, value: unknown): string | undefined {
  const { issues } = v.safeParse(schema, value, { abortEarly: true });
  return issues && (v.getDotPath(issues[0]) ?? 'format');
}

/** A field whose sizes do not fit those of `bySize`, which must rise one by one. */
function fieldOutOfStep({ bySize, heldOut: held, shard: share }: Result): string | undefined {
  const sizes = bySize.map(({ size }) => size);
  if (sizes.some((size, i) => size !== sizes[0] + i)) return 'bySize';
  const heldSizes = String(held?.bySize.map(({ size }) => size));
  if (held && heldSizes !== String(sizes) && heldSizes !== String(sizes.at(-1))) return 'heldOut.bySize';
  if (held && !sizes.includes(held.bestSize)) return 'heldOut.bestSize';
  if (share && bySize.some(({ program }) => program === undefined)) return 'bySize';
  if (share && share.winners[0].size !== sizes[0]) return 'shard.winners';
  return undefined;
}

function refuse(source: string, field: string | undefined): void {
  if (field !== undefined)
    throw new InputError(`${source} is not a result of optsynth fit: its "${field}" is missing or wrong.`);
}

/** Refuses a result that is not whole. `source` names it in the message. */
export function checkResult(result: Result, source = 'This'): void {
  refuse(
    source,
    firstWrongField(RESULT, result) ?? [result, result.alternative ?? result].map(fieldOutOfStep).find(Boolean),
  );
}

/** Refuses a result whose program cannot be run, or that has a damaged field. */
export function checkResultToRun(result: unknown, source: string): void {
  refuse(source, firstWrongField(RESULT_TO_RUN, result));
}

export function checkClassifier(classifier: unknown): void {
  const field = firstWrongField(CLASSIFIER, classifier);
  if (field === undefined) return;
  if (/^(objective|space|classes|columns|modules|spreads|alternative)/.test(field)) refuse('This', field);
  throw new InputError('Give a result, or both a language and a program.');
}

export function checkColumns(columns: unknown): void {
  refuse('This', firstWrongField(v.object({ columns: v.optional(COLUMNS_SCHEMA) }), { columns }));
}
