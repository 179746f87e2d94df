import { workerData } from 'node:worker_threads';
import { Diver, type Workshop } from '../src/search/diver.js';
import { decode, encode, type Batch, type Setup } from '../src/search/messages.js';
import { openWorkshop } from '../src/search/workshop.js';

// Opened at the first batch, when the coordinator has filled the shared memory.
let shop: Workshop | undefined;

export default function runBatch(message: Uint8Array): Uint8Array {
  shop ??= openWorkshop(workerData as Setup);
  return encode(new Diver(shop, decode<Batch>(message)).run());
}
