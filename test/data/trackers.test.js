import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fingerprintOf } from '../../src/data/fingerprint.js';
import { loadDataset } from '../../src/index.js';
import { inProject, scratch } from '../support/command.js';
import { distinct, featuresOf, framesLabelled, notesOf, range } from '../support/datasets.js';
import * as tracks from '../support/tracks.js';

const { animalAt, deepLabCutCsv, sceneOf, walk } = tracks;
const { file } = scratch();
const load = (scene, options) => loadDataset(file('tracks.csv', deepLabCutCsv(scene)), options);
const jitter = (t, [x, y]) => [x + Math.sin(7 * t), y + Math.cos(5 * t)];
const PAIR = sceneOf(30, (t) => ({ m1: animalAt(100 + 2 * t, 200 + (t % 3)), m2: animalAt(300 - t, 260) }));

function folderOf(name, files) {
  mkdirSync(file(name));
  for (const [inside, content] of Object.entries(files)) file(`${name}/${inside}`, content);
  return file(name);
}

test.each(
  Object.entries({
    "DeepLabCut's fixed layout": () => tracks.deepLabCutFixed(file('fixed.h5'), PAIR),
    "DeepLabCut's table layout": () => tracks.deepLabCutFrameTable(file('table.h5'), PAIR),
    "SLEAP's CSV": () => file('v.analysis.csv', tracks.sleapCsv(PAIR)),
    "SLEAP's analysis file": () => tracks.sleapAnalysis(file('v.analysis.h5'), PAIR),
    "SLEAP's project, proofread": () => tracks.sleapProject(file('v.slp'), PAIR),
    "sleap-io's project": () => tracks.sleapProject(file('js.slp'), PAIR, undefined, tracks.plainTable),
    "sleap-io's standard layout": () => tracks.sleapIo(file('io.h5'), PAIR, ['frame', 'track', 'node', 'xy']),
    "sleap-io's custom layout": () => tracks.sleapIo(file('own.h5'), PAIR, ['xy', 'track', 'frame', 'node']),
    'an analysis file that is not transposed': () =>
      tracks.sleapIo(file('plain.h5'), PAIR, ['frame', 'node', 'xy', 'track'], false),
    'a plain table': () => file('plain.csv', tracks.poseTable(PAIR)),
  }),
)("%s gives the features that DeepLabCut's CSV gives", async (_, write) => {
  const expected = featuresOf(await load(PAIR));
  expect(expected.m2_speed).toEqual(PAIR.map(() => 1));
  expect(featuresOf(await loadDataset(write(), { nose: 'nose' }))).toEqual(expected);
});

test.each([
  ['vDLC_net_el.csv', ['vDLC_net.csv', 'vDLC_net_el_skeleton.csv', 'vDLC_net_full.pickle', 'v.mp4']],
  ['vDLC_net_bx_filtered.csv', ['vDLC_net.csv', 'vDLC_net_bx.csv']],
  ['vDLC_net_el_tr.csv', ['vDLC_net_el.csv']],
  ['v_superanimal_topviewmouse_net_after_adapt.csv', ['v_superanimal_topviewmouse_net_before_adapt.csv']],
])("of DeepLabCut's files for one video, %s is read", async (best, others) => {
  const worse = deepLabCutCsv(PAIR.toReversed());
  const files = { [best]: deepLabCutCsv(PAIR), ...Object.fromEntries(others.map((name) => [name, worse])) };
  expect(featuresOf(await loadDataset(folderOf(best.slice(0, -4), files)))).toEqual(featuresOf(await load(PAIR)));
});

test("SimBA's table is plain until a pose option is given, and numbers its animals", async () => {
  const table = file(
    'simba.csv',
    tracks.poseTable(PAIR, (animal, part) => `${part}_${animal[1]}`),
  );
  expect(featuresOf(await loadDataset(table))).toHaveProperty('nose_1_x');
  const features = featuresOf(await loadDataset(table, { tail: 'tailbase' }));
  expect(features.distance).toEqual(featuresOf(await load(PAIR)).distance);
  expect(distinct(features.animal2_speed)).toEqual([1]);
});

