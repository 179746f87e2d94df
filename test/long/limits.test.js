import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError, loadDataset } from '../../src/index.js';
import { aggregated, project } from '../support/boris.js';
import { npy, optsynth, scratch } from '../support/command.js';
import '../support/seed.js';
import * as tracks from '../support/tracks.js';
import { rowsOf, workbook, xlsx } from '../support/workbook.js';

const { folder, file } = scratch();
const WALK = tracks.walk(8);
const PAIR = tracks.sceneOf(5, (t) => ({ a: tracks.animalAt(50 + t, 50), b: tracks.animalAt(90, 70 + t) }));
const TRACKS = file('vid1DLC_net.csv', tracks.deepLabCutCsv(WALK));
const ARRAY = npy([2, 3, 2], Float32Array.of(1, 6, 2, 7, 3, 8, 4, 9, 5, 0, NaN, NaN), '<f4');
const CLASSES = npy([2], Uint8Array.of(0, 1), '|u1');
const CALTECH = 'Caltech Behavior Annotator - Annotation File\n\nS1:\tstart\tend\ttype\n-----\n';
const TS = '@problemName p\n@classLabel true 0 1\n@data\n';

/** Gzip members may follow each other, so a huge file is quick to make. Its end then understates its size. */
const repeated = (head, piece, times) => Buffer.concat([gzipSync(head), ...Array(times).fill(gzipSync(piece))]);

test.each(
  Object.entries({
    'rows.csv.gz': () => repeated('a,b,y\n', '1.5,2,0\n2.5,3,1\n'.repeat(50_000), 200),
    'line.csv.gz': () => repeated('a,b,y\n', '1'.repeat(1e6), 900),
    'quotation.csv.gz': () => repeated('a,b,y\n1,"', '111\n'.repeat(250_000), 900),
    'series.ts.gz': () => repeated(TS, '1,2,3:0\n1,2,4:1\n'.repeat(50_000), 100),
    'far-cell.xlsx': () => workbook(`${rowsOf('a,y\n1,0')}<row r="900000"><c r="GZ900000"><v>1</v></c></row>`),
    'large.xlsx': () => workbook(rowsOf('a,y\n1,0') + '<row><c><v>1</v></c></row>'.repeat(2e6)),
    'far-frame.csv': () => tracks.deepLabCutCsv(WALK).replace(/^7,/m, '49000000,'),
    'zeros.npz': () => zipSync({ 'X.npy': npy([1000, 10_000, 5], new Uint8Array(5e7), '|u1') }, { level: 1 }),
  }),
)('%s is refused under a memory limit', async (name, make) => {
  file(name, make());
  const { status, stderr } = await optsynth(`fit ${name} --label y --memory-limit 200M`, folder);
  expect(stderr).toMatch(/--memory-limit|quotation mark is not closed|check that number/);
  expect([status, stderr.startsWith('optsynth: ')]).toEqual([2, true]);
});

const asData = (options) => (path) => loadDataset(path, { memoryLimit: 2 ** 31, ...options });
const asLabels = (path) => loadDataset(TRACKS, { labels: path, label: 'groom', fps: 30, memoryLimit: 2 ** 31 });

const SAMPLES = {
  'table.csv': ['t,a,y\n2026-01-01 10:00 CET,1.5,0\n2026-01-01 10:01 CET,"2",1\n', asData({ time: 't', label: 'y' })],
  'sheet.xlsx': [xlsx('a,y\n1,0\n2,1'), asData({ label: 'y' })],
  'dlc.csv': [tracks.deepLabCutCsv(PAIR), asData()],
  'sleap.csv': [tracks.sleapCsv(PAIR), asData()],
  'pose.csv': [tracks.poseTable(PAIR), asData({ nose: 'nose' })],
  'fixed.h5': [readFileSync(tracks.deepLabCutFixed(file('made.h5'), PAIR)), asData()],
  'table.h5': [readFileSync(tracks.deepLabCutFrameTable(file('made.h5'), PAIR)), asData()],
  'analysis.h5': [readFileSync(tracks.sleapAnalysis(file('made.h5'), PAIR)), asData()],
  'project.slp': [readFileSync(tracks.sleapProject(file('made.h5'), PAIR)), asData()],
  'array.npy': [ARRAY, asData()],
  'arrays.npz': [zipSync({ 'X.npy': ARRAY, 'y.npy': CLASSES }, { level: 0 }), asData({ positive: '1' })],
  'series.ts': [`${TS}1,2,3:4,?,6:0\n1,2:3,4:1\n`, asData({ positive: '1' })],
  'ucr.tsv': ['1\t1.5\t2.5\t3.5\n0\t4.5\t5.5\tNaN\n', asData({ positive: '1' })],
  'export.csv': [aggregated([['groom', 0.1, 0.2, { frames: [3, 6] }]], { videos: ['vid1.mp4', 'b.mp4'] }), asLabels],
  'project.boris': [
    project({
      a: [
        ['vid1.mp4'],
        [
          [0.1, 'groom'],
          [0.2, 'groom'],
        ],
      ],
    }),
    asLabels,
  ],
  'bouts.csv': ['video,rater,from,to,what\nvid1,A,0.1,0.2,groom\n', asLabels],
  'binary.csv': ['time,groom\n0,0\n0.1,1\n0.2,0\n', asLabels],
  'annot.txt': [`${CALTECH}\t1\t4\tgroom\n\t5\t8\tother\n`, asLabels],
};

const PIECES = [
  '',
  ',',
  '\n',
  '"',
  '\t',
  ':',
  ';',
  '-',
  '.',
  '0',
  '99999999999',
  '1e999',
  'NaN',
  '\0',
  '\xff',
  '[',
  '(',
  'null',
];
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat()),
    removed: fc.constantFrom(0, 1, 1, 4, 30, Infinity),
    added: fc.oneof(fc.constantFrom(...PIECES), fc.string({ maxLength: 3, unit: 'binary-ascii' })),
    overwrites: fc.boolean(),
  }),
  { minLength: 1, maxLength: 3 },
);

function edited(bytes, { at, removed, added, overwrites }) {
  const start = at % (bytes.length + 1);
  const end = start + (overwrites ? added.length : removed);
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(added, 'latin1'), bytes.subarray(end)]);
}

test.each(Object.entries(SAMPLES))('a damaged %s gives data or an InputError', async (name, [content, load]) => {
  expect((await load(file(name, content))).features.length).toBeGreaterThan(0);
  const holds = fc.asyncProperty(edits, async (changes) => {
    const outcome = await load(file(name, changes.reduce(edited, Buffer.from(content)))).catch((error) => error);
    if (outcome instanceof InputError) return;
    if (outcome instanceof Error) throw outcome;
    expect(outcome.features.every(({ values }) => values.every(Number.isFinite))).toBe(true);
  });
  // Each damaged HDF5 file costs a fresh copy of its library.
  const runs = /h5|slp/.test(name) ? 15 : 100;
  await fc.assert(holds, { numRuns: runs * Number(process.env.RUNS ?? 1) });
  expect((await load(file(name, content))).features.length).toBeGreaterThan(0);
});
