/** A set of positions between frames, as ascending stretches that do not touch. Both ends of a stretch belong to it. */
export type Positions = readonly Stretch[];
export type Stretch = [first: number, last: number];

export function stretch(first: number, last: number): Positions {
  return first <= last ? [[first, last]] : [];
}

/** Adds a stretch that begins no earlier than any in the set. */
export function append(set: Stretch[], first: number, last: number): void {
  const previous = set.at(-1);
  if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
  else if (first <= last) set.push([first, last]);
}

export function intersection(a: Positions, b: Positions): Positions {
  const both: Stretch[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const first = Math.max(a[i][0], b[j][0]);
    const last = Math.min(a[i][1], b[j][1]);
    if (first <= last) both.push([first, last]);
    if (a[i][1] < b[j][1]) i++;
    else j++;
  }
  return both;
}

/** The union of the stretches, up to `limit`, that `visit` reaches from each start. */
export function unionOver(
  starts: Positions,
  limit: number,
  visit: (start: number, reach: (first: number, last: number) => void) => void,
): Positions {
  const from = starts[0][0];
  const furthest = new Array<number>(limit - from + 1).fill(-Infinity);
  const reach = (first: number, last: number): void => {
    furthest[first - from] = Math.max(furthest[first - from], last);
  };
  for (const [first, last] of starts) for (let start = first; start <= last; start++) visit(start, reach);
  const union: Stretch[] = [];
  furthest.forEach((last, i) => append(union, from + i, last));
  return union;
}
