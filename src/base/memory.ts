import { totalmem } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { memoryAllowed, systemFile } from './cgroups.js';
import { InputError } from './errors.js';

export const MEGABYTE = 2 ** 20;
/** The share of the machine's memory, or its cgroup's, that a search takes unless told otherwise. */
const DEFAULT_SHARE = 0.8;

export const resident = (): number => process.memoryUsage.rss();

export function bytesText(bytes: number): string {
  return bytes < 2 ** 30
    ? `${Math.ceil(bytes / MEGABYTE)} MB`
    : `${(Math.ceil((10 * bytes) / 2 ** 30) / 10).toFixed(1)} GB`;
}

/** In bytes. */
export function defaultMemoryLimit(): number {
  return DEFAULT_SHARE * Math.min(totalmem(), memoryAllowed());
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // The buffers that one collection finds are freed in the background. A second collection waits until they are.
  collect();
  collect();
}

/** What the process holds. If `more` would not fit beside that, garbage is collected first. */
export function heldBefore(more: number, limit: number): number {
  if (resident() + more > limit) collectGarbage();
  return resident();
}

export function tooLarge(what: string, needed: number, limit: number, advice: string): InputError {
  return new InputError(
    `${what} needs about ${bytesText(needed)} of memory, and the limit is ${bytesText(limit)}. Raise --memory-limit, or ${advice}.`,
  );
}

/** How much more address space the process may reserve under `ulimit -v`. Only Linux tells. */
export function addressSpaceLeft(): number {
  const limit = Number(/^Max address space +(\d+)/m.exec(systemFile('/proc/self/limits'))?.[1] ?? Infinity);
  return limit - 1024 * Number(/^VmSize:\s*(\d+)/m.exec(systemFile('/proc/self/status'))?.[1] ?? 0);
}

/** What V8 reserves for a WebAssembly memory, which uses far less. */
const WASM_ADDRESS_SPACE = 10 * 2 ** 30;
export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

export function outOfAddresses(what: string, advice: string): InputError {
  const lift = addressSpaceLeft() < Infinity ? 'Lift "ulimit -v"' : 'Lift any limit on virtual memory';
  return new InputError(
    `${what} of address space, though it uses far less. ${lift}, ${advice}, or use --engine plain.`,
  );
}

/** A WebAssembly memory that threads can share. */
export function reserve(bytes: number): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  if (pages >= MAX_PAGES) {
    throw new InputError(
      `This search needs ${bytesText(bytes)} of shared memory, and WebAssembly has 4 GB. Use fewer --features or --threads.`,
    );
  }
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch {
    throw outOfAddresses(
      `WebAssembly could not reserve ${bytesText(WASM_ADDRESS_SPACE)}`,
      'set NODE_OPTIONS=--disable-wasm-trap-handler so that it reserves less',
    );
  }
}
