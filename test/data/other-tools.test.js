// The files of the tools that labs use beside BORIS, DeepLabCut and SLEAP, and tables as people save them.
import { describe, expect, test } from 'vitest';
import { loadDataset } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { distinct, featuresOf, framesLabelled, range } from '../support/datasets.js';
import { deepLabCutCsv, walk } from '../support/tracks.js';
import { xlsx } from '../support/workbook.js';

const { file } = scratch();
/** Four seconds at 10 frames a second. */
const TRACKS = file('vid1DLC_net.csv', deepLabCutCsv(walk(40)));
const labelled = (labels, options) =>
  loadDataset(TRACKS, { labels: file('labels.txt', labels), label: 'groom', fps: 10, ...options });

const bento = (groom, { first = 1, last = 40 } = {}) => `Bento annotation file
Movie file(s): vid1.seq

Stimulus name:
Annotation start frame: ${first}
Annotation stop frame: ${last}
Annotation framerate: 10.000000

List of channels:
Ch1

List of annotations:
groom
rear

Ch1----------
>groom
Start\tStop\tDuration
${groom}
`;

function ethoVision(names, units, rows) {
  const facts = ['Number of header lines:,6', 'Trial name,Trial 1', 'Video file,vid1.mp4', ''];
  return [...facts, `Trial time,Recording time,${names}`, `s,s,${units}`, ...rows].join('\n');
}

const SCORING = ethoVision('Subject,Behavior,Event', ',,', [
  '5.5,0.5,Subject 1,rear,point event',
  '6,1,Subject 1,groom,state start',
  '7,2,Subject 1,groom,state stop',
]);
const observer = (time, start, stop) =>
  `Date_dmy;${time};Observation;Behavior;Event_Type\n01-02-2026;${start};vid1;groom;State start\n01-02-2026;${stop};vid1;groom;State stop\n`;
const elan = (unit, ...times) =>
  `${['Begin Time', 'End Time', 'Duration'].map((edge) => `${edge} - ${unit}`).join('\t')}\tmouse\tnotes\n${times.join('\t')}\tgroom\t\n`;
const SAMPLES = range(0, 20).map((i) => [(i / 5).toFixed(2), i >= 5 && i < 10 ? 'groom' : '', i > 7 ? 'nest' : '']);

test.each(
  Object.entries({
    "Bento's frames": bento('11\t20\t10'),
    "Bento's seconds": bento('0.99\t1.99\t1'),
    "EthoVision's scoring": SCORING,
    "EthoVision's scoring in UTF-16": Buffer.from(`\uFEFF${SCORING.replaceAll(',', ';')}`, 'utf16le'),
    "EthoVision's scoring in a workbook": xlsx(SCORING),
    "The Observer's times": observer('Time_Relative_hmsf', '00:00:01.000', '00:00:02.000'),
    "The Observer's seconds": observer('Time_Relative_sf', '1,00', '2,00'),
    "Solomon Coder's samples": ['Time,Behaviour,Place', ...SAMPLES].join('\n'),
    "ELAN's seconds": elan('ss.msec', '1.000', '2.000', '1.000'),
    "ELAN's milliseconds": elan('msec', 1000, 2000, 1000),
    "ELAN's times": elan('hh:mm:ss.ms', '00:00:01.000', '00:00:02.000', '00:00:01.000'),
  }),
)('%s label the frames of the bout', async (_, labels) => {
  const data = await labelled(labels);
  expect([framesLabelled(data), framesLabelled(data, 2)]).toEqual([range(10, 20), []]);
});

test('Bento gives the rate, what was annotated, and behaviours that did not occur', async () => {
  const labels = bento('11\t20\t10', { first: 6, last: 30 });
  const data = await labelled(labels, { fps: undefined });
  expect(data.columns.frameRate).toEqual({ lowest: 10, highest: 10 });
  expect(framesLabelled(data, 2)).toEqual([...range(0, 5), ...range(30, 40)]);
  expect(framesLabelled(await labelled(labels, { label: 'rear' }), 0)).toEqual(range(5, 30));
});

