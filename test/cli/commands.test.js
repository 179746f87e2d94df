import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { inProject, npy, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const run = (args) => optsynth(args, folder);
const json = async (args) => JSON.parse((await run(args)).stdout);
const [vessels, mice] = ['vessels', 'mice'].map((name) => inProject(`examples/${name}.csv`));
const MICE = [mice, '--id', 'clip', '--time', 'frame', '--label', 'contact'];

let fitted;
let result;
beforeAll(async () => {
  fitted = await run([
    'fit',
    vessels,
    ...'--id vessel --time minute --label smuggler --out r.json --log r.jsonl'.split(' '),
  ]);
  result = JSON.parse(readFileSync(file('r.json'), 'utf8'));
});

test('fit finds the rule behind the example, and says what it proved', () => {
  expect(fitted.status).toBe(0);
  expect(result.program).toMatch(/^always\(knots <= [\d.]+\) ; any ; always\(km_to_shore <= [\d.]+\)$/);
  expect(result).toMatchObject({ format: 1, language: 'quivr', status: 'optimal', upperBound: result.score, size: 3 });
  expect(fitted.stdout).toContain(result.program);
  expect(fitted.stdout).toMatch(/Proved optimal: no Quivr program with at most 3 predicates .* has a higher F1/);
  expect(fitted.stderr).toContain('Each trajectory has one label, so the language is quivr');
  expect(fitted.stderr).not.toContain('\x1b');
});

test('the log ends with the result', () => {
  const lines = readFileSync(file('r.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const fields = [
    'seconds',
    'score',
    'upperBound',
    'nodes',
    'frontier',
    'program',
    'phase',
    'shareDone',
    'secondsLeft',
  ];
  expect(Object.keys(lines[0]).sort()).toEqual(fields.sort());
  expect(lines.at(-1)).toMatchObject({ score: result.score, upperBound: result.score, frontier: 0 });
  expect(lines.findLast(({ program }) => program).program).toBe(result.program);
});

test("score and apply reuse the result's columns", async () => {
  expect(await json(['score', 'r.json', vessels, '--json'])).toMatchObject({
    score: result.score,
    counts: result.counts,
  });
  const rows = (await run(['apply', 'r.json', vessels])).stdout.trim().split('\n');
  expect(rows[0]).toBe('trajectory,prediction');
  expect(rows).toHaveLength(81);
  expect(rows.filter((row) => row.endsWith(',1'))).toHaveLength(result.counts.tp + result.counts.fp);
});

test('apply needs no labels, keeps the order of the input, and lets no name run as a formula', async () => {
  file('new.csv', 'who,x,t,junk\n=1+1,5,0.50,\n-3,1,7,a\n=1+1,-9,0.25,2\n"a,b",2,1,\n');
  const { stdout } = await run([
    'apply',
    'new.csv',
    '--language',
    'near',
    '--program',
    'mapprefix(fold(acc + x))',
    '--id',
    'who',
    '--time',
    't',
  ]);
  expect(stdout).toBe(`trajectory,frame,prediction\n"'=1+1",0.50,0\n-3,7,1\n"'=1+1",0.25,0\n"a,b",1,1\n`);
});

test('a text column in --features gives flags, which work on data with other texts', async () => {
  file('lanes.csv', 'car,lane,y\na,left,1\na,mid,1\nb,mid,0\nb,right,0\nc,right,0\nd,left,1\n');
  const { program } = await json('fit lanes.csv --id car --label y --features lane --json --out lanes.json');
  expect(program).toBe('always(lane == "left")');
  file('other.csv', 'lane,car\nbus,z\n');
  expect((await run('apply lanes.json other.csv')).stdout).toBe('trajectory,prediction\nz,0\n');
});

test('a result from .npy remembers the names of its features', async () => {
  file('x.npy', npy([3, 1, 2], Float32Array.of(5, 1, 5, 2, 5, 3), '<f4'));
  file('y.npy', npy([3], Uint8Array.of(0, 0, 1), '|b1'));
  file('names.txt', 'level\nFlow Rate\n');
  const { program } = await json('fit x.npy --labels y.npy --feature-names names.txt --json --out npy.json');
  expect(program).toBe('always(`Flow Rate` >= 2.5)');
  expect(await json('score npy.json x.npy --labels y.npy --json')).toMatchObject({ score: 1 });
});

test('the command line wins over a configuration', async () => {
  const config = inProject('config/mice-example.json');
  expect(await json(['fit', '--config', config, '--max-size', '4', '--json'])).toMatchObject({ space: { maxSize: 4 } });
});

test.each(readdirSync(inProject('config')).filter((name) => name.endsWith('.json')))(
  'the configuration %s runs',
  async (name) => {
    const data = name.includes('example')
      ? []
      : /near|rules/.test(name)
        ? MICE
        : [vessels, '--id', 'vessel', '--label', 'smuggler'];
    const { status } = await json([
      'fit',
      ...data,
      '--config',
      inProject(`config/${name}`),
      '--time-limit',
      '0.5s',
      '--json',
    ]);
    expect(['optimal', 'time-limit']).toContain(status);
  },
);

test('Ctrl-C gives the best result so far, and the status 130', async () => {
  const running = run(['fit', ...MICE, '--max-size', '30']);
  let interrupted = false;
  running.child.stderr.on('data', (text) => {
    if (!interrupted && text.includes('fold(')) interrupted = running.child.kill('SIGINT');
  });
  const { status, stdout } = await running;
  expect(status).toBe(130);
  expect(stdout).toMatch(/^ +2.* proved +map[^]*fold\([^]*Interrupted\. /m);
});

test('the stored samples of format 1 still work', async () => {
  const sample = (name) => inProject(`test/samples/${name}`);
  for (const name of ['result-1-near.json', 'result-1-quivr.json']) {
    const { score, counts } = JSON.parse(readFileSync(sample(name), 'utf8'));
    expect(await json(['score', sample(name), sample('tracks.csv'), '--json'])).toMatchObject({ score, counts });
  }
  const stored = JSON.parse(readFileSync(sample('result-1-quivr.json'), 'utf8'));
  const { score, space, columns, data } = stored;
  expect(await json(['fit', '--config', sample('config-1.json'), '--json'])).toMatchObject({
    score,
    space,
    columns,
    data,
  });
});

file('ok.csv', 'id,speed,y\na,1,1\nb,2,0\n');
file('word.csv', 'id,speed,y\na,1,1\nb,2,0\n\nc,fast,1\n');
file('gap.csv', 'id,speed,y\na,1,1\nb,,0\n');
file('short.csv', 'id,speed,y\na,1,1\nb,2\n');
file('long.csv', 'id,speed,y\na,1,1,9\nb,2,0\n');
file('open.csv', 'id,speed,y\na,1,1\n"b,2,0\n');
file('one.csv', 'id,speed,y\na,1,1\nb,2,1\n');
file('mixed.csv', 'id,speed,y\na,1,1\na,2,0\n');
file('empty.csv', '');
file('head.csv', 'id,speed,y\n');
file('cube.npy', npy([2, 2, 1], Float64Array.of(1, 2, 3, 4), '<f8'));
file('flat.npy', npy([2, 2], Float64Array.of(1, 2, 3, 4), '<f8'));
file('three.npy', npy([3], Uint8Array.of(0, 1, 1), '|u1'));
file('cut.npy', npy([2, 2, 2], Float64Array.of(1), '<f8'));
file('pickle.npy', npy([1], Uint8Array.of(0), '|O'));
file('typo.json', '{ "treads": 2 }');
file('future.json', '{ "format": 2 }');

test.concurrent.each([
  ['fit ok.csv --label y --treads 2', 'no option --treads. Did you mean --threads?'],
  ['fitt ok.csv', 'Did you mean "fit"?'],
  ['fit ok.csv --label y --features sped', 'ok.csv has no column "sped" (a feature). Did you mean "speed"?'],
  ['fit ok.csv --label Y', 'ok.csv has no column "Y" (--label). Did you mean "y"?'],
  ['fit ok.csv --id id --label y --predicates allways', 'Did you mean "always"?'],
  ['fit ok.csv --id id --label y --max-size 5', '--max-size belongs to --language near'],
  ['fit ok.csv --label y --threads 0', '--threads takes a whole number from 1'],
  ['fit ok.csv --label y --time-limit soon', '--time-limit takes a time'],
  ['fit ok.csv --label', '--label needs a value'],
  ['fit ok.csv', 'ok.csv has no labels'],
  ['fit ok.csv --label y --out ok.csv', 'Will not write ok.csv: it is also an input'],
  ['fit ok.csv --label y --out r.xlsx', 'Will not write r.xlsx: the output is JSON'],
  ['features ok.csv --out f.npy', 'Will not write f.npy: the output is CSV'],
  ['fit ok.csv --label y --out no/r.json', 'Cannot write no/r.json: no such file or folder'],
  ['fit ok.csv --label y --config typo.json', 'typo.json has no option "treads". Did you mean "threads"?'],
  ['fit gone.csv --label y', 'Cannot read gone.csv: no such file'],
  ['fit word.csv --label y', 'word.csv, line 5, column "speed": found "fast" in a column of numbers'],
  ['fit gap.csv --id id --label y', 'gap.csv, line 3, column "speed": the value is missing'],
  ['fit ok.csv --label speed', 'ok.csv, line 3, column "speed": the label is "2"'],
  ['fit short.csv --label y', 'short.csv, line 3: the row has 2 cells, but the header has 3'],
  ['fit long.csv --label y', 'long.csv, line 2: the row has 4 cells, but the header has 3'],
  ['fit open.csv --label y', 'open.csv, line 3: a quotation mark is not closed'],
  ['fit one.csv --id id --label y', 'one.csv, column "y": every label is positive'],
  ['fit mixed.csv --id id --label y --language quivr', 'mixed.csv: the labels vary within trajectory "a"'],
  ['fit empty.csv --label y', 'empty.csv is empty'],
  ['fit head.csv --label y', 'head.csv has a header but no rows'],
  ['fit cube.npy --labels three.npy', 'three.npy has the shape 3, but cube.npy has 2 trajectories and 4 frames'],
  ['fit flat.npy --labels three.npy', 'flat.npy has 2 trajectories and 4 frames'],
  ['fit cut.npy --labels three.npy', 'cut.npy is cut short'],
  ['fit pickle.npy --labels three.npy', 'pickled'],
  ['apply ok.csv ok.csv', 'ok.csv is not a result of optsynth fit'],
  ['apply future.json ok.csv', 'future.json has format 2'],
  ['score ok.csv --language near --program map(sped) --label y', 'Did you mean "speed"?'],
])('%s is refused', async (args, message) => {
  const { status, stdout, stderr } = await run(args);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, '']);
});

test('the stored result from pose tracks derives the same features, and has a report', async () => {
  const args = [inProject('test/samples/result-1-pose.json'), inProject('examples/pose')];
  // Its labels were read with one bout a frame longer.
  const stored = JSON.parse(readFileSync(args[0], 'utf8')).counts;
  const { counts } = await json(['score', ...args, '--scale', '0.05cm', '--json']);
  expect(counts).toEqual({ ...stored, tp: stored.tp - 1, fp: stored.fp + 1 });
  expect((await run(['report', ...args, '--scale', '0.05cm'])).stdout).toContain('Held-out F1');
  const asImage = await run(['report', ...args, '--scale', '0.05cm', '--out', 'r.svg']);
  expect([asImage.status, asImage.stderr]).toEqual([2, expect.stringContaining('the output is HTML, and not .svg')]);
});
