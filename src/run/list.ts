// The steps of an ordered list of rules. Each rule is searched on what the rules before it leave.
import { InputError } from '../base/errors.js';
import { classesOf, classSizes, withPositive } from '../data/classes.js';
import { NO_CLASS, type Dataset } from '../data/dataset.js';
import { asRead } from '../data/stretches.js';
import type { ListToRun } from '../result/list.js';
import type { Problem } from '../search/problem.js';

/** The class that is searched next, or that is left for "otherwise". */
export interface Step {
  readonly name: string;
  /** How many rules may still come, with this one. It is 0 if the class is all that is left. */
  readonly rulesLeft: number;
  /** The class is its positive, and what the earlier rules have taken is unlabelled. */
  readonly data: Dataset;
  /** The class of each frame that the earlier rules leave. */
  readonly left: Uint8Array;
}

export function checkHasTwoClasses({ classes, source }: Dataset): void {
  if (classes && classSizes(classes.ofFrame, classes.names.length).filter(Boolean).length < 2)
    throw new InputError(`${source} has fewer than two classes. A search needs examples of several.`);
}

/** The step after some rules. It costs less if the step `before` the last of them is given. */
export function stepAfter(
  rules: ListToRun['rules'],
  data: Dataset,
  { language, limits }: Pick<Problem, 'language' | 'limits'>,
  before?: Step,
): Step {
  const { starts } = data;
  const { names } = data.classes!;
  const ofFrame = (before?.left ?? data.classes!.ofFrame).slice();
  for (const rule of before ? rules.slice(-1) : rules) {
    for (const [i, holds] of language.parse(rule.program, limits).predict(asRead(data, language.unit)).entries()) {
      if (holds && language.unit === 'frame') ofFrame[i] = NO_CLASS;
      else if (holds) ofFrame.fill(NO_CLASS, starts[i], starts[i + 1]);
    }
  }
  const left = { ...data, classes: { names, ofFrame } };
  const sizes = classSizes(classesOf(left, language.unit), names.length);
  const lastWithRule = names.findLastIndex((name) => name === rules.at(-1)?.class);
  // A class of which nothing is left is passed over, and the last that is left needs no rule.
  const open = names.filter((_, k) => k > lastWithRule && sizes[k] > 0);
  const name = open[0] ?? names.at(-1);
  return { name, rulesLeft: Math.max(0, open.length - 1), data: withPositive(left, name), left: ofFrame };
}
