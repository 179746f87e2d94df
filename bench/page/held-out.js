// The sections on how well programs carry over, and on spaces of many terms.
import { readFileSync } from 'node:fs';
import { paragraphs, table } from '../markdown.js';

function heldOutRow({ name, measure, score, tree, forest, seconds: time, status }) {
  const scores = [score, tree, forest].map((x) => x.toFixed(3));
  const ending = `${Math.round(time)} s${status === 'optimal' ? '' : `, ${status}`}`;
  return [name, measure, ...scores, `${Math.round((100 * score) / forest)}%`, ending];
}

export function heldOutScores({ heldOut }) {
  const method = readFileSync(new URL('held-out.md', import.meta.url), 'utf8').trim();
  const header = ['data', 'score', '`--auto`', 'tree', 'forest', 'of the forest', 'time to a proved program'];
  const programs = heldOut.map(({ name, program }) => `${name}:\n${program.replace(/^/gm, '    ')}`);
  return paragraphs(
    table(header, heldOut.map(heldOutRow)),
    method.replace('VERSION', heldOut[0].version),
    'These are the programs:',
    ['```text', ...programs, '```'].join('\n'),
  );
}

export function manyTerms({ manyTerms: runs }) {
  const rows = runs.map(({ title, terms, score, status, searching, seconds: time, megabytes }) => [
    title,
    terms,
    score.toFixed(4),
    status,
    `${Math.round(searching)} s`,
    `${Math.round(time)} s`,
    `${Math.round(megabytes)} MB`,
  ]);
  return paragraphs(
    "These find aggression in the rats' 345,000 known and labelled frames. They have the full pose features that do not depend on which rat\n" +
      'is which, each as it is and with `--windows 0.5s,2s,6s --statistics mean,max,sd`.',
    table(['space', 'terms', 'F1', 'status', 'search', 'with reading', 'peak memory'], rows),
  );
}
