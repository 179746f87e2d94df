// Episodes in the time of their videos.
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { videoStemOf } from '../../data/pairing.js';
import type { Episode } from '../episodes.js';
import { byTrajectory, timingsOf, type Behaviour } from '../findings.js';

const VIDEO_ENDINGS = ['mp4', 'avi', 'mov', 'mkv', 'mpg', 'wmv', 'm4v'];

/** In seconds from the beginning of the video. */
export interface Cue {
  readonly start: number;
  readonly stop: number;
  /** The behaviour, after the kind of error if it is one. */
  readonly code: string;
  readonly animal: string | undefined;
}

/** One trajectory, with its video. */
export interface Clip {
  readonly name: string;
  /** Set if the name is an id within a table, and not that of a file. */
  readonly isId: boolean;
  /** The video's path if one lies beside the tracks, and otherwise its likely name. */
  readonly video: string;
  /** A file's name for it, without an ending. */
  readonly stem: string;
  readonly seconds: number;
  /** The seconds from the first row of its file to its own beginning, if its times are dates. Labels are counted from there. */
  readonly offset: number;
  readonly step: number;
  readonly rate: number;
  readonly cues: readonly Cue[];
}

export const cueCode = (behavior: string, kind: Episode['kind']): string => (kind ? `${kind} ${behavior}` : behavior);

function cueOf({ behaviour, run, timing, kind }: Episode): Cue {
  const origin = timing.originOf(run.trajectory);
  return {
    start: timing.start(run) - origin,
    stop: timing.stop(run) - origin,
    code: cueCode(behaviour.behavior, kind),
    animal: behaviour.animals?.[run.trajectory],
  };
}

function videoFor(file: string, stem: string): string {
  const beside = VIDEO_ENDINGS.flatMap((ending) => [ending, ending.toUpperCase()]).map((ending) =>
    resolve(dirname(file), `${stem}.${ending}`),
  );
  return beside.find((path) => existsSync(path)) ?? `${stem}.${VIDEO_ENDINGS[0]}`;
}

/** Each trajectory has a clip, even if nothing happens in it. The class of all the rest is left out. */
export function clipsOf(behaviours: readonly Behaviour[], episodes: readonly Episode[]): Clip[] {
  const timings = timingsOf(behaviours);
  if ([...timings.values()].some(({ unit }) => unit !== 'seconds'))
    throw new InputError(
      "Subtitles and BORIS projects are in seconds, and the data's are not known. Give --fps, or --time-unit.",
    );
  const cues = new Map<string, Cue[]>();
  for (const episode of episodes.filter(({ behaviour }) => !behaviour.isRest))
    getOrCreate(cues, episode.behaviour.data.names[episode.run.trajectory], () => []).push(cueOf(episode));
  return byTrajectory(behaviours).map(({ name, parts: [{ behaviour, whole }] }) => {
    const { recordings, profiles } = behaviour.data;
    const file = recordings[whole.trajectory];
    const timing = timings.get(behaviour)!;
    const isFile = name === file || name === basename(file);
    const stem = isFile ? videoStemOf(file) : name.replace(/[^\p{L}\p{N} _-]/gu, '_');
    return {
      name,
      isId: !isFile && ![file, basename(file)].some((prefix) => name.startsWith(`${prefix}:`)),
      video: videoFor(file, stem),
      stem,
      seconds: timing.stop(whole) - timing.originOf(whole.trajectory),
      offset: timing.originOf(whole.trajectory) - timing.originOf(recordings.indexOf(file)),
      step: timing.step,
      rate: profiles?.[whole.trajectory].rate?.perSecond ?? 1 / timing.step,
      cues: (cues.get(name) ?? []).sort((a, b) => a.start - b.start),
    };
  });
}
