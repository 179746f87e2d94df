// The project files of BORIS.
import * as v from 'valibot';
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { OF_PICTURES, playlistOf, TRAJECTORY_VARIABLE } from '../labels/boris.js';
import { NO_SUBJECT, paired, shifted, type Events, type Moment, type Observation } from '../labels/events.js';
import type { Input } from '../read/input.js';
import { checkRoom } from '../read/reading.js';
import type { Format } from './format.js';

const BYTES_FOR_EACH_CHARACTER = 30;

const seconds = v.pipe(v.union([v.number(), v.string()]), v.transform(Number), v.finite());
const byName = v.optional(v.record(v.string(), v.unknown()), {});
const OBSERVATION = v.object({
  type: v.optional(v.string()),
  // An observation without videos has an empty list here.
  file: v.optional(v.record(v.string(), v.array(v.string())), {}),
  media_info: v.optional(v.object({ length: byName, fps: byName, offset: byName, media_creation_time: byName }), {}),
  media_creation_date_as_offset: v.optional(v.boolean()),
  // In the seconds of the video. A stop of 0 is its end.
  'observation time interval': v.optional(v.array(seconds), []),
  'time offset': v.optional(seconds, 0),
  independent_variables: byName,
  // The time, subject, behaviour and modifiers. Then come a comment, and in newer files the frame.
  events: v.array(v.tupleWithRest([v.unknown(), v.string(), v.string(), v.string()], v.unknown())),
});
const PROJECT = v.object({
  behaviors_conf: v.record(v.string(), v.object({ code: v.string(), type: v.string() })),
  observations: v.record(v.string(), OBSERVATION),
});

type Stored = v.InferOutput<typeof OBSERVATION>;

async function projectIn(input: Input): Promise<v.InferOutput<typeof PROJECT>> {
  const bytes = await input.whole();
  checkRoom(input.reading, BYTES_FOR_EACH_CHARACTER * bytes.length, input.file);
  try {
    // Python writes NaN for a time that is not known, which JSON does not allow.
    const text = new TextDecoder()
      .decode(bytes)
      .replace(/"(?:[^"\\]|\\.)*"|\bNaN\b/g, (token) => (token === 'NaN' ? 'null' : token));
    return v.parse(PROJECT, JSON.parse(text));
  } catch (error) {
    const cause = v.isValiError(error)
      ? `its "${v.getDotPath(error.issues[0])}" is missing or wrong`
      : 'it is not valid JSON';
    throw new InputError(
      `${input.file} is not a project of BORIS: ${cause}. Export its events from BORIS, and give that file.`,
    );
  }
}

function observationOf(stored: Stored): Observation {
  const { type, file, media_info: media } = stored;
  const [from = 0, to = 0] = stored['observation time interval'];
  const positive = (value: unknown): number | undefined => (Number(value) > 0 ? Number(value) : undefined);
  const videos = Object.entries(file).flatMap(([player, names], place) => {
    const described = names.map((name) => ({
      name,
      duration: positive(media.length[name]),
      rate: positive(media.fps[name]),
    }));
    return playlistOf(described, place, Number(media.offset[player]) || 0);
  });
  return {
    videos,
    rates: [...new Set(videos.flatMap(({ rate }) => rate ?? []))],
    watched: from > 0 || to > 0 ? { start: from, stop: to || Infinity } : undefined,
    fault: type === 'IMAGES' ? OF_PICTURES : undefined,
  };
}

/** Where an event's time is a date, this is the part of it that comes from when its video was made. It is NaN if that is not known. */
function creationOffsets(stored: Stored): (time: number) => number {
  if (!stored.media_creation_date_as_offset) return () => 0;
  const videos = observationOf(stored)
    .videos.filter(({ isBeside }) => !isBeside)
    .map(({ name, start = NaN }) => ({ start, created: Number(stored.media_info.media_creation_time[name] ?? NaN) }))
    .sort((a, b) => a.created - b.created);
  return (time) => {
    const video = videos.findLast(({ created }) => created <= time) ?? videos[0];
    return video ? video.created - video.start : NaN;
  };
}

/** The events of a state alternate between its start and its stop. */
function momentsOf(file: string, observation: string, stored: Stored, types: ReadonlyMap<string, string>): Moment[] {
  const open = new Set<string>();
  const creationOffsetAt = creationOffsets(stored);
  const inTime = [...stored.events.entries()].sort(([, a], [, b]) => Number(a[0]) - Number(b[0]));
  return inTime.map(([i, [time, subject, behaviour, modifiers, , frame]]) => {
    const key = JSON.stringify([subject, behaviour, modifiers]);
    const isState = /state/i.test(types.get(behaviour) ?? '');
    const stops = open.delete(key);
    if (isState && !stops) open.add(key);
    const shown = shifted(Number(time) || 0, stored['time offset']);
    const start = shifted(shown, creationOffsetAt(shown));
    const untimed = typeof time === 'number' && !Number.isNaN(start) ? undefined : 'the event has no time in its video';
    const event = {
      start: start || 0,
      startFrame: Number.isInteger(frame) ? (frame as number) : undefined,
      behaviour: behaviour.normalize(),
      subject: subject.normalize() || NO_SUBJECT,
      observation,
      place: `${file}, observation ${quote(observation)}, event ${i + 1}`,
      fault: types.has(behaviour) ? untimed : `${quote(behaviour)} is not in the ethogram`,
    };
    const edge = stops ? 'STOP' : 'START';
    return { event, type: isState ? edge : 'POINT', modifiers };
  });
}

/** Whether each observation is of one trajectory of a table, and not of a whole file. */
const namesTrajectories = ({ observations }: v.InferOutput<typeof PROJECT>): boolean =>
  Object.values(observations).every((stored) => stored.independent_variables[TRAJECTORY_VARIABLE] !== undefined);

async function readEvents(input: Input, { id }: ColumnChoices): Promise<Events> {
  const { file } = input;
  const project = await projectIn(input);
  const types = new Map(Object.values(project.behaviors_conf).map(({ code, type }) => [code, type]));
  const stored = Object.entries(project.observations).map(
    ([name, observation]) => [name.normalize(), observation] as const,
  );
  if (stored.length === 0) throw new InputError(`${file} has no observation.`);
  const timed = stored.filter(([, { type }]) => type !== 'IMAGES');
  if (id !== undefined && namesTrajectories(project)) {
    const events = timed.flatMap(([name, observation]) => {
      const trajectory = String(observation.independent_variables[TRAJECTORY_VARIABLE]);
      return paired(momentsOf(file, name, observation, types)).map((event) => ({ ...event, trajectory }));
    });
    return { file, kind: 'seconds', events, observations: new Map(), declared: [...types.keys()] };
  }
  return {
    file,
    kind: 'seconds',
    events: paired(timed.flatMap(([name, observation]) => momentsOf(file, name, observation, types))),
    observations: new Map(stored.map(([name, observation]) => [name, observationOf(observation)])),
    declared: [...types.keys()],
  };
}

export const borisProject: Format = {
  endings: ['boris'],
  recognises: async (input) =>
    /\.boris(\.gz)?$/i.test(input.file) || input.beginsLike(/^\s*\{\s*"(time_format|project_\w+)"/),
  bytesToRead: async ({ size }) => size,
  namesTrajectories: async (input, { id }) => id !== undefined && namesTrajectories(await projectIn(input)),
  readEvents,
};
