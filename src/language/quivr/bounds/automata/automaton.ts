// A query of `always`, `sometime` and `any` reads a span frame by frame, with finitely many states.
import type { Query } from '../../query.js';

/** A state takes one or more frames in a row. */
export interface State {
  /** The tests that each of its frames must pass, with a bit for each in the order of the query. */
  readonly tests: number;
  /** The states that it may follow. All of them come earlier in the list. */
  readonly after: readonly number[];
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

export interface Automaton {
  readonly states: readonly State[];
  readonly matchesEmpty: boolean;
}

/** With more states than this, the exact kernel is faster. */
export const MOST_STATES = 12;

const oneState = (tests: number, matchesEmpty: boolean): Automaton => ({
  states: [{ tests, after: [], isFirst: true, isLast: true }],
  matchesEmpty,
});
const ANYTHING = oneState(0, true);

/** All of these tests pass on every frame of a span that is not empty. */
const always = (tests: number): Automaton => oneState(tests, false);

function sequence(left: Automaton, right: Automaton): Automaton {
  const ends = [...left.states.keys()].filter((i) => left.states[i].isLast);
  const early = left.states.map((state) => ({ ...state, isLast: state.isLast && right.matchesEmpty }));
  const late = right.states.map((state) => ({
    ...state,
    after: [...(state.isFirst ? ends : []), ...state.after.map((i) => left.states.length + i)],
    isFirst: state.isFirst && left.matchesEmpty,
  }));
  return { states: [...early, ...late], matchesEmpty: left.matchesEmpty && right.matchesEmpty };
}

/** A state of the result is a pair of states, of which one or both move on. */
function both(left: Automaton, right: Automaton): Automaton {
  const pairOf = (i: number, j: number): number => i * right.states.length + j;
  const states = left.states.flatMap((a, i) =>
    right.states.map((b, j) => ({
      tests: a.tests | b.tests,
      after: [i, ...a.after].flatMap((k) => [j, ...b.after].map((l) => pairOf(k, l))).slice(1),
      isFirst: a.isFirst && b.isFirst,
      isLast: a.isLast && b.isLast,
    })),
  );
  return { states, matchesEmpty: left.matchesEmpty && right.matchesEmpty };
}

/** A structural hole stands for a test of the family `hole`. Undefined if there would be too many states. */
export function automatonOf(whole: Query, hole: string): Automaton | undefined {
  let tests = 0;
  function build(query: Query): Automaton | undefined {
    if (query.kind === 'any') return ANYTHING;
    if (!('parts' in query)) {
      const passing = always(1 << tests);
      tests++;
      const family = query.kind === 'test' ? query.predicate.family : hole;
      return family === 'always' ? passing : [ANYTHING, passing, ANYTHING].reduce(sequence);
    }
    const join = query.kind === 'and' ? both : sequence;
    return query.parts.map(build).reduce((left, right) => {
      const joined = left && right && join(left, right);
      return joined && joined.states.length <= MOST_STATES ? joined : undefined;
    });
  }
  return build(whole);
}
