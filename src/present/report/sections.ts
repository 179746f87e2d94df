// What the report of a program and that of a list both have.
import type { Dataset } from '../../data/dataset.js';
import { accountOf } from '../../data/remarks.js';
import { isLearnt } from '../../language/index.js';
import type { Counts } from '../../objective/tally.js';
import type { AutoChoice } from '../../result/auto.js';
import type { Result } from '../../result/result.js';
import type { Wording } from '../../result/wording.js';
import { precisionByRecall } from '../grades.js';
import { alternativeLines, triedLines, triedRows } from '../text/auto.js';
import { heldOutLines } from '../text/result.js';
import { figure, markup, table, type Markup } from './html.js';
import { precisionPlot } from './plots.js';

const MOST_NOTES = 200;

export function onNewRecordings(result: Result, wording: Wording): Markup {
  if (!result.heldOut)
    return markup`<p>That says nothing of new recordings. Fit with --folds or --test to estimate how it does on those.</p>`;
  return markup`<p>${heldOutLines(result, wording).join(' ')}</p>`;
}

/** A scorecard is a table, whose rows must not be broken. */
export const programBlock = ({ language, program }: Result): Markup =>
  isLearnt(language) ? markup`<pre class="scorecard">${program}</pre>` : markup`<pre>${program}</pre>`;

export function otherAnswer(result: Result, wording: Wording): Markup | undefined {
  const other = alternativeLines(result, wording);
  return (
    other &&
    markup`<h2>The other answer</h2><p>${other.lead}</p>${programBlock(result.alternative!)}<p>${other.rest.join(' ')}</p>`
  );
}

export interface Graded {
  readonly title: string;
  readonly margins: Float64Array;
  readonly labels: Uint8Array;
  readonly counts: Counts;
}

export function precisionCurves(graded: readonly Graded[]): Markup | false {
  const figures = graded
    .filter(({ labels }) => labels.includes(1))
    .map(({ title, margins, labels, counts }) =>
      figure(title, precisionPlot(precisionByRecall(margins, labels), counts)),
    );
  return (
    figures.length > 0 &&
    markup`<h2>Precision against recall</h2><p class="key">What a stricter or a looser cut through the margins of apply --scores would give. The dot is the program as it is.</p>
<div class="pair">${figures}</div>`
  );
}

function tried(auto: AutoChoice, wording: Wording): Markup {
  const [header, ...rows] = triedRows(auto);
  return markup`<h2>What was tried</h2><p>${triedLines(auto, wording).join(' ')}</p>${table(header, rows)}`;
}

export function closing({ version, auto }: Result, data: Dataset, wording: Wording): Markup {
  const notes = accountOf(data).slice(0, MOST_NOTES);
  return markup`${auto && tried(auto, wording)}<h2>How the data was read</h2><ul>${notes.map((line) => markup`<li>${line}</li>`)}</ul>
<p class="key">Found by Optsynth ${version}.</p>`;
}
