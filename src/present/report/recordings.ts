// The parts of the report that say in which recordings, and when, a program is wrong.
import { objectiveNamed } from '../../objective/built-in.js';
import { scoresByRecording } from '../../result/predictions.js';
import { scoreText } from '../../result/wording.js';
import { Timing } from '../bouts.js';
import { durationsByRecording } from '../durations.js';
import { errorsAmong, rowOfEpisode } from '../episodes.js';
import { agreementPanels } from '../figures/agreement.js';
import { stacked } from '../figures/draw.js';
import { markup, type Markup } from '../markup.js';
import { agreementLines, spanIn } from '../text/bouts.js';
import { recordingRows } from '../text/scores.js';
import { table } from './html.js';
import type { Judged, Subject } from './subject.js';

const MOST_RECORDINGS = 100;
const MOST_ERRORS = 15;

function durations(judged: Judged): Markup {
  const { predictions, data } = judged;
  const lines = agreementLines(durationsByRecording(predictions, data), new Timing(data).unit);
  return markup`<p>${lines}</p><figure>${stacked(agreementPanels(judged))}</figure>`;
}

export function recordings(judged: Judged, { wording, result, isTraining, evaluation }: Subject): Markup | undefined {
  if (!evaluation!.byRecording) return undefined;
  const byRecording = result.classes
    ? scoresByRecording(judged, objectiveNamed('f1'), undefined)
    : evaluation!.byRecording;
  const mostWrong = byRecording
    .toSorted((a, b) => b.counts.fp + b.counts.fn - a.counts.fp - a.counts.fn)
    .slice(0, MOST_RECORDINGS);
  const [header, ...rows] = recordingRows(mostWrong, result.classes ? 'F1' : wording.objective);
  // A recording that was held out from the folds is one of the training data.
  const inFolds =
    isTraining && !result.classes && result.heldOut?.method === 'folds' ? result.heldOut.byRecording : undefined;
  if (inFolds) {
    const heldOut = new Map(
      inFolds.map(({ recording, score }) => [recording, score === null ? '-' : scoreText(score)]),
    );
    header.splice(1, 0, 'held out');
    for (const row of rows) row.splice(1, 0, heldOut.get(row.at(-1)!) ?? '-');
  }
  const cut = byRecording.length > MOST_RECORDINGS ? `, up to ${MOST_RECORDINGS} of them` : '';
  return markup`<h3>Each recording</h3>${wording.unit === 'frame' && durations(judged)}
<p class="key">Those with the most errors come first${cut}. A recording without positives has no score.</p>${table(header, rows)}`;
}

export function longestErrors(judged: Judged): Markup | undefined {
  const bouts = judged.unit === 'frame' ? errorsAmong([judged]) : [];
  if (bouts.length === 0) return undefined;
  const { unit } = bouts[0].timing;
  const shown = (time: number | string): string => (typeof time === 'number' ? spanIn(unit, time) : time);
  const rows = bouts
    .slice(0, MOST_ERRORS)
    .map((episode) => rowOfEpisode(episode, false))
    .map(({ kind, start, stop, duration, trajectory }) => [kind, ...[start, stop, duration].map(shown), trajectory]);
  return markup`<h3>The longest errors</h3><p class="key">Look these up in the video. "optsynth score --errors" lists all ${bouts.length}.</p>
${table(['bout', 'start', 'stop', 'duration', 'trajectory'], rows)}`;
}
