import { basename } from 'node:path';
import { InputError, plural } from '../base/errors.js';

/** Runs of digits and of letters. DeepLabCut joins its name to the video's, without a break. */
function wordsOf(name: string): string[] {
  const stem = name
    .replace(/(\.[a-z][a-z\d]{1,3})+$/i, '')
    .replace(/_superanimal_.*/, '')
    .replace(/DLC_|DeepCut_/, '_');
  return (stem.toLowerCase().match(/\d+|\p{L}+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ''));
}

const baseOf = (path: string): string => basename(path.replaceAll('\\', '/'));

/** SLEAP names an export PROJECT.NNN_VIDEO.analysis.csv. */
const withoutProject = (name: string): string => name.replace(/^.*?\.\d{3}_(.+)\.analysis(?=\.)/, '$1');

function sharedWords(first: readonly string[], second: readonly string[]): number {
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  return shared;
}

const areNumbers = (...words: (string | undefined)[]): boolean => words.every((word) => /^\d/.test(word ?? ''));

/** How many words two names begin with in common. None, if they go on with different numbers. */
function likenessAsWritten(a: string, b: string): number {
  const [first, second] = [a, b].map(wordsOf);
  const shared = sharedWords(first, second);
  return areNumbers(first[shared], second[shared]) ? 0 : shared;
}

const likeness = (a: string, b: string): number =>
  Math.max(likenessAsWritten(a, b), likenessAsWritten(withoutProject(a), withoutProject(b)));

/** Words that people and trackers add to a video's name. */
const ADDED =
  /^(tracks?|tracking|tracked|pose|poses|keypoints|points|data|features|filtered|analysis|predictions|dlc|sleap)$/;

/** The words of the video's name, from the name of the video or of its tracks. */
export function videoWordsOf(path: string): string[] {
  const name = withoutProject(baseOf(path)).replace(/^(.+?)(DLC|DeepCut)_.*(shuffle\d|net|3D).*$/, '$1');
  const words = wordsOf(name);
  return words.slice(0, 1 + words.findLastIndex((word) => !ADDED.test(word)));
}

/** Whether two names begin alike and then have different numbers, as those of two videos of one study do. */
export function clashes(tracks: string, video: string): boolean {
  const [first, second] = [tracks, video].map(videoWordsOf);
  const shared = sharedWords(first, second);
  const isOnlyDifference = shared > 0 || String(first.slice(1)) === String(second.slice(1));
  return isOnlyDifference && areNumbers(first[shared], second[shared]);
}

/**
 * The one candidate that names the video of these tracks: all of one name must be the beginning of the other. Words that
 * all the candidates end in, such as a camera's name, tell none of them apart and are left out.
 */
export function sameVideo(tracks: string, candidates: readonly string[]): number | undefined {
  const wanted = videoWordsOf(tracks);
  const all = candidates.map(videoWordsOf);
  const ending =
    all.length < 2
      ? 0
      : all.reduce((least, words) => Math.min(least, sharedWords(words.toReversed(), all[0].toReversed())), Infinity);
  const scores = all.map((words) => {
    const shared = sharedWords(wanted, words);
    const isWhole = shared === wanted.length || shared >= words.length - ending;
    if (!isWhole || shared === 0 || areNumbers(wanted[shared], words[shared])) return 0;
    return 2 * shared + Number(wanted.length === words.length && shared === words.length);
  });
  return onlyBest(scores);
}

function onlyBest(scores: readonly number[]): number | undefined {
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : undefined;
}

/** The one candidate whose name begins most like the file's. Folders count only where the names leave it open. */
function bestMatch(file: string, candidates: readonly string[]): number | undefined {
  const folder = (path: string): string => path.slice(0, path.length - baseOf(path).length);
  const scores = candidates.map(
    (other) =>
      2 * likeness(baseOf(file), baseOf(other)) + Number(folder(file) === folder(other) && folder(file) !== ''),
  );
  return onlyBest(scores);
}

/**
 * The label file of each data file. A single one serves all if it holds events. Where names leave a doubt, files that
 * were given `inOrder` are paired so.
 */
export function pair(
  files: readonly string[],
  labels: readonly string[],
  inOrder: boolean,
  notes: string[],
): readonly string[] {
  if (labels.length === 1) {
    if (!inOrder && files.length === 1) notes.push(`Paired ${files[0]} with ${labels[0]}.`);
    return files.map(() => labels[0]);
  }
  const matches = files.map((file, i) => {
    const match = bestMatch(file, labels);
    return match !== undefined && bestMatch(labels[match], files) === i ? labels[match] : undefined;
  });
  const doubtful = files.find((_, i) => matches[i] === undefined);
  const agrees =
    files.length === labels.length && matches.every((match, i) => match === undefined || match === labels[i]);
  if (doubtful !== undefined && !(inOrder && agrees)) {
    throw new InputError(
      `The labels of ${doubtful} are in doubt: of the ${plural(labels.length, 'label file')}, no single one begins with its name. ` +
        'Rename the files, give --labels once for each data file and in their order, or list them in a --study.',
    );
  }
  const paired = matches.map((match, i) => match ?? labels[i]);
  notes.push(...files.map((file, i) => `Paired ${file} with ${paired[i]}.`));
  for (const unused of labels.filter((file) => !paired.includes(file)))
    notes.push(`Warning: no data file goes with ${unused}.`);
  return paired;
}

/** The likely name of the video, without its ending, from that of its tracks. */
export const videoStemOf = (path: string): string =>
  withoutProject(baseOf(path))
    .replace(/(\.[a-z][a-z\d]{1,3})+$/i, '')
    .replace(/^(.+?)(DLC_|DeepCut_|_superanimal_).*$/, '$1');
