// A rule is applied only where it means the same.
import { beforeAll, describe, expect, test } from 'vitest';
import { apply, fit, loadDataset, score, summary } from '../../src/index.js';
import { aggregated } from '../support/boris.js';
import { scratch } from '../support/command.js';
import { deepLabCutCsv, sceneOf } from '../support/tracks.js';

const { file } = scratch();
const RULES = { language: 'rules', maxConditions: 1, threads: 1 };

/** Four seconds of an animal that runs in the second of them. `zoom` is the size of its picture. */
function video(name, { zoom = 1, fps = 30, y = 200 } = {}) {
  const scene = sceneOf(4 * fps, (frame) => {
    const time = frame / fps;
    const x = 100 + 30 * time + 120 * Math.max(0, Math.min(1, time - 1));
    const at = (ahead) => [zoom * (x + ahead), zoom * y];
    return { '': { nose: at(20), centre: at(0), tailbase: at(-20) } };
  });
  return file(`${name}DLC_net.csv`, deepLabCutCsv(scene));
}

const LABELS = ['bouts.csv', 'more.csv'].map((name) => file(name, 'start,stop,behavior\n1,2,run\n'));
const BOUTS = { labels: LABELS[0], label: 'run', fps: 30 };
const stored = async (data, options) => JSON.parse(JSON.stringify(await fit(data, { ...RULES, ...options })));
const secondsIn = async (result, path, options) =>
  summary(result, await loadDataset(path, { like: result, ...options }))[0].duration;
const oneSecond = expect.closeTo(1, 0.7);

describe('a rule in pixels', () => {
  let result;
  beforeAll(async () => {
    const labels = file('boris.csv', aggregated([['run', 1, 2]]));
    result = await stored(await loadDataset(video('vid1'), { labels, label: 'run' }));
  });

  test('stores the rate that its labels gave, and the length of the animals', () => {
    expect(result.columns).toMatchObject({ frameRate: { lowest: 30, highest: 30 }, bodyLength: 40 });
  });

  test('needs the rate of a new recording', async () => {
    await expect(secondsIn(result, video('slow', { fps: 15 }))).rejects.toThrow('--fps');
    expect(await secondsIn(result, video('slow', { fps: 15 }), { fps: 15 })).toEqual(oneSecond);
  });

  test.each([0.8, 1.25])('applies to animals that are %f times as long', async (zoom) => {
    expect(await secondsIn(result, video('like', { zoom }), { fps: 30 })).toEqual(oneSecond);
  });

  test.each([0.5, 1.5, 4])('needs --scale for animals that are %f times as long', async (zoom) => {
    const path = video('other', { zoom });
    await expect(secondsIn(result, path, { fps: 30 })).rejects.toThrow(`--scale ${Number((1 / zoom).toPrecision(4))}`);
    expect(await secondsIn(result, path, { fps: 30, scale: String(1 / zoom) })).toEqual(oneSecond);
  });

  test('is checked on data that was loaded without it', async () => {
    const data = await loadDataset(video('other', { zoom: 4 }), BOUTS);
    expect(() => apply(result, data)).toThrow('in other units');
    const perSecond = await stored(await loadDataset(video('small'), BOUTS));
    for (const use of [apply, score, summary]) expect(() => use(perSecond, data)).toThrow('--scale');
  });

  test('is not fitted or tested on two resolutions', async () => {
    const [small, large] = [video('small'), video('large', { zoom: 2, y: 90 })];
    const both = await loadDataset([small, large], { ...BOUTS, labels: LABELS });
    await expect(fit(both, RULES)).rejects.toThrow('--scale body');
    const test = await loadDataset(large, BOUTS);
    await expect(fit(await loadDataset(small, BOUTS), { ...RULES, test })).rejects.toThrow('--scale');
  });
});

test('a rule in body lengths travels between cameras', async () => {
  const result = await stored(await loadDataset(video('near'), { ...BOUTS, scale: 'body' }));
  expect(await secondsIn(result, video('far', { zoom: 4 }), { fps: 30 })).toEqual(oneSecond);
});

test('a rule on angles needs no scale', async () => {
  const result = await stored(await loadDataset(video('near'), BOUTS));
  const data = await loadDataset(video('far', { zoom: 4 }), { like: result, fps: 30 });
  expect(apply({ ...result, program: 'turning <= 1' }, data)).toHaveLength(120);
});

describe('a table', () => {
  const log = (perSecond) => {
    const rows = Array.from({ length: 8 * perSecond }, (_, i) => {
      const isHigh = i >= 2 * perSecond && i < 4 * perSecond;
      return [i / perSecond, Number(isHigh) + ((i * i) % 7) / 10, Number(isHigh)];
    });
    return file(`${perSecond}.csv`, ['t,x,y', ...rows].join('\n'));
  };
  const LAYOUT = { time: 't', timeUnit: 's', label: 'y' };

  test('at another rate suits a rule in seconds, and not one that counts frames', async () => {
    const result = await stored(await loadDataset(log(10), LAYOUT), { windows: '5,0.5s' });
    for (const program of ['x >= 0.9', 'mean(x, 0.5s) >= 0.7'])
      expect(await secondsIn({ ...result, program }, log(50))).toEqual(expect.closeTo(2, 0.7));
    await expect(secondsIn({ ...result, program: 'mean(x, 5) >= 0.7' }, log(50))).rejects.toThrow(
      /counts frames at 10 frames a second.* has 50/,
    );
  });

  test('is fitted with others of another rate only with windows in seconds', async () => {
    const data = await loadDataset([log(10), log(50)], LAYOUT);
    await expect(fit(data, { ...RULES, windows: '5' })).rejects.toThrow('windows in seconds');
    expect((await fit(data, { ...RULES, windows: '0.5s' })).score).toBe(1);
  });
});
