// False tracking is not behaviour. It is mended where that is plain, and is otherwise missing.
import { plural } from '../../../base/errors.js';
import type { ColumnChoices } from '../../columns.js';
import type { Run } from '../../fill.js';
import { framesPassed, recordedStarts, tableOf } from '../frames.js';
import { oftenSeen } from '../names.js';
import { LANDMARKS, whereaboutsOf, type Point, type Tracks } from '../tracks.js';
import { withTracksJoined } from './broken-tracks.js';
import { withoutJumps } from './jumps.js';
import { Reach } from './reach.js';
import { mendSwaps } from './swaps.js';

/** Tracks, and how much of them was false. */
export interface Repaired {
  readonly tracks: Tracks;
  readonly swaps: number;
  /** The points that are missing because they jumped, and the jumps that a point never came back from. */
  readonly dropped: number;
  readonly jumps: number;
}

/** Changes the points of the given tracks. */
export function repaired(given: Tracks, choices: ColumnChoices, notes: string[]): Repaired {
  // In a plain table, the user has named the animals.
  const tracks = given.table ? given : withTracksJoined(given, choices, notes);
  const starts = recordedStarts(tableOf(tracks));
  const runs = Array.from(starts.subarray(1), (end, i): Run => [starts[i], end]);
  const times = framesPassed(tracks, choices.fps);
  const individuals = [...tracks.animals]
    .filter(([name]) => name !== LANDMARKS)
    .map(([name, parts]) => {
      const where = whereaboutsOf(parts);
      return { name, parts, where, reach: new Reach(parts, where, choices) };
    });
  const real = individuals.length > 1 ? oftenSeen(tracks) : [];
  const swaps = mendSwaps(
    individuals.filter(({ name }) => real.includes(name)),
    runs,
  );
  const animals = new Map(tracks.animals);
  let dropped = 0;
  let jumps = 0;
  for (const { name, parts, reach } of individuals) {
    const mended = new Map<string, Point>();
    for (const [part, point] of parts) {
      const found = withoutJumps(point, reach, runs, times);
      mended.set(part, found.point);
      dropped += found.dropped;
      jumps += found.point.jumps!.length;
    }
    animals.set(name, mended);
  }
  return { tracks: { ...tracks, animals }, swaps, dropped, jumps };
}

/** What was false in all the tracks of a data set. */
export function repairNotes(all: readonly Repaired[]): string[] {
  const [swaps, dropped, jumps] = (['swaps', 'dropped', 'jumps'] as const).map((key) =>
    all.reduce((sum, each) => sum + each[key], 0),
  );
  const limit = 'further than an animal can move (--max-jump)';
  return [
    ...(swaps > 0 ? [`Mended ${plural(swaps, 'swap')} of two animals' identities.`] : []),
    ...(dropped > 0
      ? [`${plural(dropped, 'point has', 'points have')} jumped ${limit}. Such points count as missing.`]
      : []),
    ...(jumps > 0 ? [`No speed is measured across ${plural(jumps, 'lasting jump')} ${limit}.`] : []),
  ];
}
