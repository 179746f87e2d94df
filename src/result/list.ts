// The result of a search for several classes, which is made of a result for each rule.
import { pick } from '../base/objects.js';
import { processorTimeOfAll } from '../base/processor.js';
import type { Dataset, Unit } from '../data/dataset.js';
import { asRead } from '../data/stretches.js';
import { summed } from '../language/bound.js';
import type { Program } from '../language/space.js';
import type { Problem } from '../search/problem.js';
import { classify, overallOf, type RunnableList } from './classes.js';
import { storedColumns } from './from-outcome.js';
import { labelledDataOf } from './labelled.js';
import { withProved } from './proved.js';
import type { Result, RuleList, RuleResult } from './result.js';
import { spreadsOf } from './spreads.js';
import { wordingOf } from './wording.js';

/** What running a list needs. */
export interface ListToRun extends Pick<RuleList, 'otherwise'> {
  readonly names: readonly string[];
  readonly rules: readonly Pick<RuleResult, 'class' | 'program'>[];
}

export function runnableList(
  list: ListToRun,
  { language, limits }: Pick<Problem, 'language' | 'limits'>,
): RunnableList {
  const rules = list.rules.map((rule) => {
    const program = language.parse(rule.program, limits);
    return { class: rule.class, predict: (data: Dataset) => program.predict(asRead(data, language.unit)) };
  });
  return { ...list, rules };
}

/**
 * A program that tells several classes apart is a list too: each class in turn takes the examples where its margin is 0 or
 * more. One that finds a single class is a list of one rule, and needs two `names`.
 */
export function listOfProgram(program: Program, unit: Unit, names = program.classes!): RunnableList {
  const known = new WeakMap<Dataset, Float64Array[]>();
  function predict(data: Dataset, k: number): Uint8Array {
    if (!program.classes) return program.predict(asRead(data, unit));
    if (!known.has(data))
      known.set(
        data,
        program.margins!(asRead(data, unit), () => 1),
      );
    return new Uint8Array(known.get(data)![k].map((margin) => Number(margin >= 0)));
  }
  const rules = names.slice(0, -1).map((name, k) => ({ class: name, predict: (data: Dataset) => predict(data, k) }));
  return { names, rules, otherwise: names.at(-1)! };
}

/** The list of a result that has a rule for each class. A scorecard has classes and no rules. */
export function rulesIn<List extends ListToRun>({ classes }: { classes?: List }): List | undefined {
  return classes?.rules.length ? classes : undefined;
}

export function listText({ rules, otherwise }: ListToRun): string {
  const lines = rules.map((rule, k) => `${k > 0 ? 'else ' : ''}if ${rule.program} then ${JSON.stringify(rule.class)}`);
  return [...lines, `otherwise ${JSON.stringify(otherwise)}`].join('\n');
}

const OWN_FIELDS = [
  'program',
  'score',
  'upperBound',
  'status',
  'size',
  'counts',
  'bySize',
  'stats',
  'data',
  'history',
  'fault',
] as const;

export const ruleOf = (name: string, result: Result): RuleResult => ({
  class: name,
  ...(pick(result, OWN_FIELDS) as Omit<RuleResult, 'class'>),
});

/** A rule of a list as a result of its own. */
export function resultOfRule(whole: Result, rule: RuleResult): Result {
  const shared = pick(whole, ['format', 'language', 'objective', 'space', 'modules', 'columns', 'version']);
  return { ...shared, ...pick(rule, OWN_FIELDS) } as Result;
}

/** `any` is the result of one of the rules, for what all of them share. */
export function resultOfList(
  list: RuleList,
  any: Result,
  problem: Problem,
  data: Dataset,
  fingerprint: string,
): Result {
  const { rules } = list;
  const { score, counts, classes } = overallOf(classify(runnableList(list, problem), data, problem.language.unit));
  const total = (figure: (rule: RuleResult) => number): number => rules.reduce((sum, rule) => sum + figure(rule), 0);
  const size = total((rule) => rule.size);
  const program = listText(list);
  const fault = rules.find((rule) => rule.fault !== undefined)?.fault;
  const seconds = Math.round(1000 * total(({ stats }) => stats.seconds)) / 1000;
  const bounds = summed(rules.flatMap(({ stats }) => stats.bounds ?? []));
  const programs = rules.map((rule) => problem.language.parse(rule.program, problem.limits));
  const result = {
    ...(pick(any, ['format', 'language', 'objective', 'space', 'modules', 'version']) as Result),
    program,
    score,
    upperBound: 1,
    status: rules.findLast(({ status }) => status !== 'optimal')?.status ?? 'optimal',
    size,
    counts,
    bySize: [{ size, program, score, upperBound: 1 }],
    classes: { ...list, ...classes },
    stats: {
      ...pick(any.stats, ['threads', 'engine']),
      ...processorTimeOfAll(rules.map(({ stats }) => stats)),
      nodes: total(({ stats }) => stats.nodes),
      seconds,
      bounds,
    },
    ...spreadsOf(programs, asRead(data, problem.language.unit)),
    columns: storedColumns(data),
    data: { fingerprint, trajectories: data.names.length, frames: data.rows.length },
    labelled: labelledDataOf(data, problem.language.unit),
    ...(fault !== undefined && { fault }),
  };
  return withProved(result, wordingOf(problem));
}
