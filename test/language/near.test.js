import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, InputError } from '../../src/index.js';
import { programOf } from '../../src/language/near/interpreter.js';
import { complete } from '../../src/language/near/realise.js';
import { scaleSlots } from '../../src/language/near/sketch.js';
import { parse, print } from '../../src/language/near/syntax.js';
import { allPlaces, among, problemFor, randomPlace, randoms, runs, tables } from '../support/cases.js';

const trajectories = [
  [
    [1, 2],
    [-3, 0],
    [1, 5],
  ],
  [
    [-1, 1],
    [2, -1],
  ],
];
const table = { trajectories, labels: [1, 0], featureNames: ['x', 'y'] };
const labelsBy = (program) =>
  apply({ language: 'near', program }, table)
    .map(({ prediction }) => prediction)
    .join('');

test.each([
  ['map(x)', '10101'],
  ['map(x - 1)', '10101'],
  ['map(2*x*x - y*3 + 4)', '11011'],
  ['map((x + 1)*(y - 2))', '11110'],
  ['map(acc - 1)', '00000'],
  ['map(ite(x, y - 2, -1))', '10100'],
  ['map([y - 1 >= 0] - 0.5)', '10110'],
  ['map(1e308*10 - 1e308*10)', '00000'],
  ['mapprefix(fold(acc + x))', '10001'],
  ['mapprefix(fold(-acc - 1))', '01001'],
  ['mapprefix(fold([acc >= 0]*x - 0.5))', '10000'],
  ['mapprefix(ite(fold(acc + x), fold(-1), fold(y - 1)))', '00110'],
  ['ite(fold(acc + x), map(-1), map(y - 1))', '10100'],
])('%s labels the frames %s', (program, labels) => {
  expect(labelsBy(program)).toBe(labels);
});

test.each([
  'map(x*(2) - (y + 1)*ite(x, 1, -y))',
  'map((`a b` == "say \\"hi\\"") - 0.5)',
  'ite(ite(fold(1), fold(x), fold(acc)), map(0), mapprefix(fold(-x)))',
])('%s prints as it was written', (text) => expect(print(parse(text))).toBe(text));

test.each([
  ['map(x +)', /character 8: expected a number or a column name, found "\)"/],
  ['fold(x)', /expected "map", "mapprefix" or "ite"/],
  ['map(x) y', /expected the end/],
  ['map(1e999)', /a smaller number/],
  [`map(${'('.repeat(5000)}`, /levels of brackets/],
  ['map(z)', /uses "z", which the data lacks/],
])('a faulty program is refused (%#)', (program, message) => {
  expect(() => labelsBy(program)).toThrow(message);
  expect(() => labelsBy(program)).toThrow(InputError);
});

function shapesOfSize(size) {
  const { space, data } = problemFor(table, { language: 'near', maxSize: size });
  return [...allPlaces(space, size)].map(({ sketch }) =>
    print(
      complete(
        sketch,
        sketch.monomials.map(() => 7),
        data,
      ),
    ).replaceAll('7', 'c'),
  );
}

test.each([
  [4, ['map(c*x + c)', 'map(c*x*y)', 'mapprefix(fold(c*acc + c))']],
  [5, ['map(c*x + c*y)', 'map(c*x*y + c)', 'mapprefix(fold(c*acc + c*x))']],
  [6, ['map(c*x + c*y + c)', 'mapprefix(fold(c*acc + c*x + c))']],
  [7, ['ite(fold(c*x), map(c), map(c))', 'mapprefix(fold(c*[c*acc + c >= 0]))', 'map(c*[c*x >= 0]*[c*x >= 0])']],
  [8, ['map(c*[c*x + c >= 0] + c)', 'mapprefix(ite(fold(c*x), fold(c*y), fold(c*acc)))']],
])('size %d holds %j', (size, shapes) => {
  expect(shapesOfSize(size)).toEqual(expect.arrayContaining(shapes));
});

test('the grammar gives as many sketches as the definition of size does', () => {
  const sum = (from, to, term) => (from > to ? 0 : term(from) + sum(from + 1, to, term));
  const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
  // Sets of distinct monomials, of this degree or higher, whose sizes add up to `size`.
  const sets = (size, variables, degree = 0) =>
    size === 0
      ? 1
      : degree >= size
        ? 0
        : sum(
            0,
            size / (degree + 1),
            (k) =>
              choose(choose(variables + degree - 1, degree), k) * sets(size - k * (degree + 1), variables, degree + 1),
          );
  const using = (size, variables, indicators) =>
    sum(
      0,
      indicators,
      (unused) => (-1) ** unused * choose(indicators, unused) * sets(size, variables + indicators - unused),
    );
  const values = (size, variables, indicators = 0) =>
    size < 1
      ? 0
      : using(size, variables, indicators) +
        sum(1, size - 2, (inner) => values(inner, variables) * values(size - 1 - inner, variables, indicators + 1));
  const ites = (size, branch) =>
    sum(1, size - 3, (c) => sum(1, size - 2 - c, (yes) => totals(c) * branch(yes) * branch(size - 1 - c - yes)));
  const totals = (size) => values(size, 3) + ites(size, totals);
  const series = (size) => values(size - 1, 2) + totals(size - 1) + ites(size, series);
  for (let size = 2; size <= 9; size++) {
    const shapes = shapesOfSize(size);
    expect([size, shapes.length]).toEqual([size, series(size)]);
  }
});

test('fixing the scale loses nothing: every program predicts like one on a face', () => {
  const property = fc.property(tables({ unit: 'frame', frames: 3 }), randoms, (small, random) => {
    const { space, data } = problemFor(small, { language: 'near', maxSize: 10 });
    const { sketch } = randomPlace(space, random);
    const constants = sketch.monomials.map(() => among(random, [0, 1, -1, 0.5, -0.5, 0.25, -0.125]));
    const moved = [...constants];
    function normalise(polynomial, accScale) {
      const largest = (slots) => Math.max(0, ...slots.map((slot) => Math.abs(moved[slot]))) || 1;
      const scale = accScale ?? largest(scaleSlots(polynomial));
      for (const { slot, acc } of polynomial.monomials) moved[slot] *= scale ** acc;
      const unit = accScale === undefined ? scale : largest(scaleSlots(polynomial));
      for (const { slot } of polynomial.monomials) moved[slot] /= unit;
      for (const inner of polynomial.indicators) normalise(inner, scale);
    }
    for (const polynomial of sketch.polynomials.filter(({ nested }) => !nested)) normalise(polynomial);
    const predict = (scaled) =>
      programOf(
        complete(
          sketch,
          sketch.monomials.map(({ features }, i) => features.reduce((c, f) => c / space.scales[f], scaled[i])),
          data,
        ),
      ).predict(data);
    expect(predict(moved)).toEqual(predict(constants));
    expect(space.boxes(sketch).some((box) => box.every(({ lo, hi }, i) => lo <= moved[i] && moved[i] <= hi))).toBe(
      true,
    );
  });
  fc.assert(property, runs(500));
});
