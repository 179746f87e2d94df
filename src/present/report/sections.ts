// What the report of a program and that of a list both have.
import type { Dataset } from '../../data/dataset.js';
import { accountOf } from '../../data/remarks.js';
import type { AutoChoice } from '../../result/auto.js';
import type { Result } from '../../result/result.js';
import type { Wording } from '../../result/wording.js';
import { heldOutLines, triedLines, triedRows } from '../text/result.js';
import { markup, table, type Markup } from './html.js';

const MOST_NOTES = 200;

export function onNewRecordings(result: Result, wording: Wording): Markup {
  if (!result.heldOut)
    return markup`<p>That says nothing of new recordings. Fit with --folds or --test to estimate how it does on those.</p>`;
  return markup`<p>${heldOutLines(result, wording).join(' ')}</p>`;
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
