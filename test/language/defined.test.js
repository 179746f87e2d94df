// Languages of one's own, through the public interface.
import fc from 'fast-check';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import stl from '../../examples/stl.js';
import toy from '../../examples/toy.js';
import { apply, checkLaws, fit, loadDataset, score } from '../../src/index.js';
import { rulesDefinition as rules } from '../../src/language/rules/definition.js';
import { bestOf } from '../support/brute-force.js';
import { allPlaces, AWKWARD, objectives, problemFor, runs, tables, TIED } from '../support/cases.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const mice = await loadDataset(inProject('examples/mice.csv'), { id: 'clip', time: 'frame', label: 'contact' });
const ferries = await loadDataset(inProject('examples/ferries.csv'), {
  id: 'ferry',
  time: 'minute',
  label: 'on_course',
});
const changed = (language, index, change) => ({
  ...language,
  productions: language.productions.with(index, { ...language.productions[index], ...change }),
});

describe('the toy language', () => {
  test('takes under 40 lines', () => {
    expect(readFileSync(inProject('examples/toy.js'), 'utf8').split('\n').length).toBeLessThan(40);
  });

  test("solves the paper's worked example", async () => {
    const data = { trajectories: [[[101], [65]]], labels: [[0, 1]], featureNames: ['d'] };
    const options = { language: toy, objective: 'accuracy' };
    expect(await fit(data, { ...options, sketch: 'map(d <= ??[0, 100])' })).toMatchObject({
      status: 'optimal',
      score: 1,
    });
    expect(await fit(data, { ...options, sketch: 'map(d <= ??[0, 50])' })).toMatchObject({
      status: 'optimal',
      score: 0.5,
    });
  });

  test.each(['fast', 'plain'])('%s: matches brute force through ties and neighbouring floats', async (engine) => {
    const data = tables({ unit: 'frame', palettes: [...TIED, ...AWKWARD] });
    const property = fc.asyncProperty(data, objectives, async (table, objective) => {
      const frames = table.trajectories.flat();
      const all = frames[0].flatMap((_, f) =>
        [-Infinity, ...frames.map((x) => x[f])].map((c) => [1, frames.map((x) => x[f] <= c)]),
      );
      const best = bestOf(all, objective, table.labels.flat());
      expect(await fit(table, { language: toy, objective, engine })).toMatchObject({ status: 'optimal', ...best });
    });
    await fc.assert(property, runs(60));
  });

  test('is loaded in the workers, and apply and score take the module again', async () => {
    const [data, module] = [inProject('examples/mice.csv'), inProject('examples/toy.js')];
    const run = (...args) => optsynth(args, folder);
    await run('fit', data, ...'--id clip --label contact --threads 2 --out toy.json --language'.split(' '), module);
    const result = JSON.parse(readFileSync(file('toy.json'), 'utf8'));
    const best = (await fit(mice, { language: 'rules', maxConditions: 1 })).score;
    expect(result).toMatchObject({ language: 'toy', status: 'optimal', score: best, stats: { threads: 2 } });
    expect(JSON.parse((await run('score', 'toy.json', data, '--json', '--language', module)).stdout).score).toBe(best);
    expect((await run('apply', 'toy.json', data, '--language', module)).stdout.split('\n')).toHaveLength(2002);
    expect(await run('apply', 'toy.json', data)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Name its module with --language/),
    });
    expect(apply(result, mice, { language: toy })).toHaveLength(2000);
    expect(() => apply(result, mice, { language: stl })).toThrow('in the language "toy", not "stl"');
  });
});

test('a result never causes code to be loaded', async () => {
  const trap = file(
    'trap.mjs',
    `import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(file('sprung'))}, ''); export default {};`,
  );
  const sample = JSON.parse(readFileSync(inProject('test/samples/result-1-quivr.json'), 'utf8'));
  for (const edit of [{ language: trap }, { objective: trap }, { space: { ...sample.space, predicates: [trap] } }]) {
    file('edited.json', JSON.stringify({ ...sample, ...edit }));
    expect((await optsynth(['score', 'edited.json', inProject('test/samples/tracks.csv')], folder)).status).toBe(2);
  }
  expect(existsSync(file('sprung'))).toBe(false);
});

