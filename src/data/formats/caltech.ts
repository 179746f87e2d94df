// The annotation files of the Caltech Behavior Annotator.
import { InputError, quote } from '../../base/errors.js';
import { NO_SUBJECT, type Event, type Events } from '../labels/events.js';
import type { Input } from '../read/input.js';
import { checkRoom } from '../read/reading.js';
import { linesOf } from '../read/text.js';
import type { Format } from './format.js';

const BYTES_FOR_EACH_EVENT = 400;
const EVENTS_BETWEEN_CHECKS = 1 << 14;

/** Each stream lists bouts that follow each other. Their frames count from 1, and both ends are included. */
async function readEvents(input: Input): Promise<Events> {
  const { file, reading } = input;
  const events: Event[] = [];
  let isInStream = false;
  let number = 0;
  for await (const untrimmed of linesOf(file, input, reading)) {
    number++;
    const line = untrimmed.trim();
    const beginsStream = /^S\d+:/.test(line);
    isInStream ||= beginsStream;
    if (!isInStream || beginsStream || /^-*$/.test(line)) continue;
    const place = `${file}, line ${number}`;
    const [, first, last, behaviour] = /^(\d+)\s+(\d+)\s+(\S.*)$/.exec(line) ?? [];
    if (behaviour === undefined)
      throw new InputError(`${place}: found ${quote(line)} in place of a start, an end and a behaviour.`);
    const fault = Number(last) < Number(first) ? 'the bout stops before it starts' : undefined;
    events.push({
      start: Number(first) - 1,
      stop: Number(last),
      behaviour: behaviour.normalize(),
      subject: NO_SUBJECT,
      observation: '',
      place,
      fault,
    });
    if (events.length % EVENTS_BETWEEN_CHECKS === 0) checkRoom(reading, BYTES_FOR_EACH_EVENT * events.length, file);
  }
  if (events.length === 0) throw new InputError(`${file} has no stream of bouts, such as "S1:".`);
  const end = events.reduce((latest, { stop }) => Math.max(latest, stop!), 0);
  return { file, kind: 'frames', events, observations: new Map(), watched: { start: -Infinity, stop: end } };
}

export const caltech: Format = {
  endings: ['txt', 'annot'],
  recognises: (input) => input.beginsLike(/^\s*Caltech\sBehaviou?r\sAnnotator/i),
  bytesToRead: async ({ size }) => size,
  readEvents,
};
