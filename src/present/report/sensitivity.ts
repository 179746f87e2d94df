import { InputError } from '../../base/errors.js';
import { toFourDigits } from '../../base/numbers.js';
import { labelsOf, withTerms } from '../../data/dataset.js';
import { asRead } from '../../data/stretches.js';
import { constantsIn, type Constant } from '../../language/constants.js';
import type { Explanation } from '../../language/explanation.js';
import { scoreOn } from '../../objective/objective.js';
import { classify, overallOf } from '../../result/classes.js';
import { scoreText } from '../../result/wording.js';
import { scoreOf } from '../../search/branch.js';
import { quantiles } from '../figures/draw.js';
import { markup, type Markup } from '../markup.js';
import { figure } from './html.js';
import { sensitivityPlot } from './plots.js';
import { objectiveTitle, type Subject } from './subject.js';

/** Shares of the reach on each side. They are closer near the constant, where a fragile one shows. */
const STEPS = [0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.7, 0.85, 1];
const MOST_CONSTANTS = 12;
/** The loss of score that counts as holding up. */
const TOLERANCE = 0.01;
const CONTEXT = 44;

/** One program whose constants can move. */
interface Movable {
  readonly program: string;
  readonly explanation: Explanation;
  /** The score with another program in its place. Throws an `InputError` if that is not one of the language. */
  readonly scoreOf: (program: string) => number;
}

/** The one program, or each rule of a list. Bouts are neither joined nor dropped. */
function movablesOf({ result, runnable, data, objective, explanations }: Subject): Movable[] {
  const { language, limits, list } = runnable;
  const { unit } = language;
  const read = asRead(data, unit);
  const known = { ...read, features: unit === 'frame' ? withTerms(read, runnable.features) : read.features };
  if (!list) {
    const labels = labelsOf(data, unit);
    const scoring = { objective, data: { ...known, labels }, score: scoreOn(objective, labels) };
    return [
      {
        program: result.program,
        explanation: explanations[0],
        scoreOf: (text) => scoreOf(scoring, language.parse(text, limits)),
      },
    ];
  }
  const fixed = list.rules.map((rule) => {
    const predictions = rule.predict(data);
    return { ...rule, predict: () => predictions };
  });
  return result.classes!.rules.map(({ program }, k) => ({
    program,
    explanation: explanations[k],
    scoreOf(text) {
      const rules = fixed.with(k, { ...fixed[k], predict: () => language.parse(text, limits).predict(known) });
      return overallOf(classify({ ...list, rules }, data, unit)).score;
    },
  }));
}

/** The score at values around a constant. One that the language has only in whole numbers, such as a window, takes those. */
function curveOf(
  movable: Movable,
  { value, before, after }: Constant,
  compared: Float64Array | undefined,
): [number, number][] {
  const [low, high] = compared ? quantiles(compared, [0.1, 0.9]) : [0, 0];
  const reach = (high - low) / 4 || Math.abs(value) / 2 || 1;
  const tried = (x: number): [number, number][] => {
    try {
      return [[x, movable.scoreOf(`${before}${x}${after}`)]];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  const isWhole = tried(value + 0.001).length === 0;
  const offsets = STEPS.map((share) => (isWhole ? 2 * Math.ceil(share * Math.max(1, reach / 2)) : share * reach));
  const values = [value, ...offsets.flatMap((offset) => [value - offset, value + offset])];
  return [...new Set(values)].sort((a, b) => a - b).flatMap(tried);
}

function verdictOf(curve: readonly [number, number][], { value }: Constant, score: number): string {
  const at = curve.findIndex(([x]) => x === value);
  const fails = ([, tried]: [number, number]): boolean => tried < score - TOLERANCE;
  const first = curve.slice(0, at).findLastIndex(fails) + 1;
  const last = at - 1 + [...curve.slice(at), [0, -Infinity] as [number, number]].findIndex(fails);
  if (first === last) return `Fragile: the nearest values tried lose more than ${TOLERANCE}.`;
  const [lo, hi] = [first, last].map((i) => toFourDigits(curve[i][0]));
  return `Within ${TOLERANCE} of ${scoreText(score)} from ${lo} to ${hi}${first === 0 && last === curve.length - 1 ? ', all that was tried' : ''}.`;
}

export function sensitivity(subject: Subject): Markup {
  const movables = movablesOf(subject);
  const all = movables.flatMap((movable) => {
    const own = constantsIn(movable.program);
    const compared = own.filter((constant) => constant.compared);
    return own.map((constant) => ({
      movable,
      constant,
      values: movable.explanation.compared[compared.indexOf(constant)],
    }));
  });
  if (all.length === 0) return markup`<p>The program has no constant.</p>`;
  const score = movables[0].scoreOf(movables[0].program);
  const moved = all.slice(0, MOST_CONSTANTS);
  const constants = moved.map(({ constant }) => constant);
  const curves = moved.map(({ movable, constant, values }) => curveOf(movable, constant, values));
  const scores = curves
    .flat()
    .map(([, tried]) => tried)
    .filter(Number.isFinite);
  // All share one axis, which leaves out the depths so that what happens near the top can be seen.
  const floor = Math.max(score - 0.25 * Math.max(1, Math.abs(score)), Math.min(score - 5 * TOLERANCE, ...scores));
  const domain: [number, number] = [floor, Math.max(...scores)];
  const figures = constants.map((constant, i) => {
    const { before, value, after } = constant;
    const context = markup`${before.length > CONTEXT && '…'}${before.slice(-CONTEXT)}<mark>${value}</mark>${after.slice(0, 14)}${after.length > 14 && '…'}`;
    const plot = sensitivityPlot(curves[i], [value, score], domain, objectiveTitle(subject));
    return figure(markup`<code>${context}</code><br>${verdictOf(curves[i], constant, score)}`, plot);
  });
  return markup`<p class="key">Each constant moves alone, and the dot is the program's own value. A sharp peak may not carry over to a new recording.</p>
<div class="pair">${figures}</div>`;
}
