// Trackers leave several files of one video side by side. Their names tell that they are one recording, and which is best.
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { isSkeleton } from './deeplabcut.js';

/** DeepLabCut's tracker, its re-identification and its filter, SLEAP's export, and the format. */
const VARIANT = /(_(el|bx|sk|ctd))?(_tr)?(_filtered)?(_skeleton)?(\.analysis)?\.(csv|tsv|xlsx|h5|hdf5|slp)(\.gz)?$/i;
/** A SuperAnimal model writes a video's tracks before it adapts to the video, and again after. */
const SUPER_ANIMAL = /(?<=_superanimal_[a-z]+)_[^/\\]*$/i;

/** The same for all files that one model has made of one video. */
const outputKeyOf = (file: string): string => resolve(file).replace(VARIANT, '').replace(SUPER_ANIMAL, '');

/** The same for all files of one video in one folder, whichever of DeepLabCut's models has made them. */
export function videoKeyOf(file: string): string {
  const video = /^(.+?)((DLC|DeepCut)_.*shuffle\d|_superanimal_)/.exec(basename(file))?.[1];
  return video === undefined ? outputKeyOf(file) : resolve(dirname(file), video);
}

/** What makes one file of a video better than another, from the weightiest down. The last two are quicker to read. */
const MERITS = [
  /_superanimal_.*(after_adapt|snapshot)/i,
  /_tr(_filtered)?\./i,
  /_(el|bx|sk|ctd)(_tr)?(_filtered)?\./i,
  /_filtered\./i,
  /(?<!\.slp)$/i,
  /\.(h5|hdf5)$/i,
];

function meritOf(file: string): number {
  if (isSkeleton(file)) return -1;
  return MERITS.reduce((merit, pattern) => 2 * merit + Number(pattern.test(basename(file))), 0);
}

/** SLEAP names the exports of PROJECT.slp as PROJECT.NNN_VIDEO.analysis.h5. */
export function isExported(file: string, files: readonly string[]): boolean {
  const project = outputKeyOf(file);
  return /\.slp$/i.test(file) && files.some((other) => /^\.\d{3}_/.test(resolve(other).replace(project, '')));
}

/** For each file of tracks, the best of those that hold the same video. Tracks by two networks are refused. */
export function bestOfEachVideo(files: readonly string[], notes: string[]): Map<string, string> {
  const byVideo = new Map<string, Set<string>>();
  for (const file of files) getOrCreate(byVideo, videoKeyOf(file), () => new Set()).add(file);
  const bestOf = new Map<string, string>();
  for (const variants of byVideo.values()) {
    const [best, ...rest] = [...variants].sort((a, b) => meritOf(b) - meritOf(a));
    const others = rest.filter((file) => resolve(file) !== resolve(best));
    const isRival = (file: string): boolean =>
      outputKeyOf(file) !== outputKeyOf(best) || (SUPER_ANIMAL.test(file) && meritOf(file) === meritOf(best));
    const rival = others.find(isRival);
    if (rival !== undefined)
      throw new InputError(
        `${best} and ${rival} are tracks of the same video, so they are one recording. Give only one of them.`,
      );
    if (others.length > 0)
      notes.push(`Left out ${others.join(', ')}: ${best} has the tracks of the same video, and is used.`);
    for (const file of variants) bestOf.set(file, best);
  }
  return bestOf;
}
