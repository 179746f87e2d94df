import type { Language } from '../language.js';
import { wholeNumber } from '../limits.js';
import { programOf } from './interpreter.js';
import { nearKernel } from './kernel/index.js';
import { MIN_SERIES } from './sketch.js';
import { NearSpace } from './space.js';
import { parse } from './syntax.js';
import { tidy } from './tidy.js';

export type NearLimits = { maxSize: number };

export const near: Language<NearLimits> = {
  name: 'near',
  title: 'NEAR',
  unit: 'frame',
  defaults: { maxSize: 4 },
  check: ({ maxSize }) => ({ maxSize: wholeNumber('--max-size', maxSize, MIN_SERIES) }),
  reading: () => 'A frame is predicted true where the output is 0 or more.',
  describe: ({ maxSize }) => `of size ${maxSize} or less`,
  parse: (text) => programOf(parse(text)),
  tidy: (text, data, _, late) => tidy(text, data, late),
  space: (data, { maxSize }) => new NearSpace(data, maxSize),
  kernel: nearKernel,
};
