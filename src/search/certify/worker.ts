// A worker's part in writing and checking a certificate. A plain search never loads this, and so starts sooner.
import { Checker, type Brief, type Verdict } from '../../check/checker.js';
import { performCheck, type CheckTask } from '../../check/proof.js';
import type { WorkerContext } from '../dive.js';
import type { Piece, Proved } from './piece.js';
import { provePieces } from './prover.js';
export function performProof(
  context: WorkerContext,
  brief: Brief,
  task: { check: CheckTask } | { prove: readonly Piece[] },
): Verdict[] | Proved {
  context.checker ??= new Checker(context, brief);
  return 'check' in task
    ? performCheck(context.checker, task.check)
    : provePieces(context.checker, context, task.prove);
}
