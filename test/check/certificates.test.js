// A stored certificate, and one false certificate for each way to cheat.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { fit, loadDataset, readResult, score, verify } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';
import { looseTable } from '../support/long-search.js';

const { folder, file } = scratch();
const entriesOf = (name) =>
  readFileSync(name, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const textOf = (entries) =>
  entries.map((entry) => (typeof entry === 'string' ? entry : JSON.stringify(entry))).join('\n');
const SEARCHES = {
  clauses: { language: 'rules' },
  or: { language: 'rules', maxClauses: 2, maxConditions: 1 },
  near: { language: 'near' },
};

let data;
const honest = {};
beforeAll(async () => {
  data = await loadDataset(file('loose.csv', looseTable(2, 3)), { id: 'clip', label: 'y' });
  for (const [name, options] of Object.entries(SEARCHES)) {
    const result = await fit(data, { ...options, threads: 1, certificate: file(`${name}.jsonl`) });
    honest[name] = { result, entries: entriesOf(file(`${name}.jsonl`)) };
  }
});

const check = (result, entries) =>
  verify(result, data, { threads: 1, certificate: file('forged.jsonl', textOf(entries)) });

test.each(Object.keys(SEARCHES))(
  '%s: the honest certificate is confirmed, with its lines in any order',
  async (name) => {
    const { result, entries } = honest[name];
    const reversed = [...entries.slice(0, 2), ...entries.slice(2).reverse()];
    expect(await check(result, reversed)).toMatchObject({ confirmed: true, upperBound: result.score });
  },
);

/** A result that calls a worse program optimal. */
function lieOf(result) {
  const program = result.language === 'near' ? 'map(x2 - 0.3)' : 'x2 >= 0.3';
  const size = result.language === 'near' ? 4 : 1;
  const { score: low, counts } = score({ ...result, program }, data);
  return {
    ...result,
    program,
    size,
    score: low,
    upperBound: low,
    counts,
    bySize: [{ size: result.bySize.at(-1).size, program, score: low, upperBound: low }],
  };
}

const forEachSize = (lines, reasons) =>
  [...new Set(lines.map(({ size }) => size))].map((size) => ({ size, at: '', reasons }));
const withTables = (head, change) => ({ ...head, tables: { ...head.tables, ...change(head.tables) } });

describe('a worse program that is called optimal is not confirmed', () => {
  test.each([
    ['clauses', 'by the reasons for the true bound', (head, lines) => [head, ...lines], /reason T does not hold/],
    ['or', 'by the reasons for the true bound', (head, lines) => [head, ...lines], /reason B does not hold/],
    ['near', 'by the reasons for the true bound', (head, lines) => [head, ...lines], /reason B does not hold/],
    ['or', 'without any reasons', (head) => [head], /all programs of size 1/],
    [
      'or',
      'by calling a whole size ruled out',
      (head, lines) => [head, ...forEachSize(lines, 'B')],
      /reason B does not hold/,
    ],
    [
      'or',
      'by a line that points to itself',
      (head, lines) => [head, ...forEachSize(lines, '>')],
      /reason > does not hold/,
    ],
    ['or', 'by cases without their reasons', (head, lines) => [head, ...forEachSize(lines, 'C')], /reason is missing/],
    [
      'or',
      'by a reason that does not exist',
      (head, lines) => [head, ...forEachSize(lines, 'Z')],
      /reason Z does not hold/,
    ],
    [
      'or',
      'by the reason for one clause',
      (head, lines) => [head, ...forEachSize(lines, 'F')],
      /reason F does not hold/,
    ],
    [
      'near',
      'by groups of a whole size',
      (head, lines) => [head, ...forEachSize(lines, 'G')],
      /reason G does not hold/,
    ],
    [
      'clauses',
      'by parts that are promised and never given',
      (head, lines) => [head, ...lines.filter(({ at }) => at === '')],
      /the clauses of size 1 with x/,
    ],
    [
      'clauses',
      'by a negative that is counted twice',
      (head, lines) => [withTables(head, ({ negatives }) => ({ negatives: [...negatives, ...negatives] })), ...lines],
      /distinct examples/,
    ],
    [
      'clauses',
      'by positives that are counted as negatives',
      (head, lines) => [withTables(head, () => ({ negatives: [...data.labels.keys()] })), ...lines],
      /labelled false/,
    ],
    [
      'clauses',
      'by negatives that do not exist',
      (head, lines) => [withTables(head, () => ({ negatives: [1e6] })), ...lines],
      /labelled false/,
    ],
    [
      'clauses',
      'by cuts that are out of order',
      (head, lines) => [withTables(head, ({ cuts }) => ({ cuts: cuts.map((some) => some.toReversed()) })), ...lines],
      /rising order/,
    ],
    [
      'clauses',
      'by leaving a term out',
      (head, lines) => [withTables(head, ({ cuts }) => ({ cuts: cuts.slice(1) })), ...lines],
      /each of the 3 terms/,
    ],
    [
      'clauses',
      'by an order that has one condition over and over',
      (head, lines) => [withTables(head, ({ order }) => ({ order: order.map(() => order.at(-1)) })), ...lines],
      /each term once/,
    ],
  ])('%s: %s', async (name, _, forge, message) => {
    const { result, entries } = honest[name];
    const lie = lieOf(result);
    const [start, head, ...lines] = entries;
    const { confirmed, checks } = await check(lie, [start, ...forge({ ...head, program: lie.program }, lines)]);
    expect([confirmed, checks.at(-1).claim, checks.at(-1).detail]).toEqual([
      false,
      'bound',
      expect.stringMatching(message),
    ]);
  });
});

test.each([
  ['other data', ([start, head, ...lines]) => [start, { ...head, proof: 'sha256:0' }, ...lines], /its data differs/],
  [
    'a smaller space',
    ([start, head, ...lines]) => [start, { ...head, space: { ...head.space, maxClauses: 1 } }, ...lines],
    /its space differs/,
  ],
  [
    'another objective',
    ([start, head, ...lines]) => [start, { ...head, objective: 'accuracy' }, ...lines],
    /its objective differs/,
  ],
  ['no head', ([start, , ...lines]) => [start, ...lines], /no proof for this search/],
  [
    'a line that is cut short',
    (entries) => entries.with(-1, JSON.stringify(entries.at(-1)).slice(0, -9)),
    /damaged or cut short/,
  ],
  ['a line that is missing', (entries) => entries.slice(0, -1), /Left unconfirmed: \S/],
  [
    'reasons that are left over',
    (entries) => entries.with(-1, { ...entries.at(-1), reasons: `${entries.at(-1).reasons}B` }),
    /more reasons than parts/,
  ],
  ['a part that does not exist', (entries) => [...entries, { size: 1, at: 'C:99', reasons: 'B' }], /leads nowhere/],
  [
    'a split of a constant that does not exist',
    (entries) => entries.map((entry) => ({ ...entry, reasons: entry.reasons?.replace('S0', 'S7') })),
    /reason S7 does not hold/,
  ],
  [
    'a size that does not exist',
    (entries) => [...entries, { size: 9, at: '', reasons: 'B' }],
    /size that the space does not have/,
  ],
])('a certificate with %s does not confirm even a true result', async (_, spoil, message) => {
  const { confirmed, checks } = await check(honest.or.result, spoil(honest.or.entries));
  expect([confirmed, checks.at(-1).detail]).toEqual([false, expect.stringMatching(message)]);
});

test.each([
  ['is not a certificate', ['clip,y']],
  ['has the newer format 2', [{ certificate: 'optsynth', format: 2 }]],
])('a file that %s is refused', (message, entries) =>
  expect(check(honest.or.result, entries)).rejects.toThrow(message),
);

test.each(['rules', 'near', 'quivr', 'list'])('the stored %s certificate of format 1 is confirmed', async (name) => {
  const result = await readResult(inProject(`test/samples/result-1-certified-${name}.json`));
  const own = await loadDataset(inProject('test/samples/certified.csv'), {
    like: result,
    label: result.columns.label,
    classes: result.columns.classes,
  });
  const certificate = inProject(`test/samples/certificate-1-${name}.jsonl`);
  expect((await verify(result, own, { certificate, threads: 1 })).confirmed).toBe(true);
});

test('the commands write and check a certificate, and that of a stopped fit confirms its weaker bound', async () => {
  const fitted =
    'fit loose.csv --id clip --label y --language rules --max-clauses 2 --out r.json --certificate c.jsonl';
  expect((await optsynth(fitted, folder)).stderr).not.toContain('no reasons');
  expect(await optsynth('verify r.json loose.csv --certificate c.jsonl', folder)).toMatchObject({ status: 0 });
  file('short.jsonl', textOf(entriesOf(file('c.jsonl')).slice(0, 3)));
  expect(await optsynth('verify r.json loose.csv --certificate short.jsonl', folder)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Left unconfirmed'),
  });
  expect(await optsynth('verify r.json loose.csv --certificate none.jsonl', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file'),
  });
  expect((await optsynth(`${fitted} --time-limit 0`, folder)).status).toBe(0);
  expect(await optsynth('verify r.json loose.csv --certificate c.jsonl', folder)).toMatchObject({ status: 0 });
});
