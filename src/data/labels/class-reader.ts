// Reads the labels of --classes: the values of a column, or the behaviours in files of events.
import { InputError, plural, quote, suggest } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { UNLABELLED } from '../../objective/objective.js';
import { classSizes, oneAgainstRest, OTHER, renumbered, withClasses } from '../classes.js';
import { NO_CLASS, type Dataset } from '../dataset.js';
import type { Recording } from '../recording.js';
import { isClass } from './spelling.js';

/** While files are read, a label is `UNLABELLED`, or this number plus the place of its class in the order of appearance. */
const FIRST_CODE = UNLABELLED + 1;
const MOST_CLASSES = 200;
/** Bouts that meet can share a frame or two by rounding. Two classes may share this many frames, or this share of the rarer. */
const FEW_FRAMES = 5;
const SMALL_SHARE = 0.02;

const alphabetical = new Intl.Collator('en', { numeric: true }).compare;

export class ClassReader {
  private readonly names: string[];
  private readonly codeOfText = new Map<string, number>();
  /** For each two codes, how many frames have both. */
  private readonly overlaps = new Map<string, number>();

  /** With `isStrict`, every class that is listed must occur. */
  constructor(
    private readonly wanted: readonly string[] | 'all',
    private readonly isStrict: boolean,
  ) {
    this.names = wanted === 'all' ? [] : [...wanted];
  }

  private codeOf(name: string): number {
    if (!this.names.includes(name)) this.names.push(name);
    if (this.names.length <= MOST_CLASSES) return FIRST_CODE + this.names.indexOf(name);
    throw new InputError(
      `There are more than ${MOST_CLASSES} classes. Check --label, or list the classes that matter.`,
    );
  }

  private classOf(text: string, number: number): string {
    const { wanted } = this;
    if (wanted === 'all') return Number(text) === number ? String(number) : text;
    return wanted.find((name) => name === text) ?? wanted.find((name) => isClass(name, text, number)) ?? OTHER;
  }

  /** The code of a cell of labels. */
  codeOfCell(text: string, number: number): number {
    return getOrCreate(this.codeOfText, text, () => this.codeOf(this.classOf(text, number)));
  }

  /** The codes of a recording's frames. `mark` labels them for one behaviour. A frame in two classes is left unlabelled. */
  codesOfEvents(behaviours: readonly string[], mark: (behaviour: string) => Uint8Array): Uint8Array {
    const other = this.codeOf(OTHER);
    // No bout is of a behaviour without a name, so this marks only what is unlabelled.
    const codes = mark('').map((label) => (label === UNLABELLED ? label : other));
    const shared: number[] = [];
    for (const behaviour of behaviours) this.codeOfText.set(behaviour, other);
    for (const name of this.wanted === 'all' ? behaviours : this.wanted) {
      const code = this.codeOf(name);
      const labels = mark(name);
      for (let frame = 0; frame < labels.length && code !== other; frame++) {
        if (labels[frame] !== 1) continue;
        if (codes[frame] !== other && codes[frame] !== UNLABELLED) {
          const pair = `${codes[frame]} ${code}`;
          this.overlaps.set(pair, (this.overlaps.get(pair) ?? 0) + 1);
          shared.push(frame);
        }
        codes[frame] = code;
      }
    }
    for (const frame of shared) codes[frame] = UNLABELLED;
    return codes;
  }

  private checkOverlaps(sizes: readonly number[], notes: string[]): void {
    const refused: string[] = [];
    for (const [pair, frames] of this.overlaps) {
      const places = pair.split(' ').map((code) => Number(code) - FIRST_CODE);
      const said = `${places.map((k) => quote(this.names[k])).join(' and ')} overlap on ${plural(frames, 'frame')}`;
      if (frames > Math.max(FEW_FRAMES, SMALL_SHARE * Math.min(...places.map((k) => sizes[k])))) refused.push(said);
      else notes.push(`${said}, which are not scored.`);
    }
    if (refused.length > 0)
      throw new InputError(`Classes must exclude each other, but ${refused.join('; ')}. List only one of each two.`);
  }

  /** A list keeps its order. Otherwise the rarest class comes first, so that the commonest needs no rule. */
  private ordered(sizes: readonly number[]): string[] {
    const { names, wanted } = this;
    const sizeOf = (name: string): number => sizes[names.indexOf(name)] ?? 0;
    const found = names.filter((name) => name !== OTHER && sizeOf(name) > 0);
    const listed = wanted === 'all' ? found.sort((a, b) => sizeOf(a) - sizeOf(b) || alphabetical(a, b)) : wanted;
    const lacking = listed.find((name) => sizeOf(name) === 0);
    if (lacking !== undefined && this.isStrict)
      throw new InputError(
        `No frame is of the class ${quote(lacking)}. ${suggest(lacking, [...this.codeOfText.keys()])}`,
      );
    return [...new Set([...listed, ...(sizeOf(OTHER) > 0 ? [OTHER] : [])])];
  }

  /** Joins recordings whose labels are codes. `assemble` gets them with labels of 0 and 1, for the first class. */
  dataset(recordings: readonly Recording[], assemble: (recordings: Recording[]) => Dataset, notes: string[]): Dataset {
    if (recordings.every(({ labels }) => !labels)) return assemble([...recordings]);
    const parts = recordings.map(({ labels, rows }) => labels ?? new Uint8Array(rows.length).fill(UNLABELLED));
    const ofFrame = new Uint8Array(Buffer.concat(parts)).map((code) =>
      code < FIRST_CODE ? NO_CLASS : code - FIRST_CODE,
    );
    const sizes = classSizes(ofFrame, this.names.length);
    this.checkOverlaps(sizes, notes);
    const classes = renumbered({ names: this.names, ofFrame }, this.ordered(sizes));
    let end = 0;
    const data = assemble(
      recordings.map((recording) => {
        const start = end;
        end += recording.rows.length;
        return { ...recording, labels: oneAgainstRest(classes.ofFrame.subarray(start, end), 0) };
      }),
    );
    // Frames in which tracking was lost have no labels by now.
    const known = classes.ofFrame.map((k, frame) => (data.labels![frame] === UNLABELLED ? NO_CLASS : k));
    return withClasses(data, { ...classes, ofFrame: known, mayBeReordered: this.wanted === 'all' });
  }
}
