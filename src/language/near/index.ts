import { isInFrames, windowsInWords } from '../../terms/term.js';
import type { BuiltIn } from '../language.js';
import { namesIn } from '../tokens.js';
import { NEAR_BOUNDS } from './bounds/index.js';
import { nearExporter } from './code.js';
import { withResiduals } from './copies.js';
import { explainNear } from './explain.js';
import { programOf } from './interpreter.js';
import { nearKernel } from './kernel/index.js';
import { checkNearLimits, NEAR_DEFAULTS, NEAR_OPTIONS, type NearLimits } from './options.js';
import { nearProposer } from './proposer.js';
import { scaled } from './scales.js';
import { NearSpace } from './space.js';
import { parse } from './syntax.js';
import { leastSize, parseTemplate } from './template.js';
import { windowsOf } from './windows.js';

export const near: BuiltIn<typeof NEAR_OPTIONS, NearLimits> = {
  name: 'near',
  title: 'NEAR',
  unit: 'frame',
  options: NEAR_OPTIONS,
  defaults: NEAR_DEFAULTS,
  check: checkNearLimits,
  needs: (sketch) => ({ maxSize: leastSize(parseTemplate(sketch)) }),
  reading: () => 'A frame is predicted true where the output is 0 or more.',
  describe: (limits) => [`of size ${limits.maxSize} or less`, windowsInWords(limits)].filter(Boolean).join(' with '),
  parse: (text) => programOf(parse(text)),
  countsFrames: (text) =>
    namesIn(text).includes('acc') || programOf(parse(text)).features.some(({ extent }) => isInFrames(extent)),
  termsOf: windowsOf,
  derive(data) {
    const whole = withResiduals(data);
    return { ...whole, features: whole.features.map(scaled) };
  },
  space: (data, limits, real) => new NearSpace(data, limits, real),
  kernel: nearKernel,
  bounds: NEAR_BOUNDS,
  proposer: nearProposer,
  explain: explainNear,
  exporter: nearExporter,
};
