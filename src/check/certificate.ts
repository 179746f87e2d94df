// A certificate is a file of JSON Lines: its format, and then one proof, or one for each rule of a list. A proof is a head,
// which says what is claimed, and then lines of reasons. docs/reference.md describes it.
import * as v from 'valibot';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileError, InputError } from '../base/errors.js';
import type { Line } from './checker.js';
import { Flaw } from './reasons.js';
import type { TableChoice } from './rules/tables.js';
export const CERTIFICATE_FORMAT = 1;

const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
const finite = v.pipe(v.number(), v.finite());
const START = v.object({ certificate: v.literal('optsynth'), format: whole });
const HEAD = v.object({
  /** The fingerprint of the data that the search saw. */
  proof: v.string(),
  language: v.string(),
  objective: v.string(),
  space: v.looseObject({}),
  program: v.string(),
  tables: v.optional(v.object({ cuts: v.array(v.array(finite)), negatives: v.array(whole), order: v.array(whole) })),
});
const LINE = v.object({ size: whole, at: v.string(), reasons: v.string() });

export type Head = Omit<v.InferOutput<typeof HEAD>, 'tables'> & { readonly tables?: TableChoice };

/** Reads a certificate from its start to its end, and never holds all of it. */
export class CertificateReader {
  /** The number of the line that was read last. */
  number = 0;
  private readonly stream;
  private readonly lines: AsyncIterator<string>;
  private nextHead: Head | undefined;

  constructor(readonly file: string) {
    this.stream = createReadStream(file);
    this.lines = createInterface({ input: this.stream, crlfDelay: Infinity })[Symbol.asyncIterator]();
  }

  private async next(): Promise<unknown> {
    const { done, value } = await this.lines.next().catch((error: unknown) => {
      throw fileError('read', this.file, error);
    });
    this.number++;
    if (done) return undefined;
    try {
      return JSON.parse(value);
    } catch {
      return value;
    }
  }

  /** Refuses a file that is no certificate. */
  async begin(): Promise<void> {
    const start = await this.next();
    if (!v.is(START, start)) throw new InputError(`${this.file} is not a certificate of optsynth fit.`);
    if (start.format > CERTIFICATE_FORMAT)
      throw new InputError(
        `${this.file} has the newer format ${start.format}, and this version reads up to format ${CERTIFICATE_FORMAT}. Update Optsynth.`,
      );
  }

  /** The head of the next proof, if there is one. */
  async head(): Promise<Head | undefined> {
    const head = this.nextHead ?? (await this.next());
    this.nextHead = undefined;
    return v.is(HEAD, head) ? head : undefined;
  }

  /** The next line of this proof, if there is one. Throws a `Flaw` for what is neither a line nor a head. */
  async line(): Promise<Line | undefined> {
    const entry = this.nextHead ?? (await this.next());
    if (entry === undefined || v.is(LINE, entry)) return entry;
    if (!v.is(HEAD, entry)) throw new Flaw(`line ${this.number} is damaged or cut short`);
    this.nextHead = entry;
    return undefined;
  }

  close(): void {
    this.stream.destroy();
  }
}
