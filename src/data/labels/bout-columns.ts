// Finds, in a table of events, the columns that say what each bout is, whose it is, and which recording it is of.
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { columnLike, keyOf, type Table } from '../read/table.js';
import type { Column } from '../recording.js';
import { BEHAVIOUR, START, STOP } from './events.js';

const USUAL_NAMES = /^(label|event|class)$/;
const OTHER_NAMES = /^((behaviou?r|event|action|bout)(name|type|code|s)?|type|activity|category|state|annotation)$/;
export const RATER = /^(rater|experimenter|annotator|observer|scorer|coder)(id|name)?$/;
const RECORDING = /^((file|video|recording|movie|media)(id|name|file|path)?|id)$/;
const NEVER_A_BEHAVIOUR = /^(subject|animal|individual|mouse|observation(id)?|comments?|notes?|duration.*|fps|date)$/;

function valuesIn({ rowCount }: Table, column: Column): Set<string> {
  return new Set(Array.from({ length: rowCount }, (_, row) => column.text(row)));
}

/** The column of behaviours, whatever it is called. Without one, every bout is of the behaviour to find. */
export function behaviourColumn(table: Table, { label, id }: ColumnChoices): Column | undefined {
  const certain = columnLike(table, BEHAVIOUR);
  const usual = certain ?? columnLike(table, USUAL_NAMES);
  if (certain) return usual;
  const candidates = [...table.columns].filter(
    ([name]) =>
      name !== id && ![START, STOP, RATER, RECORDING, NEVER_A_BEHAVIOUR].some((other) => other.test(keyOf(name))),
  );
  const named = usual ?? candidates.find(([name]) => OTHER_NAMES.test(keyOf(name)))?.[1];
  const texts = candidates.filter(([, column]) => column.kind === 'text');
  if (label !== undefined) {
    const columns = [...(named ? [named] : []), ...candidates.map(([, column]) => column)];
    // A recording may lack the behaviour. Its bouts of other behaviours must not be taken for this one.
    return columns.find((column) => valuesIn(table, column).has(label)) ?? named ?? texts[0]?.[1];
  }
  const [mixed] = texts.find(([, column]) => valuesIn(table, column).size > 1) ?? [];
  if (!named && mixed !== undefined)
    throw new InputError(
      `${table.file}: the bouts differ in their ${quote(mixed)}. If that is the behaviour, name one with --label. If not, delete the column.`,
    );
  return named;
}

/** The column that names each bout's recording, in a table that is not BORIS's. */
export function recordingColumn(table: Table, { id }: ColumnChoices): Column | undefined {
  if (table.columns.has(id!)) return undefined;
  const columns = [...table.columns].filter(([name]) => RECORDING.test(keyOf(name)));
  const named = columns.find(([name]) => keyOf(name) !== 'id');
  const [, column] = named ?? columns[0] ?? [];
  // A column "id" with another number in every row numbers the bouts.
  const numbersBouts = !named && column?.kind === 'numbers' && valuesIn(table, column).size === table.rowCount;
  return numbersBouts ? undefined : column;
}
