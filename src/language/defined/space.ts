import { InputError } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { checkFlag, longestTrajectory, trajectoryCount, trajectoryOf, valuesOf } from '../../data/dataset.js';
import { reach } from '../../domain/float.js';
import type { Interval } from '../../domain/interval.js';
import { FALSE, TRUE, UNDECIDED } from '../../domain/truth.js';
import { countsOf, decide, type Tally } from '../../objective/tally.js';
import type { Choices } from '../choices.js';
import {
  MAX_SIZE,
  patience,
  type Goal,
  type Limits,
  type Program,
  type Space,
  type Stall,
  type Training,
} from '../space.js';
import { clamp, type Bounds } from '../tokens.js';
import { Builder, Vocabulary } from './builder.js';
import { checkContainment } from './containment.js';
import type { Call, Expression, KernelSpace, Sketch, Value } from './definition.js';
import { parameterOf, type Grammar } from './grammar.js';
import type { Grid } from './grid.js';
import { isNumeric, isPerFrame, type Order } from './orders.js';
import { outputOf, pointsOf, programOf, Semantics } from './semantics.js';
import { halve, nearestPart, split, type Axis, type Box } from './splitter.js';
import { callsOf, HOLE, nodesOf, parse } from './syntax.js';

/** A box that this many splits in a row have not changed is given up. */
const LONGEST_STALL = 400;

function rangeOf(values: Float64Array): Bounds {
  let lo = Infinity;
  let hi = -Infinity;
  for (let i = 0; i < values.length; i++) {
    lo = Math.min(lo, values[i]);
    hi = Math.max(hi, values[i]);
  }
  return { lo, hi };
}

/** The programs of a defined language. All that the engines need of it follows from the definition. */
export class DefinedSpace implements Space<Sketch, Box>, KernelSpace<Limits> {
  readonly minSize: number;
  readonly maxSize: number;
  readonly template: Sketch | undefined;
  readonly vocabulary: Vocabulary;
  readonly semantics: Semantics;
  readonly outputs?: Space<Sketch, Box>['outputs'];
  readonly halve?: Space<Sketch, Box>['halve'];
  private readonly order: Order;
  private readonly ranges = new Map<Float64Array, Bounds>();

  private last?: { sketch: Sketch; evaluate?: ReturnType<Semantics['compile']>; axes?: Axis[] };

  constructor(
    readonly grammar: Grammar,
    readonly data: Training,
    readonly options: Limits,
  ) {
    this.order = grammar.orders.get(grammar.start)!;
    this.vocabulary = new Vocabulary(grammar, data);
    this.semantics = new Semantics(grammar, data);
    this.template = options.sketch === undefined ? undefined : parse(grammar, options.sketch, true);
    const root = this.template?.root ?? HOLE;
    this.eachArgument(root, (arg, call, i) => {
      if (arg.kind === 'feature' && parameterOf(grammar.ruleOf(call), i).kind === 'flag') checkFlag(data, arg.feature);
    });
    const [least, greatest] = this.vocabulary.sizes.ofSketch(root, grammar.start);
    const limit = (options.maxSize as number | undefined) ?? greatest;
    if (least === Infinity) throw new InputError('On this data, the productions of the language make no program.');
    if (limit > MAX_SIZE) throw new InputError(`The language allows sizes above ${MAX_SIZE}. Give it lower limits.`);
    if (limit < least)
      throw new InputError(`The smallest program has size ${least}, so --max-size must be at least that.`);
    this.minSize = least;
    this.maxSize = Math.min(limit, greatest);
    if (isNumeric(this.order)) {
      this.outputs = (sketch, box) => this.endsOfOutputs(sketch, box);
      this.halve = (sketch, box) => halve(box, this.axesOf(sketch));
    }
  }

  private eachArgument(root: Expression, visit: (arg: Expression, call: Call, index: number) => void): void {
    for (const call of callsOf(root)) call.args.forEach((arg, i) => visit(arg, call, i));
  }

  build(size: number, choices: Choices): Sketch {
    if (size < this.minSize) choices.reject();
    return new Builder(this.vocabulary, choices).complete(this.template?.root ?? HOLE, size - this.minSize);
  }

