// The report answers a lab's questions in their order. How the program was found comes last.
import { basename } from 'node:path';
import { plural } from '../../base/errors.js';
import type { Dataset } from '../../data/dataset.js';
import { meaningOfFeature } from '../../data/feature-units.js';
import { accountOf } from '../../data/remarks.js';
import type { CodeOptions } from '../../language/options.js';
import { rulesIn } from '../../result/list.js';
import type { Result } from '../../result/result.js';
import { scoreText } from '../../result/wording.js';
import { summaryHeader, summaryRows } from '../bout-table.js';
import { Timing } from '../bouts.js';
import { stacked } from '../figures/draw.js';
import { ethogramPanels } from '../figures/ethogram.js';
import { programPanels } from '../figures/program.js';
import { behavioursFound, predictionTable } from '../findings.js';
import { markup, type Markup } from '../markup.js';
import type { BoutOptions } from '../options.js';
import { spanIn, unitLine } from '../text/bouts.js';
import { cautionsOf, durationCautions } from '../text/cautions.js';
import { heldOutLines, listReading } from '../text/result.js';
import { certaintyLines, classRows } from '../text/scores.js';
import { whereItIsWrong } from './errors.js';
import { figure, namedTable, page, table } from './html.js';
import { curvePlot } from './plots.js';
import { programBlock, theSearch } from './search.js';
import { objectiveTitle, subjectOf, type Subject } from './subject.js';

const MOST_NOTES = 200;
const PAGE_WIDTH = 940;
const MOST_ROWS = 100;

function headingOf({ result }: Subject): string {
  const { classes, columns } = result;
  if (!classes) return `A program for ${columns.positive ?? columns.label ?? 'the labels'}`;
  return `${rulesIn(result) ? 'Rules' : 'A scorecard'} for ${plural(classes.names.length, 'class', 'classes')}`;
}

function onTheseRecordings(subject: Subject): Markup | undefined {
  const { evaluation, isTraining, data } = subject;
  if (!evaluation || isTraining) return undefined;
  return markup`<p>On ${basename(data.source)}, which is not the very data of the fit: ${objectiveTitle(subject)} ${scoreText(evaluation.score)}.
${certaintyLines(evaluation)} This counts as held out only if none of these recordings was learnt from.</p>`;
}

function whetherItHolds(subject: Subject): Markup {
  const { result, wording } = subject;
  const { heldOut } = result;
  const lines = heldOut
    ? heldOutLines(result, wording)
    : ['The fit has held nothing out. Fit with --folds or --test to estimate that.'];
  const curve =
    heldOut?.curve &&
    heldOut.curve.length > 1 &&
    figure('The learning curve.', curvePlot(heldOut.curve, objectiveTitle(subject)));
  return markup`<h2>Does it hold on new recordings?</h2><p><strong>${lines[0]}</strong></p><ul>${lines.slice(1).map((line) => markup`<li>${line}</li>`)}</ul>
${heldOut?.classes && namedTable(classRows(heldOut.classes))}${curve}${onTheseRecordings(subject)}`;
}

function featuresInWords({ runnable, data }: Subject): Markup {
  const columns = [...new Set(runnable.features.map(({ column }) => column))];
  return markup`<dl>${columns.map((column) => markup`<dt>${column}</dt><dd>This is ${meaningOfFeature(data, column)}.</dd>`)}</dl>`;
}

function boutOptionsInWords({ boutOptions: { maxGap, minBout } }: Subject): string {
  const steps = [
    maxGap && `bouts at most ${spanIn(maxGap.unit, maxGap.amount)} apart are joined`,
    minBout && `bouts shorter than ${spanIn(minBout.unit, minBout.amount)} are dropped`,
  ].filter(Boolean);
  return steps.length > 0 ? `On this data, ${steps.join(', and then ')}. The scores of the fit are without that.` : '';
}

