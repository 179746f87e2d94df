// The report on several classes, which a list of rules or a scorecard tells apart.
import { basename } from 'node:path';
import { plural } from '../../base/errors.js';
import { classesOf, withPositive } from '../../data/classes.js';
import { labelsOf, NO_CLASS } from '../../data/dataset.js';
import { piecesOf, type Piece } from '../../data/excerpt.js';
import { asRead } from '../../data/stretches.js';
import { explain } from '../../language/explain.js';
import { rulesIn } from '../../result/list.js';
import type { Classified } from '../../result/predictions.js';
import { listClaims, provedOf } from '../../result/proved.js';
import type { Result } from '../../result/result.js';
import type { Wording } from '../../result/wording.js';
import { runsIn } from '../bouts.js';
import type { Runnable } from '../classifier.js';
import { isGraded, marginsOfClasses, marginsOfRules } from '../grades.js';
import type { Evaluation } from '../predictions.js';
import { boutLines } from '../text/bouts.js';
import { listReading } from '../text/result.js';
import { classRows, confusionRows, MEAN_F1, meanScoreLine, recordingRows } from '../text/scores.js';
import { figure, markup, page, table, type Markup } from './html.js';
import { closing, onNewRecordings, otherAnswer, precisionCurves, programBlock, type Graded } from './sections.js';

export interface ListSubject {
  readonly result: Result;
  readonly runnable: Runnable;
  readonly wording: Wording;
  readonly classified: Classified;
  readonly evaluation: Evaluation;
  readonly isTraining: boolean;
}

const BINS = 900;
const MOST_ETHOGRAMS = 100;
const MOST_WRONG = 200;
const MOST_CURVES = 24;
/** Okabe and Ito's colours, which people with any kind of colour vision can tell apart. Further classes get further hues. */
const COLOURS = ['#d55e00', '#0072b2', '#009e73', '#e69f00', '#cc79a7', '#56b4e9', '#f0e442', '#000000'];

const colourOf = (k: number): string => COLOURS[k] ?? `hsl(${(137 * k) % 360} 45% 55%)`;

/** The text tables name each row in its last cell. On a page, the name comes first. */
function namedTable([header, ...rows]: readonly string[][]): Markup {
  const turned = (row: readonly string[]): string[] => [row.at(-1)!, ...row.slice(0, -1)];
  return table(turned(header), rows.map(turned));
}

function rulesInWords({ result, runnable, classified }: ListSubject): Markup {
  const { rules, otherwise } = result.classes!;
  const sections = rules.map((rule, k) => {
    const { lead, items } = explain(runnable.language, runnable.limits, rule.program, classified.data);
    const list = markup`<ol>${items.map((item) => markup`<li>${item}</li>`)}</ol>`;
    return markup`<h3>${k > 0 ? 'Or else' : 'First'}: ${rule.class}</h3><p>${lead}</p>${items.length > 0 && list}`;
  });
  return markup`${sections}<h3>Otherwise: ${otherwise}</h3>`;
}

function programAndProof(subject: ListSubject): Markup {
  const { result, wording, runnable, classified } = subject;
  const listed = (items: readonly string[]): Markup[] => items.map((item) => markup`<li>${item}</li>`);
  if (rulesIn(result))
    return markup`<p>${listReading(wording)}</p>${rulesInWords(subject)}
<h2>What was proved</h2><ul>${listed(listClaims(result, wording))}</ul>`;
  const { lead, items } = explain(
    runnable.language,
    runnable.limits,
    result.program,
    asRead(classified.data, wording.unit),
  );
  return markup`<p>${lead}</p><ol>${listed(items)}</ol><h2>What was proved</h2><p>${provedOf(result, wording)}</p>`;
}

function gradedClasses({ runnable, classified, evaluation }: ListSubject): Graded[] {
  const { data, unit } = classified;
  if (!isGraded(runnable)) return [];
  const ofClasses = [...marginsOfClasses(runnable.list!, marginsOfRules(runnable, data))].slice(0, MOST_CURVES);
  return ofClasses.map(([title, margins]) => ({
    title,
    margins,
    labels: labelsOf(withPositive(data, title), unit),
    counts: evaluation.classes!.byClass.find((each) => each.class === title)!.counts,
  }));
}

