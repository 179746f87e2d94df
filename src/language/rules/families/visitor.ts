// The last step of a family: it hands the boxes that no bound rules out to the kernel, which searches them exactly.
import type { Sampler } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import type { CellBound } from '../bounds/cells.js';
import type { Cells, Span } from '../cells/tables.js';
import { dropped, ruleOf } from './family.js';
import type { Literal } from './literals.js';

/** For each condition, the literals that it may be. A flag and a threshold on that flag have the same direction. */
export type Options = readonly (readonly Literal[])[];

export function choicesAmong(options: Options): Literal[][] {
  let choices: Literal[][] = [[]];
  for (const literals of options)
    choices = choices.flatMap((chosen) => literals.map((literal) => [...chosen, literal]));
  return choices;
}

export class Visitor {
  constructor(
    private readonly cells: Cells,
    private readonly bound: CellBound | undefined,
  ) {}

  sampleOf(options: Options, box: readonly Span[]): Sampler {
    return (random) =>
      dropped(
        options.map((literals) => random.among(literals)),
        box,
        this.cells,
      );
  }

  visit(options: Options, box: readonly Span[], dive: FamilyDive): void {
    const parts = this.bound?.openParts(box, dive, (part) => this.sampleOf(options, part)) ?? [box];
    for (const part of parts) {
      for (const literals of choicesAmong(options)) {
        const rule = ruleOf(literals, part, this.cells);
        if (rule) dive.visit(rule.path, rule.box);
      }
    }
  }
}
