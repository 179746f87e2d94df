// Converts a recording's pixels and frames to the units of the features.
import { InputError } from '../../base/errors.js';
import type { PoseSettings } from '../columns.js';
import type { Basis } from '../recording.js';
import type { Tracked } from './settings.js';
import { BODY, METRES_IN, pixelLengthIn } from './units.js';

/** What a recording's pixels, and its changes from frame to frame, are multiplied by. */
export interface Factors {
  readonly length: number;
  readonly rate: number;
  /** For a factor that is not known, what to do. That matters only if a feature that rests on it is wanted. */
  readonly doubts: Partial<Record<Basis, string>>;
}

/** NaN if the recording has no scale, and needs one. */
function lengthFactor(
  { tracks: { file }, scale }: Tracked,
  settings: PoseSettings,
  bodyLength: number | undefined,
): number {
  const wanted = settings.length;
  if (scale === undefined && wanted !== BODY) return wanted === 'px' ? 1 : NaN;
  const { size, unit } = pixelLengthIn(scale ?? BODY);
  if (unit === BODY && wanted === BODY) {
    if (bodyLength && settings.nose && settings.tail) return 1 / bodyLength;
    throw new InputError(
      `--scale body measures from nose to tail base, which ${file} does not show. Name them with --nose and --tail.`,
    );
  }
  // After a fit in pixels, a plain number says how many of those one pixel is.
  if (unit === wanted || (unit === 'units' && wanted === 'px')) return size;
  if (METRES_IN.has(unit) && METRES_IN.has(wanted)) return size * (METRES_IN.get(unit)! / METRES_IN.get(wanted)!);
  throw new InputError(scaleAdvice(file, wanted));
}

function scaleAdvice(file: string, unit: string): string {
  if (unit === BODY) return `The features are in body lengths, so ${file} takes no other --scale.`;
  if (unit === 'px')
    return `The features are in pixels, so the --scale of ${file} is a plain number: how many of the fit's pixels one of its own is.`;
  return `The features are in ${unit}. Give the length of a pixel in ${file} with --scale, in ${unit === 'units' ? 'the same units' : unit}.`;
}

export function factorsOf(tracked: Tracked, settings: PoseSettings, bodyLength: number | undefined): Factors {
  const { tracks, fps } = tracked;
  const length = lengthFactor(tracked, settings, bodyLength);
  const perFrameOfFit = fps && settings.fps ? fps / settings.fps : 1;
  const rate = settings.time === 'second' ? (fps ?? NaN) : perFrameOfFit;
  const doubts = {
    ...(Number.isNaN(length) && { length: scaleAdvice(tracks.file, settings.length) }),
    ...(Number.isNaN(rate) && { rate: `Speeds are per second. Give the frame rate of ${tracks.file} with --fps.` }),
  };
  return { length, rate, doubts };
}
