import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { loadDataset } from '../../src/index.js';
import { aggregated, project } from '../support/boris.js';
import { scratch } from '../support/command.js';
import { framesLabelled, notesOf, range } from '../support/datasets.js';
import { deepLabCutCsv, walk } from '../support/tracks.js';

const { file } = scratch();
/** Two videos of 4 seconds at 30 frames a second. */
const [FIRST, SECOND] = [1, 2].map((k) => file(`vid${k}DLC_net.csv`, deepLabCutCsv(walk(120))));
const load = (labels, options, tracks = FIRST) =>
  loadDataset(tracks, { labels: file('labels.txt', labels), label: 'groom', ...options });
const positives = async (...given) => framesLabelled(await load(...given));

describe("BORIS's exports", () => {
  test.each(['Start', 'stop', 'Behavior', 'Subject', 'FPS', 'Time offset', 'groom', 'observer'])(
    'a variable named %s shadows nothing',
    async (name) => {
      expect(await positives(aggregated([['groom', 1, 2]], { variables: { [name]: 3 } }))).toEqual(range(30, 60));
    },
  );

  test("a recording never gets another video's observation, unless that is named", async () => {
    const labels = aggregated([['groom', 1, 2]]);
    await expect(load(labels, {}, SECOND)).rejects.toThrow(/"vid1.mp4".*vid2/);
    expect(await positives(labels, { observation: 'first' }, SECOND)).toEqual(range(30, 60));
    const others = aggregated([
      ['groom', 1, 2, { id: 'a', video: 'vid10.mp4' }],
      ['groom', 1, 2, { id: 'b', video: 'vid2.mp4' }],
    ]);
    await expect(load(others)).rejects.toThrow('--observation');
  });

  test.each([2, 40])('each of %i videos in a playlist gets its bouts, in its own time', async (count) => {
    const videos = range(1, count + 1).map((k) => `vid${k}.mp4`);
    const labels = aggregated(
      [
        ['groom', 3.5, 4.5],
        ['groom', 6, 6.2],
      ],
      { videos },
    );
    expect(await positives(labels)).toEqual(range(105, 120));
    expect(await positives(labels, {}, SECOND)).toEqual([...range(0, 15), ...range(60, 66)]);
  });

  test('a time that was rounded to milliseconds lands on its frame', async () => {
    for (const frame of range(1, 7)) {
      expect(await positives(aggregated([['groom', frame / 30, frame / 30]]))).toEqual([frame]);
      expect(await positives(aggregated([['groom', frame / 30, (frame + 3) / 30]]))).toEqual(range(frame, frame + 3));
    }
  });

  test('the frame index counts where the camera dropped frames', async () => {
    const growing = aggregated([
      ['groom', 0.5, 1, { frames: [15, 27] }],
      ['groom', 2, 3, { frames: [54, 80] }],
    ]);
    const dropped = await load(growing);
    expect(framesLabelled(dropped)).toEqual([...range(15, 27), ...range(54, 80)]);
    expect(notesOf(dropped)).toMatch(/Warning.*Image index/);
    const short = file('vid1DLC_short.csv', deepLabCutCsv(walk(110)));
    expect(await positives(aggregated([['groom', 2, 3, { frames: [50, 80] }]]), {}, short)).toEqual(range(50, 80));
  });

  test.each([[[50, 80]], [[75, 105]], [[61, 91]]])('the time counts where the index %j is stale', async (frames) => {
    expect(await positives(aggregated([['groom', 2, 3, { frames }]]))).toEqual(range(60, 90));
  });

  test("tracks of another length than the video's need their own rate", async () => {
    const halved = file('vid1DLC_half.csv', deepLabCutCsv(walk(60)));
    const labels = aggregated([['groom', 1, 2]]);
    await expect(load(labels, {}, halved)).rejects.toThrow(/120 frames.* 60.*--fps: 15/);
    expect(await positives(labels, { fps: 15 }, halved)).toEqual(range(15, 30));
    const longer = await load(aggregated([['groom', 1, 2]], { seconds: 3 }), { fps: 30 });
    expect(framesLabelled(longer, 2)).toEqual(range(90, 120));
  });

  test('the binary table counts events, and may have a column for each modifier', async () => {
    const labels = 'time\tgroom\tgroom\trear\n0\t0\t0\t1\n1\t2\t0\t0\n2\t0\t0\t3\n3\t0\t1\t0\n';
    expect(await positives(labels, { fps: 30 })).toEqual([...range(30, 60), ...range(90, 120)]);
  });

  test('an observation of pictures is refused', async () => {
    await expect(load(aggregated([['groom', 1, 2, { type: 'From pictures' }]]))).rejects.toThrow('is of pictures');
  });

  test.each([0.1, 0.5, 0.01])('a row of the binary table holds for its step of %f s', async (step) => {
    const times = range(0, Math.round(4 / step)).map((row) => Number((row * step).toFixed(3)));
    const labels = ['time\tgroom\trear', ...times.map((time) => `${time}\t${Number(time >= 1 && time < 2)}\t0`)];
    expect(await positives(labels.join('\n'), { fps: 30 })).toEqual(range(30, 60));
  });
});

