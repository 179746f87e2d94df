// A project that BORIS opens, with an observation for each recording.
import { TRAJECTORY_VARIABLE } from '../../data/labels/boris.js';
import { ROUNDING } from '../../data/labels/marking.js';
import type { Clip } from './clips.js';

const PLAYERS = 8;

const numbered = <T>(items: readonly T[]): Record<string, T> => Object.fromEntries(items.entries());

/** BORIS keeps milliseconds. Where frames come faster, a finer time is rounded down, so that it keeps its frame. */
const timeOf = (seconds: number, step: number): number =>
  step > 2 * ROUNDING ? Number(seconds.toFixed(3)) : Math.floor(1e6 * seconds + 1e-4) / 1e6;

function observationOf({ name, isId, video, seconds, offset, step, rate, cues }: Clip, date: string): object {
  const events = cues.flatMap(({ start, stop, code, animal = '' }) =>
    [start, stop].map((time) => [timeOf(offset + time, step), animal, code, '', ''] as const),
  );
  const players = Array.from({ length: PLAYERS }, (_, i) => [i + 1, i === 0 ? [video] : []]);
  return {
    file: Object.fromEntries(players),
    type: 'MEDIA',
    date,
    description: '',
    'time offset': 0,
    events: events.sort((a, b) => a[0] - b[0]),
    'observation time interval': [0, 0],
    independent_variables: isId ? { [TRAJECTORY_VARIABLE]: name } : {},
    visualize_spectrogram: false,
    visualize_waveform: false,
    close_behaviors_between_videos: false,
    media_info: {
      length: { [video]: timeOf(offset + seconds, step) },
      fps: { [video]: rate },
      hasVideo: { [video]: true },
      hasAudio: { [video]: false },
      offset: { 1: 0 },
    },
  };
}

/** `codes` are the behaviours of its ethogram, whether or not they occur. */
export function borisProjectOf(clips: readonly Clip[], codes: readonly string[]): string {
  const date = new Date().toISOString().slice(0, 19);
  const animals = new Set(clips.flatMap(({ cues }) => cues.flatMap(({ animal }) => animal || [])));
  const variable = {
    label: TRAJECTORY_VARIABLE,
    description: '',
    type: 'text',
    'default value': '',
    'possible values': '',
  };
  const ethogram = codes.map((code, k) => ({
    type: 'State event',
    key: k < 9 ? String(k + 1) : '',
    code,
    description: '',
    color: '',
    category: '',
    modifiers: {},
    excluded: '',
    'coding map': '',
  }));
  const project = {
    time_format: 'hh:mm:ss',
    project_date: date,
    project_name: 'Predictions of Optsynth',
    project_description: '',
    project_format_version: '7.0',
    subjects_conf: numbered([...animals].map((name) => ({ key: '', name, description: '' }))),
    behaviors_conf: numbered(ethogram),
    observations: Object.fromEntries(clips.map((clip) => [clip.name, observationOf(clip, date)])),
    behavioral_categories: [],
    independent_variables: numbered(clips.some(({ isId }) => isId) ? [variable] : []),
    coding_map: {},
    behaviors_coding_map: [],
    converters: {},
  };
  return `${JSON.stringify(project)}\n`;
}
