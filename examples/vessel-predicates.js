// Predicates of one's own for Quivr.
//
//   npx optsynth fit --config config/vessels-example.json --predicates examples/vessel-predicates.js

/** @type {import('optsynth').PredicateDefinitions} */
export default {
  // No constant: always(adrift), always(not adrift).
  adrift: { columns: ['knots'], test: (knots) => knots < 2.5 },
  // A constant to find: always(minutesToShore <= c).
  minutesToShore: {
    columns: ['km_to_shore', 'knots'],
    measure: (km, knots) => (60 * km) / (1.852 * Math.max(1, knots)),
  },
  // Of a whole span: kmSailed >= c.
  kmSailed: { over: 'span', columns: ['knots'], measure: (knots) => (1.852 * knots.reduce((a, b) => a + b)) / 60 },
};
