// The order of an array's axes, which its file does not give.
import { InputError, plural } from '../base/errors.js';
import type { ColumnChoices } from './columns.js';
import { AXES, type Axis } from './options.js';
import { shapeText, type NpyArray } from './read/npy.js';

/** With this many times as many features as frames, and this many in all, the two are likely the other way round. */
const TIMES_AS_MANY_FEATURES = 4;
const MANY_FEATURES = 16;
/** With this many times as many trajectories as frames, the trajectories may be the frames of a single one. */
const TIMES_AS_MANY_TRAJECTORIES = 20;
/** Time runs along an axis whose neighbours differ this many times less than along another. */
const TIMES_AS_SMOOTH = 2;
const SAMPLED_ELEMENTS = 5000;

/** How much neighbours along an axis differ on average. It is NaN if the axis has no neighbours. */
function roughnessAlong({ shape, strides, numberAt }: NpyArray, axis: number): number {
  const elements = shape.reduce((product, length) => product * length);
  let sum = 0;
  let count = 0;
  // Dividing by π keeps the sample from falling in step with an axis.
  for (let at = 0; at < elements; at += Math.max(1, elements / (SAMPLED_ELEMENTS * Math.PI))) {
    const indices = shape.map((length, k) => Math.floor(at / shape.slice(k + 1).reduce((a, b) => a * b, 1)) % length);
    const offset = indices.reduce((total, index, k) => total + index * strides[k], 0);
    const difference = indices[axis] > 0 ? Math.abs(numberAt(offset) - numberAt(offset - strides[axis])) : NaN;
    if (!Number.isFinite(difference)) continue;
    sum += difference;
    count++;
  }
  return sum / count;
}

/** Whether the shape, or the values, speak against trajectories × frames × features. */
function looksTurned(array: NpyArray, { featureNames }: ColumnChoices): boolean {
  const [trajectories, frames, features] = array.shape;
  const isLong = trajectories > TIMES_AS_MANY_TRAJECTORIES * frames;
  if (features === undefined) return isLong && featureNames?.length !== 1;
  if (featureNames?.length === features) return false;
  if (features >= Math.max(MANY_FEATURES, TIMES_AS_MANY_FEATURES * frames)) return true;
  const isSmoother = (axis: number): boolean =>
    TIMES_AS_SMOOTH * roughnessAlong(array, axis) < roughnessAlong(array, 1);
  return (features > frames && isSmoother(2)) || (isLong && isSmoother(0));
}

export function axesOf(array: NpyArray, choices: ColumnChoices, notes: string[]): readonly Axis[] {
  const { source, shape } = array;
  const { axes: given } = choices;
  if (shape.length < 2 || shape.length > 3 || shape.includes(0)) {
    throw new InputError(
      `${source} has the shape ${shapeText(shape)}, but data must be trajectories×frames×features or trajectories×frames, with at least one of each.`,
    );
  }
  if (given && given.length !== shape.length)
    throw new InputError(`${source} has the shape ${shapeText(shape)}, but --axes names ${given.length} axes.`);
  if (given) return given;
  const axes = AXES.slice(0, shape.length);
  const read = `${plural(shape[0], 'trajectory', 'trajectories')} of ${plural(shape[1], 'frame')} and ${plural(shape[2] ?? 1, 'feature')}`;
  const other =
    shape.length === 3
      ? 'trajectory,feature,frame, as aeon, sktime and tsai save it'
      : 'frame,feature for one trajectory';
  if (looksTurned(array, choices))
    throw new InputError(
      `${source} has the shape ${shapeText(shape)}, and does not look like ${read}. Give --axes: ${axes} if it is that, or another order, such as ${other}.`,
    );
  notes.push(`${source}: read as ${read}. For another order, give --axes, such as ${other}.`);
  return axes;
}
