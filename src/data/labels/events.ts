import { quote } from '../../base/errors.js';
import { neat } from '../../base/numbers.js';
import type { Clock, Column } from '../recording.js';

/** A point event has no stop. */
export interface Event {
  readonly start: number;
  readonly stop?: number;
  /** The frames at which the video player stood at those times, if the file gives them. */
  readonly startFrame?: number;
  readonly stopFrame?: number;
  readonly behaviour: string | undefined;
  readonly subject: string;
  readonly rater?: string;
  readonly observation: string;
  /** The name of its trajectory, if the file has the --id column. */
  readonly trajectory?: string;
  readonly place: string;
  /** What is wrong with it. That matters only if it is chosen. */
  readonly fault?: string;
}

export interface Video {
  readonly name: string;
  /** When it begins, in the time of the observation. Absent if the file does not say. */
  readonly start?: number;
  readonly duration?: number;
  readonly rate?: number;
  /** Whether it is one of several videos that were played in a row. */
  readonly isInPlaylist: boolean;
  /** Set if it was shown beside the first video. The frame numbers of events are never its own. */
  readonly isBeside?: boolean;
}

/** The time that was watched. Nothing is known of the rest, so its frames are unlabelled. */
export interface Watched {
  readonly start: number;
  readonly stop: number;
}

/** One sitting of labelling. In a plain table of bouts, it is one recording. */
export interface Observation {
  readonly videos: readonly Video[];
  /** The frame rates that the file gives for its videos. */
  readonly rates: readonly number[];
  readonly watched?: Watched;
  /** Why it cannot label a recording. */
  readonly fault?: string;
}

export interface Events {
  readonly file: string;
  readonly kind: Clock['kind'];
  readonly events: readonly Event[];
  /** By name. The name is empty if the file does not give one. */
  readonly observations: ReadonlyMap<string, Observation>;
  /** The behaviours that the file declares, beside those of its events. */
  readonly declared?: readonly string[];
  /** Absent if all of the recording was watched. */
  readonly watched?: Watched;
}

/** An observation of videos that were shown side by side, and of which only the names are known. */
export function observationOfVideos(names: readonly string[]): Observation {
  return { videos: names.map((name) => ({ name, start: 0, isInPlaylist: false })), rates: [] };
}

export const placeOfRow = (column: Column, row: number): string => column.place(row).replace(/, column .*$/s, '');

export const NO_SUBJECT = 'No focal subject';

/** Matches the key of the column of behaviours. */
export const BEHAVIOUR = /^behaviou?r$/;

// These match the keys of the columns that hold a start and a stop.
const UNIT = '(time|frame|s|sec|secs|seconds)*';
export const START = new RegExp(`^(start|begin|onset|from)${UNIT}$`);
export const STOP = new RegExp(`^(stop|end|offset|to)${UNIT}$`);

/** A key press: the START or the STOP of a state, or a POINT. */
export interface Moment {
  readonly event: Event;
  readonly type: string;
  readonly modifiers: string;
}

/** Joins each START to the STOP of the same observation, rater, subject, behaviour and modifiers. */
export function paired(moments: readonly Moment[]): Event[] {
  const open = new Map<string, Event>();
  const unpaired = (event: Event, has: string, lacks: string): Event => ({
    ...event,
    fault: `this ${has} of ${quote(event.behaviour!)} has no ${lacks}`,
  });
  const events: Event[] = [];
  for (const { event, type, modifiers } of moments.toSorted((a, b) => a.event.start - b.event.start)) {
    const key = JSON.stringify([event.observation, event.rater, event.subject, event.behaviour, modifiers]);
    const began = open.get(key);
    if (type === 'START') {
      if (began) events.push(unpaired(began, 'START', 'STOP'));
      open.set(key, event);
    } else if (type === 'STOP') {
      events.push(
        began ? { ...began, stop: event.start, stopFrame: event.startFrame } : unpaired(event, 'STOP', 'START'),
      );
      open.delete(key);
    } else events.push(type === 'POINT' ? event : { ...event, fault: `${quote(type)} is not START, STOP or POINT` });
  }
  return [...events, ...[...open.values()].map((event) => unpaired(event, 'START', 'STOP'))];
}

/** Subtracts an offset. The result is rounded, so that a time which falls on a frame still does so. */
export function shifted(time: number, offset: number): number {
  return offset === 0 ? time : neat(time - offset);
}
