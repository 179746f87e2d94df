// Turns the benchmark's results into docs/benchmarks.md. Run alone, it does so again from bench/results.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { RELEASE } from './contend.js';
import { figure, gap, proved, seconds, section, table, timeOrGap, times } from './markdown.js';
import { anytimePlot, z3Plot } from './plots.js';
import { SKETCHES } from './sketches.js';

function proofs({ tasks }) {
  const rows = tasks.map(({ title, two, one, release }) => [
    title,
    two.score.toFixed(4),
    timeOrGap(two),
    timeOrGap(one),
    timeOrGap(release),
    times(release.seconds / two.seconds),
    `${Math.round(two.megabytes)} MB`,
  ]);
  const plainRows = tasks
    .filter(({ plain }) => plain)
    .map(({ title, two, plain }) => [
      title,
      timeOrGap(plain),
      `${proved(plain) ? '' : 'at least '}${times(plain.seconds / two.seconds)}`,
    ]);
  return section(
    'Time to proof',
    table(['task', 'F1', '2 threads', '1 thread', 'the release, 2 threads', 'speed-up', 'peak memory'], rows),
    'Short searches are mostly start-up: each worker loads and compiles its own code.',
    'The paper\'s algorithm, `--engine plain`, is cut off far from a proof, so "at least" can be far below the truth:',
    table(['task', 'plain', 'speed-up'], plainRows),
  );
}

function threads({ tasks, threads: { sketch, eight } }) {
  const large = tasks.find(({ title }) => title === eight.title);
  return section(
    'Threads',
    [
      `- The single sketch \`${SKETCHES.fold.text}\` on ${sketch.count} trajectories takes ${seconds(sketch[1])} on one warm worker and ${seconds(sketch[2])} on two (${times(sketch[1].seconds / sketch[2].seconds)}), of which ${figure(sketch[2].busy)} are busy on average.`,
      `- On "${eight.title}" the peak memory is ${Math.round(large.one.megabytes)} MB with 1 worker and ${Math.round(eight.megabytes)} MB with 8. The float64 data alone take 180 MB.`,
      '- [Whole studies](whole-studies.md#threads) has the long searches.',
    ].join('\n'),
  );
}

