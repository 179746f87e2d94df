// A recording that is listed twice, or lies there under two names, is one recording with all the labels of both.
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/errors.js';
import { getOrCreate } from '../base/objects.js';
import { UNLABELLED } from '../objective/objective.js';
import type { ColumnChoices } from './columns.js';
import type { Source } from './formats/study.js';
import { haveOnePath } from './pose/same-video.js';
import type { Column, Recording } from './recording.js';

/** Shorter tables than this can be equal by chance, and so can those whose values hardly ever change. */
export const FEWEST_FRAMES_OF_A_COPY = 20;
export const FEWEST_CHANGES_OF_A_COPY = 2;

export interface Listed {
  readonly source: Source;
  readonly recording: Recording;
}

/** The columns of measurements, in the order of their names. */
function measurementsOf({ columns, time }: Recording, { id, label, group }: ColumnChoices): [string, Column][] {
  const measured = [...columns].filter(
    ([name, column]) => column.kind === 'numbers' && column !== time && ![id, label, group].includes(name),
  );
  return measured.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Recordings with different keys are certainly not one. */
function keyOf(recording: Recording, choices: ColumnChoices): string {
  const { lengths, rows, profile } = recording;
  if (profile?.path) return String(lengths);
  const some = [0, rows.length >> 1, rows.length - 1].map((frame) => rows[frame]);
  return JSON.stringify([
    lengths,
    measurementsOf(recording, choices).map(([name, column]) => [name, some.map((row) => column.number(row))]),
  ]);
}

/** Both have the same key. */
function isCopy(a: Recording, b: Recording, choices: ColumnChoices): boolean {
  if (a.profile?.path) return haveOnePath(a.profile, b.profile!);
  let changes = 0;
  for (const [name, column] of measurementsOf(a, choices)) {
    const other = b.columns.get(name)!;
    for (let frame = 0; frame < a.rows.length; frame++) {
      const value = column.number(a.rows[frame]);
      if (!Object.is(value, other.number(b.rows[frame]))) return false;
      if (frame > 0 && !Object.is(value, column.number(a.rows[frame - 1]))) changes++;
    }
  }
  return a.rows.length >= FEWEST_FRAMES_OF_A_COPY && changes >= FEWEST_CHANGES_OF_A_COPY;
}

function contradict({ labels: a }: Recording, { labels: b }: Recording): boolean {
  return Boolean(
    a && b && a.some((label, frame) => label !== b[frame] && label !== UNLABELLED && b[frame] !== UNLABELLED),
  );
}

function merged(first: Recording, again: Recording): Recording {
  const labels = first.labels?.map((label, frame) => (label === UNLABELLED ? (again.labels?.[frame] ?? label) : label));
  const studyRows = first.studyRows?.map((rows, trajectory) => [...rows, ...again.studyRows![trajectory]]);
  return { ...first, labels: labels ?? again.labels, studyRows };
}

/** Whether a repeat adds only labels to an earlier recording. If it does not, it stays, and folds keep the two together. */
function canBeMerged(first: Listed, again: Listed, isSameFile: boolean): boolean {
  const settingsOf = ({ source, recording }: Listed): unknown[] => [
    recording.profile!.rate,
    source.scale,
    source.zones,
    source.subject,
    source.animals,
    recording.groups,
  ];
  if (!isDeepStrictEqual(settingsOf(first), settingsOf(again))) return false;
  // Without labels nothing is held out, and each file that the user has named gets its predictions.
  if (!isSameFile)
    return Boolean(first.recording.labels ?? again.recording.labels) && !contradict(first.recording, again.recording);
  if (!contradict(first.recording, again.recording)) return true;
  throw new InputError(
    `The study lists ${first.source.file} twice, with labels that contradict each other. ` +
      'Give each row the start and the stop of what it labels, or keep only one of them.',
  );
}

export function withoutRepeats(listed: readonly Listed[], choices: ColumnChoices, notes: string[]): Recording[] {
  if (listed.length === 1) return [listed[0].recording];
  const kept: { source: Source; recording: Recording }[] = [];
  const byKey = new Map<string, typeof kept>();
  for (const again of listed) {
    const { file } = again.source;
    const alike = getOrCreate(byKey, keyOf(again.recording, choices), () => []);
    const isSameFile = ({ source }: Listed): boolean => resolve(source.file) === resolve(file);
    const earlier = alike.filter((first) => isSameFile(first) || isCopy(first.recording, again.recording, choices));
    const target = earlier.find((first) => canBeMerged(first, again, isSameFile(first)));
    const first = target ?? earlier.at(0);
    const found =
      first &&
      (isSameFile(first)
        ? `${file} is listed more than once`
        : `${file} is the same recording as ${first.source.file}`);
    if (target) {
      target.recording = merged(target.recording, again.recording);
      notes.push(`${found}. It counts once, with all its labels.`);
      continue;
    }
    if (found) notes.push(`Warning: ${found}. Both are kept, and never stand on different sides of a held-out score.`);
    kept.push({ ...again });
    alike.push(kept.at(-1)!);
  }
  return kept.map(({ recording }) => recording);
}
