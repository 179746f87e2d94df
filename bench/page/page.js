// Turns the benchmark's results into docs/figures.md. Run alone, it does so again from bench/results.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { paragraphs } from '../markdown.js';
import { againstPlain, againstScalar, againstZ3 } from './baselines.js';
import { calibration, cardTime, heldOutScores, labelling } from './held-out.js';
import { anytimePlot, z3Plot } from './plots.js';
import { bounds, certificates } from './proofs.js';
import { growth, longRuns, manyCores, reading, threads, warmPool } from './scaling.js';
import { beforeTheProof, manyTerms, timeToProof } from './speed.js';

/** Each section's title, what writes it, and the parts of the benchmark that it needs. */
const SECTIONS = [
  ['Held-out scores, against a forest', heldOutScores, 'heldOut', 'forests'],
  ['Labelling less', labelling, 'labelling'],
  ['Probabilities', calibration, 'calibration'],
  ['Time to a scorecard', cardTime, 'cardTime'],
  ['Time to proof', timeToProof, 'tasks', 'studies'],
  ['Proofs over many terms', manyTerms, 'manyTerms'],
  ['Before the proof', beforeTheProof, 'studies'],
  ['Certificates', certificates, 'certificates'],
  ['What each bound is worth', bounds, 'bounds', 'longBounds'],
  ["Against the paper's algorithm", againstPlain, 'tasks'],
  ['Against Z3', againstZ3, 'z3'],
  ['Against kernels without SIMD', againstScalar, 'tasks', 'kernels'],
  ['Threads', threads, 'tasks', 'threads'],
  ['Many cores, simulated', manyCores, 'cores'],
  ['A warm pool', warmPool, 'pool'],
  ['Growth', growth, 'growth'],
  ['Shards and checkpoints', longRuns, 'shards', 'saving'],
  ['Reading', reading, 'reading'],
];

const inDocs = (name) => new URL(`../../docs/${name}`, import.meta.url);

/** A section whose parts are not among the results is taken from `earlierPage`, if that has it. */
export function pageOf(results, earlierPage = '') {
  const method = readFileSync(new URL('method.md', import.meta.url), 'utf8').replace('MACHINE', results.machine);
  const earlierSections = earlierPage.split(/^(?=## )/m);
  const sections = SECTIONS.map(([title, write, ...parts]) => {
    const heading = `## ${title}\n\n`;
    if (parts.every((part) => results[part])) return heading + write(results);
    return earlierSections.find((text) => text.startsWith(heading)) ?? '';
  });
  const texts = [method, ...sections].map((text) => text.trim());
  return `${paragraphs(...texts.filter(Boolean))}\n`;
}

export function writePage(results) {
  writeFileSync(inDocs('figures.md'), pageOf(results, readFileSync(inDocs('figures.md'), 'utf8')));
  if (results.z3) writeFileSync(inDocs('z3.svg'), z3Plot(results.z3));
  if (results.tasks) writeFileSync(inDocs('anytime.svg'), anytimePlot(results.tasks.filter(({ plain }) => plain)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writePage(JSON.parse(readFileSync(new URL('../results.json', import.meta.url), 'utf8')));
}
