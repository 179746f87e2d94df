import { distance as editDistance } from 'fastest-levenshtein';

/** Wrong options or data. The command prints the message alone and exits with status 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let least = Math.max(1, Math.min(3, Math.floor(typed.length / 2))) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const distance = typed.length >= 3 && lower.startsWith(typed) ? 1 : Infinity;
    const score = Math.min(distance, editDistance(typed, lower));
    if (score < least) {
      best = candidate;
      least = score;
    }
  }
  return best;
}

/** A sentence that offers the near name, or else lists the known ones. */
export function suggest(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  const more = known.length > 30 ? `, and ${known.length - 30} more` : '';
  return `Choose from: ${known.slice(0, 30).map(quote).join(', ')}${more}.`;
}

/** A user's text as it stands in a message: quoted, short, and with no control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than allowed',
  EROFS: 'the disk is read-only',
};

/** Turns a fault of the file system into a message that names the file. Other errors pass through. */
export function fileError(verb: 'read' | 'write', file: string, error: unknown): unknown {
  const { code, syscall, message } = error as { code?: string; syscall?: string; message: string };
  if (syscall === undefined || code === undefined) return error;
  return new InputError(`Cannot ${verb} ${file}: ${FILE_FAULTS[code] ?? message}.`);
}

/** Shows the control characters in a user's names, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** Wraps a user's function, so that an error in it says whose it is. */
export function blamed<Args extends unknown[], Out>(who: string, run: (...args: Args) => Out): (...args: Args) => Out {
  return (...args) => {
    try {
      return run(...args);
    } catch (error) {
      const place = error instanceof Error ? /^\s+(at .*(?:file:|[/\\]).*)$/m.exec(error.stack ?? '')?.[1] : undefined;
      const where = place === undefined ? '' : `\n  ${place.replace(/\?v=[\d.]+/, '')}`;
      throw new InputError(`${who} failed: ${String(error)}${where}`, { cause: error });
    }
  };
}
