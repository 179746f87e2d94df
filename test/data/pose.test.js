import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fit, loadDataset } from '../../src/index.js';
import { inProject, scratch } from '../support/command.js';
import { featuresOf } from '../support/datasets.js';

const { file } = scratch();
const read = async (text, options) => featuresOf(await loadDataset(file('p.csv', text), options));

// One animal of length 10 runs east at 2 pixels a frame. The other stands 40 pixels ahead of it, and faces north.
const FRAMES = [0, 1, 2, 3];
const POINTS = (t) => ({ a: { nose: [15 + 2 * t, 20], tail: [5 + 2 * t, 20] }, b: { nose: [50, 25], tail: [50, 15] } });
const PARTS = ['a', 'b'].flatMap((animal) => ['nose', 'tail'].map((part) => [animal, part]));
const thrice = (name, cells) => [name, ...cells.flatMap((cell) => [cell, cell, cell])];

function deepLabCut(
  parts = PARTS,
  cells = (t, animal, part) => [...POINTS(t)[animal][part], 0.9],
  names = (part) => part,
) {
  const several = new Set(parts.map(([animal]) => animal)).size > 1;
  return [
    thrice(
      'scorer',
      parts.map(() => 'net'),
    ),
    ...(several
      ? [
          thrice(
            'individuals',
            parts.map(([animal]) => animal),
          ),
        ]
      : []),
    thrice(
      'bodyparts',
      parts.map(([, part]) => names(part)),
    ),
    ['coords', ...parts.flatMap(() => ['x', 'y', 'likelihood'])],
    ...FRAMES.map((t) => [t, ...parts.flatMap(([animal, part]) => cells(t, animal, part))]),
  ].join('\n');
}

const sleap = (rows, name = (animal) => animal) =>
  [
    'track,frame_idx,instance.score,tail.score,tail.x,tail.y,nose.x,nose.y,nose.score',
    ...rows.map(([animal, t]) => [name(animal), t, 1, 'nan', POINTS(t)[animal].tail, POINTS(t)[animal].nose, '']),
  ].join('\n');
const ALL_ROWS = FRAMES.flatMap((t) => [
  ['b', t],
  ['a', t],
]);
const all = (value) => FRAMES.map(() => value);

test('features mean what their names say', async () => {
  expect(await read(deepLabCut())).toMatchObject({
    a_speed: all(2),
    a_acceleration: all(0),
    a_length: all(10),
    a_turning: all(0),
    b_speed: all(0),
    distance: [40, 38, 36, 34],
    approach_speed: all(2),
    a_facing_b: all(0),
    b_facing_a: all(90),
    a_nose_to_b_body: [35, 33, 31, 29],
    a_nose_to_b_tail: [35, 33, 31, 29].map((x) => expect.closeTo(Math.hypot(x, 5), 3)),
  });
  expect(await read(deepLabCut(), { fps: 10, scale: '0.5mm' })).toMatchObject({
    a_speed: all(10),
    a_length: all(5),
    b_facing_a: all(90),
  });
});

const spoilt = (bad) =>
  deepLabCut(PARTS, (t, animal, part) => (t === 1 && animal === 'a' ? bad : [...POINTS(t)[animal][part], 0.9]));

test.each(
  Object.entries({
    SLEAP: [sleap(ALL_ROWS), { minLikelihood: 0.5 }],
    'SLEAP without a whole frame': [sleap(ALL_ROWS.filter(([, t]) => t !== 2))],
    'empty points': [spoilt(['', '', ''])],
    'points at the origin': [spoilt([0, 0, 0.9])],
    'unlikely points': [spoilt([900, 900, 0.1]), { minLikelihood: 0.5 }],
    'other columns first, with semicolons and decimal commas': [
      deepLabCut(PARTS.toReversed()).replaceAll(',', ';').replaceAll('.', ','),
    ],
    'a column of notes': [deepLabCut().replace(/$/gm, ',checked')],
    'usual names': [deepLabCut(PARTS, undefined, (part) => ({ nose: 'Snout', tail: 'tail_base' })[part])],
    'unusual names': [deepLabCut(PARTS, undefined, (part) => `${part[0]}1`), { nose: 'n1', tail: 't1' }],
    'an animal that is never seen': [
      deepLabCut([...PARTS, ['c', 'nose']], (t, animal, part) => [...(POINTS(t)[animal]?.[part] ?? ['', '']), '']),
    ],
  }),
)('%s give the same features', async (_, [text, options]) => {
  expect(await read(text, options)).toEqual(await read(deepLabCut()));
});

test('one animal has short names, and the points of "single" are landmarks', async () => {
  const alone = await read(deepLabCut(PARTS.slice(0, 2)));
  expect(Object.keys(alone)).toEqual(['speed', 'acceleration', 'length', 'turning']);
  expect(
    await read(
      sleap(
        ALL_ROWS.filter(([animal]) => animal === 'a'),
        () => '',
      ),
    ),
  ).toEqual(alone);
  const cells = (t, animal, part) => [...(POINTS(t)[animal]?.[part] ?? [25, 20]), 1];
  expect(await read(deepLabCut([...PARTS.slice(0, 2), ['single', 'food']], cells))).toEqual({
    ...alone,
    nose_to_food: [10, 8, 6, 4],
  });
  await expect(read(sleap(ALL_ROWS, () => ''))).rejects.toThrow('Without tracking, animals cannot be told apart');
});

test("a new recording gets the same features, by its own frame rate, scale and animals' names", async () => {
  const like = JSON.parse(
    JSON.stringify({
      columns: (await loadDataset(file('first.csv', deepLabCut()), { fps: 10, scale: '1cm' })).columns,
    }),
  );
  const renamed = sleap(ALL_ROWS, (animal) => `track_${animal === 'a' ? 1 : 0}`);
  const own = { like, fps: 20, scale: '5mm', animals: 'track_1,track_0' };
  expect(await read(renamed, own)).toMatchObject({ a_speed: all(20), b_length: all(5) });
  for (const [option, flag] of Object.entries({ fps: '--fps', scale: '--scale', animals: '--animals' }))
    await expect(read(renamed, { ...own, [option]: undefined })).rejects.toThrow(flag);
});

const shared = inProject('../shared/data');

test.skipIf(!existsSync(shared))('real files need no preparation (skipped without ../shared)', async () => {
  const named = (ending) =>
    `${shared}/mice-pose/${readdirSync(`${shared}/mice-pose`).find((name) => name.endsWith(ending))}`;
  const mice = await loadDataset(named('_filtered.csv'), { labels: named('_reencode.csv'), label: 'interact' });
  const { score, counts } = await fit(mice, { language: 'rules', windows: '5,15,31' });
  expect(counts.tp + counts.fn).toBe(662);
  expect(score).toBeGreaterThanOrEqual(0.82);
  const pump = await loadDataset(`${shared}/pump`, { label: 'anomaly', ignore: 'changepoint', time: 'datetime' });
  expect([pump.names.length, pump.notes.join()]).toEqual([
    8,
    expect.stringMatching(/not data: LICENSE.*nothing was recorded between 2020-03-09 11:04:24/),
  ]);
});