test("a person's correction counts, in whichever order SLEAP's CSV has it", async () => {
  const [header, ...rows] = tracks.sleapCsv(walk(10)).split('\n');
  const correction = rows[4].replaceAll('0.9', '');
  const wrong = rows.with(4, rows[4].replace('108', '900'));
  for (const lines of [
    [correction, ...wrong],
    [...wrong, correction],
  ]) {
    const data = await loadDataset(file('proofread.csv', [header, ...lines].join('\n')));
    expect(distinct(featuresOf(data).speed)).toEqual([2]);
  }
});

test.each([[[-1, -1, -1]], [[65535, 200]], [[150, -30000]], [[1e9, 1e9]]])('the point %j is missing', async (point) => {
  const scene = walk();
  scene[40][''].nose = point;
  const data = await load(scene);
  expect(featuresOf(data)).toEqual(featuresOf(await load(walk())));
  expect(data.filled).toBe(1);
});

test('an animal that walks far, or at negative coordinates, loses no point', async () => {
  const resting = sceneOf(400, (t) => ({ '': animalAt(100 + 300 * Math.max(0, t - 350), 200) }));
  const negative = sceneOf(100, (t) => ({ '': animalAt(-5000 + 2 * t, -1) }));
  for (const scene of [resting, negative]) expect((await load(scene)).filled).toBe(0);
});

test('individuals that are never found are left out', async () => {
  const absent = { nose: [-1, -1, -1], centre: ['', '', ''], tailbase: [-1, -1, -1] };
  const slots = Object.fromEntries(range(3, 11).map((k) => [`m${k}`, absent]));
  const data = await load(PAIR.map((frame) => ({ ...frame, ...slots })));
  expect(featuresOf(data)).toEqual(featuresOf(await load(PAIR)));
  expect(notesOf(data)).toContain('never seen: "m3"');
});

test('speeds and lengths use z', async () => {
  const scene = sceneOf(20, (t) => ({ '': { nose: [3 * t + 1, 1, 4 * t + 12], tailbase: [3 * t + 1, 6, 4 * t] } }));
  const features = featuresOf(await loadDataset(file('3d.csv', deepLabCutCsv(scene, ['x', 'y', 'z']))));
  expect([distinct(features.speed), distinct(features.length)]).toEqual([[5], [13]]);
});

describe('places', () => {
  const withObject = (scene) => scene.map((frame, t) => ({ '': { ...frame[''], object: jitter(t, [600, 200]) } }));
  const frozen = sceneOf(100, (t) => ({ '': { ...animalAt(...jitter(t, [100, 200])), ear: jitter(t, [115, 205]) } }));

  test('a point that stays behind is a place, and no part of the centre', async () => {
    const data = await load(withObject(walk()));
    expect(distinct(featuresOf(data).speed)).toEqual([2]);
    expect(featuresOf(data).nose_to_object[0]).toBeCloseTo(480, -1);
    expect(notesOf(data)).toContain('Body parts: "centre", "nose", "tailbase". Places: "object".');
  });

  test('a frozen animal keeps its body parts', async () => {
    expect(notesOf(await load(withObject(frozen)))).toContain('"ear", "nose", "tailbase". Places: "object".');
  });

  test('the user can set them, and a new recording is split alike', async () => {
    expect(featuresOf(await load(withObject(walk()), { places: 'none' }))).not.toHaveProperty('nose_to_object');
    const { columns } = await load(frozen, { places: ['ear'] });
    expect(featuresOf(await load(frozen, { like: { columns } }))).toHaveProperty('nose_to_ear');
    await expect(load(frozen, { places: ['era'] })).rejects.toThrow('"ear"');
  });
});

describe('several files of one video', () => {
  const raw = deepLabCutCsv(sceneOf(100, (t) => ({ '': animalAt(100 + 5 * t, 200) })));

  test('the filtered tracks stand for all of them', async () => {
    const folder = folderOf('variants', { 'v1DLC_net.csv': raw, 'v1DLC_net_filtered.csv': deepLabCutCsv(walk()) });
    tracks.deepLabCutFixed(`${folder}/v1DLC_net_filtered.h5`, walk());
    const data = await loadDataset(folder);
    expect([data.names.length, distinct(featuresOf(data).speed)]).toEqual([1, [2]]);
    expect(notesOf(data)).toContain('has the tracks of the same video');
  });

  test('the tracks of two networks are refused', async () => {
    const folder = folderOf('networks', { 'v1DLC_a_shuffle1_100.csv': raw, 'v1DLC_b_shuffle1_200.csv': raw });
    await expect(loadDataset(folder)).rejects.toThrow('are tracks of the same video');
  });
});

