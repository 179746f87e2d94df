// The table that goes into a lab's statistics: the bouts of each recording, counted and timed.
import { InputError } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import { getOrCreate } from '../base/objects.js';
import type { Dataset } from '../data/dataset.js';
import type { Piece } from '../data/excerpt.js';
import type { StudyRow } from '../data/recording.js';
import { UNKNOWN, type Predicted } from '../result/predictions.js';
import { Bins, type Period } from './bins.js';
import { animalCell, byTrajectory, timingsOf, type Behaviour } from './findings.js';

/** Times are from the study's start. A study's further columns follow these fields. */
export interface SummaryRow {
  trajectory: string;
  /** Only with --each-animal. */
  animal?: string;
  behavior: string;
  /** Only with bins. */
  bin_start?: number;
  /** Those that begin in the bin. */
  bouts: number;
  /** The time within the bin that lies in any bout. */
  duration: number;
  /** Of the bouts that begin in the bin, at their whole length. */
  mean_duration: number;
  /** When the first of them begins. */
  latency: number | null;
  /** The time in which tracking was lost, or nothing was recorded. */
  unknown: number;
  /** Only if the data has labels. Null if no frame of the bin has one. */
  labelled_duration?: number | null;
  [further: string]: string | number | null | undefined;
}

const FIELDS = /^(trajectory|behavior|bin_start|bouts|(mean_|labelled_)?duration|latency|unknown)$/;

const isOwnColumn = (name: string, { animals }: Behaviour): boolean =>
  FIELDS.test(name) || (name === 'animal' && animals !== undefined);

/** A further column that has the name of one of the summary's is renamed. */
function furtherOf([row]: readonly StudyRow[], behaviour: Behaviour): Record<string, string> {
  const cells = Object.entries(row?.further ?? {});
  return Object.fromEntries(cells.map(([name, text]) => [isOwnColumn(name, behaviour) ? `study_${name}` : name, text]));
}

/** A trajectory's rows of the study count together, unless their further columns tell them apart, as phases of a trial. */
function phasesOf({ studyRows }: Dataset, trajectory: number): StudyRow[][] {
  const byFurther = new Map<string, StudyRow[]>();
  for (const row of studyRows?.[trajectory] ?? [])
    getOrCreate(byFurther, JSON.stringify(row.further), () => []).push(row);
  return studyRows ? [...byFurther.values()] : [[]];
}

/** The figures of each bin in which any time counts. */
function figuresOf(
  bins: Bins,
  { predictions, data }: Predicted,
  width?: number,
): Omit<SummaryRow, 'trajectory' | 'behavior'>[] {
  const all = bins.runs(predictions, 1);
  const durations = bins.durationsOf(all);
  const unknown = bins.durationsOf([...bins.runs(predictions, UNKNOWN), ...bins.pauses]);
  const [negative, positive] = [0, 1].map((label) => data.labels && bins.durationsOf(bins.runs(data.labels, label)));
  const boutsByBin = durations.map((): Period[] => []);
  for (const bout of all) boutsByBin[bins.binAt(bout.start)].push(bout);
  return bins.used.map((k) => {
    const bouts = boutsByBin[k];
    return {
      ...(width !== undefined && { bin_start: neat(k * width) }),
      bouts: bouts.length,
      duration: durations[k],
      mean_duration: neat(bouts.reduce((sum, { start, stop }) => sum + stop - start, 0) / (bouts.length || 1)),
      latency: bouts.length > 0 ? neat(bouts[0].start) : null,
      unknown: unknown[k],
      ...(positive && { labelled_duration: positive[k] + negative![k] > 0 ? positive[k] : null }),
    };
  });
}

/** The rows of each trajectory and behaviour. */
export function summaryRows(behaviours: readonly Behaviour[], bin?: number): SummaryRow[] {
  const timings = timingsOf(behaviours);
  if (bin !== undefined && [...timings.values()].some(({ unit }) => unit === 'frames'))
    throw new InputError('--bin is in seconds, and the data counts frames. Give --fps.');
  function rowsOf(behaviour: Behaviour, whole: Piece): SummaryRow[] {
    const { data, behavior } = behaviour;
    const keys = { trajectory: data.names[whole.trajectory], ...animalCell(behaviour, whole.trajectory), behavior };
    return phasesOf(data, whole.trajectory).flatMap((rows) => {
      const bins = new Bins(data, timings.get(behaviour)!, whole, rows, bin);
      return figuresOf(bins, behaviour, bin).map(
        (figures) => ({ ...keys, ...figures, ...furtherOf(rows, behaviour) }) as SummaryRow,
      );
    });
  }
  return byTrajectory(behaviours).flatMap(({ parts }) =>
    parts.flatMap(({ behaviour, whole }) => rowsOf(behaviour, whole)),
  );
}

/** The columns of the rows, in order. The keys of a row do not give that if a further column is named by a number. */
export function summaryHeader(rows: readonly SummaryRow[], [first]: readonly Behaviour[]): string[] {
  const keys = Object.keys(rows.find((row) => 'labelled_duration' in row) ?? rows[0]);
  const isOwn = (key: string): boolean => isOwnColumn(key, first);
  return [...keys.filter(isOwn), ...keys.filter((key) => !isOwn(key))];
}
