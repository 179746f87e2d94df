import { InputError, plural, quote } from '../base/errors.js';
import { UNLABELLED } from '../objective/objective.js';
import { classesOf } from './classes.js';
import { examplesText, labelsOf, sharedArray, type Dataset, type Unit } from './dataset.js';
import { piecesOf, type Piece } from './excerpt.js';
import { joinedOwners, overlapping } from './overlap.js';

export interface Folds {
  readonly splitBy: 'group' | 'recording' | 'trajectory' | 'block';
  /** What each fold holds out. Together they are all the data. */
  readonly parts: readonly (readonly Piece[])[];
}

/** The data in its order, cut into stretches with equal numbers of labelled frames. */
function blocks(data: Dataset, labels: Uint8Array, count: number): Piece[][] {
  const labelled = labels.filter((label) => label !== UNLABELLED).length;
  const cuts = [0];
  let seen = 0;
  for (let frame = 0; frame < labels.length; frame++) {
    if (labels[frame] === UNLABELLED) continue;
    if (seen >= (cuts.length * labelled) / count) cuts.push(frame);
    seen++;
  }
  return cuts.map((first, k) =>
    piecesOf(data)
      .map(({ trajectory, from, to }) => ({
        trajectory,
        from: Math.max(from, first),
        to: Math.min(to, cuts[k + 1] ?? to),
      }))
      .filter(({ from, to }) => from < to),
  );
}

/**
 * Deals sets of trajectories to the folds. Neighbouring sets tend to be alike, so they stay in one fold. `kinds` says
 * which classes each set holds, and the sets of each kind are spread evenly over all folds.
 */
function deal(sets: readonly Piece[][], kinds: readonly string[], count: number): Piece[][] {
  const totals = new Map<string, number>();
  const seen = new Map<string, number>();
  const bump = (counts: Map<string, number>, kind: string): number =>
    counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind)!;
  for (const kind of kinds) bump(totals, kind);
  const places = kinds.map((kind) => (bump(seen, kind) - 0.5) / totals.get(kind)!);
  const parts = Array.from({ length: count }, (): Piece[][] => []);
  [...sets.keys()]
    .sort((a, b) => places[a] - places[b])
    .forEach((set, rank) => parts[Math.floor((rank * count) / sets.length)].push(sets[set]));
  return parts.map((part) => part.flat().sort((a, b) => a.from - b.from));
}

/** Splits by the largest unit of which there are enough, and never frame by frame. Trajectories that overlap stay together. */
export function foldsOf(data: Dataset, unit: Unit, count: number): Folds {
  const labels = labelsOf(data, unit);
  const classes = data.classes ? classesOf(data, unit) : labels;
  const classOf = ({ trajectory }: Piece): number => classes[trajectory];
  const labelled = piecesOf(data).filter(({ from, to }) =>
    data.labels!.subarray(from, to).some((label) => label !== UNLABELLED),
  );
  const owners = data.groups
    ? { group: data.groups }
    : { recording: data.recordings, trajectory: [...data.names.keys()] };
  const overlaps = overlapping(data, data);
  let found = 0;
  for (const [splitBy, given] of Object.entries(owners) as [Folds['splitBy'], unknown[]][]) {
    const owner = joinedOwners(given, overlaps);
    const byOwner = new Map<unknown, Piece[]>(labelled.map(({ trajectory }) => [owner[trajectory], []]));
    for (const piece of labelled) byOwner.get(owner[piece.trajectory])!.push(piece);
    const sets = [...byOwner.values()];
    found = sets.length;
    const kinds = sets.map((set) => (unit === 'frame' ? '' : String([...new Set(set.map(classOf))].sort())));
    if (found >= count) return { splitBy, parts: deal(sets, kinds, count) };
  }
  if (overlaps.length > 0) {
    const [a, b] = overlaps[0].map((trajectory) => quote(data.names[trajectory]));
    throw new InputError(
      `${a} and ${b} have frames in common, so they must stay in one fold, and the data is then too little for ${count} folds. Leave one of them out.`,
    );
  }
  const parts = unit === 'frame' && !data.groups ? blocks(data, labels, count) : [];
  if (parts.length === count) return { splitBy: 'block', parts };
  const ungrouped = unit === 'frame' ? 'fewer frames' : examplesText(found, unit);
  const has = data.groups ? plural(found, 'group') : ungrouped;
  throw new InputError(`--folds ${count} is too many: the data has ${has} with labels.`);
}

/** All that a fold does not hold out. Blocks that meet are joined again, and those on either side of the fold stay apart. */
export function restOf({ parts }: Folds, fold: number): Piece[] {
  const rest: Piece[] = [];
  for (const piece of parts
    .filter((_, k) => k !== fold)
    .flat()
    .sort((a, b) => a.from - b.from)) {
    const last = rest.at(-1);
    if (last?.trajectory === piece.trajectory && last.to === piece.from)
      rest[rest.length - 1] = { ...last, to: piece.to };
    else rest.push(piece);
  }
  return rest;
}

/** For each frame or each trajectory, the fold that holds it out. */
export function foldOfEach(data: Dataset, unit: Unit, folds: Folds | undefined): Int32Array {
  const foldOf = sharedArray<Int32Array>(Int32Array, labelsOf(data, unit).length);
  for (const [fold, pieces] of folds?.parts.entries() ?? []) {
    for (const { trajectory, from, to } of pieces) {
      if (unit === 'frame') foldOf.fill(fold, from, to);
      else foldOf[trajectory] = fold;
    }
  }
  return foldOf;
}
