// The sections that compare the search with other ways to the same optimum.
import { figure, gap, seconds, paragraphs, table, timeOrGap, times } from '../markdown.js';
import { SKETCHES } from '../sketches.js';

const stateAt = ({ trace }, time) => trace.findLast((point) => point.seconds <= time) ?? trace[0];

export function againstPlain({ tasks, fixedTimes }) {
  const fixed = tasks
    .filter(({ plain }) => plain)
    .flatMap(({ title, two, plain, breadthFirst }) =>
      Object.entries({ fast: two, 'plain, best-first': plain, 'plain, breadth-first': breadthFirst }).map(
        ([name, run], i) => [
          i === 0 ? title : '',
          name,
          ...fixedTimes.map((time) => `${stateAt(run, time).score.toFixed(3)} (${gap(stateAt(run, time))})`),
          timeOrGap(run),
        ],
      ),
    );
  return paragraphs(
    '`--engine plain` is the algorithm as the paper gives it. Here is the best F1 at fixed times, with the gap to the upper bound in brackets.',
    table(['task', 'engine', ...fixedTimes.map((time) => `${time} s`), 'end'], fixed),
    '![Best score and upper bound over time, for the fast and the plain engine](anytime.svg)',
  );
}

export function againstZ3({ z3: sketches, z3Seconds }) {
  const tables = sketches.flatMap(({ name, points }) => [
    `\`${SKETCHES[name].text}\`, on ${name === 'near' ? 'the mice features with noise (100 frames each)' : 'the CalMS21 clips'}:`,
    table(
      ['trajectories', 'F1', 'Z3', 'Optsynth', 'ratio'],
      points.map(({ count, z3, ours }) => [
        count,
        ours.score.toFixed(4),
        z3.proved ? seconds(z3) : z3.outOfMemory ? 'out of its 2 GB' : `over ${z3Seconds} s`,
        `${figure(1000 * ours.seconds)} ms`,
        z3.proved
          ? times(z3.seconds / ours.seconds)
          : z3.outOfMemory
            ? ''
            : `at least ${times(z3Seconds / ours.seconds)}`,
      ]),
    ),
  ]);
  return paragraphs(
    'Z3 is the WebAssembly build in the `z3-solver` package. It is asked whether some constants reach a score, as a ' +
      'pseudo-Boolean constraint, in a binary search that jumps to the score of each model. Our time is the search alone, on ' +
      'one warm worker. Wherever Z3 finishes, its optimum equals ours.',
    ...tables,
    '![Time to proof against the number of trajectories, for Z3 and Optsynth](z3.svg)',
  );
}

export function againstScalar({ kernels = [], tasks }) {
  return paragraphs(
    'The NEAR kernels alone, in nanoseconds for each frame and box:',
    table(
      ['sketch', 'SIMD', 'scalar', 'ratio'],
      kernels.map((k) => [k.title, figure(k.simd), figure(k.scalar), times(k.scalar / k.simd)]),
    ),
    'Whole searches on 2 threads:',
    table(
      ['task', 'SIMD', 'scalar', 'ratio'],
      tasks
        .filter(({ scalar }) => scalar)
        .map(({ title, two, scalar }) => [
          title,
          timeOrGap(two),
          timeOrGap(scalar),
          times(scalar.seconds / two.seconds),
        ]),
    ),
  );
}