test('recordings with different body parts use those that all have, in any order', async () => {
  const withEar = walk().map((frame, t) => ({ '': { ...frame[''], ear: [110 + 2 * t, 200 + 9 * (t % 2)] } }));
  const files = [file('ear.csv', deepLabCutCsv(withEar)), file('bare.csv', deepLabCutCsv(walk()))];
  for (const order of [files, files.toReversed()]) {
    const data = await loadDataset(order);
    expect(distinct(featuresOf(data).speed)).toEqual([2]);
    expect(notesOf(data)).toContain('not every recording has "ear"');
  }
});

test("SLEAP's own file names pair with the labels of their video", async () => {
  const csv = tracks.sleapCsv(walk(10));
  const data = folderOf('exports', { 'p.v001.000_day2.analysis.csv': csv, 'p.v001.001_day1.analysis.csv': csv });
  const bout = (start) => `start_frame,stop_frame\n${start},${start + 1}\n`;
  const labels = folderOf('bouts', { 'day1.csv': bout(1), 'day2.csv': bout(2) });
  expect(framesLabelled(await loadDataset(data, { labels }))).toEqual([2, 11]);
});

test.each(
  Object.entries({
    CollectedData: () =>
      file('CollectedData_A.csv', deepLabCutCsv(walk(3)).replace(/^\d/gm, 'labeled-data/v/img$&.png')),
    'an NWB file': () => tracks.hdf5(file('s.nwb'), (h5) => h5.create_attribute('nwb_version', '2.6.0')),
    'not as DeepLabCut or SLEAP write it': () => tracks.hdf5(file('other.h5'), (h5) => h5.create_group('g')),
    'holds 2 videos ("a.mp4", "b.mp4")': () => tracks.sleapProject(file('two.slp'), PAIR, (t) => t % 2),
    'a Python pickle': () => file('tracks.pickle', Buffer.from([0x80, 4, 0x95, 0, 0])),
    'a MATLAB file': () => file('tracks.mat', 'MATLAB 5.0 MAT-file'),
  }),
)('a file that is not read gets the message "%s"', async (message, write) => {
  await expect(loadDataset(write())).rejects.toThrow(message);
});

test('a pickle that calls a function is refused', async () => {
  const call = `cos\nsystem\n(Vtouch ${file('ran')}\ntR.`;
  await expect(loadDataset(tracks.deepLabCutFrameTable(file('call.h5'), PAIR, call))).rejects.toThrow('never loaded');
  expect(existsSync(file('ran'))).toBe(false);
});

const shared = (path) => inProject(`../shared/data/${path}`);

describe.skipIf(!existsSync(shared('formats')))('files as the tools wrote them (needs ../shared)', () => {
  const featuresIn = async (name) => featuresOf(await loadDataset(shared(`formats/${name}`)));

  test('the same tracks give the same features', async () => {
    expect(await featuresIn('sleap.slp')).toEqual(await featuresIn('sleap.analysis.h5'));
    const [csv, h5] = await Promise.all(['csv', 'h5'].map((ending) => featuresIn(`dlc-two-animals.${ending}`)));
    // The CSV ends earlier, so its last gaps are filled in another way.
    for (const name of Object.keys(csv)) expect(h5[name].slice(0, 90), name).toEqual(csv[name].slice(0, 90));
    expect((await featuresIn('dlc-one-animal.h5')).speed).toHaveLength(100);
  });

  test("the rats' annotation files give what their study gives", async () => {
    const options = { label: 'aggression', nose: 'top' };
    const [header, ...rows] = readFileSync(shared('rats/study.csv'), 'utf8').trim().split('\n');
    const some = rows
      .slice(0, 4)
      .map((row) => row.replace(/tracks\/|bouts\//g, (folder) => `${shared('rats')}/${folder}`));
    const files = some.map((row) => row.split(',')[0]);
    const labels = files.map((name) => shared(`rats/annotations/${/(\d+)DLC/.exec(name)[1]}_annot.txt`));
    const annotated = await loadDataset(files, { ...options, labels, unlabelled: 'base', fps: 30 });
    const listed = await loadDataset([], { ...options, study: file('rats.csv', [header, ...some].join('\n')) });
    expect(fingerprintOf(annotated)).toBe(fingerprintOf(listed));
  });
});
