// Zones belong to a recording, as its scale does: a camera may have moved between two of them.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import type { Source } from '../formats/study.js';
import { zonesIn, type Zones } from './zone-file.js';

/** The zones of each source. For a fit, this notes in `choices` either the zones that all share, or that they vary. */
export async function zonesOfEach(
  sources: readonly Source[],
  choices: ColumnChoices,
  isForFit: boolean,
): Promise<(Zones | undefined)[]> {
  const all = await Promise.all(sources.map(({ zones }) => (zones === undefined ? choices.zones : zonesIn(zones))));
  const some = all.find(Boolean);
  if (!some) return all;
  if (!choices.pose) throw new InputError(`Zones are for pose tracks, and ${sources[0].file} holds none.`);
  if (!isForFit) return all;
  const lacking = all.indexOf(undefined);
  if (lacking >= 0)
    throw new InputError(
      `The study names no zones for ${sources[lacking].file}. Name them, or give --zones for such rows.`,
    );
  if (all.every((zones) => isDeepStrictEqual(zones, some))) choices.zones = some;
  else choices.pose.varyingZones = Object.keys(some);
  return all;
}
