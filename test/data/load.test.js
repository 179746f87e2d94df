import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/data/fingerprint.js';
import { fit, InputError, loadDataset } from '../../src/index.js';
import { npy, scratch } from '../support/command.js';

const { file } = scratch();
const COLUMNS = { id: 'id', time: 't', label: 'y' };
const contentOf = ({ features, starts, labels }) => ({
  features: Object.fromEntries(features.map(({ column, values }) => [column, [...values]])),
  starts: [...starts],
  labels: [...labels],
});
const EXPECTED = { features: { a: [1.5, -2, 3, 4], b: [0, 1, 1, 0] }, starts: [0, 2, 4], labels: [1, 1, 0, 0] };
const CLEAN = 'id,t,a,b,y\np,0,1.5,0,1\np,1,-2,1,1\nq,0,3,1,0\nq,1,4,0,0\n';

test.each(
  Object.entries({
    clean: CLEAN,
    'semicolons and CRLF': CLEAN.replaceAll(',', ';').replaceAll('\n', '\r\n'),
    'tabs, a BOM and no last line end': `\uFEFF${CLEAN.replaceAll(',', '\t').trim()}`,
    'quotes, spaces and blank rows': `\n${CLEAN.replace('id', '"id"').replaceAll('1.5', ' 1.5 ').replace('q,0', '\n,,,,\n"q",0')}`,
    "R's row names": CLEAN.replace(/\n(?=.)/g, '\n"7",'),
    'a delimiter at the end of each row': CLEAN.replace(/(?<=\d)\n/g, ',\n'),
    'rows out of order, and other spellings':
      'y,b,a,t,id\nYes,TRUE,-2,10,p\n-1,false,4e0,1,q\n1.0,0,1.5,9,p\nfalse,1,+3,0,q\n',
    'dates, and a text column':
      'id,t,a,b,y,note\np,2026-01-02,-2,1,1,"x\ny"\np,2026-01-01 23:59:59,1.5,0,1,\nq,2026-01-01,3,1,0,z\nq,2026-02-01,4,0,0,7\n',
  }),
)('a table: %s', async (_, text) => {
  const data = await loadDataset(file('t.csv', text), COLUMNS);
  expect(contentOf(data)).toEqual(EXPECTED);
  expect(fingerprintOf(data)).toBe(fingerprintOf(await loadDataset(file('t.csv', CLEAN), COLUMNS)));
});

test('without an id, each file is a trajectory, and columns are matched by name', async () => {
  const data = await loadDataset([file('p.csv', 'a,b,y\n1.5,0,1\n-2,1,1\n'), file('q.csv', 'y,b,a\n0,1,3\n0,0,4\n')], {
    label: 'y',
  });
  expect(contentOf(data)).toEqual(EXPECTED);
  expect(data.names).toEqual(['p.csv', 'q.csv']);
  expect(data.features.map(({ flag }) => flag)).toEqual([false, true]);
  expect(data.features[0].values.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test('a long table is read across chunks, and a fault far down has its line', async () => {
  const rows = Array.from({ length: 40_000 }, (_, i) => `"é, ${i >> 4}",${i},${i % 2}\r\n`).join('');
  const data = await loadDataset(file('big.csv', `id,a,y\r\n${rows}`), { id: 'id', label: 'y' });
  expect([data.names.length, data.features[0].values[39_999]]).toEqual([2500, 39_999]);
  await expect(loadDataset(file('big.csv', `id,a,y\r\n${rows}x,0x1F,1\r\n`), { id: 'id', label: 'y' })).rejects.toThrow(
    'line 40002, column "a"',
  );
});

test.each(['y\n1\n0\n', 'y\n1\n1\n0\n0\n', 'id,y\nq,0\np,1\n', 't,id,y\n1,q,0\n0,p,1\n0,q,0\n1.0,p,1\n'])(
  'labels in a table of their own: %j',
  async (text) => {
    const data = await loadDataset(file('t.csv', CLEAN), {
      id: 'id',
      time: 't',
      ignore: 'y',
      labels: file('l.csv', text),
    });
    expect(contentOf(data)).toEqual(EXPECTED);
  },
);

const CUBE = [1.5, 0, -2, 1, 3, 1, 4, 0];

test.each([
  ['float32, labels n', npy([2, 2, 2], Float32Array.from(CUBE), '<f4'), npy([2], BigInt64Array.of(1n, 0n), '<i8')],
  [
    'big-endian, labels n×1',
    npy([2, 2, 2], Buffer.from(Float64Array.from(CUBE).buffer).swap64(), '>f8'),
    npy([2, 1], Int8Array.of(1, -1), '|i1'),
  ],
  [
    'Fortran order, labels n×T',
    npy([2, 2, 2], Float64Array.of(1.5, 3, -2, 4, 0, 1, 1, 0), '<f8', true),
    npy([2, 2], Uint8Array.of(1, 0, 1, 0), '|b1', true),
  ],
  [
    'float16',
    npy([2, 2, 2], Uint16Array.of(0x3e00, 0, 0xc000, 0x3c00, 0x4200, 0x3c00, 0x4400, 0), '<f2'),
    npy([2], Float32Array.of(1, 0), '<f4'),
  ],
])('.npy: %s', async (_, cube, labels) => {
  const data = await loadDataset(file('x.npy', cube), { labels: file('y.npy', labels), featureNames: ['a', 'b'] });
  expect(contentOf(data)).toEqual(EXPECTED);
});

test.each([
  [{ trajectories: [[[1]], [[NaN]]], labels: [0, 1] }, {}, 'trajectories[1][0][0]: the value is missing'],
  [{ trajectories: [[[1]], [[1, 2]]], labels: [0, 1] }, {}, 'trajectories[1][0] must be an array of 1 feature'],
  [{ trajectories: [[[1]], []], labels: [0, 1] }, {}, 'trajectories[1] must be an array of one or more frames'],
  [{ trajectories: [[[1]], [[2]]], labels: [0, [1, 1]] }, {}, 'labels[1] has 2 labels'],
  [
    { trajectories: [[[1]], [[2]]], labels: [0, 1] },
    { maxsize: 3 },
    'fit has no option "maxsize". Did you mean "maxSize"?',
  ],
])('the library refuses bad arrays and options (%#)', async (data, options, message) => {
  const error = await fit(data, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
