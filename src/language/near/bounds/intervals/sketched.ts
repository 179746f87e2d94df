import { point, type Range } from '../../../../domain/range.js';
import type { Tally } from '../../../../objective/tally.js';
import { boxesOf, coefficientsOf, type Box } from '../../boxes.js';
import { scaleSlots, type Sketch } from '../../sketch.js';
import { NARROWEST, type Bounded, type Bounder, type Cutoff, type Orthant, type Scope } from './bounder.js';
import { boxOf, orthants as freeOrthants } from '../../kernel/orthants.js';

const isZero = ({ lo, hi }: Range): boolean => lo === 0 && hi === 0;

function orthantsOf(box: Box): Orthant[] {
  let orthants: number[][] = [[]];
  for (const { lo, hi } of box) {
    const sides = [...(hi > 0 ? [[Math.max(0, lo), hi]] : []), ...(lo < 0 ? [[Math.min(0, hi), lo]] : [])];
    orthants = orthants.flatMap((orthant) => sides.map((side) => [...orthant, ...side]));
  }
  return orthants;
}

/**
 * Covers a completion of the user's sketch with orthants, and with the boxes that the kernels cannot take: those with a
 * coefficient above 1, and those in which a constant is 0 whose monomial no smaller completion leaves out.
 */
function coverSketched(sketch: Sketch, scales: readonly number[]): { orthants: Orthant[]; rest: Box[] } {
  const kept = sketch.kept!;
  const cover = { orthants: [] as Orthant[], rest: [] as Box[] };
  const idle = sketch.polynomials.some((polynomial) => scaleSlots(polynomial).length === 0);
  for (const box of boxesOf(sketch)) {
    if (box.some((r, slot) => isZero(r) && !kept.includes(slot))) continue;
    const tooLarge = coefficientsOf(sketch, box, scales).some(({ lo, hi }) => !(lo >= -1 && hi <= 1));
    if (idle || tooLarge || box.some(isZero)) {
      cover.rest.push(box);
      continue;
    }
    cover.orthants.push(...orthantsOf(box));
    for (const slot of kept) if (box[slot].lo <= 0 && box[slot].hi >= 0) cover.rest.push(box.with(slot, point(0)));
  }
  return cover;
}

/** The orthants of any sketch without structural holes, and the boxes that only the plain interpreter can take. */
export function coverOf(sketch: Sketch, scales: readonly number[]): { orthants: Orthant[]; rest: Box[] } {
  return sketch.kept ? coverSketched(sketch, scales) : { orthants: freeOrthants(sketch), rest: [] };
}

/** Bounds boxes that hold constants in the user's units, by giving another bounder orthants that contain them. */
export class SketchedBounder implements Bounder {
  readonly ways: number;
  private readonly asGiven = new WeakMap<Bounded, Bounded>();
  private sketch!: Sketch;

  constructor(
    private readonly inner: Bounder,
    private readonly scales: readonly number[],
  ) {
    this.ways = inner.ways;
  }

  load(sketch: Sketch): Scope | undefined {
    this.sketch = sketch;
    return this.inner.load(sketch);
  }

  private scaled(box: Orthant): Orthant {
    return coefficientsOf(this.sketch, boxOf(box), this.scales).flatMap(({ lo, hi }, slot) => {
      const sign = Math.sign(box[2 * slot + 1]);
      const [inner, outer] = sign > 0 ? [lo, hi] : [-hi, -lo];
      // Rounding outward to float32 adds no error to what the kernels allow for.
      const wide = [inner < NARROWEST ? 0 : inner * (1 - 2 ** -23), Math.max(NARROWEST, outer * (1 + 2 ** -23))];
      return wide.map((end) => sign * Math.min(1, Math.fround(end)) + 0);
    });
  }

  bound(boxes: readonly Orthant[], scope: Scope, dive: Cutoff): Bounded[] {
    const scaled = boxes.map((box) => this.scaled(box));
    return this.inner.bound(scaled, scope, dive).map((bounded) => {
      const inUsersUnits = { ...bounded, box: boxes[scaled.indexOf(bounded.box)] };
      this.asGiven.set(inUsersUnits, bounded);
      return inUsersUnits;
    });
  }

  narrow(bounded: Bounded, scope: Scope): Scope {
    return this.inner.narrow(this.asGiven.get(bounded)!, scope);
  }

  tally(bounded: Bounded, scope: Scope): Tally {
    return this.inner.tally(this.asGiven.get(bounded)!, scope);
  }
}
