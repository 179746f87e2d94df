import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices, PoseSettings } from '../columns.js';
import { startsOf } from '../dataset.js';
import { Gaps } from '../fill.js';
import { longGaps } from '../lost.js';
import { clockOf, framesOfRows, inOrder, numberColumn, type Column, type Recording } from '../recording.js';
import { basicSignals } from './basic.js';
import type { Body } from './bodies.js';
import { furtherSignals } from './full.js';
import { pointFinder } from './points.js';
import { Scene, type Factors, type Signals } from './scene.js';
import { coordinatesOf, type Point, type Tracks } from './tracks.js';
import type { Zone } from './zone-file.js';
import { zoneSignals } from './zones.js';

const DIGITS = 6;
/** Looking a power up is much faster than computing it. These reach the digits of the smallest value that is kept. */
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, exponent) => 10 ** exponent);

/** Far finer than any tracker, and short enough to read in a table. */
function rounded(x: number): number {
  if (Math.abs(x) < 1e-12) return 0;
  const power = POWERS_OF_TEN[Math.max(0, DIGITS - 1 - Math.floor(Math.log10(Math.abs(x))))];
  return Math.round(x * power) / power;
}

/** Fills in the points that are missing, within each trajectory. */
function fillPoints(owners: readonly Pick<Body, 'name' | 'parts'>[], starts: Int32Array): Gaps {
  const gaps = new Gaps(starts.at(-1)!);
  for (const { name, parts } of owners) {
    for (const [part, point] of parts) {
      for (const values of coordinatesOf(point)) {
        // A point is missing in all its coordinates at once, so it is counted only in the first.
        const counted = values === point.x ? `${name} ${part}`.trim() : undefined;
        for (let i = 1; i < starts.length; i++) gaps.fill(counted, values, starts[i - 1], starts[i], false);
      }
    }
  }
  return gaps;
}

/** The tracks of a tracker's file are one trajectory, with a row for each frame. */
function framesOf({ file, first, frames }: Tracks): Recording {
  const clock = { kind: 'frames' as const, values: new Float64Array(frames).map((_, t) => first + t) };
  return { file, lengths: [frames], rows: inOrder(frames), columns: new Map(), clock };
}

/** Where the zones of a fit varied and this recording has none, their features exist, but cannot be read. */
function signalsOfAbsentZones(file: string, scene: Scene, names: readonly string[]): Signals {
  function refuse(): never {
    throw new InputError(
      `The zones differ from recording to recording. Give those of ${file} with --zones, or in the study.`,
    );
  }
  const standIns = Object.fromEntries(names.map((name): [string, Zone] => [name, { circle: [0, 0, 1] }]));
  return new Map([...zoneSignals(scene, standIns, refuse, true).keys()].map((name) => [name, refuse]));
}

function signalsOf(tracks: Tracks, scene: Scene, { poseFeatures, zones, pose }: ColumnChoices): Signals {
  const isFull = poseFeatures === 'full';
  const ofZones = zones
    ? zoneSignals(scene, zones, pointFinder(tracks, scene), isFull)
    : signalsOfAbsentZones(tracks.file, scene, pose?.varyingZones ?? []);
  return new Map([...basicSignals(scene), ...(isFull ? furtherSignals(scene) : []), ...ofZones]);
}

/** Derives the features. Of the other columns of a plain table, only the `label` is kept. */
export function derive(
  tracks: Tracks,
  bodies: readonly Body[],
  landmarks: ReadonlyMap<string, Point>,
  factors: Factors,
  choices: ColumnChoices,
): Recording {
  const { label, maxFill, fps } = choices;
  const { file, first, table = framesOf(tracks) } = tracks;
  const starts = startsOf(table.lengths);
  const gaps = fillPoints(bodies, starts);
  // A place does not move, so a frame in which it is hidden loses nothing.
  gaps.includeCounts(fillPoints([{ name: '', parts: landmarks }], starts));
  const frameOfRow = framesOfRows(table);
  const place = (row: number): string => `${file}, frame ${first + frameOfRow[row]}`;
  const columns = new Map<string, Column>();
  const timed = { starts, clock: clockOf(table, fps), source: file };
  // A speed must not be measured from a frame that is unknown, so the frame after a long gap is like a trajectory's first.
  const resumptions = maxFill === undefined ? [] : longGaps(timed, gaps, maxFill).map(([, to]) => to);
  const scene = new Scene(bodies, landmarks, [...starts, ...resumptions], factors);
  for (const [name, signal] of signalsOf(tracks, scene, choices))
    columns.set(
      name,
      numberColumn((row) => rounded(signal(frameOfRow[row])), place),
    );
  if (table.columns.has(label!)) columns.set(label!, table.columns.get(label!)!);
  function coordinateOf(point: string, axis: 'x' | 'y' | 'z'): Float64Array {
    const values = pointFinder(tracks, scene)(point)[axis];
    if (!values) throw new InputError(`${file}: ${quote(point)} has no z.`);
    return values.map((value) => factors.length * value);
  }
  return { ...table, columns, gaps, coordinateOf };
}

export function unitsText({ length, time, dimensions }: PoseSettings): string {
  const unscaled = dimensions === 3 ? 'the unit of the tracks, over x, y and z' : 'pixels';
  const advice = [
    time === 'frame' ? '--fps gives seconds' : '',
    length === 'px' ? '--scale gives real lengths' : '',
  ].filter(Boolean);
  return `Lengths are in ${length === 'px' ? unscaled : length}, angles in degrees, and speeds per ${time}${advice.length > 0 ? ` (${advice.join('; ')})` : ''}.`;
}