describe('signal temporal logic', () => {
  test('matches brute force', async () => {
    const data = tables({ unit: 'trajectory', features: 1, frames: 4 });
    const property = fc.asyncProperty(
      data,
      fc.constantFrom('fast', 'plain'),
      async ({ trajectories, labels }, engine) => {
        const atoms = [-3, -2, -1, 0, 1, 2, 4, 5].flatMap((c) => [(xs, t) => xs[t][0] <= c, (xs, t) => xs[t][0] >= c]);
        const windows = [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => [0, 1, 2].filter((u) => u >= a && u <= b)));
        const over = (formulas) =>
          formulas.flatMap((holds) =>
            windows.flatMap((window) =>
              ['some', 'every'].map(
                (how) => (xs, t) => window.filter((u) => t + u < xs.length)[how]((u) => holds(xs, t + u)),
              ),
            ),
          );
        const pairs = atoms.flatMap((a) => atoms.map((b) => (xs, t) => a(xs, t) && b(xs, t)));
        const all = [atoms, over(atoms), [...over(over(atoms)), ...pairs]].flatMap((formulas, i) =>
          formulas.map((holds) => [i + 1, trajectories.map((xs) => holds(xs, 0))]),
        );
        const result = await fit({ trajectories, labels }, { language: stl, maxSize: 3, set: { horizon: 2 }, engine });
        expect(result).toMatchObject({ status: 'optimal', ...bestOf(all, 'f1', labels) });
      },
    );
    await fc.assert(property, runs(15));
  });

  test('finds the rule that the ferries follow', async () => {
    const { stdout } = await optsynth(['fit', '--config', inProject('config/ferries-example.json'), '--json']);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'optimal',
      program: expect.stringMatching(/^eventually\[.*knots <= /),
    });
    const sketch = 'eventually[??, ??](knots <= ??) and always[0, ??](km_to_reef >= ??)';
    const result = await fit(ferries, { language: inProject('examples/stl.js'), sketch });
    expect(result).toMatchObject({ status: 'optimal', size: 5 });
    expect(result.score).toBeGreaterThan(0.95);
  });

  test('each collection of a list is enumerated once', () => {
    const table = { trajectories: [[[0, 2]], [[3, 4]]], labels: [0, 1] };
    const count = (options, size) => [...allPlaces(problemFor(table, options).space, size)].length;
    // Four atoms and two temporal operators. Size 3 adds the 10 pairs of atoms; size 4, the 20 triples and 8 × 4 pairs.
    expect([1, 2, 3, 4].map((size) => count({ language: stl, maxSize: 4 }, size))).toEqual([4, 8, 26, 104]);
    // Four conditions, and ten clauses of two.
    expect([1, 2, 3, 4].map((size) => count({ language: 'rules', maxClauses: 2 }, size))).toEqual([4, 20, 40, 55]);
  });
});

const LEVELS = ['low', 'middle', 'high'];
const times = (x, c) => x.map((v) => c * v);

/** Real outputs, a transformer, an order of its own, and operators that need brackets. */
const algebra = {
  name: 'algebra',
  start: 'Signal',
  types: { Signal: 'numbers', Level: { leq: (a, b) => LEVELS.indexOf(a) <= LEVELS.indexOf(b) } },
  constants: { c: {}, weight: { min: -1, max: 1 }, grade: { min: 0, max: 2, step: 1 } },
  options: { maxSize: 3 },
  productions: [
    { type: 'Signal', syntax: '{feature}', run: (x) => x },
    { type: 'Signal', syntax: '-{Signal:antitone}', run: (x) => x.map((v) => -v) },
    { type: 'Signal', syntax: '{Signal:monotone} + {c:monotone}', run: (x, c) => x.map((v) => v + c) },
    { type: 'Signal', syntax: '{Signal:monotone} minus {Signal:antitone}', run: (x, y) => x.map((v, t) => v - y[t]) },
    {
      type: 'Signal',
      syntax: 'scaled({feature}, {weight})',
      size: 2,
      run: times,
      transform: ({ lo: x }, { lo, hi }) => ({
        lo: x.map((v) => Math.min(lo * v, hi * v)),
        hi: x.map((v) => Math.max(lo * v, hi * v)),
      }),
    },
    {
      type: 'Signal',
      syntax: 'flat({Level:monotone})',
      run: (level, frames) => Array(frames).fill(LEVELS.indexOf(level) - 1),
    },
    { type: 'Level', syntax: 'level {grade:monotone}', run: (grade) => LEVELS[grade] },
  ],
};

