import type { Switches } from '../language/bound.js';
import type { Build } from '../language/machine.js';
import type { Order } from './frontier.js';

export const ENGINES = ['fast', 'plain'] as const;
export type Engine = (typeof ENGINES)[number];

/** How a problem is searched. */
export interface Settings extends Switches {
  readonly engine: Engine;
  readonly epsilon: number;
  readonly order: Order;
  readonly threads: number;
  /** Whether fewer threads will do, if that many do not fit in memory. */
  readonly fewerThreads?: boolean;
  /** In bytes, for the whole process. */
  readonly memoryLimit: number;
  /** Whether the user gave that limit. Otherwise it comes from the machine. */
  readonly isLimitGiven?: boolean;
  /** Whether a certificate is written afterwards. */
  readonly isCertified?: boolean;
  readonly kernels: Build | 'none';
}
