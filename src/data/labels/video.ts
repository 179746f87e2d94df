// Compares the video that was labelled with the tracks, which may have been made from another copy of it.
import { InputError, plural } from '../../base/errors.js';
import { toFourDigits } from '../../base/numbers.js';
import { clockOf, type Recording } from '../recording.js';
import type { Event } from './events.js';
import type { Observed } from './observation.js';

/** A frame index that is further than this from the time was not just counted from 1, or rounded. */
const MOST_FRAMES_APART = 2;
/** By this share of its frames, tracks may differ from their video. It tells 24 frames a second from 25. */
const USUAL_SLACK = 0.02;
/** By this share they may be shorter, if the camera dropped frames or their file ends where the animals were last seen. */
const SLACK_IF_SHORT = 0.15;

/** How many frames the tracks lack of the video, if both lengths are known. */
function framesLacking(recording: Recording, { duration, rate }: Observed): number | undefined {
  const { kind, values } = clockOf(recording);
  if (!duration || !rate || kind !== 'frames' || recording.lengths.length > 1) return undefined;
  return duration * rate - (values.at(-1)! + 1);
}

/** For each edge of a bout that has a frame index, in order of time, by how many frames time × rate is ahead of that. */
function leadsIn(events: readonly Event[], rate: number): { event: Event; lead: number }[] {
  const edges = events.flatMap((event) => [
    { event, time: event.start, frame: event.startFrame },
    { event, time: event.stop, frame: event.stopFrame },
  ]);
  return edges
    .filter(({ time, frame }) => time !== undefined && frame !== undefined)
    .sort((a, b) => a.time! - b.time!)
    .map(({ event, time, frame }) => ({ event, lead: time! * rate - frame! }));
}

/**
 * Time and index can part in two ways. When a camera drops frames, the time runs further and further ahead, and only the
 * index is right. When events are shifted in time, their indices stay as they were, and only the time is right.
 */
function isIndexRight({ events, rate }: Observed, lacking: number | undefined, notes: string[]): boolean {
  const edges = rate ? leadsIn(events, rate) : [];
  const widest = edges.reduce((a, b) => (Math.abs(b.lead) > Math.abs(a.lead) ? b : a), { event: events[0], lead: 0 });
  if (Math.abs(widest.lead) <= MOST_FRAMES_APART) return false;
  const found = `${widest.event.place}: the time and the "Image index" are ${plural(Math.round(Math.abs(widest.lead)), 'frame')} apart`;
  const agree = (a: number, b: number): boolean => Math.abs(a - b) <= MOST_FRAMES_APART;
  const isConstant = edges.every(({ lead }) => agree(lead, widest.lead));
  const isShiftOfSome = edges.every(({ lead }) => agree(lead, widest.lead) || agree(lead, 0));
  const keepsGrowing = widest.lead > 0 && agree(edges.at(-1)!.lead, widest.lead);
  // A lead that never changes may also come from frames that were dropped before the first event. The tracks then lack them.
  if (isConstant && keepsGrowing && lacking === undefined)
    throw new InputError(
      `${found} throughout. If the events were shifted in time, delete the index columns. If the camera dropped frames, give a table with start_frame and stop_frame.`,
    );
  const wereDropped = keepsGrowing && (!isConstant || lacking! >= widest.lead - MOST_FRAMES_APART);
  const isRight = wereDropped || !isShiftOfSome;
  notes.push(
    `Warning: ${found}, ${isRight ? 'as when a camera drops frames. The index' : 'as when events are shifted in time. The time'} is used.`,
  );
  return isRight;
}

function byIndex(event: Event, rate: number): Event {
  const start = event.startFrame === undefined ? event.start : event.startFrame / rate;
  const stop = event.stopFrame === undefined ? event.stop : event.stopFrame / rate;
  if (stop === undefined || stop >= start) return { ...event, start, stop: stop === start ? undefined : stop };
  return { ...event, fault: 'by its "Image index", the bout stops before it starts' };
}

/** The events as they lie on a recording, and the frame rate that places them. `given` is the user's frame rate. */
export function onRecording(
  observed: Observed,
  recording: Recording,
  given: number | undefined,
  notes: string[],
): { observed: Observed; fps: number | undefined } {
  const { file, rate, duration, watched } = observed;
  if (given && rate && Math.abs(given / rate - 1) > 0.0005)
    notes.push(
      `Warning: ${file} says ${rate} frames a second, and ${given} is used, as you gave it. Where the tracks are as long as its video, the labels stay on the video's frames.`,
    );
  const lacking = framesLacking(recording, observed);
  const usesIndex = isIndexRight(observed, lacking, notes);
  const events = usesIndex ? observed.events.map((event) => byIndex(event, rate!)) : observed.events;
  if (lacking === undefined) return { observed: { ...observed, events }, fps: given ?? rate };

  const frames = duration! * rate!;
  const isAsLong = (slack: number): boolean => Math.abs(lacking) <= MOST_FRAMES_APART + slack * frames;
  // Tracks of the very video that was labelled have its frames at its times, whatever the true rate of the camera was.
  if (isAsLong(USUAL_SLACK)) return { observed: { ...observed, events }, fps: rate };
  const mayBeShort = lacking > 0 && (usesIndex || recording.mayEndEarly) && isAsLong(SLACK_IF_SHORT);
  if (given === undefined && !mayBeShort) {
    const own = Math.round(frames - lacking);
    throw new InputError(
      `The video that ${file} labels has ${plural(Math.round(frames), 'frame')}, and ${recording.file} has ${own.toLocaleString('en-US')}, so its frame rate may not be theirs. ` +
        `Give theirs with --fps: ${toFourDigits(own / duration!)} if they cover the whole video, or ${rate} if they only end at another time.`,
    );
  }
  const upToEnd = { start: watched?.start ?? -Infinity, stop: Math.min(watched?.stop ?? Infinity, duration!) };
  return { observed: { ...observed, events, watched: upToEnd }, fps: given ?? rate };
}
