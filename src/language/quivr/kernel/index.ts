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
import { planLayout, type Layout } from './layout.js';

class QuivrKernel implements Kernel<Sketch, Box> {
  readonly redundant: (sketch: Sketch) => boolean;
  private readonly corners: Corners;
  private readonly automata: Automata | undefined;

  constructor(
    private readonly space: QuivrSpace,
    layout: Layout,
    workspace: Workspace,
  ) {
    const machine: QuivrMachine = new Machine(layout.kernels, workspace);
    const { screen } = layout;
    this.redundant = redundancyIn(space);
    this.corners = new Corners(space, layout, machine, workspace.meters);
    this.automata = screen && new Automata(space, screen.bitsets, screen.scratch, machine, workspace.meters);
  }

  screen(sketch: Sketch, dive: Dive, path: readonly number[]): Screen | undefined {
    const { query, size } = sketch;
    // Only a part of an `&` can stand in the wrong order.
    const mayBeMisplaced = dive.meters.of(REDUNDANCY).isOn && !!sketch.fillers && hasLastLeafInConjunction(query);
    const isRedundant = (predicate: Predicate): boolean =>
      mayBeMisplaced && this.redundant({ query: withLastLeaf(query, { kind: 'test', predicate }), size });
    return this.automata?.screenOf(sketch, path, dive, isRedundant);
  }

  neighbours(program: string): Sketch[] {
    // A neighbour may not complete a user's sketch.
    if (this.space.limits.sketch !== undefined) return [];
    return neighboursOf(parse(program, this.space.custom).query, this.space);
  }

  search(sketch: Sketch, box: Box | undefined, dive: Dive): void {
    if (this.corners.takes(sketch)) this.corners.search(sketch, box, dive);
    else if (box) dive.handOver(box, nothingDecided(this.space.data.labels), NO_STALL);
    else dive.decline();
  }
}

export const quivrKernel: KernelFactory<QuivrSpace, Layout, Sketch> = {
  plan: planLayout,
  open: (space, layout, workspace) => new QuivrKernel(space, layout, workspace),
};
