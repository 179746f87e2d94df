// The .annot files of Bento.
import { InputError, quote } from '../../base/errors.js';
import { observationOfVideos, type Event, type Events } from '../labels/events.js';
import type { Input } from '../read/input.js';
import { numberWith } from '../read/numbers.js';
import { checkRoom } from '../read/reading.js';
import { linesOf } from '../read/text.js';
import type { Format } from './format.js';

const BYTES_FOR_EACH_BYTE = 40;

/** The file as it is written: the facts of its header, and its bouts, whose channel is their subject. */
async function contentOf(input: Input): Promise<{ facts: Map<string, string>; bouts: Event[]; declared: string[] }> {
  const { file, reading } = input;
  checkRoom(reading, BYTES_FOR_EACH_BYTE * input.size, file);
  const facts = new Map<string, string>();
  const bouts: Event[] = [];
  const declared: string[] = [];
  let channel: string | undefined;
  let number = 0;
  for await (const untrimmed of linesOf(file, input, reading)) {
    number++;
    const line = untrimmed.trim().normalize();
    const [, opened] = /^(.+?)-{5,}$/.exec(line) ?? [];
    channel = opened ?? channel;
    if (opened !== undefined || line === '' || /^start\s+stop/i.test(line)) continue;
    if (channel === undefined) {
      const [, name, value] = /^(.+?):\s*(.*)$/.exec(line) ?? [];
      if (name !== undefined) facts.set(name.toLowerCase(), value);
      else if (facts.has('list of annotations')) declared.push(line);
    } else if (line.startsWith('>')) declared.push(line.slice(1).trim());
    else {
      const place = `${file}, line ${number}`;
      const [start, stop] = line.split(/\s+/).map((cell) => numberWith('.', cell));
      if (!(start <= stop) || declared.length === 0)
        throw new InputError(`${place}: found ${quote(line)} in place of the start and the stop of a bout.`);
      bouts.push({ start, stop, behaviour: declared.at(-1), subject: channel, observation: '', place });
    }
  }
  return { facts, bouts, declared };
}

/** Bouts are in seconds if any has a fraction. Otherwise they are frames, which count from 1 and include both ends. */
async function readEvents(input: Input): Promise<Events> {
  const { file } = input;
  const { facts, bouts, declared } = await contentOf(input);
  const fact = (name: string): number => numberWith('.', facts.get(`annotation ${name}`) ?? '');
  const rate = fact('framerate');
  if (!(rate > 0)) throw new InputError(`${file} has no "Annotation framerate". Save it again from Bento.`);
  const isInSeconds = bouts.some(({ start, stop }) => !Number.isInteger(start) || !Number.isInteger(stop));
  const events = isInSeconds
    ? bouts
    : bouts.map((bout) => ({ ...bout, start: (bout.start - 1) / rate, stop: bout.stop! / rate }));
  const start = (fact('start frame') - 1) / rate || fact('start time') || 0;
  const stop = fact('stop frame') / rate || fact('stop time') || Infinity;
  const movies = (facts.get('movie file(s)') ?? '').split(/(?<=\.\w{3})[ ,;]+/).filter(Boolean);
  const observations = new Map([['', { ...observationOfVideos(movies), rates: [rate] }]]);
  return { file, kind: 'seconds', events, observations, declared, watched: { start, stop } };
}

export const bento: Format = {
  endings: ['annot'],
  recognises: (input) => input.beginsLike(/^\s*Bento annotation file/i),
  bytesToRead: async ({ size }) => size,
  readEvents,
};
