import type { ColumnChoices } from '../columns.js';
import type { Events } from '../labels/events.js';
import type { Spelling } from '../labels/spelling.js';
import type { Tracks } from '../pose/tracks.js';
import type { Input } from '../read/input.js';
import type { Recording } from '../recording.js';

/** What a file in a folder is taken for. A `labelled` table has the label as a column. */
export type Kind = 'pose' | 'events' | 'labelled' | 'table' | 'other';

/** A file format. Which of the `read` functions it has says whether its files can hold data, labels or both. */
export interface Format {
  /** In a folder, only files with one of these endings are looked at. The ending may be followed by ".gz". */
  readonly endings: readonly string[];
  /** Decides by the file's name or its first bytes. A file that is broken further on gets its error when it is read. */
  recognises(input: Input, choices: ColumnChoices): Promise<boolean>;
  /** About how much memory it takes to read the file. */
  bytesToRead(input: Input, choices: ColumnChoices): Promise<number>;
  /** For a format whose files in a folder may or may not be data. By default, its `read` functions tell the kind. */
  kindInFolder?(input: Input, choices: ColumnChoices): Promise<Kind>;

  /** Whether a label file says, in the `id` column, which trajectory each label is of. */
  namesTrajectories?(input: Input, choices: ColumnChoices): Promise<boolean>;

  /** Reads tracked points. */
  readTracks?(input: Input, choices: ColumnChoices): Promise<Tracks>;
  /** Set if its tracks come with the plain table that they stand in. */
  readonly keepsTable?: boolean;
  /** Reads columns that are features as they stand. */
  readRecording?(input: Input, choices: ColumnChoices): Promise<Recording>;
  /** Reads bouts and moments. */
  readEvents?(input: Input, choices: ColumnChoices): Promise<Events>;
  /** Reads a label for each frame of a recording. */
  readLabels?(input: Input, recording: Recording, spelling: Spelling, choices: ColumnChoices): Promise<Uint8Array>;
}

export const TABLE_ENDINGS = ['csv', 'tsv', 'txt', 'tab', 'dat', 'xlsx'];
