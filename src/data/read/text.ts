// The text in a file's bytes.
import { isAscii } from 'node:buffer';
import { InputError, plural } from '../../base/errors.js';
import type { OpenedBytes } from './bytes.js';
import { longestLine, type Reading } from './reading.js';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const ENCODINGS = ['utf-8', 'windows-1252', 'utf-16'];

/** The libraries take a while to load, and most files need neither. */
async function decoderFor(bytes: Buffer): Promise<Decoder> {
  const [{ detect }, { default: iconv }] = await Promise.all([import('jschardet'), import('iconv-lite')]);
  // UTF-16 without a byte order mark is the one of these that the detector takes for binary.
  return iconv.getDecoder(detect(bytes, { detectEncodings: ENCODINGS }).encoding ?? 'utf-16');
}

/** Such bytes say nothing of a file's encoding, so that is left open until others come. */
const isPlain = (bytes: Buffer): boolean => isAscii(bytes) && !bytes.includes(0);

/** The beginning of a file as text, for recognising its format. */
export async function startText({ start }: OpenedBytes): Promise<string> {
  return isPlain(start) ? start.toString('latin1') : (await decoderFor(start)).write(start);
}

async function* decoded(file: string, { bytes }: OpenedBytes): AsyncIterable<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of bytes()) {
    if (!decoder && isPlain(chunk)) {
      yield chunk.toString('latin1');
      continue;
    }
    decoder ??= await decoderFor(chunk);
    const text = decoder.write(chunk);
    // A decoder puts this character in place of bytes that mean nothing to it.
    const isMisread = text.includes('\uFFFD') && !chunk.includes('\uFFFD');
    if (isMisread || text.includes('\0'))
      throw new InputError(`${file} is not text in one encoding. Save it as "CSV UTF-8", .xlsx or .npy.`);
    yield text;
  }
  yield decoder?.end() ?? '';
}

/** The text in pieces that each end at a line's end, or at the file's. Every line end is "\n". */
export async function* textOf(file: string, opened: OpenedBytes, reading: Reading): AsyncIterable<string> {
  const most = longestLine(reading);
  const withNewlines = (text: string): string => text.split('\r\n').join('\n').replaceAll('\r', '\n');
  let unfinished = '';
  for await (const piece of decoded(file, opened)) {
    // A "\r" at the very end may be the first half of a line end, so it waits for the next piece.
    const end = Math.max(piece.lastIndexOf('\n'), piece.slice(0, -1).lastIndexOf('\r')) + 1;
    if (end > 0) yield withNewlines(unfinished + piece.slice(0, end));
    unfinished = end > 0 ? piece.slice(end) : unfinished + piece;
    if (unfinished.length > most) {
      throw new InputError(
        `${file} has a line of more than ${plural(most, 'character')}, which is too long to read within the memory limit. Check that it is a table with a row on each line, or raise --memory-limit.`,
      );
    }
  }
  if (unfinished !== '') yield withNewlines(unfinished);
}

export async function* linesOf(file: string, opened: OpenedBytes, reading: Reading): AsyncIterable<string> {
  for await (const piece of textOf(file, opened, reading)) yield* piece.replace(/\n$/, '').split('\n');
}