describe("BORIS's projects", () => {
  const labels = project({
    a: [
      ['/videos/vid1.mp4'],
      [
        [11, 'groom'],
        [11.5, 'jump'],
        [12, 'groom'],
      ],
      10,
    ],
    b: [
      ['C:\\other.mp4', 'C:\\vid2.mp4'],
      [
        [5, 'groom'],
        [5.1, 'groom'],
      ],
    ],
  });

  test('states alternate, the offset is subtracted, and each recording finds its video', async () => {
    expect(await positives(labels)).toEqual(range(30, 60));
    expect(await positives(gzipSync(labels), { label: 'jump' })).toEqual([45]);
    expect(await positives(labels, {}, [FIRST, SECOND])).toEqual([...range(30, 60), ...range(150, 153)]);
  });

  const grooming = (...times) => times.map((time) => [time, 'groom']);
  const projectWith = (events, more) => project({ a: [['vid1.mp4'], events, 0, more] });

  test.each([
    [
      [1, 3],
      [...range(0, 30), ...range(90, 120)],
    ],
    [[1, 0], range(0, 30)],
    [[0, 0], []],
  ])('nothing outside the interval %j was observed', async (interval, unlabelled) => {
    const data = await load(projectWith(grooming(1.5, 2), { 'observation time interval': interval }));
    expect([framesLabelled(data), framesLabelled(data, 2)]).toEqual([range(45, 60), unlabelled]);
  });

  test('a second player has its own offset and rate', async () => {
    const media_info = {
      fps: { 'vid1.mp4': 30, 'vid2.mp4': 20 },
      length: { 'vid1.mp4': 4, 'vid2.mp4': 6 },
      offset: { 1: 0, 2: 0.5 },
    };
    const events = [
      [1, 'groom', 30],
      [2, 'groom', 60],
    ];
    const labels = projectWith(events, { file: { 1: ['vid1.mp4'], 2: ['vid2.mp4'] }, media_info });
    expect(await positives(labels)).toEqual(range(30, 60));
    expect(await positives(labels, {}, SECOND)).toEqual(range(10, 30));
  });

  test("a video's creation date is subtracted", async () => {
    const created = 1_767_000_000;
    const more = { media_creation_date_as_offset: true, media_info: { media_creation_time: { 'vid1.mp4': created } } };
    expect(await positives(projectWith(grooming(created + 1, created + 2), more))).toEqual(range(30, 60));
  });

  test('a state that never stops is refused', async () => {
    await expect(load(project({ a: [['vid1.mp4'], [[1, 'groom']]] }))).rejects.toThrow('event 1');
  });
});

describe('tables of bouts', () => {
  const rate = { fps: 30 };

  test.each(['behavior', 'type', 'Action', 'was_das_Tier_tut'])('the behaviours may be under "%s"', async (name) => {
    expect(await positives(`from,to,${name}\n1,2,groom\n3,4,rear\n`, rate)).toEqual(range(30, 60));
    await expect(load(`from,to,${name}\n3,4,rear\n`, rate)).rejects.toThrow('"rear"');
  });

  test('another spelling of the behaviour counts', async () => {
    const data = await load('start,stop,behavior\n1,2,groom\n3,4,Groom.\n', rate);
    expect(framesLabelled(data)).toEqual([...range(30, 60), ...range(90, 120)]);
    expect(notesOf(data)).toContain('the bouts of "Groom." count as "groom"');
  });

  test('bouts that lie mostly outside the recording are refused', async () => {
    await expect(load('start,stop\n1,2\n30,60\n70,90\n', rate)).rejects.toThrow('outside');
  });

  test.each(['rater', 'Experimenter', 'annotator', 'observer', 'scorer'])('each %s is kept apart', async (name) => {
    const labels = `${name},start,stop,behavior\nA,1,2,groom\nB,3,4,groom\n`;
    await expect(load(labels, rate)).rejects.toThrow('several raters: "A", "B"');
    expect(await positives(labels, { ...rate, rater: 'B' })).toEqual(range(90, 120));
  });

  test.each(['file', 'video', 'id'])('each recording gets the bouts of its %s', async (name) => {
    const labels = `${name},start,stop,behavior\nvid1.mp4,1,2,groom\nvid2.mp4,3,4,groom\n`;
    expect(await positives(labels, rate, SECOND)).toEqual(range(90, 120));
    expect(await positives(labels, rate, [FIRST, SECOND])).toEqual([...range(30, 60), ...range(210, 240)]);
  });
});

test("Caltech's frames count from 1, and include both ends", async () => {
  const labels = [
    'Caltech Behavior Annotator - Annotation File\n\nConfiguration file:\ngroom\tg\nbase\tb\n',
    'S1:\tstart\tend\ttype\n-----------------------------',
    '\t1\t10\tbase\n\t11\t20\tgroom\n\t21\t110\tother\n',
  ].join('\n');
  const data = await load(labels, { unlabelled: 'base' });
  expect(framesLabelled(data)).toEqual(range(10, 20));
  expect(framesLabelled(data, 2)).toEqual([...range(0, 10), ...range(110, 120)]);
});
