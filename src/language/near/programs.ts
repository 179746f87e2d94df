import { around, halves, hull } from '../../domain/range.js';
import type { Choices } from '../choices.js';
import type { Programs, Training } from '../space.js';
import { evaluationOf } from './abstract.js';
import { boxesOf, freeBox, wholeBox, type Box } from './boxes.js';
import { Completions } from './completion.js';
import { isResidual, withoutCopies } from './copies.js';
import type { NearLimits } from './options.js';
import { scalesOf } from './scales.js';
import { buildSketch, MIN_SERIES, type Sketch } from './sketch.js';

/** The NEAR programs within some limits, and their interval semantics on one data set. */
export class NearPrograms implements Programs<Sketch, Box> {
  readonly minSize: number;
  readonly maxSize: number;
  readonly scales: readonly number[];
  /** The indices of the features that programs may have. */
  readonly features: readonly number[];
  readonly completions: Completions | undefined;

  constructor(
    readonly data: Training,
    { maxSize, sketch }: NearLimits,
    private readonly real = false,
  ) {
    this.scales = scalesOf(data);
    this.features = [...data.features.keys()].filter((f) => !isResidual(data.features[f]));
    this.completions =
      sketch === undefined ? undefined : new Completions(sketch, data, this.features, this.scales, real);
    this.minSize = this.completions?.minSize ?? MIN_SERIES;
    this.maxSize = this.completions?.holes === 0 ? this.minSize : maxSize;
  }

  build(size: number, choices: Choices): Sketch {
    const sketch = this.completions?.build(size, choices) ?? buildSketch(size, choices, this.features);
    const hasCopies = this.features.length < this.data.features.length;
    return hasCopies && choices.open === undefined && !this.real ? withoutCopies(sketch, this.data) : sketch;
  }

  boxes(sketch: Sketch): Box[] {
    return this.real ? [wholeBox(sketch)] : boxesOf(sketch);
  }

  interpret(sketch: Sketch, box: Box | undefined, frames: Int32Array): Uint8Array {
    const evaluation = evaluationOf(sketch, box ?? freeBox(sketch), this.data, this.scales);
    const predictions = new Uint8Array(frames.length);
    for (let i = 0; i < frames.length; i++) predictions[i] = evaluation.at(frames[i]);
    return predictions;
  }

  /** A number that is given gets a box to itself, since outputs are often exactly 0 there. */
  cut(_: Sketch, box: Box, slot: number, at?: number): Box[] {
    const parts = at === undefined ? halves(box[slot]) : around(box[slot], at);
    return parts.map((part) => box.with(slot, part));
  }

  outputs(sketch: Sketch, box: Box): { lo: Float64Array; hi: Float64Array } {
    const evaluation = evaluationOf(sketch, box, this.data, this.scales);
    const [lo, hi] = [0, 1].map(() => new Float64Array(this.data.labels.length));
    for (let frame = 0; frame < lo.length; frame++)
      ({ lo: lo[frame], hi: hi[frame] } = evaluation.outputAt(frame, hull));
    return { lo, hi };
  }
}
