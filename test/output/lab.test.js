// What a lab does with a result: suggestions, subtitles, BORIS projects, figures, and several behaviours at once.
import { readdirSync, readFileSync } from 'node:fs';
import { DOMParser } from 'linkedom';
import Papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { apply, fit, loadDataset, plot, report, suggest } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const STUDY = inProject('examples/study.csv');
const DAY = inProject('examples/pose/day1DLC_simulated.csv');
const AS_FITTED = '--fps 30 --scale 0.5mm';
const NEAR = { language: 'rules', program: 'f0 >= 5' };
const rowsOf = ({ stdout }) => Papa.parse(stdout.trim(), { header: true }).data;
const run = (args) => optsynth(args, folder);
let sniff;

beforeAll(async () => {
  const data = await loadDataset([], {
    study: STUDY,
    label: 'sniff',
    features: 'resident_nose_to_intruder_tail,resident_speed',
  });
  sniff = await fit(data, { language: 'rules', threads: 1, out: file('sniff.json') });
  const rows = Array.from({ length: 120 }, (_, t) => {
    const [x, y] = [(7 * t) % 10, (t >> 3) % 4];
    return `${t < 60 ? 'a' : 'b'},${x},${y},${Number(x > 5)},${Number(y > 1)}`;
  });
  file('table.csv', `id,x,y,rear,groom\n${rows.join('\n')}\n`);
  const dated = rows.map((row, t) => `${new Date(1.7e12 + 1000 * t).toISOString()},${row}`);
  file('dated.csv', `when,id,x,y,rear,groom\n${dated.join('\n')}\n`);
  for (const label of ['rear', 'groom']) {
    const table = await loadDataset(file('table.csv'), { id: 'id', label, features: 'x,y' });
    await fit(table, { language: 'rules', threads: 1, out: file(`${label}.json`) });
  }
});

test('suggestions are the unlabelled stretches nearest the cut, and do not overlap', () => {
  const values = Array.from({ length: 100 }, (_, t) =>
    t < 10 || (t >= 40 && t < 50) ? 5.01 : t >= 70 && t < 80 ? 4.5 : 20 + t,
  );
  const data = { trajectories: [values.map((x) => [x])], labels: [values.map((_, t) => (t < 10 ? 1 : null))] };
  const stretches = suggest(NEAR, data, { count: 100, length: 10 });
  expect(stretches.slice(0, 2).map(({ start, stop }) => [start, stop])).toEqual([
    [40, 50],
    [70, 80],
  ]);
  const frames = stretches.flatMap(({ start, stop }) => Array.from({ length: stop - start }, (_, t) => start + t));
  expect([new Set(frames).size, Math.min(...frames)]).toEqual([frames.length, 10]);
  expect(() => suggest(NEAR, data)).toThrow(/--fps/);
});

test('a suggestion that is added to a study labels just its frames', async () => {
  const [{ start, stop }] = rowsOf(
    await run(`suggest sniff.json ${DAY} --fps 29.97 --scale 0.5mm --length 2s --count 1`),
  );
  const events = inProject('examples/pose/day1_events.csv');
  const study = file(
    'more.csv',
    `tracks,labels,fps,start,stop\n${DAY},,29.97,,\n${DAY},${events},29.97,${start},${stop}\n`,
  );
  const { labels } = await loadDataset([], { study, label: 'sniff' });
  expect(labels.filter((label) => label < 2).length).toBe(60);
});

test.each([
  ['tracks', 'sniff', DAY, { fps: 29.97, scale: '0.5mm' }],
  ['the trajectories of a table', 'rear', file('table.csv'), { fps: 2000 }],
  ['trajectories with dates', 'groom', file('dated.csv'), { time: 'when' }],
])('a BORIS project of %s is read back to the same frames', async (_, label, source, options) => {
  const flags = Object.entries(options).map(([key, value]) => `--${key} ${value}`);
  expect((await run(`apply ${label}.json ${source} ${flags.join(' ')} --bouts --out ${label}.boris`)).status).toBe(0);
  const result = JSON.parse(readFileSync(file(`${label}.json`), 'utf8'));
  const data = await loadDataset(source, { like: result, ...options, labels: file(`${label}.boris`) });
  expect(data.labels).toContain(1);
  expect([...data.labels]).toEqual(apply(result, data).map(({ prediction }) => prediction));
});