/** One row of an ethogram. Each stretch has the colour of the class that most of its frames have. */
function lane(classes: Uint8Array, row: number): Markup {
  const bins = new Uint8Array(Math.min(BINS, classes.length)).map((_, bin, { length }) => {
    const inBin = classes.slice(
      Math.ceil((bin * classes.length) / length),
      Math.ceil(((bin + 1) * classes.length) / length),
    );
    const count = (k: number): number => inBin.filter((each) => each === k).length;
    return [...new Set(inBin)].reduce((a, b) => (count(b) > count(a) ? b : a));
  });
  const paths = [...new Set(bins)]
    .filter((k) => k !== NO_CLASS)
    .map((k) => {
      const strokes = runsIn(bins, k).map(({ from, to }) => `M${from} ${row}H${to}`);
      return markup`<path style="stroke:${colourOf(k)}" d="${strokes}"/>`;
    });
  return markup`${paths}`;
}

function ethogram(
  labels: Uint8Array,
  predictions: Uint8Array,
  names: readonly string[],
  pieces: Piece[],
  titles: readonly string[],
): Markup {
  const ranked = pieces.map((piece) => {
    const lanes = [labels, predictions].map((all) => all.subarray(piece.from, piece.to));
    return { ...piece, lanes, wrong: lanes[0].filter((k, t) => k !== NO_CLASS && k !== lanes[1][t]).length };
  });
  const figures = ranked
    .sort((a, b) => b.wrong - a.wrong)
    .slice(0, MOST_ETHOGRAMS)
    .map(({ trajectory, from, to, lanes, wrong }) =>
      figure(
        `${titles[trajectory]}: ${plural(to - from, 'frame')}, ${wrong.toLocaleString('en-US')} in a wrong class`,
        markup`<svg viewBox="0 -.5 ${Math.min(BINS, to - from)} 2" preserveAspectRatio="none">${lanes.map(lane)}</svg>`,
      ),
    );
  const legend = names.map((name, k) => markup` <span style="color:${colourOf(k)}">■</span> ${name}`);
  const left = pieces.length - figures.length;
  return markup`<h2>Ethogram</h2><p class="key">The worst come first. Time runs from left to right, and white is unlabelled or unknown.${legend}</p>
<div class="lanes" style="${'--names:"label\\A predicted";--height:28px'}">${figures}</div>
${left > 0 && markup`<p>${plural(left, 'more trajectory is', 'more trajectories are')} left out to keep this page small.</p>`}`;
}

function labelsAgainstPredictions({ classified, evaluation }: ListSubject): Markup {
  const { data, unit, predictions } = classified;
  const names = evaluation.classes!.byClass.map((each) => each.class);
  const places = data.classes!.names.map((name) => names.indexOf(name));
  const labels = classesOf(data, unit).map((k) => places[k] ?? NO_CLASS);
  if (unit === 'frame') return ethogram(labels, predictions, names, piecesOf(data), data.names);
  const wrong = [...labels.keys()].filter((i) => labels[i] !== NO_CLASS && labels[i] !== predictions[i]);
  const rows = wrong.slice(0, MOST_WRONG).map((i) => [data.names[i], names[labels[i]], names[predictions[i]]]);
  const cut = wrong.length > MOST_WRONG ? `, of which the first ${MOST_WRONG} are listed` : '';
  return markup`<h2>Where it is wrong</h2><p>${plural(wrong.length, 'trajectory gets', 'trajectories get')} a wrong class${cut}.</p>
${wrong.length > 0 && table(['trajectory', 'label', 'predicted'], rows)}`;
}

export function reportOfList(subject: ListSubject): string {
  const { result, wording, classified, evaluation, isTraining } = subject;
  const { score, byRecording } = evaluation;
  const classes = evaluation.classes!;
  const title = `${rulesIn(result) ? 'Rules' : 'A scorecard'} for ${plural(result.classes!.names.length, 'class', 'classes')}`;
  const bouts = classes.byClass.map(
    (each) => each.bouts && markup`<li>${each.class}: ${boutLines(each.bouts).join(' ')}</li>`,
  );
  const [predictedNames, ...confusion] = confusionRows(classes);
  return page(
    title,
    markup`<h1>${title}</h1>${programBlock(result)}${programAndProof(subject)}
${onNewRecordings(result, wording)}${result.heldOut?.classes && namedTable(classRows(result.heldOut.classes))}${otherAnswer(result, wording)}
<h2>${isTraining ? 'On the training data' : 'On other data than it was trained on'}</h2><p class="key">${basename(classified.data.source)}</p>
<p>${meanScoreLine(score, classes, wording.unit)}.</p>${namedTable(classRows(classes))}
${namedTable([predictedNames.with(-1, 'labelled ↓, predicted →'), ...confusion])}<ul>${bouts}</ul>${precisionCurves(gradedClasses(subject))}
${byRecording && markup`<h2>By recording</h2>${namedTable(recordingRows(byRecording, MEAN_F1))}`}
${labelsAgainstPredictions(subject)}${closing(result, classified.data, wording)}`,
  );
}