  boxes({ constants }: Sketch): Box[] {
    return [constants.map(({ lo, hi }) => ({ lo, hi }))];
  }

  /** The values of the features that stand below a component, or if there is none, of all. */
  valuesBelow(call: Call): Float64Array[] {
    const named = [...nodesOf(call)].flatMap((node) => (node.kind === 'feature' ? [node.feature] : []));
    return (named.length > 0 ? named : this.data.features).map((feature) => valuesOf(this.data, feature));
  }

  /** Just beyond the values of the features that a constant stands beside, or for steps the lengths of trajectories. */
  private dataRange(call: Call, grid: Grid): Bounds {
    if (grid.step !== undefined) return { lo: grid.floor(-1), hi: grid.ceil(longestTrajectory(this.data)) };
    const ranges = this.valuesBelow(call).map((values) => getOrCreate(this.ranges, values, () => rangeOf(values)));
    const lo = Math.min(...ranges.map((r) => r.lo));
    const hi = Math.max(...ranges.map((r) => r.hi));
    const margin = Math.max((hi - lo) / 8, 1e-4 * Math.max(-lo, hi)) || 1;
    return { lo: lo - margin, hi: hi + margin };
  }

  private about(sketch: Sketch): NonNullable<DefinedSpace['last']> {
    if (this.last?.sketch !== sketch) this.last = { sketch };
    return this.last;
  }

  axesOf(sketch: Sketch): Axis[] {
    const about = this.about(sketch);
    if (about.axes) return about.axes;
    const axes: Axis[] = [];
    this.eachArgument(sketch.root, (arg, call, i) => {
      if (arg.kind !== 'constant') return;
      const grid = parameterOf(this.grammar.ruleOf(call), i).grid!;
      const [lo, hi] = (['lo', 'hi'] as const).map((end) =>
        Number.isFinite(arg[end]) ? arg[end] : clamp(this.dataRange(call, grid)[end], arg),
      );
      axes[arg.slot] = { grid, extent: { lo, hi } };
    });
    about.axes = axes;
    return axes;
  }

  /** Calls `visit` with the ends of the output of each of the examples, which ascend. */
  private eachOutput(
    sketch: Sketch,
    box: Box,
    examples: ArrayLike<number>,
    visit: (index: number, lo: number, hi: number) => void,
  ): void {
    const { order, data } = this;
    const about = this.about(sketch);
    about.evaluate ??= this.semantics.compile(sketch.root, order);
    const { evaluate } = about;
    let from = 0;
    let to = 0;
    let interval!: Interval<Value>;
    for (let i = 0; i < examples.length; i++) {
      const example = examples[i];
      if (example >= to) {
        const trajectory = isPerFrame(order) ? trajectoryOf(data, example) : example;
        from = isPerFrame(order) ? data.starts[trajectory] : example;
        to = isPerFrame(order) ? data.starts[trajectory + 1] : example;
        interval = evaluate(box, trajectory);
      }
      visit(i, outputOf(order, interval.lo, example - from), outputOf(order, interval.hi, example - from));
    }
  }

  interpret(sketch: Sketch, box: Box | undefined, examples: ArrayLike<number>): Uint8Array {
    const truths = new Uint8Array(examples.length);
    // Only an exact value can be NaN here, and that is false.
    this.eachOutput(sketch, box ?? sketch.constants, examples, (i, lo, hi) => {
      if (lo >= 0) truths[i] = TRUE;
      else truths[i] = hi >= 0 ? UNDECIDED : FALSE;
    });
    return truths;
  }

  private endsOfOutputs(sketch: Sketch, box: Box): { lo: Float64Array; hi: Float64Array } {
    const [lo, hi] = [0, 1].map(() => new Float64Array(this.data.labels.length));
    this.eachOutput(sketch, box, [...lo.keys()], (i, least, greatest) => {
      lo[i] = least;
      hi[i] = greatest;
    });
    return { lo, hi };
  }

  /** Without a number, it only leaves out the infinite ends, which stand for the furthest values. */
  cut(sketch: Sketch, box: Box, slot: number, at?: number): Box[] {
    const { grid } = this.axesOf(sketch)[slot];
    const parts = at === undefined ? [grid.finite(box[slot])] : grid.cut(box[slot], grid.floor(at));
    return parts.map((part) => box.with(slot, part));
  }

