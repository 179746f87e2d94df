import { InputError } from '../base/errors.js';
import { readObject } from '../base/files.js';
import { RESULT_FORMAT, type Result } from './result.js';
import { checkResult, checkResultToRun } from './schema.js';

export function resultText(result: Result): string {
  const text = JSON.stringify(result, null, 2);
  // Each moment of the history goes on one line. No user's text can match, as JSON has no line end inside a text.
  const onOneLine = (history: string): string =>
    history.replace(/\[\n +(\S+),\n +(\S+),\n +(\S+)\n +\]/g, '[$1, $2, $3]');
  return `${text.replace(/^( +)"history": \[\n[^]*?^\1\]/gm, onOneLine)}\n`;
}

/** Reads a result that `fit` wrote. */
export async function readResult(file: string): Promise<Result> {
  const result = await readObject(file, 'a result of optsynth fit');
  if (typeof result.format === 'number' && result.format > RESULT_FORMAT) {
    throw new InputError(
      `${file} has format ${result.format}, and this version reads up to format ${RESULT_FORMAT}. Update Optsynth.`,
    );
  }
  checkResultToRun(result, file);
  return result as unknown as Result;
}

/** Reads a result of which every field is needed. */
export async function readWholeResult(file: string): Promise<Result> {
  const result = await readResult(file);
  checkResult(result, file);
  return result;
}
