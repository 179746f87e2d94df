// The last part of the report: what was proved, and how the search went.
import { labelsOf } from '../../data/dataset.js';
import { isLearnt } from '../../language/index.js';
import { alwaysTrue } from '../../objective/tally.js';
import type { AutoChoice } from '../../result/auto.js';
import { rulesIn } from '../../result/list.js';
import { provedOf } from '../../result/proved.js';
import type { Result } from '../../result/result.js';
import { scoreText, type Wording } from '../../result/wording.js';
import { markup, type Markup } from '../markup.js';
import { alternativeLines, triedLines, triedRows } from '../text/auto.js';
import { lineRows, sizeRows } from '../text/result.js';
import { MEAN_F1 } from '../text/scores.js';
import { figure, table } from './html.js';
import { historyPlot, sizePlot } from './plots.js';
import { objectiveTitle, type Subject } from './subject.js';

/** A scorecard is a table, whose rows must not be broken. */
export const programBlock = ({ language, program }: Result): Markup =>
  isLearnt(language) ? markup`<pre class="scorecard">${program}</pre>` : markup`<pre>${program}</pre>`;

function otherAnswer(result: Result, wording: Wording): Markup | undefined {
  const other = alternativeLines(result, wording);
  return (
    other &&
    markup`<h2>The other answer</h2><p>${other.lead}</p>${programBlock(result.alternative!)}<p>${other.rest.join(' ')}</p>`
  );
}

function tried(auto: AutoChoice, wording: Wording): Markup {
  const [header, ...rows] = triedRows(auto);
  return markup`<h2>What was tried</h2><p>${triedLines(auto, wording).join(' ')}</p>${table(header, rows)}`;
}

function course(subject: Subject): Markup {
  const { result, isTraining, objective, data, wording } = subject;
  const title = objectiveTitle(subject);

  const baseline =
    result.heldOut?.alwaysTrue.training ??
    (isTraining && !result.classes ? alwaysTrue(objective, labelsOf(data, wording.unit)) : NaN);
  const held = result.heldOut ? ', held out (squares, dashed)' : '';
  const againstSize = figure(
    `Score against size: in training (dots)${held}${Number.isNaN(baseline) ? '' : ', and always answering true (dotted)'}.`,
    sizePlot(result, baseline, title),
  );
  if (isLearnt(result.language)) {
    const [names, ...lines] = lineRows(result);
    return markup`<div class="pair">${againstSize}${table(names, lines)}</div>`;
  }
  const [header, ...rows] = sizeRows(result);
  const overTime = result.history
    ? figure(
        'The best score (solid) and the upper bound (dashed) over time. The proof is done when they meet.',
        historyPlot(result.history, title),
      )
    : markup`<p class="key">A merged result has no course over time.</p>`;
  return markup`<div class="pair">${overTime}
${againstSize}</div>
${table(
  header,
  rows.map((row) => [...row.slice(0, -1), markup`<code>${row.at(-1)}</code>`]),
)}`;
}

/** Each rule of a list was a search of its own. */
function courseOfRules(subject: Subject): Markup[] {
  return subject.result.classes!.rules.map((rule) => {
    const result = { ...subject.result, ...rule, classes: undefined, heldOut: undefined };
    return markup`<h3>${rule.class}</h3>${course({ ...subject, result, isTraining: false })}`;
  });
}

export function theSearch(subject: Subject): Markup {
  const { result, wording } = subject;
  const isList = rulesIn(result) !== undefined;
  const title = result.classes ? MEAN_F1 : wording.objective;
  return markup`<h2>What was proved</h2><p>On the training data, the program's ${title} is ${scoreText(result.score)}. ${provedOf(result, wording)}</p>
${otherAnswer(result, wording)}${result.auto && tried(result.auto, wording)}
<h2>${isLearnt(result.language) ? 'With fewer lines' : 'The search'}</h2>${isList ? courseOfRules(subject) : course(subject)}`;
}
