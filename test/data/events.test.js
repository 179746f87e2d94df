import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadDataset } from '../../src/index.js';
import { scratch } from '../support/command.js';

const { file } = scratch();
const TABLE = `x\n${[3, 1, 4, 1, 5, 9, 2, 6, 5, 3].join('\n')}\n`;
const tracks = file('m1DLC_net.csv', TABLE);
const load = (text, options, data = tracks) => loadDataset(data, { labels: file('events.csv', text), ...options });
const labelsOf = async (...args) => (await load(...args)).labels.join('');

// At 10 frames a second: a sniffs over frames 2 and 3, and once in frame 8. b sniffs in frame 6.
const OLD = `Observation id,m1,,,
,,,,
Time offset (s),10.1,,,

Time,FPS,Subject,Behavior,Status
10.3,10,a,sniff,START
10.35,10,a,groom,START
10.5,10,a,sniff,STOP
10.65,10,b,sniff,START
10.75,10,b,sniff,STOP
10.8,10,a,groom,STOP
10.99,10,a,sniff,POINT
`;
const TABULAR = `Observation id\tTime offset (s)\tFPS\tSubject\tBehavior\tModifier #1\tBehavior type\tTime
m1\t0\t10;10\ta\tsniff\tnose\tSTART\t0.2
m1\t0\t10;10\ta\tsniff\ttail\tSTART\t0.25
m1\t0\t10;10\ta\tsniff\tnose\tSTOP\t0.3
m1\t0\t10;10\ta\tsniff\ttail\tSTOP\t0.4
m1\t0\t10;10\tb\tsniff\t\tPOINT\t0.6
m1\t0\t10;10\ta\tsniff\t\tPOINT\t0.8
`;
const AGGREGATED = `Observation id,FPS (frame/s),Subject,Behavior,Behavior type,Start (s),Stop (s),Duration (s),Media file name
first,10,a,sniff,STATE,0.2,0.4,0.2,C:\\videos\\m1.mp4
first,10,b,sniff,STATE,0.6,0.7,0.1,C:\\videos\\m1.mp4
first,10,a,sniff,POINT,0.85,0.85,NA,C:\\videos\\m1.mp4
second,10,a,sniff,STATE,0,0.1,0.1,C:\\videos\\m10.mp4
`;

test.each(Object.entries({ OLD, TABULAR, AGGREGATED }))('BORIS, %s', async (_, text) => {
  expect(await labelsOf(text, { label: 'sniff' })).toBe('0011001010');
  expect(await labelsOf(text, { label: 'sniff', subject: 'a' })).toBe('0011000010');
});

test.each([
  ['start,stop\n0.2,0.4\n', { fps: 10 }],
  ['Onset;Offset;Label\n00:00:00,2;00:00:00,4;sniff\n00:00:00,5;00:00:00,9;groom\n', { fps: 10, label: 'sniff' }],
  ['start_frame,end_frame\n2,4\n', {}],
  [
    'start,stop\n2026-01-01 00:02,2026-01-01 00:04\n',
    { time: 't' },
    TABLE.replace('x', 't,x').replace(/\n(?=\d)/g, (_, at) => `\n2026-01-01 00:0${(at - 3) / 2},`),
  ],
])('a plain table of bouts: %j', async (text, options, table = TABLE) => {
  expect(await labelsOf(text, options, file('t.csv', table))).toBe('0011000000');
});

test.each([
  [OLD, { label: 'snif' }, 'The behaviours are: "groom", "sniff"'],
  [OLD, { label: 'sniff', subject: 'c' }, 'The subjects are: "a", "b"'],
  [OLD.replace(/10.5,.*\n/, ''), { label: 'sniff' }, 'line 6: this START of "sniff" has no STOP'],
  [OLD.replaceAll(',10,', ',NA,'), { label: 'sniff' }, 'Give --fps'],
  [AGGREGATED.replaceAll('m1', 'v1'), {}, 'holds the observations "first", "second"'],
  ['start,stop\n2,4\n', {}, 'may count seconds or frames'],
])('events that cannot be used are refused (%#)', async (text, options, message) => {
  await expect(load(text, options)).rejects.toThrow(message);
});

test('a bout that runs past the frames is named', async () => {
  const { labels, notes } = await load('start,stop\n0.8,3\n', { fps: 10 });
  expect([labels.join(''), notes.join()]).toEqual([
    '0000000011',
    expect.stringContaining('line 2: this bout runs past'),
  ]);
});

test('a study gives each recording its own labels, subject, interval and group', async () => {
  file('all.csv', AGGREGATED);
  file('other.csv', TABLE);
  const study = file(
    'study.csv',
    'Tracks;Labels;Observation;Subject;Frame rate;Start;Stop;Group\nm1DLC_net.csv;all.csv;;b;;0,1;0,8;Kim\nother.csv;all.csv;second;;20;;;Lee\n',
  );
  const { labels, groups } = await loadDataset([], { study, label: 'sniff' });
  expect([labels.join(''), groups]).toEqual(['20000010221100000000', ['Kim', 'Lee']]);
});

test('in a folder, labels are paired by the start of the names, and other files are named', async () => {
  mkdirSync(file('lab'));
  for (const [mouse, start] of Object.entries({ m1: 0, m10: 9 })) {
    file(`lab/${mouse}DLC_net.csv`, TABLE);
    file(`lab/${mouse}_bouts.csv`, `start_frame,stop_frame\n${start},${start + 1}\n`);
  }
  file('lab/README.txt', 'Two mice.\nAsk before use.\n');
  const { labels, notes } = await loadDataset(file('lab'));
  expect(labels.join('')).toBe('10000000000000000001');
  expect(notes.join('\n')).toMatch(/not data: README.txt.\nPaired .*m1DLC_net.csv with .*m1_bouts.csv/);
  file('lab/m2DLC_net.csv', TABLE);
  await expect(loadDataset(file('lab'))).rejects.toThrow(/The labels of .*m2DLC_net.csv are in doubt/);
});

test('files whose names say nothing are paired in their order, unless that is forbidden', async () => {
  const files = ['p.csv', 'q.csv'].map((name) => file(name, 'x\n1\n2\n'));
  const labels = [1, 0].map((label) => file(`y${label}.csv`, `y\n${label}\n`));
  expect((await loadDataset(files, { labels })).labels.join('')).toBe('1100');
  await expect(loadDataset(files, { labels, pairByName: true })).rejects.toThrow('in doubt');
});

test('in a folder of tables that hold their labels, bouts and a study are not taken for data or labels', async () => {
  mkdirSync(file('logs'));
  file('logs/a.csv', 'x,y\n1,0\n2,1\n');
  file('logs/bouts.csv', 'start,stop\n0,1\n');
  file('logs/study.csv', 'tracks,start,stop\na.csv,0,1\n');
  const { labels, notes } = await loadDataset(file('logs'), { label: 'y' });
  expect([labels.join(''), notes.join()]).toEqual(['01', expect.stringContaining('not data: bouts.csv, study.csv.')]);
});