  private middleOf(sketch: Sketch, box: Box): number[] {
    return this.axesOf(sketch).map((axis, slot) => axis.grid.inside(nearestPart(box[slot], axis)));
  }

  sample(sketch: Sketch, box: Box): Program {
    return programOf(this.grammar, sketch.root, this.middleOf(sketch, box), this.semantics);
  }

  probe(sketch: Sketch, box: Box, tally: Tally, goal: Goal): void {
    const { data } = this;
    const middle = this.middleOf(sketch, box);
    const { tp, fp } = decide(tally, this.interpret(sketch, pointsOf(middle), tally.undecided), data.labels);
    if (!goal.improves(tp, fp)) return;
    const program = this.sample(sketch, box);
    const counts = countsOf(program.predict(data), data.labels);
    if (counts.tp === tp && counts.fp === fp) return goal.offer(program, tp, fp);
    for (const outer of [box, sketch.constants])
      for (let i = 0; i < trajectoryCount(data); i++) checkContainment(this.semantics, sketch.root, outer, middle, i);
    throw new InputError(
      `${program.print()} does not predict what its bounds promised. Check the directions of its components.`,
    );
  }

  split(sketch: Sketch, box: Box, tally: Tally, stall: Stall, goal: Goal): Box[] {
    const { undecided, undecidedPositives, tp, fp } = tally;
    const patient = stall.doublings < patience(undecided.length, goal.conceded(tp + undecidedPositives, fp));
    // The split aims to decide one undecided example, and any will do. It is chosen by a hash of the box's counts, because
    // always taking the first would keep splitting the same constant.
    const example = [undecided[(31 * tp + 17 * fp + stall.splits + (undecided.length >> 1)) % undecided.length]];
    const decides = (part: Box): boolean => this.interpret(sketch, part, example)[0] !== UNDECIDED;
    const parts =
      patient && stall.splits < LONGEST_STALL ? split(box, this.axesOf(sketch), undecided.length, stall, decides) : [];
    if (parts.length === 0) goal.giveUp(tp + undecidedPositives, fp);
    return parts;
  }

  protected predictionsOf({ root }: Sketch, constants: readonly number[]): Uint8Array {
    return programOf(this.grammar, root, constants, this.semantics).predict(this.data);
  }

  /** Gives a test of whether another value of one constant leaves every prediction as it is. */
  protected changeTest(sketch: Sketch, constants: readonly number[], slot: number): (x: number) => boolean {
    const predictions = this.predictionsOf(sketch, constants);
    return (x) => Buffer.compare(this.predictionsOf(sketch, constants.with(slot, x)), predictions) === 0;
  }

  tidy(text: string, late: () => boolean, sketch?: Sketch): string {
    const { grammar } = this;
    const parsed = parse(grammar, text, false);
    const constants = parsed.constants.map(({ lo }) => lo);
    this.eachArgument(parsed.root, (arg, call, i) => {
      if (arg.kind !== 'constant') return;
      const { lo, hi } = sketch?.constants[arg.slot] ?? parameterOf(grammar.ruleOf(call), i).grid!.bounds;
      Object.assign(arg, { lo, hi });
    });
    for (const [slot, { grid, extent }] of this.axesOf(parsed).entries()) {
      const found = constants[slot];
      if (late()) break;
      const keepsPredictions = this.changeTest(parsed, constants, slot);
      const harmless = (x: number): boolean => x === found || (!late() && keepsPredictions(x));
      const [lo, hi] = [Math.min(found, extent.lo), Math.max(found, extent.hi)].map((end) => {
        const towards = (distance: number): number =>
          end > found ? grid.floor(Math.min(end, found + distance)) : grid.ceil(Math.max(end, found - distance));
        return towards(reach((distance) => harmless(towards(distance)), Math.abs(end - found)));
      });
      if (harmless(grid.inside({ lo, hi }))) constants[slot] = grid.inside({ lo, hi });
    }
    return programOf(grammar, parsed.root, constants).print();
  }
}
