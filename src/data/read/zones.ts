// The time zone at the end of a date and time.
import { getOrCreate } from '../../base/objects.js';

/** Hours ahead of UTC. An abbreviation that stands for several zones, such as IST, is left out, and so refused. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{
      WET: 0,
      WEST: 1,
      BST: 1,
      CET: 1,
      CEST: 2,
      EET: 2,
      EEST: 3,
      JST: 9,
      KST: 9,
      AEST: 10,
      AEDT: 11,
      NZST: 12,
      NZDT: 13,
    },
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, UTC: 0, GMT: 0 },
  }),
);

const NAME_AT_END =
  /^(.*\d(?:\s?[ap]\.?m\.?|Z)?)(?: ?\[([\w/+:-]+)\]| \(([^()]+)\)| ([A-Z][A-Za-z]+\/[\w/+-]+|[A-Z]{3,4}))$/;
/** As Java's Date writes itself: Sun Mar 29 02:00:00 BST 2026. */
const YEAR_AT_END = /^\w{3} (\w{3} +\d+) ([\d:.]+ [A-Z]{3,4}) (\d{4})$/;
const DAY_SECONDS = 86_400;

/** Parts the name of a zone from the rest, if one stands at the end. */
export function withoutZoneName(text: string): { rest: string; zone?: string } {
  const [, rest = text, ...names] = NAME_AT_END.exec(text.replace(YEAR_AT_END, '$1 $3 $2')) ?? [];
  return { rest, zone: names.find(Boolean) };
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** The seconds by which a zone such as Europe/London is ahead of UTC at a moment. */
function offsetAt(zone: string, moment: number): number {
  const format = getOrCreate(
    formats,
    zone,
    () => new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' }),
  );
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(1000 * moment)) ?? [];
  return (sign === '-' ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes));
}

/**
 * The moment at which the clocks of a zone showed `local`, or NaN if the zone is not known. When summer time ends, an hour
 * is shown twice. Then this is the earlier moment, unless that is no later than the `previous` row's.
 */
export function momentIn(zone: string, local: number, previous: number): number {
  if (ABBREVIATIONS.has(zone)) return local - 3600 * ABBREVIATIONS.get(zone)!;
  if (!zone.includes('/')) return NaN;
  try {
    const candidates = [-DAY_SECONDS, DAY_SECONDS].map((around) => local - offsetAt(zone, local + around));
    const [earlier, later] = candidates;
    if (earlier === later) return earlier;
    const valid = candidates.filter((moment) => moment + offsetAt(zone, moment) === local);
    return valid.find((moment) => !(moment <= previous)) ?? valid[0] ?? earlier;
  } catch (error) {
    if (error instanceof RangeError) return NaN;
    throw error;
  }
}
