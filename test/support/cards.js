import { among, below } from './cases.js';

const WINDOWS = [3, 7, '0.2s', '0.45s'];

/** A card of any form over these features. `draw` gives its values. */
export function randomCard(random, features, draw) {
  const unit = among(random, ['frame', 'trajectory']);
  const classes = among(random, [undefined, ['a"b', '=1'], ['start', 'the', 'x\ny']]);
  const several = (count, make) => Array.from({ length: count }, make);
  const columns = classes?.length ?? 1;
  function summary() {
    const statistic = among(random, ['mean', 'min', 'max', 'sd', 'change']);
    if (unit === 'trajectory') return { statistic, extent: among(random, ['0% to 100%', '12.5% to 50%']) };
    return among(random, [{}, { statistic: among(random, ['', 'past']) + statistic, extent: among(random, WINDOWS) }]);
  }
  const lines = several(below(random, 5), () => {
    const [from, to] = several(2, draw).sort((a, b) => a - b);
    const term = { ...among(random, features), ...summary() };
    return {
      term,
      unit: among(random, [undefined, 'mm/s']),
      from,
      to,
      points: several(columns, () => below(random, 11) - 5),
    };
  });
  const smoothing = { statistic: among(random, ['mean', 'pastmean']), extent: among(random, WINDOWS) };
  return {
    unit,
    lines,
    smoothing: among(random, [undefined, unit === 'frame' ? smoothing : undefined]),
    odds: among(random, [undefined, { even: several(columns, draw), doubling: 0.5 }]),
    ...(classes ? { classes, starts: several(columns, draw) } : { cut: draw() }),
  };
}