describe('a language with numbers', () => {
  test('passes the laws, and finds a threshold beyond the range of the data', async () => {
    await checkLaws(mice, { language: algebra, maxSize: 7, samples: 300 });
    const trajectories = [
      [
        [9, -9],
        [8, -9],
        [9, -8],
        [8, -8],
        [8, -8],
      ],
    ];
    const data = { trajectories, labels: [[1, 0, 0, 0, 1]] };
    const result = await fit(data, { language: algebra, sketch: '(f0 minus f1) + ??', objective: 'accuracy' });
    expect(result).toMatchObject({
      status: 'optimal',
      score: 0.8,
      program: expect.stringMatching(/^\(f0 minus f1\) \+ -17/),
    });
  });

  test('asks for brackets where the grouping is in doubt', () => {
    const read = (program) => score({ language: 'algebra', program }, mice, { language: algebra });
    expect(() => read('speed minus angle minus distance')).toThrow(/character 19: .*Show the grouping with brackets/);
    expect(read('(-distance) + 5')).toEqual(score({ language: 'rules', program: 'distance <= 5' }, mice));
    expect(read('-(distance + -5)').score).toBe(read('(-distance) + 5').score);
    expect(() => read(`${'('.repeat(5000)}speed`)).toThrow(/nested at most/);
  });
});

