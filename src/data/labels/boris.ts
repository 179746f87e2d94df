// What BORIS's exports and projects have in common.
import { keyOf } from '../read/table.js';
import { BEHAVIOUR, type Video } from './events.js';

export const OF_PICTURES =
  'is of pictures, so its events have no times in a video. Give a table with the columns behavior, start_frame and stop_frame, made from its image indices';

/**
 * The videos of one player, of which the first is number 0. It plays them one after another from the time `offset`, and
 * the times run on across them.
 */
export function playlistOf(
  videos: readonly { name: string; duration?: number; rate?: number }[],
  player: number,
  offset = 0,
): Video[] {
  const isInPlaylist = videos.length > 1;
  const playlist: Video[] = [];
  let start: number | undefined = offset;
  for (const { name, duration, rate } of videos) {
    playlist.push({ name, start, duration, rate, isInPlaylist, isBeside: player > 0 });
    start = start === undefined || duration === undefined ? undefined : start + duration;
  }
  return playlist;
}

/** Reads an export's `Source`, in which "|" parts the players and ";" their videos. The numbers are listed alike. */
export function videosIn(source: string, durations: readonly number[], rates: readonly number[]): Video[] {
  const players = source.split(/\||;\s*(?=player #)/i).map((player) =>
    player
      .replace(/^\s*player #\d+:/i, '')
      .split(';')
      .map((name) => name.trim())
      .filter(Boolean),
  );
  const all = players.flat();
  const numberFor = (numbers: readonly number[], name: string): number | undefined =>
    numbers.length === all.length ? numbers[all.indexOf(name)] : undefined;
  return players.flatMap((names, player) =>
    playlistOf(
      names.map((name) => ({ name, duration: numberFor(durations, name), rate: numberFor(rates, name) })),
      player,
    ),
  );
}

/**
 * The user's variables stand between the frame rate and the subject, and may have any name, such as "Start" or "Subject".
 * Returns the header with their names left empty, apart from that of the `id` column.
 */
export function withoutVariables(header: readonly string[], id: string | undefined): readonly string[] {
  const keys = header.map(keyOf);
  const rate = keys.findIndex((key) => /^fps(frames)?$/.test(key));
  const behaviour = keys.findLastIndex((key) => BEHAVIOUR.test(key));
  const subject = keys.slice(0, Math.max(0, behaviour)).lastIndexOf('subject');
  if (rate < 0 || keys[0] !== 'observationid') return header;
  return header.map((name, i) => (i > rate && i < subject && name !== id ? '' : name));
}

/** The independent variable of a project that says which trajectory of a table an observation is of. */
export const TRAJECTORY_VARIABLE = 'optsynth_trajectory';
