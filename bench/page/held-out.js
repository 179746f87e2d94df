// The sections on how well programs carry over, and on spaces of many terms.
import { readFileSync } from 'node:fs';
import { figure, paragraphs, table } from '../markdown.js';

const percentOf = (share) => `${Math.round(100 * share)}%`;

export function heldOutScores({ heldOut, forests }) {
  const method = readFileSync(new URL('held-out.md', import.meta.url), 'utf8').trim();
  const shares = heldOut.map(({ chosen, rule, card }, i) => (chosen === 'rule' ? rule : card).score / forests[i].score);
  const rows = heldOut.map(({ name, measure, chosen, rule, card, seconds: time }, i) => {
    const cell = ({ score, size }, isChosen) => `${isChosen ? `**${score.toFixed(3)}**` : score.toFixed(3)} (${size})`;
    const answers = [cell(rule, chosen === 'rule'), cell(card, chosen !== 'rule')];
    return [name, measure, ...answers, forests[i].score.toFixed(3), percentOf(shares[i]), `${Math.round(time)} s`];
  });
  const mean = shares.reduce((sum, share) => sum + share) / shares.length;
  const unproved = heldOut.filter(({ rule }) => rule.status !== 'optimal').map(({ name }) => name);
  return paragraphs(
    'These are the two answers of `--auto`, each with its size in brackets. The one that it chose is bold.',
    table(['data', 'score', 'rule', 'scorecard', 'forest', 'chosen, of the forest', 'time'], rows),
    `On average, the chosen answer has ${(100 * mean).toFixed(1)}% of the forest's score. It has 95% or more on ` +
      `${shares.filter((share) => share >= 0.95).length} of the ${shares.length} tasks, and ${percentOf(Math.min(...shares))} on the worst. ` +
      (unproved.length === 0 ? 'Every rule is proved.' : `The rule is not proved for: ${unproved.join('; ')}.`),
    method.replace('VERSION', forests[0].version),
    `The two answers for "${heldOut[0].name}" are:`,
    ['```text', heldOut[0].rule.program, '', heldOut[0].card.program, '```'].join('\n'),
  );
}

export function calibration({ calibration: behaviours }) {
  const { length } = behaviours[0].bands;
  const cell = ({ frames, expected, found }) =>
    frames === 0
      ? ''
      : `${(expected / frames).toFixed(2)}, ${(found / frames).toFixed(2)} (${frames.toLocaleString('en-US')})`;
  return paragraphs(
    "A card learns from every other recording of the rats, and gives a probability for each frame of the rest. A cell has those frames' " +
      'mean probability, then the share of them that is labelled true, and in brackets their number.',
    table(
      ['probability', ...behaviours[0].bands.map((_, k) => `${k / length} to ${(k + 1) / length}`)],
      behaviours.map(({ label, bands }) => [label, ...bands.map(cell)]),
    ),
  );
}

export function cardTime({ cardTime: { terms, rows, seconds: whole, learning, forest } }) {
  return (
    `On the rats, with ${terms} terms and a sample of ${rows.toLocaleString('en-US')} frames, one card with its proof and its smaller cards takes ` +
    `${figure(learning)} s once the terms are sampled, and ${figure(whole)} s in all. A forest of 100 trees takes ${figure(forest)} s on the same ` +
    'rows and cores, with its terms given.'
  );
}

export function labelling({ labelling: { scored, runs } }) {
  const mean = (of) => runs.reduce((sum, run) => sum + of(run), 0) / runs.length;
  const pooled = (countsOf) => {
    const [tp, fp, fn] = ['tp', 'fp', 'fn'].map((key) => mean((run) => countsOf(run)[key]));
    return ((2 * tp) / (2 * tp + fp + fn)).toFixed(3);
  };
  const row = (title, way) => [title, ...scored.map((minutes) => pooled((run) => run[way][minutes]))];
  return paragraphs(
    `Aggression of the rats, with their public labels as the answers, and the held-out F1 from the pooled counts of ${runs.length} seeds. Each seed holds out a fifth ` +
      'of the recordings, labels two minutes of the others at random, and then labels stretches of 10 s in seven rounds. After each, it fits a scorecard of ' +
      'at most 8 lines, on the means and maxima over 2 and 6 s of the features that do not depend on which rat is which.',
    table(['labelled minutes', ...scored], [row('at random', 'random'), row('by `suggest`', 'suggested')]),
    `With all ${Math.round(mean((run) => run.minutes))} minutes of labels, the same card has ${pooled((run) => run.all)}.`,
  );
}
