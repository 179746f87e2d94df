import { InputError } from '../base/errors.js';
import { writeWhole } from '../base/files.js';
import { resultText } from '../result/file.js';
import { labelledPredictionLines, type Classified, type Predicted } from '../result/predictions.js';
import type { Result } from '../result/result.js';
import type { Outputs } from './outputs.js';

/** Writes a run's result and its predictions. A write that fails is only a warning, so that the result is never lost. */
export class Writer {
  private readonly unwritten = new Set<string>();

  constructor(
    private readonly outputs: Pick<Outputs, 'out' | 'predictions'>,
    private readonly warn: (message: string) => void,
  ) {}

  get allWritten(): boolean {
    return this.unwritten.size === 0;
  }

  writeResult(result: Result): void {
    this.write(this.outputs.out, () => resultText(result));
  }

  writePredictions(predicted: Predicted | Classified | undefined): void {
    if (predicted) this.write(this.outputs.predictions, () => [...labelledPredictionLines(predicted)].join(''));
  }

  private write(file: string | undefined, textOf: () => string): void {
    if (file === undefined) return;
    try {
      writeWhole(file, textOf());
      this.unwritten.delete(file);
    } catch (error) {
      this.noteFailure(file, error);
    }
  }

  noteFailure(file: string, error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.warn(error.message);
    this.unwritten.add(file);
  }
}
