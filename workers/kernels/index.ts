// The kernels, in AssemblyScript. They allocate nothing and keep no data of their own in memory, so every worker can
// run its own instance over the one shared memory.
export { resetGates, runGates } from './gates';
export { matchBlocks } from './match';
export { countRows, gatherRows, multiplyColumns } from './rows';
