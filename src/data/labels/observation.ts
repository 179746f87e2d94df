// Picks, from a file of events, those of one recording, in that recording's time.
import { InputError, quote, suggest } from '../../base/errors.js';
import { clashes, sameVideo } from '../pairing.js';
import { shifted, type Event, type Events, type Observation, type Video, type Watched } from './events.js';

/** The events of one recording. */
export interface Observed extends Omit<Events, 'observations'> {
  /** The frame rate that the file gives, if it gives just one. */
  readonly rate?: number;
  /** The seconds of its video, if the file gives them. */
  readonly duration?: number;
  /** What the recording was matched with, unless the user named that. No other recording may be matched with it. */
  readonly matched?: string;
}

export const listed = (names: readonly string[]): string => names.slice(0, 30).map(quote).join(', ');

function whichToName({ file, observations }: Events, tracks: string): InputError {
  const names = [...observations.keys()];
  const videos = [...observations.values()].flatMap((observation) => observation.videos.map(({ name }) => name));
  const of = names.length === 1 && String(videos) !== names[0] && videos.length > 0 ? `, of ${listed(videos)}` : '';
  return new InputError(
    `${file} holds the observation${names.length > 1 ? 's' : ''} ${listed(names)}${of}. Name that of ${tracks} with --observation, or in a --study.`,
  );
}

/** The observation that has the recording's video or its name, or else the only one, unless that is clearly another's. */
function observationFor({ observations }: Events, tracks: string): string | undefined {
  const names = [...observations.keys()];
  const videos = [...observations].flatMap(([name, observation]) =>
    observation.videos.map((video) => ({ name, video })),
  );
  const byVideo = sameVideo(
    tracks,
    videos.map(({ video }) => video.name),
  );
  if (byVideo !== undefined) return videos[byVideo].name;
  const byName = sameVideo(tracks, names);
  if (byName !== undefined) return names[byName];
  const known = videos.length > 0 ? videos.map(({ video }) => video.name) : names;
  const isOfAnother = known.some((name) => clashes(tracks, name));
  return names.length === 1 && !isOfAnother ? names[0] : undefined;
}

function videoFor(
  { videos }: Observation,
  file: string,
  tracks: string,
  isNamed: boolean,
  notes: string[],
): Video | undefined {
  const names = videos.map(({ name }) => name);
  const index = sameVideo(tracks, names);
  if (index !== undefined) return videos[index];
  if (!videos.some(({ isInPlaylist }) => isInPlaylist)) {
    if (videos.every(({ start, rate }) => start === videos[0].start && rate === videos[0].rate)) return videos[0];
    throw new InputError(
      `${file} shows the videos ${listed(names)} side by side, with different offsets or rates, and ${tracks} has the name of none. Name the tracks after their video.`,
    );
  }
  const doubt = `${file} plays the videos ${listed(names)} in a row, and ${tracks} has the name of none`;
  if (!isNamed)
    throw new InputError(
      `${doubt}. Name the tracks after their video. If they are of all the videos joined, name the observation with --observation.`,
    );
  notes.push(`Warning: ${doubt}, so it is taken to be all of them joined.`);
  return undefined;
}

/** The part of an event that lies within a video, in that video's time. */
function within(event: Event, { start: offset = 0, duration = Infinity, isInPlaylist }: Video): Event[] {
  const start = shifted(event.start, offset);
  const stop = event.stop === undefined ? undefined : shifted(event.stop, offset);
  if (!isInPlaylist) return [{ ...event, start, stop }];
  const endsBefore = stop === undefined ? start < 0 : stop <= 0;
  if ((endsBefore && event.fault === undefined) || start >= duration) return [];
  // An end that lies in another video has that video's frame index.
  const fromStart = start < 0 ? { start: 0, startFrame: undefined } : { start };
  const toStop = stop !== undefined && stop >= duration ? { stop: duration, stopFrame: undefined } : { stop };
  return [{ ...event, ...fromStart, ...toStop }];
}

const withoutFrames = (event: Event): Event => ({ ...event, startFrame: undefined, stopFrame: undefined });

/** What was watched of a video, in its own time. One that began to play before the observation was not watched from its start. */
function watchedOf(watched: Watched | undefined, { start: offset = 0 }: Partial<Video> = {}): Watched | undefined {
  if (!watched && offset >= 0) return undefined;
  const { start = 0, stop = Infinity } = watched ?? {};
  return { start: shifted(start, offset), stop: shifted(stop, offset) };
}

/** `named` is the observation that the user has given for this recording. */
export function observed(all: Events, tracks: string, named: string | undefined, notes: string[]): Observed {
  const { file, observations } = all;
  const names = [...observations.keys()];
  if (names.length === 0) return all;
  const isNamed = named !== undefined && names.some(Boolean);
  if (isNamed && !names.includes(named))
    throw new InputError(`${file} has no observation ${quote(named)}. ${suggest(named, names)}`);
  const chosen = isNamed ? named : observationFor(all, tracks);
  if (chosen === undefined) throw whichToName(all, tracks);
  if (!isNamed && names.length > 1) notes.push(`Paired ${tracks} with the observation ${quote(chosen)}.`);

  const observation = observations.get(chosen)!;
  if (observation.fault) throw new InputError(`${file}: the observation ${quote(chosen)} ${observation.fault}.`);
  const events = all.events.filter((event) => event.observation === chosen);
  const onlyRate = observation.rates.length === 1 ? observation.rates[0] : undefined;

  const video = videoFor(observation, file, tracks, isNamed, notes);
  if (video && video.start === undefined)
    throw new InputError(
      `${file} does not say when ${quote(video.name)} begins in its list of videos. Give the BORIS project, or export it with a newer BORIS.`,
    );
  const rate = video?.rate ?? onlyRate;
  const inVideo = video ? events.flatMap((event) => within(event, video)) : events;
  const isJoined = !video && observation.videos.length > 1;
  const isIdentified = !isNamed && (chosen !== '' || video !== undefined);
  const matched = isIdentified ? `${quote(video?.name ?? chosen)} in ${file}` : undefined;
  const declared = [...(all.declared ?? []), ...all.events.flatMap(({ behaviour }) => behaviour ?? [])];
  const last = observation.videos.findLast(({ isBeside }) => !isBeside);
  return {
    ...all,
    events: isJoined || video?.isBeside ? inVideo.map(withoutFrames) : inVideo,
    rate,
    duration: isJoined ? last!.start! + last!.duration! || undefined : video?.duration,
    watched: all.watched ?? watchedOf(observation.watched, video),
    matched,
    declared,
  };
}

/** The events of one rater. A file with several raters' needs one to be named. */
export function ofRater(observed: Observed, rater: string | undefined): Observed {
  const { file, events } = observed;
  const raters = [...new Set(events.flatMap((event) => event.rater ?? []))].sort();
  if (rater === undefined && raters.length > 1)
    throw new InputError(`${file} has the bouts of several raters: ${listed(raters)}. Name one with --rater.`);
  if (rater === undefined || raters.length === 0) return observed;
  if (!raters.includes(rater))
    throw new InputError(`${file} has no bouts by the rater ${quote(rater)}. ${suggest(rater, raters)}`);
  return { ...observed, events: events.filter((event) => event.rater === rater) };
}
