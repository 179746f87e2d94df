// The parts of the report that say in which recordings, and when, a program is wrong.
import { scoreText } from '../../result/wording.js';
import { durationsByRecording } from '../bout-table.js';
import { Timing, wrongBouts } from '../bouts.js';
import { agreementLines, spanIn } from '../text/bouts.js';
import { recordingRows } from '../text/scores.js';
import { figure, markup, table, type Markup } from './html.js';
import { durationPlot } from './plots.js';
import type { Subject } from './subject.js';

const MOST_RECORDINGS = 100;
const MOST_POINTS = 2000;
const MOST_ERRORS = 15;

function durations({ data, predictions }: Subject): Markup {
  const { unit } = new Timing(data);
  const found = durationsByRecording(predictions, data);
  const key = 'Each dot is a recording. On the dotted line, both durations are equal.';
  return markup`<p>${agreementLines(found, unit)}</p>${figure(key, durationPlot(found.slice(0, MOST_POINTS), unit))}`;
}

export function recordings(subject: Subject): Markup | undefined {
  const { byRecording, wording, result, isTraining } = subject;
  if (!byRecording) return undefined;
  const mostWrong = byRecording
    .toSorted((a, b) => b.counts.fp + b.counts.fn - a.counts.fp - a.counts.fn)
    .slice(0, MOST_RECORDINGS);
  const [header, ...rows] = recordingRows(mostWrong, wording.objective);
  // A recording that was held out from the folds is one of the training data.
  const inFolds = isTraining && result.heldOut?.method === 'folds' ? result.heldOut.byRecording : undefined;
  if (inFolds) {
    const heldOut = new Map(
      inFolds.map(({ recording, score }) => [recording, score === null ? '-' : scoreText(score)]),
    );
    header.splice(1, 0, 'held out');
    for (const row of rows) row.splice(1, 0, heldOut.get(row.at(-1)!) ?? '-');
  }
  const cut = byRecording.length > MOST_RECORDINGS ? `, up to ${MOST_RECORDINGS} of them` : '';
  return markup`<h2>Each recording</h2>${wording.unit === 'frame' && durations(subject)}
<p class="key">Those with the most errors come first${cut}. A recording without positives has no score.</p>${table(header, rows)}`;
}

export function longestErrors({ data, wording, predictions, labels }: Subject): Markup | undefined {
  const bouts = wording.unit === 'frame' ? wrongBouts(predictions, labels, data) : [];
  if (bouts.length === 0) return undefined;
  const { unit } = new Timing(data);
  const shown = (time: number | string): string => (typeof time === 'number' ? spanIn(unit, time) : time);
  const rows = bouts
    .slice(0, MOST_ERRORS)
    .map(({ kind, start, stop, duration, trajectory }) => [kind, ...[start, stop, duration].map(shown), trajectory]);
  return markup`<h2>The longest errors</h2><p class="key">Look these up in the video. "optsynth score --errors" lists all ${bouts.length}.</p>
${table(['bout', 'start', 'stop', 'duration', 'trajectory'], rows)}`;
}
