// The margin of a program in any language: how much room the tightest of its constants has.
import { InputError } from '../base/errors.js';
import { UNLABELLED } from '../objective/objective.js';
import { roomAround, spreadOf } from '../thresholds/room.js';
import { constantsIn, type Constant } from './constants.js';
import { explain } from './explain.js';
import type { Language } from './language.js';
import type { Limits, Training } from './space.js';

/** A constant is moved by these shares of its term's spread, from the largest down. */
const MOVES = Array.from({ length: 12 }, (_, k) => 2 ** (-k / 1.5));

/** The gap between the nearest outputs on either side of 0, or else the most that every threshold can be moved. */
export function marginOf(language: Language, limits: Limits, text: string, data: Training): number {
  const { labels } = data;
  const program = language.parse(text, limits);
  const outputs = program.outputs?.(data);
  if (outputs) return roomAround(0, 1, outputs, (i) => labels[i] !== UNLABELLED) / spreadOf(outputs, labels);

  const predictions = program.predict(data);
  function keepsPredictions({ before, after, value }: Constant, move: number): boolean {
    try {
      const moved = language.parse(`${before}${value + move}${after}`, limits).predict(data);
      return moved.every((prediction, i) => prediction === predictions[i] || labels[i] === UNLABELLED);
    } catch (error) {
      // The constant has left the range that the language allows, and no data lies there.
      if (error instanceof InputError) return true;
      throw error;
    }
  }
  const { compared } = explain(language, limits, text, data);
  let margin = Infinity;
  for (const [i, constant] of constantsIn(text)
    .filter((each) => each.compared)
    .entries()) {
    const spread = compared[i] ? spreadOf(compared[i]) : 1;
    const isSafe = (share: number): boolean =>
      [-1, 1].every((sign) => keepsPredictions(constant, sign * share * spread));
    margin = MOVES.find((share) => share <= margin && isSafe(share)) ?? 0;
  }
  return margin;
}
