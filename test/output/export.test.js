import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { checkOptions } from '../../src/options/option.js';
import { FIT_OPTIONS } from '../../src/run/options.js';
import { problemOf } from '../../src/run/problem.js';
import { apply, exportProgram, loadDataset } from '../../src/index.js';
import { printCard } from '../../src/language/scorecard/syntax.js';
import { featureTable } from '../../src/present/feature-table.js';
import { randomCard } from '../support/cards.js';
import { among, randomPlace, runs } from '../support/cases.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const hasPython = spawnSync('python3', ['--version']).status === 0;
const random = randomFrom(4);
const NAMES = ['class', '=1+1', 'a"b\\\'\n*/ """ ${x} `', 'Größe 🐁', 'grosse', '9\u2028t', 'mean', 'flag', 'lane'];
const cellOf = (name) =>
  name === 'flag'
    ? among(random, [0, 1])
    : name === 'lane'
      ? among(random, ['=l', 'r"'])
      : among(random, [0.1, 0.2, 0.3, -0.7, 1e-7, 5, 1 / 3]);
const rows = Array.from({ length: 12 }, (_, id) =>
  Array.from({ length: 1 + id }, () => [`-t${id}`, ...NAMES.map(cellOf), id % 2]),
).flat();
const data = await loadDataset(file('t.csv', Papa.unparse([['id', ...NAMES, 'y'], ...rows])), {
  id: 'id',
  label: 'y',
  features: NAMES,
  fps: 10,
});
const table = file('features.csv', [...featureTable(data, true)].join(''));
const parsed = (path) => Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

/** Random programs of a space, with constants among the data's own values. */
function programsOf(options) {
  const { space, language, limits } = problemOf(data, checkOptions(FIT_OPTIONS, options, 'fit'));
  return Array.from({ length: runs(25).numRuns }, () => {
    const { sketch } = randomPlace(space, random);
    const text = space.sample(sketch, among(random, space.boxes(sketch))).print();
    const program = text.replace(/(?<=[<>]= )-?[\d.e+-]+(?![\]\d])/g, () => among(random, [0.1, 0.2, 0.3, 2, -0.2]));
    return { language: language.name, program, space: limits, columns: data.columns };
  });
}

const QUIVR = {
  language: 'quivr',
  predicates: 'always,sometime,mean,change,duration',
  maxPredicates: 4,
  maxConstants: 4,
};
const RULES = { language: 'rules', maxClauses: 2, windows: [1, 3, 7] };
const byHand = (program) => ({ language: 'near', program, columns: data.columns });
const CARDS = Array.from({ length: 40 }, () => {
  const names = data.features.map(({ column, value }) => ({ column, value }));
  const card = randomCard(random, names, () => among(random, [0, 0.1, 0.2, 0.3, 1, -0.2]));
  return { language: 'scorecard', program: printCard(card), columns: data.columns };
});
const CLASSIFIERS = [
  ...CARDS,
  ...[
    { language: 'near', maxSize: 14 },
    QUIVR,
    { ...QUIVR, match: 'whole' },
    RULES,
    { ...RULES, causal: true },
    { ...RULES, windows: '3,0.2s,0.45s', statistics: 'mean,max,sd,change' },
    { ...RULES, windows: '0.2s', statistics: 'min,sd,change', causal: true },
    { language: 'near', maxSize: 7, windows: '3,0.4s', statistics: 'mean,sd' },
    { parts: 4 },
  ].flatMap(programsOf),
  byHand('mapprefix(fold(acc*acc*acc*acc - 3*acc + 9))'),
  byHand(
    'ite(fold(acc + grosse - 1), map(ite(class - 0.2, -1*(grosse - 1), acc - 1)), mapprefix(ite(fold(flag - 1), fold(-acc - 1), fold(class))))',
  ),
];
const EXPECTED = CLASSIFIERS.map((classifier) => apply(classifier, data).map(({ prediction }) => prediction));

test('in every language, the margin is 0 or more just where the program is true', () => {
  for (const [i, classifier] of CLASSIFIERS.entries()) {
    const margins = apply(classifier, data, { scores: true }).map(({ margin }) => margin);
    expect(margins.every(Number.isFinite)).toBe(true);
    // The class that wins never has a negative lead.
    const expected = EXPECTED[i].map((prediction) => prediction !== 0);
    expect(
      margins.map((margin) => margin >= 0),
      classifier.program,
    ).toEqual(expected);
  }
});

