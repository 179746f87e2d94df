import { basename } from 'node:path';
import { isLearnt } from '../../language/index.js';
import { provedOf } from '../../result/proved.js';
import { scoreText } from '../../result/wording.js';
import { scoreBouts } from '../bouts.js';
import { boutLines } from '../text/bouts.js';
import { lineRows, sizeRows } from '../text/result.js';
import { scoreLines } from '../text/scores.js';
import { figure, markup, page, table, type Markup } from './html.js';
import { historyPlot, sizePlot, spreadPlot, tracePlot } from './plots.js';
import { longestErrors, recordings } from './recordings.js';
import { closing, onNewRecordings, otherAnswer, precisionCurves, programBlock } from './sections.js';
import { sensitivity } from './sensitivity.js';
import { objectiveTitle, type Subject } from './subject.js';
import { ranked, timelines, type Ranked } from './timelines.js';

const MOST_SIGNALS = 8;

function program({ result, explanation: { lead, items }, wording }: Subject): Markup {
  const list = markup`<ol>${items.map((item) => markup`<li>${item}</li>`)}</ol>`;
  return markup`${programBlock(result)}<p>${lead}</p>${items.length > 0 && list}
<h2>What was proved</h2><p>On the training data, the program's ${wording.objective} is ${scoreText(result.score)}. ${provedOf(result, wording)}</p>
${onNewRecordings(result, wording)}${otherAnswer(result, wording)}`;
}

function search(subject: Subject): Markup {
  const { result, isTraining, alwaysTrue } = subject;
  const title = objectiveTitle(subject);

  const baseline = result.heldOut?.alwaysTrue.training ?? (isTraining ? alwaysTrue : NaN);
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

function confusion({ data, wording, labels, predictions, counts, score }: Subject): Markup {
  const [tp, fp, fn, tn] = [counts.tp, counts.fp, counts.fn, counts.tn].map((count) => count.toLocaleString('en-US'));
  const bouts = wording.unit === 'frame' ? boutLines(scoreBouts(predictions, labels, data)) : [];
  return markup`<p>${scoreLines(wording.objective, score, counts, wording.unit)[0]}.</p>
${table(
  ['', 'predicted true', 'predicted false'],
  [
    ['labelled true', `${tp} found`, `${fn} missed`],
    ['labelled false', `${fp} false`, `${tn} rightly left`],
  ],
)}
<p>${bouts.join(' ')}</p>`;
}

/** The two worst trajectories, and the one in which most was found. */
function features({ data, explanation, wording }: Subject, order: readonly Ranked[]): Markup {
  const signals = explanation.signals.slice(0, MOST_SIGNALS);
  if (signals.length === 0) return markup`<p>The program reads no feature.</p>`;
  const best = order.reduce((a, b) => (b.found - b.errors > a.found - a.errors ? b : a));
  const traces = [...new Set([...order.slice(0, 2), best])].map(({ trajectory, caption }) => {
    const from = data.starts[trajectory];
    const to = data.starts[trajectory + 1];
    const shaded = wording.unit === 'frame' ? data.labels!.subarray(from, to) : new Uint8Array(to - from);
    return markup`<h3>${caption}</h3>${signals.map(({ title, values, thresholds }) => figure(title, tracePlot(values.subarray(from, to), thresholds, shaded)))}`;
  });
  const whose = wording.unit === 'frame' ? 'positive frames' : 'the frames of positive trajectories';
  return markup`<p class="key">The values in ${whose} (solid) and in the others (dashed). An upright line is a threshold.</p>
<div class="pair">${signals.map((signal) => figure(signal.title, spreadPlot(signal, data.labels!)))}</div>
<p class="key">Along the worst trajectories and a good one. A dashed line is a threshold${wording.unit === 'frame' && ', and frames that are labelled true are shaded'}.</p>${traces}`;
}

export function reportOf(subject: Subject): string {
  const { result, data, isTraining, margins, labels, counts } = subject;
  const isCard = isLearnt(result.language);
  const order = ranked(subject);
  const title = `A program for ${result.columns.positive ?? result.columns.label ?? 'the labels'}`;
  return page(
    title,
    markup`<h1>${title}</h1>${program(subject)}
<h2>${isCard ? 'With fewer lines' : 'The search'}</h2>${search(subject)}
<h2>${isTraining ? 'On the training data' : 'On other data than it was trained on'}</h2><p class="key">${basename(data.source)}</p>${confusion(subject)}
${margins && precisionCurves([{ title: '', margins, labels, counts }])}${recordings(subject)}${longestErrors(subject)}
<h2>Labels against predictions</h2>${timelines(subject, order)}
<h2>What the program looks at</h2>${features(subject, order)}
${!isCard && markup`<h2>How much each constant matters</h2>${sensitivity(subject)}`}
${closing(result, data, subject.wording)}`,
  );
}