describe("EthoVision's tracks", () => {
  const rows = range(0, 40).map((t) => {
    const points = t === 7 ? Array(6).fill('-') : [t, 5, t + 2, 5, t - 2, 5];
    return [5 + t / 10, t / 10, ...points, t % 3];
  });
  const raw = ethoVision('X center,Y center,X nose,Y nose,X tail,Y tail,Area', 'cm,cm,cm,cm,cm,cm,cm²', rows);

  test.each([
    ['text', raw],
    ['a workbook', xlsx(raw)],
  ])('in %s are timed from the first sample, and "-" is missing', async (_, content) => {
    const path = file('Raw data-Trial 1.txt', content);
    const data = await loadDataset(path, { labels: file('scoring.txt', SCORING), label: 'groom' });
    expect(framesLabelled(data)).toEqual(range(10, 20));
    expect(featuresOf(data)['X center']).toEqual(range(0, 40));
    const { speed, length } = featuresOf(await loadDataset(path, { nose: 'nose' }));
    expect([distinct(speed), distinct(length)]).toEqual([[1], [4]]);
  });

  test('that are sampled half as often have the same speeds', async () => {
    const like = await loadDataset(file('fast.txt', raw), { nose: 'nose' });
    const halved = raw.split('\n').filter((_, line) => line < 6 || line % 2 === 0);
    const slow = await loadDataset(file('slow.txt', halved.join('\n')), { like: { columns: like.columns } });
    expect(distinct(featuresOf(slow).speed)).toEqual([1]);
  });
});

test("TRex's frame may stand twice, and inf is missing", async () => {
  const rows = range(0, 12).map((t) => [t, t === 5 ? 'inf' : 2 * t, 7, t, t % 3]);
  const table = ['frame,X#wcentroid (cm),Y#wcentroid (cm),frame,SPEED#wcentroid (cm/s)', ...rows].join('\n');
  const features = featuresOf(await loadDataset(file('v_fish0.csv', table)));
  expect(features['X#wcentroid (cm)']).toEqual(range(0, 12).map((t) => 2 * t));
  expect(features).not.toHaveProperty('frame');
});

describe('a table', () => {
  const ROWS = range(0, 12).map((i) => [(i * i) % 7, 1.5 + (i % 5), i % 2]);
  const [A, B, Y] = [0, 1, 2].map((c) => ROWS.map((row) => row[c]));
  const sum = (values) => values.reduce((a, b) => a + b);
  const load = (lines, options) => loadDataset(file('t.csv', lines.join('\n')), { label: 'y', ...options });

  test.each(
    Object.entries({
      'a row of units': ['a,b,y', 'm/s,°C,', ...ROWS],
      'units in brackets': ['a,b,y', '[mm],[%],[-]', ...ROWS],
      'a row of totals': ['a,b,y', ...ROWS, ['Total', sum(B), sum(Y)]],
      'totals and means below an empty row': ['a,b,y', ...ROWS, '', ['Sum', sum(B), ''], ['Mean', sum(B) / 12, '']],
    }),
  )('with %s has the same rows', async (_, lines) => {
    const data = await load(lines);
    expect([featuresOf(data), [...data.labels]]).toEqual([{ a: A, b: B }, Y]);
  });

  test('without a header keeps its first row, and numbers its columns', async () => {
    expect(featuresOf(await load(ROWS, { label: 'c3' }))).toEqual({ c1: A, c2: B });
    await expect(load(ROWS)).rejects.toThrow('c3');
  });

  test('with a last row of sums that has no name is refused', async () => {
    await expect(load(['a,b,y', ...ROWS, [sum(A), sum(B), '']])).rejects.toThrow(/line 14.*total/);
  });

  test('takes the unit of its times from the row of units', async () => {
    const { clock } = await load(['t,a,y', 'ms,g,', ...ROWS.map(([a, , y], i) => [250 * i, a, y])], { time: 't' });
    expect([clock.kind, clock.values[4]]).toEqual(['seconds', 1]);
  });

  test.each([
    ['a counter', 'X', (i) => i + 1],
    ['a countdown', 'left', (i) => 100 - 0.5 * i],
    ['an uneven clock', 'time_ms', (i) => i * i],
    ['a copy of the label', 'code', (i) => 3 - 2 * Y[i]],
  ])('leaves %s out, unless --features names it', async (_, name, valueAt) => {
    const lines = [`a,b,y,${name}`, ...ROWS.map((row, i) => [...row, valueAt(i)])];
    expect(Object.keys(featuresOf(await load(lines)))).toEqual(['a', 'b']);
    expect(featuresOf(await load(lines, { features: [name] }))[name]).toEqual(range(0, 12).map(valueAt));
  });
});