function simd({ kernels = [], tasks }) {
  return section(
    'SIMD against the scalar twin',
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

const stateAt = ({ trace }, time) => trace.findLast((point) => point.seconds <= time) ?? trace[0];

function anytime({ tasks, fixedTimes }) {
  const fixed = tasks
    .filter(({ plain }) => plain)
    .flatMap(({ title, two, plain, breadthFirst }) =>
      Object.entries({ fast: two, 'plain, best-first': plain, 'plain, breadth-first': breadthFirst }).map(
        ([name, run], i) => [
          i === 0 ? title : '',
          name,
          ...fixedTimes.map((time) => `${stateAt(run, time).score.toFixed(3)} (${gap(stateAt(run, time))})`),
        ],
      ),
    );
  return section(
    'Before the proof',
    'The best F1 at fixed times, with the gap to the upper bound in brackets:',
    table(['task', 'engine', ...fixedTimes.map((time) => `${time} s`)], fixed),
    '![Best score and upper bound over time, for the fast and the plain engine](anytime.svg)',
  );
}

function smt({ z3: sketches, z3Seconds }) {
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
  return section(
    'Against Z3',
    'Z3 is the WebAssembly build in the `z3-solver` package. It is asked whether some constants reach a score, as a ' +
      'pseudo-Boolean constraint, in a binary search that jumps to the score of each model. Our time is the search alone, on ' +
      'one warm worker. Wherever Z3 finishes, its optimum equals ours.',
    ...tables,
    '![Time to proof against the number of trajectories, for Z3 and Optsynth](z3.svg)',
  );
}

function growth({ growth: series }) {
  const perNode = (run) => (1000 * run.busy.workers) / run.nodes;
  const rows = series.flatMap(({ title, runs }) =>
    runs.map((run, i) => [
      i === 0 ? title : '',
      run.shape.join(' × '),
      timeOrGap(run),
      `${figure(perNode(run))} µs${i === 0 ? '' : ` (${times(perNode(run) / perNode(runs[0]))})`}`,
      `${Math.round(run.megabytes)} MB${i === 0 ? '' : ` (${times(run.megabytes / runs[0].megabytes)})`}`,
    ]),
  );
  return section(
    'Growth',
    table(['search', 'trajectories × frames', 'time to proof', "workers' time a node", 'peak memory'], rows),
  );
}

function longRuns({ shards, saving }) {
  const sum = (values) => values.reduce((a, b) => a + b);
  const ratios = (whole, parts, of) => {
    const work = parts.map(of);
    return [times(sum(work) / of(whole)), times((work.length * Math.max(...work)) / sum(work))];
  };
  const shardRows = shards.flatMap(({ title, whole, ways }) =>
    ways.map(({ atOnce, shards: parts }, i) => [
      i === 0 ? `${title} (${seconds(whole)})` : '',
      atOnce,
      ...ratios(whole, parts, ({ nodes }) => nodes),
      ...ratios(whole, parts, ({ busy }) => busy.process),
    ]),
  );
  return section(
    'Shards and checkpoints',
    'Sixteen shards that trade through a folder, on one thread each. "All" is their work over that of one run, and ' +
      '"largest" is the largest shard over the mean. Each shard compiles its code afresh, which takes about a second of ' +
      'processor time, and one that runs before the best program has been found prunes less.',
    table(['task (one run)', 'at a time', 'nodes: all', 'largest', 'processor time: all', 'largest'], shardRows),
    'With `--checkpoint-every 0`, which saves as often as is allowed. The workers go on with their batches during a save.',
    table(
      ['task', 'run', 'last checkpoint', 'share of the time spent saving'],
      saving.map(({ title, run, bytes }) => [
        title,
        seconds(run),
        `${figure(bytes / 1024)} kB`,
        `${figure(run.busy.saving / 10 / run.seconds)}%`,
      ]),
    ),
  );
}

function warmPool({ pool: tasks }) {
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const rows = tasks.map(({ title, first, further }) => {
    const beyond = further.map(({ beyondNodes }) => beyondNodes);
    const cells = [
      first.milliseconds,
      median(further.map((run) => run.milliseconds)),
      median(beyond),
      Math.max(...beyond),
    ];
    return [title, ...cells.map((milliseconds) => `${figure(milliseconds)} ms`)];
  });
  return section(
    'A warm pool',
    'One pool with one worker runs 21 searches, each on other trajectories. "Beyond its nodes" is the whole time of a further search, less the time that the worker spent on batches.',
    table(['task', 'first search', 'further searches: median', 'beyond its nodes: median', 'most'], rows),
  );
}

function reading({ reading: runs }) {
  const rows = runs.map((run) => [
    figure(run.rows),
    `${seconds(run)} (${times(run.seconds / runs[0].seconds)})`,
    `${Math.round(run.numbers)} MB`,
    `${Math.round(run.megabytes)} MB (${times(run.megabytes / run.numbers)})`,
  ]);
  return section(
    'Reading',
    'A CSV file of 19 features, as the median of three loads. The peak is that of the whole process, with Node itself.',
    table(['rows', 'time', 'the numbers as float64', 'peak memory'], rows),
  );
}

export function reportOf(results) {
  const method = readFileSync(new URL('method.md', import.meta.url), 'utf8')
    .trim()
    .replace('MACHINE', results.machine)
    .replace('RELEASE', RELEASE);
  const sections = [
    ...(results.tasks ? [proofs, simd, anytime] : []),
    results.tasks && results.threads && threads,
    results.pool && warmPool,
    results.z3 && smt,
    results.growth && growth,
    results.shards && results.saving && longRuns,
    results.reading && reading,
  ].filter(Boolean);
  return `${[method, ...sections.map((write) => write(results))].join('\n\n')}\n`;
}

export function writeReport(results) {
  const write = (name, text) => writeFileSync(new URL(`../docs/${name}`, import.meta.url), text);
  write('benchmarks.md', reportOf(results));
  write('z3.svg', z3Plot(results.z3));
  write('anytime.svg', anytimePlot(results.tasks.filter(({ plain }) => plain)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeReport(JSON.parse(readFileSync(new URL('results.json', import.meta.url), 'utf8')));
}
