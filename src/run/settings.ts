import { InputError, quote, suggest } from '../base/errors.js';
import { defaultMemoryLimit } from '../base/memory.js';
import { defaultThreads } from '../base/workers.js';
import { LANGUAGES } from '../language/index.js';
import type { Problem } from '../search/problem.js';
import type { Settings } from '../search/settings.js';
import type { RunOptions } from './options.js';

/** A score that changes smoothly with the constants is never proved exactly. */
const EPSILON_FOR_OUTPUTS = 0.001;

export function threadsFor({ engine, threads }: RunOptions, canSend: boolean): number {
  if (engine === 'plain') return 1;
  if (canSend) return threads ?? defaultThreads();
  if (threads === undefined || threads === 1) return 1;
  throw new InputError(
    'A definition that is passed as an object cannot be sent to other threads. Pass the path or URL of its module.',
  );
}

/** With --auto the language is not known beforehand, so the bound of any language may be named. */
function checkBoundNames(given: readonly string[], { language }: Problem): void {
  const known = [language, ...LANGUAGES].flatMap(({ bounds }) => bounds.map(({ name }) => name));
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`--without: there is no bound ${quote(unknown)}. ${suggest(unknown, [...new Set(known)])}`);
}

export function settingsOf(options: RunOptions, problem: Problem): Settings {
  const { objective } = problem;
  const { epsilon = objective.outputs ? EPSILON_FOR_OUTPUTS : 0 } = options;
  if (epsilon > 1 && !objective.custom)
    throw new InputError(`--epsilon takes a number from 0 to 1, not ${quote(String(epsilon))}.`);
  checkBoundNames(options.without ?? [], problem);
  return {
    without: options.without,
    audit: options.audit,
    isCertified: options.certificate !== undefined,
    isLimitGiven: options.memoryLimit !== undefined,
    engine: options.engine ?? 'fast',
    epsilon,
    memoryLimit: options.memoryLimit ?? defaultMemoryLimit(),
    fewerThreads: options.threads === undefined,
    threads: threadsFor(options, problem.sources !== undefined),
    order: options.order ?? 'best-first',
    kernels: 'simd',
  };
}
