// Adds the features of --derive to a recording, as further columns.
import { InputError, plural, quote } from '../base/errors.js';
import { getOrCreate } from '../base/objects.js';
import type { ColumnChoices } from './columns.js';
import { LARGEST_VALUE, startsOf } from './dataset.js';
import { valueAt } from './features.js';
import { parseFormula, type Inputs } from './formula.js';
import { columnOf } from './read/table.js';
import { clockOf, framesOfRows, isInSeconds, numberColumn, type Basis, type Recording } from './recording.js';
import { stretchStarts } from './stretches.js';

export const hasSeconds = (recording: Recording, fps?: number): boolean => isInSeconds(clockOf(recording, fps));

/** The times that rates are measured against. They are in the unit of the fit, whatever is known of this recording. */
function timesForRates(recording: Recording, { ratesPer, fps, pose }: ColumnChoices): Float64Array {
  if (ratesPer === 'second' && !hasSeconds(recording, fps))
    throw new InputError(`Rates are per second. Give the frame rate of ${recording.file} with --fps.`);
  if (ratesPer === 'second') return clockOf(recording, fps).values;
  // As speeds are, rates are then per frame at the frame rate of the fit.
  return clockOf(recording, fps && pose?.fps && fps / pose.fps).values;
}

class Deriver implements Inputs {
  readonly frames: number;
  private readonly formulas = new Map<string, (inputs: Inputs) => Float64Array>();
  private readonly known = new Map<string, Float64Array>();
  /** The formulas that are being computed, of which each waits for the next. */
  private readonly waiting: string[] = [];
  private readonly bases = new Map<string, Set<Basis>>();

  constructor(
    private readonly recording: Recording,
    private readonly choices: ColumnChoices,
  ) {
    this.frames = recording.rows.length;
    for (const { name, compute } of choices.derive!.map(parseFormula)) {
      if (this.formulas.has(name) || recording.columns.has(name))
        throw new InputError(`--derive: ${recording.file} has a feature ${quote(name)} already. Choose another name.`);
      this.formulas.set(name, compute);
    }
  }

  get names(): string[] {
    return [...this.formulas.keys()];
  }

  valuesOf(name: string): Float64Array {
    const values = getOrCreate(this.known, name, () =>
      this.formulas.has(name) ? this.compute(name) : this.read(name),
    );
    this.restOn(this.basesOf(name));
    return values;
  }

  /** What a formula that has been computed rests on, or a column or a coordinate. */
  basesOf(name: string): readonly Basis[] {
    if (this.formulas.has(name)) return [...(this.bases.get(name) ?? [])];
    const column = this.recording.columns.get(name);
    return column ? (column.bases ?? []) : ['length'];
  }

  /** Notes what the formula that is being computed rests on. */
  private restOn(bases: readonly Basis[]): void {
    const name = this.waiting.at(-1);
    if (name !== undefined) this.bases.set(name, new Set([...this.basesOf(name), ...bases]));
  }

  private compute(name: string): Float64Array {
    if (this.waiting.includes(name)) throw new InputError(`--derive: ${quote(name)} is defined by itself.`);
    this.waiting.push(name);
    const values = this.formulas.get(name)!(this);
    this.waiting.pop();
    return values;
  }

  private read(name: string): Float64Array {
    const { recording } = this;
    if (name === this.choices.label)
      throw new InputError(`--derive: ${quote(name)} is the label, so it cannot be used.`);
    const [, point, axis] = /^(.+)\.([xyz])$/.exec(name) ?? [];
    if (point !== undefined && recording.coordinateOf) return recording.coordinateOf(point, axis as 'x' | 'y' | 'z');
    const column = columnOf(recording, name, '--derive');
    return Float64Array.from(recording.rows, (row) => valueAt(column, row));
  }

  steps(change: (frame: number, before: number) => number): Float64Array {
    const steps = new Float64Array(this.frames);
    const { lengths, pauses, gaps } = this.recording;
    const starts = stretchStarts({ starts: startsOf(lengths), pauses, filling: gaps?.touched });
    for (let i = 1; i < starts.length; i++) {
      const first = starts[i - 1];
      const end = starts[i];
      for (let t = first + 1; t < end; t++) steps[t] = change(t, t - 1);
      if (end - first > 1) steps[first] = steps[first + 1];
    }
    return steps;
  }

  elapsed(): Float64Array {
    this.restOn(['rate']);
    const times = timesForRates(this.recording, this.choices);
    // Equal steps differ in their last digits, and a threshold could then tell equal rates apart.
    return this.steps((t, before) => Number((times[t] - times[before]).toPrecision(9)));
  }
}

/** Only the features that are wanted are computed. Where one has no value, it is filled in as any missing value is. */
export function withDerived(recording: Recording, choices: ColumnChoices, notes: string[]): Recording {
  const { file } = recording;
  const deriver = new Deriver(recording, choices);
  const frameOfRow = framesOfRows(recording);
  const columns = new Map(recording.columns);
  for (const name of deriver.names.filter((wanted) => choices.features?.includes(wanted) ?? true)) {
    const values = deriver.valuesOf(name).map((x) => (Math.abs(x) <= LARGEST_VALUE ? x : NaN));
    const lacking = values.filter(Number.isNaN).length;
    if (lacking > 0)
      notes.push(
        `Warning: ${file}: ${quote(name)} has no value in ${plural(lacking, 'frame')}, ` +
          'as an input is missing or the result is no finite number.',
      );
    const place = (row: number): string => `${file}, frame ${frameOfRow[row]} of ${quote(name)}`;
    columns.set(name, { ...numberColumn((row) => values[frameOfRow[row]], place), bases: deriver.basesOf(name) });
  }
  return { ...recording, columns };
}
