import { nothingDecided } from '../../../objective/tally.js';
import { REDUNDANCY } from '../../bound.js';
import type { Dive, Kernel, KernelFactory, Screen, Workspace } from '../../kernel.js';
import { Machine } from '../../machine.js';
import { NO_STALL } from '../../space.js';
import { Automata } from '../bounds/automata/index.js';
import { Corners } from '../bounds/corners.js';
import { redundancyIn } from '../bounds/redundancy.js';
import { neighboursOf } from '../neighbours.js';
import { hasLastLeafInConjunction, withLastLeaf, type Predicate } from '../query.js';
import type { Box, QuivrSpace, Sketch } from '../space.js';
import { parse } from '../syntax.js';
import type { QuivrMachine } from './exports.js';
import { Filling, planQuivr } from './fill.js';
import type { Layout } from './layout.js';

interface Bounds {
  readonly corners: Corners;
  readonly automata: Automata | undefined;
}

class QuivrKernel implements Kernel<Sketch, Box> {
  readonly redundant: (sketch: Sketch) => boolean;
  private readonly filling: Filling;
  private ownBounds: Bounds | undefined;

  constructor(
    private readonly space: QuivrSpace,
    private readonly layout: Layout,
    private readonly workspace: Workspace,
  ) {
    this.redundant = redundancyIn(space);
    this.filling = new Filling(space, layout, workspace.memory.buffer);
  }

  prepare(stage: number, piece: number): void {
    this.filling.run(stage, piece);
  }

  /** They are made at their first use, when the tables have been filled. */
  private get bounds(): Bounds {
    if (this.ownBounds) return this.ownBounds;
    const { space, layout, workspace } = this;
    const machine: QuivrMachine = new Machine(layout.kernels, workspace);
    const { screen } = layout;
    this.ownBounds = {
      corners: new Corners(space, layout, machine, workspace.meters),
      automata: screen && new Automata(space, screen.bitsets, screen.scratch, machine, workspace.meters),
    };
    return this.ownBounds;
  }

  screen(sketch: Sketch, dive: Dive, path: readonly number[]): Screen | undefined {
    const { query, size } = sketch;
    // Only a part of an `&` can stand in the wrong order.
    let mayBeMisplaced = dive.meters.of(REDUNDANCY).isOn && !!sketch.fillers && hasLastLeafInConjunction(query);
    // The fillers come in order, so once one stands right, the later ones do. Any that is let through is tested again.
    const isRedundant = (predicate: Predicate): boolean => {
      mayBeMisplaced &&= this.redundant({ query: withLastLeaf(query, { kind: 'test', predicate }), size });
      return mayBeMisplaced;
    };
    return this.bounds.automata?.screenOf(sketch, path, dive, isRedundant);
  }

  neighbours(program: string): Sketch[] {
    // A neighbour may not complete a user's sketch.
    if (this.space.limits.sketch !== undefined) return [];
    return neighboursOf(parse(program, this.space.custom).query, this.space);
  }

  search(sketch: Sketch, box: Box | undefined, dive: Dive): void {
    const { corners } = this.bounds;
    if (corners.takes(sketch)) corners.search(sketch, box, dive);
    else if (box) dive.handOver(box, nothingDecided(this.space.data.labels), NO_STALL);
    else dive.decline();
  }
}

export const quivrKernel: KernelFactory<QuivrSpace, Layout, Sketch> = {
  plan: planQuivr,
  open: (space, layout, workspace) => new QuivrKernel(space, layout, workspace),
};
