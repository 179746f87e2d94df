// Writes docs/held-out.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { section, table } from './markdown.js';

function heldOutRow({ name, measure, score, tree, forest, seconds: time, status }) {
  const scores = [score, tree, forest].map((x) => x.toFixed(3));
  const ending = `${Math.round(time)} s${status === 'optimal' ? '' : `, ${status}`}`;
  return [name, measure, ...scores, `${Math.round((100 * score) / forest)}%`, ending];
}

export function writeHeldOut({ heldOut, manyTerms, machine }) {
  const method = readFileSync(new URL('held-out.md', import.meta.url), 'utf8').trim();
  const header = ['data', 'score', '`--auto`', 'tree', 'forest', 'of the forest', 'time to a proved program'];
  const programs = heldOut.map(({ name, program }) => `${name}:\n${program.replace(/^/gm, '    ')}`);
  const rows = manyTerms.map(({ title, terms, score, status, searching, seconds: time, megabytes }) => [
    title,
    terms,
    score.toFixed(4),
    status,
    `${Math.round(searching)} s`,
    `${Math.round(time)} s`,
    `${Math.round(megabytes)} MB`,
  ]);
  const parts = [
    '# Held-out scores, against trees',
    table(header, heldOut.map(heldOutRow)),
    method.replace('MACHINE', machine).replace('VERSION', heldOut[0].version),
    section('The programs', ['```text', ...programs, '```'].join('\n')),
    section(
      'Proofs over many terms',
      "These find aggression in the rats' 345,000 known and labelled frames. They have the full pose features that do not depend on which rat\n" +
        'is which, each as it is and with `--windows 0.5s,2s,6s --statistics mean,max,sd`.',
      table(['space', 'terms', 'F1', 'status', 'search', 'with reading', 'peak memory'], rows),
    ),
  ];
  writeFileSync(new URL('../docs/held-out.md', import.meta.url), `${parts.join('\n\n')}\n`);
}
