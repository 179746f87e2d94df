// A program means the same on two recordings only if they agree in what it rests on: the frame rate and the size of a pixel.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/errors.js';
import { toFourDigits } from '../base/numbers.js';
import { defined } from '../base/objects.js';
import type { ColumnChoices } from './columns.js';
import type { Dataset } from './dataset.js';
import type { Basis, Profile } from './recording.js';

/** Healthy recordings from one camera differ by up to a factor of 1.25, and the usual resolutions by 1.5 or more. */
const MOST_LENGTH_RATIO = 1.35;
/** This takes 29.97 for 30, and 24 for 25. */
const MOST_RATE_RATIO = 1.05;

/** What a program, or all those of a search, rely on. */
export interface Reliance {
  readonly columns: readonly string[];
  /** Whether it has a window, a running value or a duration that counts frames. */
  readonly countsFrames: boolean;
}

const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);

/** What a result stores of the recordings that it was made from. */
export function measuredIn(profiles: readonly Profile[]): Pick<ColumnChoices, 'frameRate' | 'bodyLength'> {
  const rising = (values: readonly number[]): number[] => values.toSorted((a, b) => a - b);
  const rates = rising(profiles.flatMap(({ rate }) => (rate?.isSteady ? rate.perSecond : [])));
  const lengths = rising(profiles.flatMap(({ bodyLength }) => bodyLength ?? []));
  return defined({
    frameRate: rates.length === profiles.length ? { lowest: rates[0], highest: rates.at(-1)! } : undefined,
    // Of two in the middle, one is taken and not their mean, which would lie within reach of two resolutions.
    bodyLength: lengths.length > 0 ? toFourDigits(lengths[(lengths.length - 1) >> 1]) : undefined,
  });
}

/** The library can load a data set without the result that it is then given to. */
function checkUnits({ pose: fitted }: ColumnChoices, { columns: { pose }, source }: Dataset, bases: Set<Basis>): void {
  if (!fitted || !pose) return;
  const isOtherFrame = pose.time === 'frame' && ratioOf(pose.fps!, fitted.fps!) > MOST_RATE_RATIO;
  const differsInTime = bases.has('rate') && (pose.time !== fitted.time || isOtherFrame);
  if (differsInTime || (bases.has('length') && pose.length !== fitted.length))
    throw new InputError(`${source} was read in other units than the result's data. Load it with { like: result }.`);
}

function checkRate(fitted: ColumnChoices, { file, rate }: Profile, countsFrames: boolean): void {
  const stated = fitted.pose?.fps ?? fitted.fps;
  const { lowest = stated, highest = stated } = fitted.frameRate ?? {};
  if (lowest === undefined || highest === undefined) return;
  const fit = `${lowest === highest ? lowest : `${lowest} to ${highest}`} frames a second`;
  if (!rate)
    throw new InputError(
      `The program depends on the frame rate, which is ${fit} in the fit. Give that of ${file} with --fps.`,
    );
  const isOutside = rate.perSecond * MOST_RATE_RATIO < lowest || rate.perSecond > highest * MOST_RATE_RATIO;
  if (!countsFrames || !isOutside) return;
  throw new InputError(
    `The program counts frames at ${fit}, and ${file} has ${rate.perSecond}, where it would mean something else. ` +
      'Fit a rule whose --windows are in seconds, such as 0.5s, with --fps.',
  );
}

function checkLength(fitted: ColumnChoices, data: Dataset, profile: Profile, bases: Set<Basis>): void {
  const { file, bodyLength, isScaled, hasOwnZones } = profile;
  const usual = fitted.bodyLength;
  if (!usual || !bodyLength || ratioOf(usual, bodyLength) <= MOST_LENGTH_RATIO) return;
  const isOfFit = fitted === data.columns;
  const found = `The animals in ${file} are ${toFourDigits(bodyLength)} pixels long, and ${usual} in ${isOfFit ? 'others' : 'the fit'}`;
  if (bases.has('length') && !isScaled && fitted.pose?.length === 'px') {
    const advice = isOfFit
      ? "Give --scale body, or each recording's scale in a --study. If one camera filmed them all, give --scale 1"
      : `Give --scale ${toFourDigits(usual / bodyLength)} if the camera differs, or --scale 1 if only the animals do. A fit with --scale body needs neither`;
    throw new InputError(`${found}, so lengths in pixels do not mean the same. ${advice}.`);
  }
  if (bases.has('zones') && !hasOwnZones && isDeepStrictEqual(fitted.zones, data.columns.zones))
    throw new InputError(`${found}, so the zones of the fit may not lie where they did. Give its own with --zones.`);
}

/**
 * Refuses data on which a program would not mean what it does on the data that `fitted` describes. With the data's own
 * columns, this compares its recordings with each other.
 */
export function checkComparable(fitted: ColumnChoices, data: Dataset, { columns, countsFrames }: Reliance): void {
  const bases = new Set(columns.flatMap((column) => data.bases?.get(column) ?? []));
  checkUnits(fitted, data, bases);
  const { frameRate } = fitted;
  if (fitted === data.columns && countsFrames && frameRate && frameRate.highest > frameRate.lowest * MOST_RATE_RATIO)
    throw new InputError(
      `The recordings have ${frameRate.lowest} to ${frameRate.highest} frames a second, so a number of frames does not mean the same in all. ` +
        'Give windows in seconds, such as 0.5s.',
    );
  for (const profile of new Set(data.profiles)) {
    if (countsFrames || bases.has('rate')) checkRate(fitted, profile, countsFrames);
    checkLength(fitted, data, profile, bases);
  }
}
