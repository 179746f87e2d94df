// The part of the report that compares predictions with labels. Each of several classes gets all that a single behaviour gets.
import { basename } from 'node:path';
import { plural } from '../../base/errors.js';
import { classesOf } from '../../data/classes.js';
import { isLearnt } from '../../language/index.js';
import type { Classified } from '../../result/predictions.js';
import { scoreBouts } from '../bouts.js';
import { precisionByRecall } from '../grades.js';
import { markup, type Markup } from '../markup.js';
import type { Evaluation } from '../predictions.js';
import { boutLines } from '../text/bouts.js';
import { classRows, confusionRows, MEAN_F1, meanScoreLine, recordingRows, scoreLines } from '../text/scores.js';
import { figure, namedTable, table } from './html.js';
import { precisionPlot, tracePlot } from './plots.js';
import { longestErrors, recordings } from './recordings.js';
import { sensitivity } from './sensitivity.js';
import { judgedOf, type Judged, type Subject } from './subject.js';
import { ranked, timelines, type Ranked } from './timelines.js';

const MOST_TRACES = 8;
/** Beyond this many classes, only their tables are shown. */
const MOST_CLASSES = 24;
const MOST_WRONG = 200;

function confusion({ data, unit, labels, predictions, counts }: Judged): Markup {
  const [tp, fp, fn, tn] = [counts.tp, counts.fp, counts.fn, counts.tn].map((count) => count.toLocaleString('en-US'));
  const bouts = unit === 'frame' ? boutLines(scoreBouts(predictions, labels, data)) : [];
  const rows = [
    ['labelled true', `${tp} found`, `${fn} missed`],
    ['labelled false', `${fp} false`, `${tn} rightly left`],
  ];
  return markup`${table(['', 'predicted true', 'predicted false'], rows)}<p>${bouts.join(' ')}</p>`;
}

function precisionCurve({ margins, labels, counts }: Judged): Markup | false {
  if (!margins || !labels.includes(1)) return false;
  const key =
    'What a stricter or a looser cut through the margins of apply --scores would give. The dot is the program as it is.';
  return markup`<h3>Precision against recall</h3>${figure(key, precisionPlot(precisionByRecall(margins, labels), counts))}`;
}

/** The two worst trajectories, and the one in which most was found. */
function traces({ data, explanation, unit }: Judged, order: readonly Ranked[], share: number): Markup | false {
  const signals = explanation?.signals.slice(0, Math.ceil(share * MOST_TRACES)) ?? [];
  if (signals.length === 0) return false;
  const best = order.reduce((a, b) => (b.found - b.errors > a.found - a.errors ? b : a));
  const figures = [...new Set([...order.slice(0, 2), best])].map(({ trajectory, caption }) => {
    const from = data.starts[trajectory];
    const to = data.starts[trajectory + 1];
    const shaded = unit === 'frame' ? data.labels!.subarray(from, to) : new Uint8Array(to - from);
    return markup`<h4>${caption}</h4>${signals.map(({ title, values, thresholds }) => figure(title, tracePlot(values.subarray(from, to), thresholds, shaded)))}`;
  });
  return markup`<h3>Along the worst trajectories and a good one</h3>
<p class="key">A dashed line is a threshold${unit === 'frame' && ', and frames that are labelled true are shaded'}.</p>${figures}`;
}

/** `share` is the part of the page's room that this behaviour gets. */
function ofBehaviour(judged: Judged, subject: Subject, share: number): Markup {
  const order = ranked(judged);
  return markup`${confusion(judged)}${recordings(judged, subject)}${longestErrors(judged)}
<h3>Labels against predictions</h3>${timelines(judged, order, share)}${precisionCurve(judged)}${traces(judged, order, share)}`;
}

function wrongTrajectories({ predicted, data }: Subject): Markup {
  const { names, predictions } = predicted as Classified;
  const labels = classesOf(data, 'trajectory');
  const all = data.names.map((name, i) => [name, data.classes!.names[labels[i]], names[predictions[i]]]);
  const wrong = all.filter(([, label, prediction]) => label !== undefined && label !== prediction);
  const cut = wrong.length > MOST_WRONG ? `, of which the first ${MOST_WRONG} are listed` : '';
  return markup`<p>${plural(wrong.length, 'trajectory gets', 'trajectories get')} a wrong class${cut}.</p>
${wrong.length > 0 && table(['trajectory', 'label', 'predicted'], wrong.slice(0, MOST_WRONG))}`;
}

function ofClasses(subject: Subject, { score, classes, byRecording }: Evaluation): Markup {
  const { unit } = subject.wording;
  const [predictedNames, ...rows] = confusionRows(classes!);
  const judged = judgedOf(subject);
  const shown = judged.length > MOST_CLASSES ? [] : judged;
  return markup`<p>${meanScoreLine(score, classes!, unit)}.</p>${namedTable(classRows(classes!))}
<div class="wide">${namedTable([predictedNames.with(-1, 'labelled ↓, predicted →'), ...rows])}</div>
${byRecording && namedTable(recordingRows(byRecording.slice(0, MOST_WRONG), MEAN_F1))}${unit === 'trajectory' && wrongTrajectories(subject)}
${shown.map((each) => markup`<h2>Where is it wrong about ${each.behavior}?</h2>${ofBehaviour(each, subject, 1 / shown.length)}`)}`;
}

export function whereItIsWrong(subject: Subject, evaluation: Evaluation): Markup {
  const { data, isTraining, wording, result } = subject;
  const { score, counts, classes } = evaluation;
  const body = classes
    ? ofClasses(subject, evaluation)
    : markup`<p>${scoreLines(wording.objective, score, counts, wording.unit)[0]}.</p>${ofBehaviour(judgedOf(subject)[0], subject, 1)}`;
  return markup`<p class="key">${isTraining ? 'On the training data' : 'On other data than it was trained on'}: ${basename(data.source)}</p>${body}
${!isLearnt(result.language) && markup`<h2>How much each constant matters</h2>${sensitivity(subject)}`}`;
}
