import type { Dataset } from '../../data/dataset.js';
import { fingerprintOf } from '../../data/fingerprint.js';
import type { Result } from '../../result/result.js';

export const isTrainingData = ({ space, data: { fingerprint } }: Result, data: Dataset): boolean =>
  data.labels !== undefined && fingerprintOf(data, space) === fingerprint;
