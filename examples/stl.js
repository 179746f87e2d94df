// A small signal temporal logic. A trajectory is true if the formula holds at its first frame.
//
//   npx optsynth fit --config config/ferries-example.json

function where(values, passes) {
  const holds = new Uint8Array(values.length);
  for (let t = 0; t < values.length; t++) holds[t] = passes(values[t], t) ? 1 : 0;
  return holds;
}

/** At each frame t, `decisive` if the formula is that at some frame from t + from to t + to, and else the opposite. */
function within(from, to, holds, decisive) {
  const result = new Uint8Array(holds.length);
  for (let t = holds.length - 1, next = Infinity; t >= 0; t--) {
    if (t + from < holds.length && holds[t + from] === decisive) next = t + from;
    result[t] = next <= t + to ? decisive : 1 - decisive;
  }
  return result;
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
    { type: 'Formula', syntax: '{feature} <= {c:monotone}', run: (values, c) => where(values, (x) => x <= c) },
    { type: 'Formula', syntax: '{feature} >= {c:antitone}', run: (values, c) => where(values, (x) => x >= c) },
    {
      type: 'Formula',
      // A wider window gives more chances…
      syntax: 'eventually[{time:antitone}, {time:monotone}]({Formula:monotone})',
      run: (from, to, holds) => within(from, to, holds, 1),
    },
    {
      type: 'Formula',
      // …and here it asks for more.
      syntax: 'always[{time:monotone}, {time:antitone}]({Formula:monotone})',
      run: (from, to, holds) => within(from, to, holds, 0),
    },
    {
      type: 'Formula',
      syntax: '{Formula:monotone} and ...',
      run: (parts) => parts.reduce((a, b) => where(a, (holds, t) => holds && b[t])),
    },
  ],
};
