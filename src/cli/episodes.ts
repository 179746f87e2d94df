// Writes bouts or errors: as a table, as subtitles, or as a BORIS project.
import { mkdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileError, InputError, plural } from '../base/errors.js';
import { option, type Checked } from '../options/option.js';
import { oneOf } from '../options/values.js';
import { boutsAmong, episodeTable, errorsAmong } from '../present/episodes.js';
import type { Behaviour } from '../present/findings.js';
import { borisProjectOf } from '../present/video/boris.js';
import { clipsOf, cueCode, type Clip } from '../present/video/clips.js';
import { subtitlesOf } from '../present/video/subtitles.js';
import type { InputOptions } from './command.js';
import { emitTable, emitterOf, tell } from './emit.js';

const FORMATS = ['csv', 'srt', 'boris'] as const;

export const FORMAT_OPTIONS = {
  format: option(
    oneOf(FORMATS),
    "of bouts or errors: csv, srt for subtitles, or boris (default: by the file's ending)",
  ),
};

type Options = InputOptions & Checked<typeof FORMAT_OPTIONS> & { out?: string; json?: boolean };

export function formatOf({ format, out = '' }: Options): (typeof FORMATS)[number] {
  return format ?? FORMATS.find((each) => extname(out).toLowerCase() === `.${each}`) ?? 'csv';
}

/** A player finds the subtitles that have its video's name. */
async function writeSubtitles(clips: readonly Clip[], options: Options, inputs: readonly string[]): Promise<void> {
  const { out } = options;
  const isFolder =
    out !== undefined && (statSync(out, { throwIfNoEntry: false })?.isDirectory() ?? extname(out) === '');
  if (!isFolder && clips.length === 1) return emitterOf(options, inputs, 'SubRip')(subtitlesOf(clips[0]));
  if (!isFolder)
    throw new InputError(
      `Each of the ${clips.length} recordings gets subtitles of its own, so name a folder for them.`,
    );
  const stems = clips.map(({ stem }) => stem.toLowerCase());
  const twice = clips.find((_, i) => stems.indexOf(stems[i]) < i);
  if (twice)
    throw new InputError(`Two recordings would both be written to ${twice.stem}.srt. Write them one at a time.`);
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw fileError('write', out, error);
  }
  for (const clip of clips)
    await emitterOf({ ...options, out: join(out, `${clip.stem}.srt`) }, inputs, 'SubRip')(subtitlesOf(clip));
  tell([`Wrote ${plural(clips.length, 'file')} of subtitles to ${out}.`]);
}

export async function writeEpisodes(
  behaviours: readonly Behaviour[],
  what: 'bouts' | 'errors',
  options: Options,
  inputs: readonly string[],
): Promise<void> {
  const format = formatOf(options);
  const areErrors = what === 'errors';
  const episodes = areErrors ? errorsAmong(behaviours) : boutsAmong(behaviours);
  if (format === 'csv') return emitTable(episodeTable(behaviours, episodes, areErrors), options, inputs);
  if (options.json) throw new InputError(`Give --json or --format ${format}, not both.`);
  const clips = clipsOf(behaviours, episodes);
  if (format === 'srt') return writeSubtitles(clips, options, inputs);
  const kinds = areErrors ? (['false', 'missed'] as const) : [undefined];
  const codes = behaviours
    .filter(({ isRest }) => !isRest)
    .flatMap(({ behavior }) => kinds.map((kind) => cueCode(behavior, kind)));
  await emitterOf(options, inputs, 'a BORIS project')([borisProjectOf(clips, [...new Set(codes)])]);
}
