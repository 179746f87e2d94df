// The table that goes into a lab's statistics: the bouts of each recording, counted and timed.
import { InputError } from '../base/errors.js';
import { neat } from '../base/numbers.js';
import { getOrCreate } from '../base/objects.js';
import type { Dataset } from '../data/dataset.js';
import { piecesOf } from '../data/excerpt.js';
import type { StudyRow } from '../data/recording.js';
import { UNLABELLED } from '../objective/objective.js';
import { recordingsOf, UNKNOWN, type Classified, type Predicted } from '../result/predictions.js';
import { Bins, type Period } from './bins.js';
import { runsOf, Timing, whereLabelled } from './bouts.js';
import { behavioursOf } from './predictions.js';

/** Times are from the study's start. A study's further columns follow these fields. */
export interface SummaryRow {
  trajectory: string;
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

/** A further column that has the name of one of the summary's is renamed. */
function furtherOf([row]: readonly StudyRow[]): Record<string, string> {
  const cells = Object.entries(row?.further ?? {});
  return Object.fromEntries(cells.map(([name, text]) => [FIELDS.test(name) ? `study_${name}` : name, text]));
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

/** For each trajectory, the rows of one behaviour. */
function rowsOfBehaviour(predicted: Predicted, behavior: string, bin?: number): SummaryRow[][] {
  const { data } = predicted;
  const timing = new Timing(data);
  if (bin !== undefined && timing.unit === 'frames')
    throw new InputError('--bin is in seconds, and the data counts frames. Give --fps.');
  return piecesOf(data).map((whole) =>
    phasesOf(data, whole.trajectory).flatMap((rows) =>
      figuresOf(new Bins(data, timing, whole, rows, bin), predicted, bin).map(
        (figures) =>
          ({ trajectory: data.names[whole.trajectory], behavior, ...figures, ...furtherOf(rows) }) as SummaryRow,
      ),
    ),
  );
}

/** The rows of each trajectory and behaviour. `name` is that of the behaviour, unless there are several. */
export function summaryRows(predicted: Predicted | Classified, name: string, bin?: number): SummaryRow[] {
  const tables = behavioursOf(predicted).map((each) => rowsOfBehaviour(each, each.behavior ?? name, bin));
  return predicted.data.names.flatMap((_, trajectory) => tables.flatMap((table) => table[trajectory]));
}

/** The columns of the rows, in order. The keys of a row do not give that if a further column is named by a number. */
export function summaryHeader([first]: readonly SummaryRow[]): string[] {
  const keys = Object.keys(first);
  return [...keys.filter((key) => FIELDS.test(key)), ...keys.filter((key) => !FIELDS.test(key))];
}

export interface Durations {
  readonly predicted: number;
  readonly labelled: number;
}

/** For each recording that has labels, both durations over its labelled frames. */
export function durationsByRecording(predictions: Uint8Array, data: Dataset): Durations[] {
  const labels = data.labels!;
  const timing = new Timing(data);
  const pieces = piecesOf(data);
  const [predicted, labelled] = [whereLabelled(predictions, labels), labels].map((values) => {
    const totals = pieces.map(() => 0);
    for (const run of runsOf(values, data)) totals[run.trajectory] += timing.duration(run);
    return totals;
  });
  const total = (totals: readonly number[], trajectories: readonly number[]): number =>
    trajectories.reduce((sum, i) => sum + totals[i], 0);
  const hasLabels = (i: number): boolean =>
    labels.subarray(pieces[i].from, pieces[i].to).some((label) => label !== UNLABELLED);
  return [...recordingsOf(data, 'frame').values()]
    .filter((trajectories) => trajectories.some(hasLabels))
    .map((ofRecording) => ({
      predicted: total(predicted, ofRecording),
      labelled: total(labelled, ofRecording),
    }));
}
