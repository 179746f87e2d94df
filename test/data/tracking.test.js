// Lost or false tracking is not behaviour.
import { describe, expect, test } from 'vitest';
import { apply, bouts, loadDataset, summary } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { distinct, featuresOf, notesOf, range } from '../support/datasets.js';
import { animalAt, deepLabCutCsv, sceneOf, sleapCsv, walk } from '../support/tracks.js';

const { file } = scratch();
const load = (scene, options) => loadDataset(file('tracks.csv', deepLabCutCsv(scene)), options);
const rule = (program) => ({ language: 'rules', program });
const UNSEEN = { nose: ['', '', ''], centre: ['', '', ''], tailbase: ['', '', ''] };
const unlikely = (animal) => Object.fromEntries(Object.entries(animal).map(([part, xy]) => [part, [...xy, 0.01]]));
const unknownIn = (data, program = 'speed >= 0') =>
  apply(rule(program), data).flatMap(({ prediction }, frame) => (prediction === null ? frame : []));
const walkWith = (frames, from, to, animal) =>
  walk(frames).map((frame, t) => (t >= from && t < to ? { '': animal } : frame));

describe('an animal that is lost', () => {
  test.each([
    ['without points', UNSEEN],
    ['with unlikely points', unlikely(animalAt(300, 210))],
  ])('%s is unknown after 5 seconds, or 150 frames, and filled in before that', async (_, animal) => {
    expect(unknownIn(await load(walkWith(300, 100, 160, animal), { fps: 10 }))).toEqual(range(100, 160));
    expect(unknownIn(await load(walkWith(400, 100, 260, animal)))).toEqual(range(100, 260));
    const brief = await load(walkWith(300, 100, 140, animal), { fps: 10 });
    expect([unknownIn(brief), distinct(featuresOf(brief).speed)]).toEqual([[], [20]]);
  });

  test('the options only move the limits', async () => {
    const scene = walkWith(300, 100, 140, unlikely(animalAt(300, 210)));
    expect(unknownIn(await load(scene, { fps: 10, maxFill: '1s' }))).toEqual(range(100, 140));
    expect(featuresOf(await load(scene, { fps: 10, minLikelihood: 0 })).speed[120]).toBe(0);
  });

  test('no window reads the line through an unknown stretch', async () => {
    const scene = sceneOf(300, (t) => ({ '': t < 100 ? animalAt(100 + 2 * t, 200) : animalAt(2 * t - 100, 200) }));
    const data = await load(scene.fill({ '': UNSEEN }, 100, 200), { fps: 10 });
    expect(bouts(rule('min(speed, 31) <= 19'), data)).toEqual([]);
    expect(summary(rule('speed >= 1'), data)).toMatchObject([{ bouts: 2, duration: 20, unknown: 10 }]);
  });

  test('one of two animals makes the frames unknown', async () => {
    const scene = sceneOf(200, (t) => ({ a: animalAt(100 + t, 200), b: t >= 120 ? UNSEEN : animalAt(100 + t, 400) }));
    expect(unknownIn(await load(scene, { fps: 10 }), 'distance >= 0')).toEqual(range(120, 200));
  });

  test('a part that is hidden for long goes with the rest of the body', async () => {
    const scene = sceneOf(300, (t) => ({ '': animalAt(100 + 2 * Math.min(t, 300 - t), 200) }));
    for (const t of range(50, 250)) scene[t][''].nose = UNSEEN.nose;
    const data = await load(scene, { fps: 10 });
    expect([unknownIn(data), distinct(featuresOf(data).length)]).toEqual([[], [40]]);
  });
});

describe('a jump that no animal can make', () => {
  test.each([1, 3, 20])('is missing, if the point comes back after %i frames', async (frames) => {
    const scene = walk();
    for (const t of range(40, 40 + frames)) scene[t][''].nose = [600, 450];
    const data = await load(scene);
    expect(featuresOf(data)).toEqual(featuresOf(await load(walk())));
    expect(data.filled).toBe(frames);
  });

  test('has no speed, if the animal goes on from there', async () => {
    const data = await load(sceneOf(100, (t) => ({ '': animalAt(100 + 2 * t, t < 50 ? 100 : 450) })));
    expect(distinct(featuresOf(data).speed)).toEqual([2]);
  });

  test('is real under a higher --max-jump', async () => {
    const scene = sceneOf(100, (t) => ({ '': animalAt(100, t < 50 ? 100 : 450) }));
    expect(Math.max(...featuresOf(await load(scene, { maxJump: 10 })).speed)).toBeGreaterThan(100);
  });
});

describe('two animals', () => {
  const PAIR = sceneOf(120, (t) => ({ a: animalAt(100 + 2 * t, 200), b: animalAt(500 - t, 400) }));
  const swapped = (from, to) => PAIR.map(({ a, b }, t) => (t >= from && t < to ? { a: b, b: a } : { a, b }));
  const renamed = (nameAt, scene = PAIR) =>
    scene.map((frame, t) =>
      Object.fromEntries(
        Object.entries(frame)
          .map(([name, animal]) => [nameAt(name, t), animal])
          .filter(([name]) => name),
      ),
    );
  const loadSleap = (scene, options) => loadDataset(file('v.analysis.csv', sleapCsv(scene)), options);

  test.each([
    [40, 41],
    [40, 70],
    [40, 120],
    [0, 5],
  ])('that are swapped from frame %i to %i get their own points back', async (from, to) => {
    const data = await load(swapped(from, to));
    expect(featuresOf(data)).toEqual(featuresOf(await load(PAIR)));
    expect(notesOf(data)).toContain('Mended 1 swap');
  });

  test('that cross are not swapped', async () => {
    const data = await load(sceneOf(120, (t) => ({ a: animalAt(100 + 4 * t, 200), b: animalAt(400 - t, 205) })));
    expect(['a_speed', 'b_speed'].map((name) => distinct(featuresOf(data)[name]))).toEqual([[4], [1]]);
  });

  test.each([
    ['one', (name, t) => (name === 'b' && t >= 60 ? t >= 64 && 'c' : name)],
    ['each', (name, t) => (t < 58 ? name : t >= 62 && { a: 'd', b: 'c' }[name])],
  ])('stay two if %s goes on under a new name', async (_, nameAt) => {
    expect(featuresOf(await loadSleap(renamed(nameAt)))).toEqual(featuresOf(await load(PAIR)));
  });

  test('are one if they never share a frame', async () => {
    const data = await loadSleap(renamed((_, t) => `track_${Math.floor(t / 30)}`, walk(120)));
    expect(featuresOf(data)).toEqual(featuresOf(await load(walk(120))));
  });

  test('are refused if it is not plain which goes on as which', async () => {
    const scene = sceneOf(200, (t) =>
      t < 60
        ? { a: animalAt(100 + t, 100), b: animalAt(100 + t, 400) }
        : t < 140
          ? {}
          : { c: animalAt(t - 100, 250), d: animalAt(200 + t, 250) },
    );
    await expect(loadSleap(scene)).rejects.toThrow(/hardly ever seen together.*--animals/);
  });
});
