import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDataset } from '../../src/index.js';
import { optsynth, scratch } from '../support/command.js';
import { animalAt, deepLabCutCsv, sceneOf, walk } from '../support/tracks.js';

const { folder, file } = scratch();
const valuesOf = (data, name) => [...data.features.find(({ column }) => column === name).values];
const at = (data, frame) => Object.fromEntries(data.features.map(({ column, values }) => [column, values[frame]]));

describe('the full pose features', () => {
  // One animal faces east and moves north-east. The other lies still, faces west, and is bent at a right angle.
  const bent = { nose: [290, 110], centre: [300, 100], tailbase: [310, 110] };
  const scene = (first, second) =>
    sceneOf(20, (t) => ({ [first]: animalAt(100 + 3 * t, 150 - 4 * t), [second]: bent }));
  const read = (name, frames, more) =>
    loadDataset(file(name, deepLabCutCsv(frames)), { poseFeatures: 'full', ...more });

  test('have the values that geometry gives, in the units asked for', async () => {
    expect(at(await read('two.csv', scene('a', 'b'), { fps: 10, scale: '2mm' }), 10)).toMatchObject({
      a_position_x: 260,
      a_forward_speed: 60,
      a_side_speed: 80,
      a_nose_speed: 100,
      a_bend: 0,
      b_bend: 90,
      a_likelihood: 0.9,
      alignment: 180,
      closest_points: 280,
      tail_to_tail: 400,
      lower_speed: 0,
      higher_speed: 100,
    });
  });

  test('add to the basic ones, and their lower and higher values do not depend on who is who', async () => {
    const [full, swapped] = [await read('two.csv', scene('a', 'b')), await read('swapped.csv', scene('b', 'a'))];
    expect(at(full, 7)).toMatchObject(at(await loadDataset(file('two.csv')), 7));
    const extremes = full.columns.features.filter((name) => /^(lower|higher)_/.test(name));
    expect(extremes).toHaveLength(30);
    for (const name of extremes) expect(valuesOf(swapped, name)).toEqual(valuesOf(full, name));
  });
});

describe('zones', () => {
  const tracks = file('walk.csv', deepLabCutCsv(walk(60)));
  // The animal's centre goes east from 100, 200. The polygon is a U, whose two arms it crosses.
  const arms = [
    [110, 190],
    [120, 190],
    [120, 250],
    [140, 250],
    [140, 190],
    [150, 190],
    [150, 260],
    [110, 260],
  ];
  const ZONES = { u: { polygon: arms }, cup: { circle: [200, 200, 10] }, door: { point: [100, 230] } };

  test('give a flag and a distance, for the nose and the centre', async () => {
    const data = await loadDataset(tracks, { zones: { ...ZONES, halo: { circle: ['tailbase', 25] } }, scale: '2mm' });
    const inside = valuesOf(data, 'centre_in_u').flatMap((flag, t) => (flag ? 100 + 2 * t : []));
    expect(inside).toEqual([110, 112, 114, 116, 118, 120, 140, 142, 144, 146, 148, 150]);
    expect(at(data, 0)).toMatchObject({ centre_to_u: 20, nose_in_u: 1, nose_to_cup: 140, centre_to_door: 60 });
    expect(at(data, 15)).toMatchObject({ centre_to_u: 20, centre_in_halo: 1, nose_in_halo: 0, nose_to_halo: 30 });
    expect(data.columns.features).not.toContain('centre_in_door');
  });

  test.each([
    [{ a: { circle: [1, 2, 0] } }, /zone "a" must be/],
    [
      {
        a: {
          polygon: [
            [0, 0],
            [1, 1],
          ],
        },
      },
      /three corners/,
    ],
    [{ a: { point: 'snoot' } }, /no tracked point "snoot"/],
    [{ 'a b': ZONES.door, 'a-b': ZONES.cup }, /set its name apart/],
  ])('%j is refused', (zones, message) => expect(loadDataset(tracks, { zones })).rejects.toThrow(message));

  test('are stored with a result, unless they varied', async () => {
    file('other.csv', readFileSync(tracks));
    file('bouts.csv', 'start_frame,stop_frame\n45,56');
    file('a.json', JSON.stringify({ cup: ZONES.cup }));
    file('b.json', JSON.stringify({ cup: { circle: [200, 200, 11] } }));
    const fitWith = async (second) => {
      file('study.csv', `tracks,labels,zones\nwalk.csv,bouts.csv,a.json\nother.csv,bouts.csv,${second}`);
      await optsynth('fit --study study.csv --language rules --features centre_in_cup --out r.json', folder);
      return optsynth('apply r.json walk.csv --bouts', folder);
    };
    expect((await fitWith('a.json')).stdout).toContain('walk.csv,45,56,11');
    expect(await fitWith('b.json')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/zones differ.*--zones/),
    });
    expect((await optsynth('apply r.json walk.csv --bouts --zones a.json', folder)).stdout).toContain('45,56,11');
    expect((await optsynth('verify r.json --study study.csv', folder)).status).toBe(0);
  });
});

