// The names of the behaviours in files of events.
import { InputError, nearest, quote } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import type { ColumnChoices } from '../columns.js';
import type { Events } from './events.js';
import { listed, type Observed } from './observation.js';

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** A name without what varies when it is typed. A single letter may be a key, whose case matters. */
function plain(name: string): string {
  const words = name
    .normalize('NFKC')
    .replace(/[.,]+$/, '')
    .replace(/[\s_-]+/g, '');
  return words.length > 1 ? words.toLowerCase() : words;
}

/** Gives each behaviour one name in all files, since "Groom" or "groom." is meant as "groom". */
export class Spellings {
  private readonly named: readonly string[];
  private readonly byPlainName: Map<string, string>;

  constructor({ label, unlabelled, classes }: ColumnChoices) {
    this.named = [label, unlabelled, ...(Array.isArray(classes) ? classes : [])].filter((name) => name !== undefined);
    this.byPlainName = new Map(this.named.map((name) => [plain(name), name]));
  }

  /** Names stay apart if the user has named both, or the file's ethogram has both. */
  unify(found: Events, notes: string[]): Events {
    const { file, events, declared = [] } = found;
    const usualNameOf = (name: string): string => {
      const usual = getOrCreate(this.byPlainName, plain(name), () => name);
      const isOwn = this.named.includes(name) || (declared.includes(name) && declared.includes(usual));
      return isOwn ? name : usual;
    };
    const renamed = new Map(
      distinct(events.flatMap(({ behaviour }) => behaviour ?? [])).map((name) => [name, usualNameOf(name)]),
    );
    for (const [name, usual] of renamed)
      if (name !== usual) notes.push(`${file}: the bouts of ${quote(name)} count as ${quote(usual)}.`);
    return { ...found, events: events.map((event) => ({ ...event, behaviour: renamed.get(event.behaviour!) })) };
  }
}

/** The behaviour to find. One recording may lack it or its subject, but not all. */
export function behaviourOf(
  files: readonly Observed[],
  { label, unlabelled, classes }: ColumnChoices,
  subjects: readonly (string | undefined)[],
): string | undefined {
  const events = files.flatMap((ofFile) => ofFile.events);
  const where =
    distinct(files.map(({ file }) => file)).length === 1 ? `${files[0].file} has no` : 'No label file has the';
  const known = distinct(events.map(({ subject }) => subject));
  const unknown = subjects.find((subject) => subject !== undefined && !known.includes(subject));
  if (unknown !== undefined && known.length > 0)
    throw new InputError(`${where} subject ${quote(unknown)}. The subjects are: ${listed(known)}.`);
  if (classes) return label;
  const behaviours = behavioursIn(files);
  if (label !== undefined && label === unlabelled)
    throw new InputError('--label and --unlabelled name the same behaviour.');
  const isDeclared = files.some(({ declared }) => declared?.includes(label!));
  if (behaviours.length === 0 || behaviours.includes(label!) || isDeclared) return label;
  const scored = behaviours.filter((name) => name !== unlabelled);
  if (label === undefined && scored.length === 1) return scored[0];
  const fault = label === undefined ? 'Name the behaviour to find with --label' : `${where} behaviour ${quote(label)}`;
  throw new InputError(`${fault}. The behaviours are: ${listed(behaviours)}.`);
}

export function behavioursIn(files: readonly Observed[]): string[] {
  return distinct(files.flatMap(({ events }) => events.flatMap(({ behaviour }) => behaviour ?? []))).sort();
}

/** A slip in the name would make negatives of all that was not labelled. */
export function checkUnlabelledIsKnown(
  files: readonly Observed[],
  { unlabelled, label }: ColumnChoices,
  notes: string[],
): void {
  const behaviours = behavioursIn(files);
  if (unlabelled === undefined || files.length === 0 || behaviours.includes(unlabelled)) return;
  const near = nearest(
    unlabelled,
    behaviours.filter((name) => name !== label),
  );
  if (near !== undefined)
    throw new InputError(`No bout is of ${quote(unlabelled)} (--unlabelled). Did you mean ${quote(near)}?`);
  notes.push(`Warning: no bout is of ${quote(unlabelled)} (--unlabelled).`);
}
