// Puts into words the programs for which a certificate has no reasons that hold.
import { plural } from '../../base/errors.js';
import type { Head } from '../../check/certificate.js';
import { Checker, type Line } from '../../check/checker.js';
import { GrammarPart } from '../../check/grammar.js';
import type { Part } from '../../check/part.js';
import { CASES } from '../../check/reasons.js';
import { shapeOf } from '../../language/constants.js';
import { firstPlace, sketchAt, type Place } from '../../language/places.js';
import { clausesInWords } from '../../search/certify/tables.js';
import type { Problem } from '../../search/problem.js';
import type { Proof } from '../proofs.js';
const MOST_NAMED = 5;
/** Of more gaps than this, only the first are looked at. */
const MOST_READ = 2000;

const withHoles = (program: string): string => shapeOf(program).replaceAll('?', '??');

/** The first sketch at or below a place, if there is one. */
function firstSketch({ space }: Problem, place: Place): string | undefined {
  const first = firstPlace(space, place);
  const sketch = first && sketchAt(space, first).sketch;
  return first && withHoles(space.sample(sketch, space.boxes(sketch)[0]).print());
}

function inWordsOf(
  { size, at }: Pick<Line, 'size' | 'at'>,
  { problem, bounds }: Proof,
  head: Head | undefined,
): string {
  const [first, ...steps] = at.split(' ');
  if (first === '') return `all programs of size ${size}`;
  const shared = clausesInWords(problem, first, head?.tables);
  if (shared !== undefined) return `the clauses of size ${size} with ${shared}`;
  const checker = new Checker(problem, { bounds });
  let place = checker.partAt({ size, at: '' }) as GrammarPart;
  for (const step of [first, ...steps]) {
    const part: Part | undefined = place.follow({ kind: CASES })?.[Number(step.split(':')[1])];
    if (!(part instanceof GrammarPart)) break;
    place = part;
  }
  const sketch = firstSketch(problem, { size, path: place.path });
  const isWhole = sketchAt(problem.space, { size, path: place.path }).children === undefined;
  if (sketch === undefined) return `some programs of size ${size}`;
  return isWhole ? sketch : `${sketch} and its like`;
}

export function gapsInWords(gaps: readonly Pick<Line, 'size' | 'at'>[], proof: Proof, head: Head | undefined): string {
  const names = new Set<string>();
  let read = 0;
  for (; read < Math.min(gaps.length, MOST_READ) && names.size < MOST_NAMED; read++)
    names.add(inWordsOf(gaps[read], proof, head));
  const more = read < gaps.length ? `; and ${plural(gaps.length - read, 'further part')} of the space` : '';
  return [...names].join('; ') + more;
}
