import { workerData } from 'node:worker_threads';
import { InputError } from '../src/errors.js';
import type { Workshop } from '../src/search/diver.js';
import { decode, encode, type Setup, type Task } from '../src/search/messages.js';
import { problemFrom } from '../src/search/problem.js';
import { openWorkshop, perform } from '../src/search/workshop.js';

const setup = workerData as Setup;
// Opened at the first batch, when the coordinator has filled the shared memory.
let shop: Workshop | undefined;

/** An error loses its class on the way back, so one that is the user's to correct returns as its message. */
export default async function runTask(message: Uint8Array): Promise<Uint8Array | string> {
  try {
    shop ??= openWorkshop(await problemFrom(setup.recipe!, setup.limits, setup.data), setup);
    return encode(perform(shop, decode<Task>(message)));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
