// The paper's toy language: a frame is true where one feature is at most a constant.
//
//   npx optsynth fit examples/mice.csv --id clip --time frame --label contact --language examples/toy.js

/** @type {import('optsynth').LanguageDefinition} */
export default {
  name: 'toy',
  start: 'Labels',
  types: { Labels: 'booleans' },
  constants: { c: { min: -Infinity, max: Infinity } },
  productions: [
    {
      type: 'Labels',
      // A higher c can only turn frames from false to true.
      syntax: 'map({feature} <= {c:monotone})',
      run: (d, c) => d.map((x) => x <= c),
    },
  ],
};
