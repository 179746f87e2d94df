import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/data/fingerprint.js';
import { fit, InputError, loadDataset, score } from '../../src/index.js';
import { npy, scratch } from '../support/command.js';
import { xlsx } from '../support/workbook.js';

const { file } = scratch();
const COLUMNS = { id: 'id', time: 't', label: 'y' };
const contentOf = ({ features, starts, labels }) => ({
  features: Object.fromEntries(features.map(({ column, values }) => [column, [...values]])),
  starts: [...starts],
  labels: [...labels],
});
const EXPECTED = { features: { a: [1.5, -2, 3, 4], b: [0, 1, 1, 0] }, starts: [0, 2, 4], labels: [1, 1, 0, 0] };
const CLEAN = 'id,t,a,b,y\np,0,1.5,0,1\np,1,-2,1,1\nq,0,3,1,0\nq,1,4,0,0\n';

const EUROPEAN = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const timed = (...times) => CLEAN.replace(/(?<=[pq],)\d/g, () => `"${times[times.push(times.shift()) - 1]}"`);

test.each(
  Object.entries({
    clean: CLEAN,
    'decimal commas': EUROPEAN,
    'decimal commas in quotes': CLEAN.replace('1.5', '"1,5"'),
    "Excel's line that names the delimiter": `sep=;\n${EUROPEAN}`,
    'spaces, as R writes them': CLEAN.replaceAll(',', ' '),
    'title rows': `Study 7, second run\nrate,30,,,\n\n${CLEAN}`,
    'an index without a name': `,${CLEAN.replace(/\n(?=.)/g, '\n7,')}`,
    'a header that is repeated': CLEAN.replace('q,0', 'id,t,a,b,y\nq,0'),
    'mixed line ends and a true minus sign': CLEAN.replace('\n', '\r').replace('\n', '\r\n').replace('-', '−'),
    'UTF-16 with a mark': Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
    'big-endian UTF-16 without one': Buffer.from(CLEAN, 'utf16le').swap16(),
    gzip: gzipSync(EUROPEAN),
    xlsx: xlsx(`Title\n\n${CLEAN}`),
    'xlsx with a sheet of notes': xlsx('About\nthis', CLEAN),
    'dates with the day first': timed('31/01/2026 23:59', '01/02/2026 0:00'),
    'dates with the month first': timed('1/31/26 11:59 AM', '1/31/26 12:00 PM'),
    'dates with points, and with names': timed('31.01.2026', '1 Feb 2026'),
    'dates with zones': timed('2026-01-31T12:00:00+02:00', '2026-01-31T11:00:00Z'),
    'times of day': timed('9:59:59.5', '10:00:00'),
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

const valuesOf = async (text, options) => [...(await loadDataset(file('v.csv', text), options)).features[0].values];

test.each([
  ['a;b\n1.234;1\n5,5;2\n1.234.567,5;3\n', [1234, 5.5, 1234567.5]],
  ['a;b\n1.234;0,5\n', [1234]],
  ['a;b\n1,234;1\n2,345;2\n', [1.234, 2.345]],
  ['a,b\n"1,234",1\n5.5,2\n', [1234, 5.5]],
  ["a;b\n1 234,5;1\n1'000;2\n", [1234.5, 1000]],
  ['a\tb\n1,234\t1\n', [1.234], { decimal: 'comma' }],
  ['a,b\nNA,1\n1,1\n,1\nnull,1\n4,1\nNaN,1\n', [1, 1, 2, 3, 4, 4]],
  ['a,b\n0,1\n,1\n,1\n1,1\n', [0, 0, 1, 1]],
  ['b,a\np,2\np,\nq,\nq,8\n', [2, 2, 8, 8], { id: 'b' }],
])('numbers and gaps: %j', async (text, values, options) => {
  expect(await valuesOf(text, options)).toEqual(values);
});

test.each([
  ['a\tb\n1,234\t1\n', {}, 'line 2, column "a": the comma in "1,234" may mark decimals or thousands'],
  ['a;b\n1,5;1\n2.5;1\n3.5;1\n', {}, 'line 3, column "a": found "2.5"'],
  ['t,a\n01/02/2026,1\n02/01/2026,2\n', { time: 't' }, 'may have the day or the month first'],
  ['t,a\n23:59:59,1\n00:00:00,2\n', { time: 't' }, 'line 3, column "t": "00:00:00" may be on the next day'],
  ['a,y\n1,-1\n2,0\n3,1\n', { label: 'y' }, 'may mean negative or unlabelled'],
  ['a,y\n1,walk\n2,rest\n', { label: 'y' }, 'name the one to find with --positive'],
  ['a,y\n1,walk\n2,rest\n', { label: 'y', positive: 'wlk' }, 'Did you mean "walk"?'],
  [xlsx(CLEAN, CLEAN), COLUMNS, 'has the sheets "S1", "S2"'],
  [gzipSync(CLEAN).subarray(0, 30), {}, 'broken gzip'],
])('what is ambiguous or wrong is refused (%#)', async (text, options, message) => {
  await expect(valuesOf(text, options)).rejects.toThrow(message);
});

test('an empty label is unlabelled, also as a class or a blank line', async () => {
  const labelsOf = async (options) => [
    ...(await loadDataset(file('u.csv', 'a,y,c\n1,1,Walk\n2,,NA\n3,0,none\n'), options)).labels,
  ];
  for (const options of [{ label: 'y' }, { label: 'c', positive: 'walk' }, { labels: file('l.csv', 'y\n1\n\n0\n') }])
    expect(await labelsOf(options)).toEqual([1, 2, 0]);
});

test('names in Windows-1252, with accents and operators, stand in programs that parse back', async () => {
  const data = await loadDataset(file('w.csv', Buffer.from('Gr\xf6\xdfe (\x80) >= 1,y\n1,0\n3,1\n', 'latin1')), {
    label: 'y',
  });
  const result = await fit(data, { language: 'rules', threads: 1 });
  expect([result.program, score(result, data).score]).toEqual(['`Größe (€) >= 1` >= 2', 1]);
});

test('the order of the columns does not decide between programs that tie', async () => {
  const programs = ['a,b,y\n1,1,0\n3,3,1\n', 'y,b,a\n0,1,1\n1,3,3\n'].map(
    async (text, i) =>
      (await fit(await loadDataset(file(`${i}.csv`, text), { label: 'y' }), { language: 'rules', threads: 1 })).program,
  );
  expect(await Promise.all(programs)).toEqual(['a >= 2', 'a >= 2']);
});

test('the user is told of gaps, pauses and columns left out', async () => {
  const rows = Array.from({ length: 20 }, (_, i) => [
    i < 15 ? i : i + 60,
    i,
    i % 4 === 1 ? '' : (i * i) % 7,
    i % 2 ? 5 : 2,
    'x',
    '',
    i % 2,
  ]);
  const { notes, filled } = await loadDataset(file('n.csv', `t,n,a,leak,note,none,y\n${rows.join('\n')}`), {
    time: 't',
    label: 'y',
  });
  expect([filled, ...notes]).toEqual([
    5,
    expect.stringContaining('line 17, column "t": nothing was recorded between 14 and 75'),
    'Left out as text: "note".',
    'Left out as empty: "none".',
    'Left out as a row counter or a clock, unless --features names it: "n".',
    'Left out as a copy of the label, unless --features names it: "leak".',
    'Filled in "a": 5 missing values; the longest gap is 1 frame.',
    expect.stringContaining('filled in on 50% of the positive frames'),
  ]);
});

test('columns that are long enough to be freed after use keep their values, and the time column its texts', async () => {
  const rows = Array.from({ length: 270_000 }, (_, i) => `${i},${i % 1000}.5\n`).join('');
  const { features, times } = await loadDataset(file('long.csv', `t,a\n${rows}`), { time: 't', features: 'a,t,a' });
  expect([features.length, features[0].values.every((x, i) => x === (i % 1000) + 0.5), times(269_999)]).toEqual([
    2,
    true,
    '269999',
  ]);
});