test('subtitles have a file for each recording, and one at a time names all that goes on', async () => {
  const both = 'apply rear.json table.csv --result groom.json --fps 10 --bouts --format srt';
  expect((await run(both)).stderr).toMatch(/name a folder/);
  await run(`${both} --out subtitles`);
  expect(readdirSync(file('subtitles'))).toEqual(['a.srt', 'b.srt']);
  expect(readFileSync(file('subtitles/a.srt'), 'utf8')).toMatch(
    /^1\n00:00:00,100 --> 00:00:00,200\nrear\n\n[^]*00:00:01,700 --> 00:00:01,900\ngroom\nrear\n\n/,
  );
  await run(`score sniff.json --study ${STUDY} --errors wrong --format srt`);
  expect(
    readdirSync(file('wrong'))
      .map((name) => readFileSync(file(`wrong/${name}`), 'utf8'))
      .join(''),
  ).toMatch(/^(false|missed) sniff$/m);
  file('tag.csv', '<i>{x}\n0\n9\n');
  const { stdout } = await optsynth(
    [
      'apply',
      'tag.csv',
      '--language',
      'rules',
      '--program',
      '`<i>{x}` >= 5',
      '--fps',
      '1',
      '--bouts',
      '--format',
      'srt',
    ],
    folder,
  );
  expect(stdout).toBe('1\n00:00:01,000 --> 00:00:02,000\n`‹i>(x)` >= 5\n\n');
});

test('several results give the rows that each gives alone, with its own labels', async () => {
  const [rear, groom, both] = await Promise.all(
    ['rear.json', 'groom.json', 'rear.json --result groom.json'].map((results) => run(`summary ${results} table.csv`)),
  );
  expect(rowsOf(both)).toEqual([0, 1].flatMap((i) => [rowsOf(rear)[i], rowsOf(groom)[i]]));
  const beside = await run('summary table.csv --language rules --program x>=1 --result groom.json');
  expect(rowsOf(beside).map(({ behavior }) => behavior)).toEqual(['x>=1', 'groom', 'x>=1', 'groom']);
  const frames = rowsOf(await run('apply rear.json table.csv --result groom.json'));
  expect([frames.length, frames.at(-1)]).toEqual([
    240,
    { trajectory: 'b', behavior: 'groom', frame: '59', prediction: '1' },
  ]);
});

test('each animal gets the rows that naming it first gives, also through a study and under other names', async () => {
  const [each, turned] = await Promise.all(
    ['--each-animal', '--animals resident,intruder'].map((flags) =>
      run(`summary sniff.json ${DAY} ${AS_FITTED} ${flags}`),
    ),
  );
  const [first, second] = rowsOf(each);
  expect([first.animal, second]).toEqual(['intruder', { ...rowsOf(turned)[0], animal: 'resident' }]);
  expect(first.duration).not.toBe(second.duration);

  const text = readFileSync(DAY, 'utf8');
  file('other.csv', text.replaceAll('resident', 'm7').replaceAll('intruder', 'm9').replaceAll('nose', 'front'));
  file('named.csv', 'tracks,fps,scale,animals\nother.csv,30,0.5mm,"m9,m7"\n');
  for (const flags of [`other.csv ${AS_FITTED} --rename m7=resident --rename intruder=m9`, '--study named.csv'])
    expect(rowsOf(await run(`summary sniff.json ${flags} --rename front=nose`))[0].duration).toBe(first.duration);
});