describe('derived features', () => {
  const table = file(
    'gps.csv',
    'id,t,lat,lon,wind speed,y\na,0,0,0,3,0\na,2,0,1,7,1\na,3,1,1,6,1\nb,0,60,0,0,0\nb,4,60,1,2,1',
  );
  const LAYOUT = { id: 'id', time: 't', label: 'y' };
  const derived = async (expression, more) =>
    valuesOf(await loadDataset(table, { ...LAYOUT, derive: `d = ${expression}`, ...more }), 'd');

  test('are arithmetic, and changes within each trajectory', async () => {
    expect(await derived('-(lon ** 2) + max(lat, 2) * abs(1 - hypot(3, 4)) / sqrt(4)')).toEqual([4, 3, 3, 120, 119]);
    expect(await derived('rate("wind speed")')).toEqual([2, 2, -1, 0.5, 0.5]);
    expect(await derived('60 * rate("wind speed")', { timeUnit: 'min' })).toEqual([2, 2, -1, 0.5, 0.5]);
    const kilometres = await derived('metres(lat, lon) / 1000');
    expect(kilometres.map(Math.round)).toEqual([111, 111, 111, 56, 56]);
  });

  test('read tracked points and each other, and keep the unit of their rates', async () => {
    const tracks = file('walk.csv', deepLabCutCsv(walk(60)));
    const derive = ['reach = nose.x - tailbase.x', 'pace = rate(centre.x) + 0 * reach'];
    const data = await loadDataset(tracks, { derive, fps: 10, scale: '2mm' });
    expect(at(data, 5)).toMatchObject({ reach: 80, pace: 40 });
    const plain = await loadDataset(table, { id: 'id', derive: 'd = rate(lon)', fps: 10 });
    await expect(loadDataset(table, { like: plain })).rejects.toThrow(/Rates are per second/);
  });

  test('are filled in where they have no value, with a warning', async () => {
    const data = await loadDataset(table, { ...LAYOUT, derive: 'd = 1 / lon' });
    expect(valuesOf(data, 'd')).toEqual([1, 1, 1, 1, 1]);
    expect(data.notes.join()).toMatch(/"d" has no value in 2 frames/);
  });

  test.each([
    ['process.exit(1)', /no function "process.exit"/],
    ['constructor(1)', /no function "constructor"/],
    ['lat ^ 2', /for powers, \*\*/],
    ['-lat ** 2', /two ways/],
    ['lat lon', /one expression/],
    ['latt', /no column "latt".*"lat"/],
    ['y + 1', /is the label/],
    ['d + 1', /defined by itself/],
    ['metres(lat)', /takes 2 values/],
  ])('%s is refused', (expression, message) => expect(derived(expression)).rejects.toThrow(message));

  test('are stored with a result', async () => {
    await optsynth(
      [
        'fit',
        table,
        '--id=id',
        '--time=t',
        '--label=y',
        '--derive=d = min(lon, 1) * 2',
        '--features=d',
        '--out=d.json',
      ],
      folder,
    );
    expect((await optsynth(['score', 'd.json', table], folder)).stdout).toContain('F1 1.0000');
  });
});