test('TypeScript passes the strict checker, and predicts as apply does', async () => {
  const files = CLASSIFIERS.map((classifier, i) => file(`p${i}.mts`, exportProgram(classifier, 'typescript')));
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2020,
    lib: ['lib.es2020.d.ts'],
    types: [],
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  program.emit();
  for (const [i, expected] of EXPECTED.entries()) {
    const { predict } = await import(`data:text/javascript;base64,${readFileSync(file(`p${i}.mjs`), 'base64')}`);
    expect(predict(parsed(table)), CLASSIFIERS[i].program).toEqual(expected);
  }
  expect(EXPECTED.filter((own) => new Set(own).size === 2).length).toBeGreaterThan(EXPECTED.length / 3);
});

test.skipIf(!hasPython)('Python predicts as apply does (skipped without python3)', () => {
  CLASSIFIERS.forEach((classifier, i) => file(`p${i}.py`, exportProgram(classifier, 'python')));
  const driver = `import csv, importlib, json
rows = list(csv.DictReader(open("features.csv", newline="", encoding="utf-8")))
print(json.dumps([importlib.import_module(f"p{i}").predict(rows) for i in range(${CLASSIFIERS.length})]))`;
  const { stdout, stderr } = spawnSync('python3', ['-c', driver], { cwd: folder, encoding: 'utf8' });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(EXPECTED);
});

test.skipIf(!hasPython)(
  'from pose tracks, the commands give a script that agrees with apply (skipped without python3)',
  async () => {
    const run = (...args) => optsynth(args, folder);
    const day = (name) => inProject(`examples/pose/day${name}.csv`);
    await run(
      'fit',
      day('1DLC_simulated'),
      day('2DLC_simulated'),
      '--labels',
      day('2_events'),
      day('1_events'),
      '--out',
      'r.json',
    );
    await Promise.all([
      run('export', 'r.json', '--out', 'rule.py'),
      run('features', 'r.json', day('3DLC_simulated'), '--out', 'f.csv'),
      run('apply', 'r.json', day('3DLC_simulated'), '--out', 'a.csv'),
    ]);
    const expected = parsed(file('a.csv')).map(({ prediction }) => prediction);
    expect(new Set(expected).size).toBe(2);
    expect(spawnSync('python3', ['rule.py', 'f.csv'], { cwd: folder, encoding: 'utf8' }).stdout).toBe(
      `prediction\n${expected.join('\n')}\n`,
    );
  },
);

test.skipIf(!hasPython)('no script reads across a pause or unknown frames (skipped without python3)', async () => {
  const lines = Array.from({ length: 90 }, (_, i) => [i < 30 ? i : i + 5000, i >= 50 && i < 70 ? '' : (i * i) % 11]);
  const broken = await loadDataset(file('log.csv', ['t,x', ...lines].join('\n')), { time: 't', timeUnit: 's' });
  const features = file('broken.csv', [...featureTable(broken, false)].join(''));
  const programs = { rules: 'mean(x, 9) >= 4.2', near: 'mapprefix(fold(0.5*acc + x - 4))' };
  for (const [language, program] of Object.entries(programs)) {
    const classifier = { language, program, columns: broken.columns };
    const expected = apply(classifier, broken).map(({ prediction }) => prediction);
    expect(new Set(expected)).toEqual(new Set([0, 1, null]));
    const script = file('broken.py', exportProgram(classifier, 'python'));
    const { stdout } = spawnSync('python3', [script, features], { encoding: 'utf8' });
    expect(stdout).toBe(`prediction\n${expected.map((each) => each ?? '""').join('\n')}\n`);
    const { outputText } = ts.transpileModule(exportProgram(classifier, 'typescript'), {
      compilerOptions: { target: ts.ScriptTarget.ES2020 },
    });
    const { predict } = await import(`data:text/javascript;base64,${Buffer.from(outputText).toString('base64')}`);
    expect(predict(parsed(features))).toEqual(expected);
  }
});

test('the table of features reads back as the same data, and holds no formula', async () => {
  expect(readFileSync(table, 'utf8')).not.toMatch(/(^|,)"?[=@]|^"?-/m);
  const again = await loadDataset(table, { id: 'id', label: 'y', features: NAMES });
  expect([again.names, again.features]).toEqual([data.names, data.features]);
});

test('code of your own is refused', () => {
  expect(() => exportProgram({ language: 'toy', program: 'map(x <= 1)' }, 'python')).toThrow(
    'only the built-in languages',
  );
});
