// A small signal temporal logic. A trajectory is true if the formula holds at its first frame.
//
//   npx optsynth fit --config config/ferries-example.json

/** For each frame t, whether `holds` is `wanted` at some frame from t + from to t + to. */
function somewhere(holds, wanted, from, to) {
  const found = new Uint8Array(holds.length);
  for (let t = holds.length - 1, next = Infinity; t >= 0; t--) {
    if (holds[t + from] === wanted) next = t + from;
    found[t] = next <= t + to ? 1 : 0;
  }
  return found;
}

/** @type {import('optsynth').LanguageDefinition} */
export default {
  name: 'stl',
  start: 'Verdict',
  types: { Verdict: 'boolean', Formula: 'booleans' },
  options: { maxSize: 2, horizon: 40 },
  constants: ({ horizon }) => ({ c: {}, time: { min: 0, max: horizon, step: 1 } }),
  productions: [
    { type: 'Verdict', syntax: '{Formula:monotone}', size: 0, run: (holds) => holds[0] },
    { type: 'Formula', syntax: '{feature} <= {c:monotone}', run: (values, c) => values.map((x) => x <= c) },
    { type: 'Formula', syntax: '{feature} >= {c:antitone}', run: (values, c) => values.map((x) => x >= c) },
    {
      type: 'Formula',
      // A wider window gives more chances…
      syntax: 'eventually[{time:antitone}, {time:monotone}]({Formula:monotone})',
      run: (from, to, holds) => somewhere(holds, 1, from, to),
    },
    {
      type: 'Formula',
      // …and here it asks for more.
      syntax: 'always[{time:monotone}, {time:antitone}]({Formula:monotone})',
      run: (from, to, holds) => somewhere(holds, 0, from, to).map((fails) => !fails),
    },
    {
      type: 'Formula',
      syntax: '{Formula:monotone} and ...',
      run: (parts) => parts.reduce((a, b) => a.map((holds, t) => holds && b[t])),
    },
  ],
};
