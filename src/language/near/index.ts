import type { Language } from '../language.js';
import { wholeNumber } from '../limits.js';
import { programOf } from './interpreter.js';
import { nearKernel } from './kernel/index.js';
import { MIN_SERIES } from './sketch.js';
import { NearSpace, type NearLimits } from './space.js';
import { parse } from './syntax.js';
import { leastSize, parseTemplate } from './template.js';

export const near: Language<NearLimits> = {
  name: 'near',
  title: 'NEAR',
  unit: 'frame',
  defaults: { maxSize: 4 },
  check: ({ maxSize }) => ({ maxSize: wholeNumber('--max-size', maxSize, MIN_SERIES) }),
  needs: (sketch) => ({ maxSize: leastSize(parseTemplate(sketch)) }),
  reading: () => 'A frame is predicted true where the output is 0 or more.',
  describe: ({ maxSize }) => `of size ${maxSize} or less`,
  parse: (text) => programOf(parse(text)),
  space: (data, limits, real) => new NearSpace(data, limits, real),
  kernel: nearKernel,
};
