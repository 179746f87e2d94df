// Trackers leave several files of one video side by side. Taken as several recordings, they would put the same frames both
// in the training data and in a held-out fold.
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';

/** What is added to the name of one video's tracks: DeepLabCut's tracker and filter, SLEAP's export, and the format. */
const VARIANT = /(_(el|bx|sk))?(_filtered)?(\.analysis)?\.(csv|tsv|xlsx|h5|hdf5|slp)(\.gz)?$/i;

/** The same for all files that hold the tracks of one video. */
export const videoKeyOf = (file: string): string => resolve(file).replace(VARIANT, '');

/** Filtered tracks are preferred, and then the format that is quickest to read. */
function meritOf(file: string): number {
  return (
    4 * Number(/_filtered\./i.test(basename(file))) +
    2 * Number(!/\.slp$/i.test(file)) +
    Number(/\.(h5|hdf5)$/i.test(file))
  );
}

/** SLEAP names the exports of PROJECT.slp as PROJECT.NNN_VIDEO.analysis.h5. */
function isExported(file: string, files: readonly string[]): boolean {
  const project = videoKeyOf(file);
  return /\.slp$/i.test(file) && files.some((other) => /^\.\d{3}_/.test(resolve(other).replace(project, '')));
}

/** Of files of tracks, those that repeat another. Each gets a note. */
export function repeatedTracks(files: readonly string[], notes: string[]): Set<string> {
  const repeated = new Set(files.filter((file) => isExported(file, files)));
  for (const file of repeated) notes.push(`Left out ${file}, as its exports are here too.`);
  const byVideo = new Map<string, string[]>();
  for (const file of files) if (!repeated.has(file)) getOrCreate(byVideo, videoKeyOf(file), () => []).push(file);
  for (const variants of byVideo.values()) {
    const [best, ...others] = variants.sort((a, b) => meritOf(b) - meritOf(a));
    if (others.length > 0)
      notes.push(`Left out ${others.join(', ')}: ${best} has the tracks of the same video, and is used.`);
    for (const file of others) repeated.add(file);
  }
  return repeated;
}

/**
 * Refuses tracks of one video that no rule can choose between: those that a study lists, and those that two of
 * DeepLabCut's networks have made.
 */
export function checkOneForEachVideo(files: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const file of files) {
    const video = /^(.+?)(DLC|DeepCut)_.*shuffle\d/.exec(basename(file))?.[1];
    const key = video === undefined ? videoKeyOf(file) : resolve(dirname(file), video);
    const earlier = getOrCreate(seen, key, () => file);
    if (resolve(earlier) !== resolve(file))
      throw new InputError(
        `${earlier} and ${file} are tracks of the same video, so they are one recording. Give only one of them.`,
      );
  }
}
