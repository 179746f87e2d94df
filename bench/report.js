// Turns the benchmark's results into docs/benchmarks.md. Run alone, it does so again from bench/results.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { figure, gap, proved, seconds, section, table, timeOrGap, times } from './markdown.js';
import { anytimePlot, z3Plot } from './plots.js';
import { SKETCHES } from './sketches.js';
import { OBJECTIVE_TASKS } from './tasks.js';

function proofs({ tasks }) {
  const rows = tasks.map(({ title, two, plain }) => [
    title,
    two.score.toFixed(4),
    timeOrGap(two),
    plain ? timeOrGap(plain) : '',
    plain ? `${proved(plain) ? '' : 'at least '}${times(plain.seconds / two.seconds)}` : '',
    figure(two.nodes),
    `${Math.round(two.megabytes)} MB`,
  ]);
  return section(
    'Time to proof',
    table(['task', 'F1', 'fast, 2 threads', 'plain', 'speed-up', 'nodes', 'peak memory'], rows),
    'The plain engine is cut off once it has shown the speed-up aimed for, so "at least" can be far below the truth.',
  );
}

function threads({ tasks, threads: more }) {
  const rows = tasks.map(({ title, one, two }) => [
    title,
    timeOrGap(one),
    timeOrGap(two),
    times(one.seconds / two.seconds),
    `${figure((100 * two.busy.coordinator) / two.busy.workers)}%`,
  ]);
  const parts = [
    table(['task', '1 thread', '2 threads', 'ratio', "coordinator's share"], rows),
    "The coordinator's share is its processor time after the first reply, over the time that the workers were busy. " +
      'Short searches are mostly start-up: each worker loads and compiles its own code.',
  ];
  if (more && tasks.some(({ title }) => title === more.apart.title)) {
    const { sketch, apart, eight } = more;
    const alone = tasks.find(({ title }) => title === apart.title).one;
    const large = tasks.find(({ title }) => title === eight.title);
    parts.push(
      [
        `- Two separate one-thread runs of "${apart.title}" at once take ${apart.runs.map(seconds).join(' and ')}, against ${seconds(alone)} for one alone.`,
        `- The single sketch \`${SKETCHES.fold.text}\` on ${sketch.count} trajectories takes ${seconds(sketch[1])} on one warm worker and ${seconds(sketch[2])} on two, of which ${figure(sketch[2].busy)} are busy on average.`,
        `- On "${eight.title}" the peak memory is ${Math.round(large.one.megabytes)} MB with 1 worker and ${Math.round(eight.megabytes)} MB with 8. The float64 data alone take 180 MB.`,
      ].join('\n'),
    );
  }
  return section('Threads', ...parts);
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
  const early = tasks.map(({ title, two }) => {
    const time = Math.max(1, two.seconds / 10);
    const near = two.trace.find(({ score }) => score >= 0.99 * two.score);
    return [
      title,
      seconds({ seconds: time }),
      `${(100 * (1 - stateAt(two, time).score / two.score)).toFixed(1)}%`,
      seconds(near),
    ];
  });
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
    'How far the fast engine is below the optimum after a tenth of its time to proof, or after one second if that is later:',
    table(['task', 'after', 'below by', 'within 1% at'], early),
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

function objectives({ objectives: rows }) {
  return section(
    'Objectives',
    'The time to proof on 2 threads, from one run each:',
    table(
      ['objective', ...OBJECTIVE_TASKS.map(({ title }) => title)],
      rows.map(({ objective, runs }) => [`\`${objective}\``, ...runs.map(timeOrGap)]),
    ),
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

const allTasks = ({ tasks = [], rules = [] }) => [...tasks, ...rules];

export function reportOf(parts) {
  const results = { ...parts, tasks: allTasks(parts) };
  const method = readFileSync(new URL('method.md', import.meta.url), 'utf8')
    .trim()
    .replace('MACHINE', results.machine);
  const sections = [
    ...(results.tasks.length > 0 ? [proofs, threads, simd, anytime] : []),
    results.pool && warmPool,
    results.z3 && smt,
    results.growth && growth,
    results.objectives && objectives,
    results.shards && results.saving && longRuns,
    results.reading && reading,
  ].filter(Boolean);
  return `${[method, ...sections.map((write) => write(results))].join('\n\n')}\n`;
}

export function writeReport(results) {
  const write = (name, text) => writeFileSync(new URL(`../docs/${name}`, import.meta.url), text);
  write('benchmarks.md', reportOf(results));
  write('z3.svg', z3Plot(results.z3));
  write('anytime.svg', anytimePlot(allTasks(results).filter(({ plain }) => plain)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeReport(JSON.parse(readFileSync(new URL('results.json', import.meta.url), 'utf8')));
}
