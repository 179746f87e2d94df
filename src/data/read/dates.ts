// Reads a date with its time of day and its zone. Chrono reads the calendar, and Luxon knows the zones that have names.
import { createRequire } from 'node:module';
import { getOrCreate } from '../../base/objects.js';

/** Both libraries take a while to load, so that waits until a file has dates. */
const require = createRequire(import.meta.url);
const chrono = (): typeof import('chrono-node/en') => require('chrono-node/en');
const luxon = (): typeof import('luxon') => require('luxon');

/** Hours, minutes, and perhaps seconds and the half of the day. */
export const CLOCK = String.raw`(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s?([ap])\.?m\b\.?)?`;
const CLOCK_IN_DATE = new RegExp(`(?<=[T ])${CLOCK}`, 'i');
/** As in "… Europe/Paris", "…+01:00[Europe/Paris]" or "… GMT+0100 (Central European Time)". */
const ZONE_NAME = / ?\[([\w/+:-]+)\]$| \(([^()]+)\)$| ([A-Z][A-Za-z]+\/[\w/+-]+)$/;
/** Java and Unix write the year last, as in "Sun Mar 29 02:00:00 BST 2026". */
const YEAR_AT_END = /^\w{3} (\w{3} +\d+) (\d+:.+) (\d{4})$/;
/** A log's CET is winter time all year, where Chrono would follow summer time. */
const PARSING = { timezones: { CET: 60 } };
/** This is common for India, Ireland and Israel alike. */
const AMBIGUOUS_ZONE = /\bIST\b/;

export function secondsOfDay([hours = '0', minutes = '0', seconds = '0', half]: readonly (
  string | undefined
)[]): number {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(',', '.'));
}

/** A calendar day, with the zone that its times are in. */
interface Day {
  /** In seconds since 1970. If the zone has a name, its offset has yet to be subtracted. */
  readonly midnight: number;
  readonly zoneName?: string;
}

/** `text` is a date whose time of day, if it has one, is 00:00. Returns undefined if it is anything else. */
function dayIn(text: string, dayFirst: boolean): Day | undefined {
  const name = ZONE_NAME.exec(text)?.slice(1).find(Boolean);
  const date = text.replace(ZONE_NAME, '').replace(YEAR_AT_END, '$1 $3 $2');
  // Where a date is written with points, the day always comes first.
  const parser = dayFirst || /^\d\d?\./.test(date) ? chrono().GB : chrono().strict;
  const [found] = parser.parse(date, undefined, PARSING);
  if (found?.text !== date || found.end || AMBIGUOUS_ZONE.test(date)) return undefined;
  const { start } = found;
  const [year, month, day] = (['year', 'month', 'day'] as const).map((unit) =>
    start.isCertain(unit) ? start.get(unit)! : NaN,
  );
  // Chrono turns the day and the month round where it must, which would give one column both orders.
  const [, first] = /^(\d\d?)[/-]\d\d?[/-]/.exec(date) ?? [];
  if (!/\d/.test(date) || (first !== undefined && Number(first) !== (dayFirst ? day : month))) return undefined;
  const midnight = Date.UTC(year, month - 1, day) / 1000;
  if (start.isCertain('timezoneOffset')) return { midnight: midnight - 60 * start.get('timezoneOffset')! };
  return { midnight, zoneName: name };
}

/** Reads the dates of one column. A log has many rows for each day, so each day is parsed once. */
export class DateReader {
  private readonly days = new Map<string, Day | undefined>();

  constructor(private readonly dayFirst: boolean) {}

  /**
   * The seconds since 1970, or NaN if the text is no date. When summer time ends, a zone shows an hour twice. Then this is
   * the earlier moment, unless that is no later than the `previous` row's.
   */
  secondsOf(text: string, previous: number): number {
    const atMidnight = text.replace(CLOCK_IN_DATE, '00:00:00');
    const day = getOrCreate(this.days, atMidnight, () => dayIn(atMidnight, this.dayFirst));
    const seconds = (day?.midnight ?? NaN) + secondsOfDay(CLOCK_IN_DATE.exec(text)?.slice(1) ?? []);
    if (day?.zoneName === undefined) return seconds;
    const local = luxon().DateTime.fromSeconds(seconds, { zone: 'utc' });
    const passes = local.setZone(day.zoneName, { keepLocalTime: true }).getPossibleOffsets();
    const moments = passes.map(({ offset }) => seconds - 60 * offset).sort((a, b) => a - b);
    return moments.find((moment) => !(moment <= previous)) ?? moments[0];
  }
}