function whatItSays(subject: Subject): Markup {
  const { result, explanations, wording } = subject;
  const list = rulesIn(result);
  const inWords = explanations.map(({ class: name, lead, items }, k) => {
    const heading = name !== undefined && markup`<h3>${k > 0 ? 'Or else' : 'First'}: ${name}</h3>`;
    return markup`${heading}<p>${lead}</p>${items.length > 0 && markup`<ol>${items.map((item) => markup`<li>${item}</li>`)}</ol>`}`;
  });
  const { legend, signals } = programPanels(subject, explanations);
  return markup`<h2>What does the rule say?</h2>${programBlock(result)}${list && markup`<p>${listReading(wording)}</p>`}${inWords}
${list && markup`<h3>Otherwise: ${list.otherwise}</h3>`}<p>${boutOptionsInWords(subject)}</p>
${signals.length === 0 ? markup`<p>The program reads no feature.</p>` : markup`<h3>What it looks at</h3>${featuresInWords(subject)}${stacked([legend])}`}
<div class="pair">${signals.slice(0, MOST_ROWS).map((panels) => markup`<figure>${stacked(panels)}</figure>`)}</div>`;
}

/** What needs no labels: the bouts over time and their table, or the answer for each trajectory. */
function whatIsFound(subjects: readonly Subject[]): Markup {
  const behaviours = behavioursFound(subjects.filter(({ wording }) => wording.unit === 'frame'));
  const ofTrajectories = subjects.filter(({ wording }) => wording.unit !== 'frame');
  const tables = [];
  if (behaviours.length > 0) {
    const rows = summaryRows(behaviours);
    tables.push({ rows, header: summaryHeader(rows, behaviours), key: unitLine(new Timing(behaviours[0].data).unit) });
  }
  if (ofTrajectories.length > 0) tables.push({ ...predictionTable(ofTrajectories, {}), key: '' });
  const shown = (cell: unknown): string =>
    typeof cell === 'number' ? String(Number(cell.toFixed(2))) : String(cell ?? '');
  const written = tables.map(({ header, rows, key }) => {
    const cells = rows
      .slice(0, MOST_ROWS)
      .map((row) => header.map((column) => shown((row as Record<string, unknown>)[column])));
    const cut = rows.length > MOST_ROWS && ` These are the first ${MOST_ROWS} of ${rows.length} rows.`;
    return markup`<p class="key">${key}${cut}</p><div class="wide">${table(header, cells)}</div>`;
  });
  const ethogram = behaviours.length > 0 && stacked(ethogramPanels(behaviours, PAGE_WIDTH, MOST_ROWS), PAGE_WIDTH);
  return markup`<h2>What does it find?</h2>${ethogram}${written}`;
}

function sectionsOf(subject: Subject, isAlone: boolean): Markup {
  const { result, wording, evaluation } = subject;
  const cautions = [...cautionsOf(result, wording.unit), ...durationCautions(behavioursFound([subject]))];
  const found = isAlone && (!evaluation || (result.classes && wording.unit === 'frame')) && whatIsFound([subject]);
  return markup`<h1>${headingOf(subject)}</h1>${cautions.map((line) => markup`<p class="caution">${line}</p>`)}
${whetherItHolds(subject)}${whatItSays(subject)}${found}
<h2>Where is it wrong?</h2>${evaluation ? whereItIsWrong(subject, evaluation) : markup`<p>These recordings have no labels to tell that.</p>`}`;
}

export function reportOf(
  results: readonly Result[],
  datasets: readonly Dataset[],
  options: CodeOptions & BoutOptions,
): string {
  const subjects = results.map((result, k) => subjectOf(result, datasets[k], options));
  const isAlone = subjects.length === 1;
  const title = isAlone ? headingOf(subjects[0]) : `Programs for ${subjects.map(({ name }) => name).join(', ')}`;
  const notes = [...new Set(datasets.flatMap((data) => accountOf(data)))].slice(0, MOST_NOTES);
  const searches = subjects.map(
    (subject) =>
      markup`${!isAlone && markup`<h1>How the program for ${subject.name} was found</h1>`}${theSearch(subject)}`,
  );
  return page(
    title,
    markup`${subjects.map((subject) => sectionsOf(subject, isAlone))}${!isAlone && markup`<h1>The whole ethogram</h1>${whatIsFound(subjects)}`}
<h2>How the data was read</h2><ul>${notes.map((line) => markup`<li>${line}</li>`)}</ul>${searches}
<p class="key">Found by Optsynth ${results[0].version}.</p>`,
  );
}