describe('the laws', () => {
  test('hold of the examples and of the rules language', async () => {
    await checkLaws(mice, { language: toy, samples: 100 });
    await checkLaws(ferries, { language: stl, maxSize: 6, samples: 300 });
    await checkLaws(mice, { language: 'rules', windows: [3, 9], maxClauses: 2, causal: true, samples: 200 });
  });

  const directions = stl.productions.flatMap(({ syntax }, index) =>
    [...syntax.matchAll(/monotone|antitone/g)].map(({ 0: word, index: at }, i) => [
      syntax.slice(0, at) + (word === 'monotone' ? 'antitone' : 'monotone') + syntax.slice(at + word.length),
      index,
      syntax.endsWith('...') ? '\\d' : syntax.startsWith('{feature}') ? 2 : i + 1,
    ]),
  );

  test.each(directions)('catch %s before a search', async (syntax, index, argument) => {
    const { message } = await fit(ferries, { language: changed(stl, index, { syntax }) }).catch((error) => error);
    expect(message).toContain(`The component "${syntax}" is not `);
    expect(message).toMatch(
      new RegExp(`in argument ${argument}.*\n  run\\(.*\\)\n    gives .*\n  run\\(.*\\)\n    gives `),
    );
  });

  const buffer = new Uint8Array(100);
  const loose = (kernel) => ({ ...rules, name: 'copy', kernel: { ...rules.kernel, open: kernel } });

  test.each([
    [changed(toy, 0, { run: (d, c) => d.map((x) => Math.abs(x - c) < 1) }), /is not monotone in argument 2, \{c\}/],
    [
      changed(algebra, 4, { transform: (x, c) => ({ lo: times(x.lo, c.hi), hi: times(x.lo, c.hi) }) }),
      /misses a result/,
    ],
    [changed(toy, 0, { run: (d, c) => d.reverse().map((x) => x <= c) }), /changes its arguments/],
    [changed(toy, 0, { run: (d, c) => (d.forEach((x, t) => (buffer[t] = x <= c)), buffer) }), /the same array twice/],
    [changed(toy, 0, { run: (d, c) => d[0] <= c }), /must give an array of 100/],
    [changed(toy, 0, { run: (d, c) => d.nope(c) }), /"map.*" failed: TypeError.*\n {2}at .*defined.test.js/],
    [
      changed(algebra, 3, { syntax: '{Signal:monotone} then ...', run: (xs) => xs[0] }),
      /depends on the order of the items/,
    ],
    [
      changed(algebra, 1, { syntax: '{feature}', size: 2, run: (x) => x.map((v) => -v) }),
      /does not read back as itself/,
    ],
    [loose(() => ({ redundant: () => false, search() {} })), /The kernel of copy rules out/],
    [changed(toy, 0, { syntax: 'map({feature} <= {c})' }), /must say how it depends on \{c\}/],
    [changed(toy, 0, { syntax: 'map({featur} <= 1)' }), /unknown kind "featur". Did you mean "feature"/],
    [changed(algebra, 1, { size: 0 }), /without end, as it adds nothing to the size/],
    [changed(algebra, 1, { syntax: '{Signal:antitone}' }), /without end, as it prints no text/],
    [{ ...toy, name: 'near' }, /name of a built-in language/],
    [{ ...toy, start: 'Label' }, /"start" that names one of them/],
    [{ ...toy, constants: { c: { min: 2, max: 1 } } }, /The constant "c" must be/],
  ])('refuse a faulty definition: %#', async (language, message) => {
    const before = mice.features[0].values.slice();
    await expect(fit(mice, { language })).rejects.toThrow(message);
    expect(mice.features[0].values).toEqual(before);
  });

  test('a copy of the rules language brings its kernel by the same door', async () => {
    const { program, stats } = await fit(mice, { language: 'rules', threads: 1 });
    const copy = await fit(mice, { language: { ...rules, name: 'copy' }, maxConditions: 2 });
    expect([copy.program, copy.stats.nodes < 2 * stats.nodes]).toEqual([program, true]);
  });
});

describe('modules', () => {
  test.each([
    ['gone.mjs', undefined, /Cannot read .*gone.mjs: no such file/],
    ['broken.mjs', 'export default {', /Cannot load .*broken.mjs: SyntaxError/],
    ['named.mjs', 'export const language = {};', /export default/],
  ])('%s is refused', async (name, text, stderr) => {
    const args = ['fit', inProject('examples/mice.csv'), '--label', 'contact', '--language', file(name, text)];
    expect(await optsynth(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(stderr) });
  });

  test('a result is not verified or applied once a file that its module imports has changed', async () => {
    const data = inProject('examples/mice.csv');
    file('helper.mjs', readFileSync(inProject('examples/toy.js')));
    file('own.mjs', "export { default } from './helper.mjs';");
    const run = (...args) => optsynth([...args, data, '--language', './own.mjs'], folder);
    await run('fit', '--label', 'contact', '--threads', '1', '--out', 'own.json');
    expect((await run('verify', 'own.json')).status).toBe(0);
    file('helper.mjs', `${readFileSync(file('helper.mjs'), 'utf8')}\nexport const more = 1;`);
    for (const { status, stderr } of await Promise.all([run('verify', 'own.json'), run('apply', 'own.json')]))
      expect([status, stderr]).toEqual([2, expect.stringContaining('has changed')]);
  });

  test('an object cannot go to other threads', () =>
    expect(fit(mice, { language: toy, threads: 2 })).rejects.toThrow(/Pass the path or URL of its module/));

  test('an error in a worker names the component', async () => {
    const source = readFileSync(inProject('examples/toy.js'), 'utf8').replace(
      '(d, c) =>',
      '(d, c) => !isMainThread ? d.nope() :',
    );
    const language = file('shy.mjs', `import { isMainThread } from 'node:worker_threads';\n${source}`);
    await expect(fit(mice, { language })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/The component "map/),
    });
  });
});
