import type { Build } from '../language/machine.js';
import type { Order } from './frontier.js';

export const ENGINES = ['fast', 'plain'] as const;
export type Engine = (typeof ENGINES)[number];

/** How a problem is searched. */
export interface Settings {
  readonly engine: Engine;
  readonly epsilon: number;
  readonly order: Order;
  readonly threads: number;
  /** Whether fewer threads will do, if that many do not fit in memory. */
  readonly fewerThreads?: boolean;
  /** In bytes, for the whole process. */
  readonly memoryLimit: number;
  readonly kernels: Build | 'none';
}
