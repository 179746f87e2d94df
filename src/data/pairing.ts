import { basename } from 'node:path';
import { InputError, plural } from '../base/errors.js';

/** Runs of digits and of letters. DeepLabCut joins its name to the video's, without a break. */
function wordsOf(name: string): string[] {
  const stem = name.replace(/(\.[a-z][a-z\d]{1,3})+$/i, '').replace(/DLC_|DeepCut_/, '_');
  return (stem.toLowerCase().match(/\d+|\p{L}+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ''));
}

/** How many words two names begin with in common. None, if they go on with different numbers. */
function likeness(a: string, b: string): number {
  const [first, second] = [a, b].map(wordsOf);
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  return /^\d/.test(first[shared] ?? '') && /^\d/.test(second[shared] ?? '') ? 0 : shared;
}

/** The one candidate whose name begins most like the file's. Folders count only where the names leave it open. */
export function bestMatch(file: string, candidates: readonly string[]): number | undefined {
  const fileName = (path: string): string => basename(path.replaceAll('\\', '/'));
  const folder = (path: string): string => path.slice(0, path.length - fileName(path).length);
  const scores = candidates.map(
    (other) =>
      2 * likeness(fileName(file), fileName(other)) + Number(folder(file) === folder(other) && folder(file) !== ''),
  );
  const best = Math.max(...scores);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : undefined;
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
