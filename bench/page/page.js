// Turns the benchmark's results into docs/figures.md. Run alone, it does so again from bench/results.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { againstPlain, againstScalar, againstZ3 } from './baselines.js';
import { heldOutScores, manyTerms } from './held-out.js';
import { anytimePlot, z3Plot } from './plots.js';
import { bounds, certificates } from './proofs.js';
import { growth, longRuns, reading, threads, warmPool } from './scaling.js';
import { beforeTheProof, timeToProof } from './speed.js';

/** Each section, with the parts of the benchmark that it needs. */
const SECTIONS = [
  [heldOutScores, 'heldOut'],
  [timeToProof, 'tasks'],
  [manyTerms, 'manyTerms'],
  [beforeTheProof, 'studies'],
  [certificates, 'certificates'],
  [bounds, 'bounds'],
  [againstPlain, 'tasks'],
  [againstZ3, 'z3'],
  [againstScalar, 'tasks'],
  [threads, 'tasks', 'threads'],
  [warmPool, 'pool'],
  [growth, 'growth'],
  [longRuns, 'shards', 'saving'],
  [reading, 'reading'],
];

export function pageOf(results) {
  const method = readFileSync(new URL('method.md', import.meta.url), 'utf8')
    .trim()
    .replace('MACHINE', results.machine);
  const measured = SECTIONS.filter(([, ...parts]) => parts.every((part) => results[part]));
  return `${[method, ...measured.map(([write]) => write(results))].join('\n\n')}\n`;
}

export function writePage(results) {
  const write = (name, text) => writeFileSync(new URL(`../../docs/${name}`, import.meta.url), text);
  write('figures.md', pageOf(results));
  write('z3.svg', z3Plot(results.z3));
  write('anytime.svg', anytimePlot(results.tasks.filter(({ plain }) => plain)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writePage(JSON.parse(readFileSync(new URL('../results.json', import.meta.url), 'utf8')));
}
