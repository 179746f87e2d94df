// NEAR's kernels, in AssemblyScript. They allocate nothing and keep no data in memory, so every worker can run an
// instance of them over the one shared memory.
export { resetGates, runGates } from './gates';

export { countRows, gatherRows, multiplyColumns } from './rows';

export { sweepRows } from './sweep';

export { dropDivisors, fillDivisors, followTerm } from './averages';

export { addTerm, countSums, divideByPivot } from './fold-rows';
