import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices, PoseSettings } from '../columns.js';
import { framesOfRows, numberColumn, type Column, type Recording } from '../recording.js';
import { basicSignals } from './basic.js';
import { furtherSignals } from './full.js';
import { pointFinder } from './points.js';
import type { Scene, Signals } from './scene.js';
import type { Tracks } from './tracks.js';
import { BODY } from './units.js';
import type { Zone } from './zone-file.js';
import { zoneSignals } from './zones.js';

/** A value is rounded to six digits, so it is scaled up to at least this. */
const LEAST_SCALED = 1e5;
/** Looking a power up is much faster than computing it. These reach the digits of the smallest value that is kept. */
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, exponent) => 10 ** exponent);

/** Far finer than any tracker, and short enough to read in a table. */
function rounded(x: number): number {
  const size = Math.abs(x);
  if (size < 1e-12) return 0;
  let exponent = 0;
  while (size * POWERS_OF_TEN[exponent] < LEAST_SCALED) exponent++;
  const power = POWERS_OF_TEN[exponent];
  return Math.round(x * power) / power;
}

/** Where the zones of a fit varied and this recording has none, their features exist, but cannot be read. */
function signalsOfAbsentZones(file: string, scene: Scene, names: readonly string[]): Signals {
  function refuse(): never {
    throw new InputError(
      `The zones differ from recording to recording. Give those of ${file} with --zones, or in the study.`,
    );
  }
  const standIns = Object.fromEntries(names.map((name): [string, Zone] => [name, { circle: [0, 0, 1] }]));
  return new Map([...zoneSignals(scene, standIns, refuse, true).keys()].map((name) => [name, () => refuse()]));
}

function signalsOf(tracks: Tracks, scene: Scene, { poseFeatures, zones, pose }: ColumnChoices): Signals {
  const isFull = poseFeatures === 'full';
  const ofZones = zones
    ? zoneSignals(scene, zones, pointFinder(tracks, scene), isFull)
    : signalsOfAbsentZones(tracks.file, scene, pose?.varyingZones ?? []);
  return new Map([...basicSignals(scene), ...(isFull ? furtherSignals(scene) : []), ...ofZones]);
}

/** Derives the features. Of the other columns of a plain table, only the labels are kept. */
export function featuresOf(
  tracks: Tracks,
  table: Recording,
  scene: Scene,
  choices: ColumnChoices,
): Pick<Recording, 'columns' | 'coordinateOf'> {
  const { file, first } = tracks;
  const { label, otherLabels = [] } = choices;
  const { length, doubts } = scene.factors;
  const frameOfRow = framesOfRows(table);
  const place = (row: number): string => `${file}, frame ${first + frameOfRow[row]}`;
  const columns = new Map<string, Column>();
  for (const [name, signal] of signalsOf(tracks, scene, choices)) {
    const { bases = [] } = signal;
    const doubt = bases.map((basis) => doubts[basis]).find(Boolean);
    columns.set(name, { ...numberColumn((row) => rounded(signal(frameOfRow[row])), place), bases, doubt });
  }
  for (const name of [label!, ...otherLabels]) if (table.columns.has(name)) columns.set(name, table.columns.get(name)!);
  function coordinateOf(point: string, axis: 'x' | 'y' | 'z'): Float64Array {
    if (doubts.length) throw new InputError(doubts.length);
    const values = pointFinder(tracks, scene)(point)[axis];
    if (!values) throw new InputError(`${file}: ${quote(point)} has no z.`);
    return values.map((value) => length * value);
  }
  return { columns, coordinateOf };
}

export function unitsText({ length, time, dimensions }: PoseSettings): string {
  const unscaled = dimensions === 3 ? 'the unit of the tracks, over x, y and z' : 'pixels';
  const advice = [
    time === 'frame' ? '--fps gives seconds' : '',
    length === 'px' ? '--scale gives real lengths' : '',
  ].filter(Boolean);
  const unit = { px: unscaled, [BODY]: 'body lengths' }[length] ?? length;
  return `Lengths are in ${unit}, angles in degrees, and speeds per ${time}${advice.length > 0 ? ` (${advice.join('; ')})` : ''}.`;
}