test("a study's animals give a fit the same features, whatever the files call them", async () => {
  const second = readFileSync(DAY.replace('day1', 'day2'), 'utf8');
  file('m.csv', second.replaceAll('resident', 'intruder2').replace(/intruder(?!2)/g, 'resident'));
  const study = file('cast.csv', `tracks,animals\n${DAY},"intruder,resident"\nm.csv,"resident,intruder2"\n`);
  const [cast, plain] = [await loadDataset([], { study }), await loadDataset([DAY, DAY.replace('day1', 'day2')])];
  expect(cast.features).toEqual(plain.features);
});

test('--rename replaces a column of that name, and refuses a name that is not there', async () => {
  file('renamed.csv', 'clip,height,x\na,9,0\na,0,9\n');
  const renamed = await run('apply rear.json renamed.csv --rename clip=id --rename height=x');
  expect(rowsOf(renamed).map(({ prediction }) => prediction)).toEqual(['1', '0']);
  expect((await run('apply rear.json renamed.csv --rename clip=id --rename hight=x')).stderr).toMatch(
    /no column, body part or animal "hight"/,
  );
});

test('each figure has its units and its marks, and names stay text', async () => {
  const data = await loadDataset([], { like: sniff, study: STUDY });
  const evil = { ...data, names: data.names.map((_, i) => `<b>&${i}`) };
  const drawn = async (options) => new DOMParser().parseFromString(await plot(sniff, evil, options), 'image/svg+xml');
  const textOf = (svg) => [...svg.querySelectorAll('text')].map(({ textContent }) => textContent).join('|');
  const ethogram = await drawn({ figure: 'ethogram' });
  expect([ethogram.querySelector('b'), ethogram.querySelector('svg').getAttribute('width')]).toEqual([null, '88.0mm']);
  expect(textOf(ethogram)).toMatch(/Time \(s\).*<b>&3/);
  const groups = await drawn({ figure: 'groups', by: 'Treatment' });
  expect([groups.querySelectorAll('circle').length, textOf(groups)]).toEqual([
    4,
    expect.stringMatching(/Duration \(s\).*saline.*drug/),
  ]);
  expect(textOf(await drawn({ figure: 'agreement' }))).toMatch(/Predicted duration \(s\)/);
  expect(textOf(await drawn({ figure: 'program' }))).toMatch(/at most [\d.]+ mm.*Value \(mm/);
  await expect(plot(sniff, data, { figure: 'groups', by: 'dose' })).rejects.toThrow(/no column "dose"/);
  await expect(plot(sniff, { ...data, labels: undefined }, { figure: 'agreement' })).rejects.toThrow(/needs labels/);
});

test('the report begins with new recordings, ends with the search, and needs no labels', async () => {
  const data = await loadDataset([], { like: sniff, study: STUDY });
  expect(await report(sniff, data, { minBout: '1s' })).toMatch(
    /Does it hold[^]*What does the rule say[^]*at most [\d.]+ mm[^]*shorter than 1 s[^]*the distance from the nose of resident[^]*Where is it wrong[^]*What was proved/,
  );
  await run(`report sniff.json ${DAY} ${AS_FITTED} --out new.html`);
  expect(readFileSync(file('new.html'), 'utf8')).toMatch(/What does it find[^]*latency[^]*no labels/);
  await run('report rear.json table.csv --result groom.json --out both.html');
  expect(readFileSync(file('both.html'), 'utf8')).toMatch(
    /A program for rear[^]*A program for groom[^]*The whole ethogram/,
  );
});

test('each of several classes has false and missed frames of its own in the report', async () => {
  const rows = Array.from(
    { length: 60 },
    (_, t) => `${t % 2},${t},${t === 51 ? 'rest' : ['rest', 'walk', 'run'][Math.floor(t / 20)]}`,
  );
  const data = await loadDataset(file('gait.csv', `id,x,gait\n${rows.join('\n')}\n`), {
    id: 'id',
    label: 'gait',
    classes: 'rest,walk,run',
    features: 'x',
  });
  const page = await report(await fit(data, { language: 'rules', maxConditions: 1, threads: 1 }), data);
  expect(page).toMatch(
    /wrong about rest[^]*?1 missed[^]*?0 false[^]*wrong about run[^]*?0 missed[^]*?1 false[^]*How much each constant/,
  );
});
