// SubRip subtitles.
import { printable } from '../../base/errors.js';
import type { Clip, Cue } from './clips.js';

function timeText(milliseconds: number): string {
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return `${hours}${new Date(milliseconds).toISOString().slice(13, 23).replace('.', ',')}`;
}

const LOOK_ALIKES: Record<string, string> = { '<': '‹', '{': '(', '}': ')', '\\': '∖', '-->': '→' };

/** The format has no escapes, and players obey tags and braces. So those get signs that only look like them. */
const asText = (text: string): string => printable(text).replace(/<(?![= ])|[{}\\]|-->/g, (sign) => LOOK_ALIKES[sign]);

/** Many players show one subtitle at a time, so there is one for each stretch in which the same things go on. */
export function* subtitlesOf({ cues }: Clip): Iterable<string> {
  const edges = cues.flatMap((cue) => [
    { cue, opens: true, at: Math.max(0, Math.round(1000 * cue.start)) },
    { cue, opens: false, at: Math.max(0, Math.round(1000 * cue.stop)) },
  ]);
  const open = new Set<Cue>();
  let since = 0;
  let count = 0;
  for (const { cue, opens, at } of edges.sort((a, b) => a.at - b.at)) {
    if (at > since && open.size > 0) {
      count++;
      const lines = [...open].map(({ animal, code }) => asText(animal ? `${animal}: ${code}` : code));
      yield `${count}\n${timeText(since)} --> ${timeText(at)}\n${lines.join('\n')}\n\n`;
    }
    since = at;
    if (opens) open.add(cue);
    else open.delete(cue);
  }
}
