// The sections on more data, more threads and more machines.
import { figure, seconds, paragraphs, table, timeOrGap, times } from '../markdown.js';
import { SKETCHES } from '../sketches.js';

export function threads({ tasks, threads: { sketch, eight } }) {
  const large = tasks.find(({ title }) => title === eight.title);
  return paragraphs(
    [
      `- The single sketch \`${SKETCHES.fold.text}\` on ${sketch.count} trajectories takes ${seconds(sketch[1])} on one warm worker and ${seconds(sketch[2])} on two (${times(sketch[1].seconds / sketch[2].seconds)}), of which ${figure(sketch[2].busy)} are busy on average.`,
      `- On "${eight.title}" the peak memory is ${Math.round(large.one.megabytes)} MB with 1 worker and ${Math.round(eight.megabytes)} MB with 8. The float64 data alone take 180 MB.`,
    ].join('\n'),
  );
}

export function manyCores({ cores: tasks }) {
  const rows = tasks.map(({ title, one, two, sixteen, simulated }) => [
    title,
    seconds(one),
    `${seconds(two)}; ${seconds(simulated[2])}`,
    ...[4, 16, 64].map((cores) => `${seconds(simulated[cores])} (${simulated[cores].workers})`),
    times(sixteen.cpuSeconds / one.cpuSeconds),
    `${Math.round((sixteen.megabytes - one.megabytes) / 15)} MB`,
  ]);
  const header = ['task', '1 core', '2 cores: measured; simulated', '4 cores', '16 cores', '64 cores'];
  return paragraphs(
    'The times for 4, 16 and 64 cores are **not measured**. A run on one thread is recorded, task by task, and dealt out again. A step that ' +
      "one thread must do stays serial, and so does the main thread's work. Workers are started by the pool's own rule, and their number is " +
      'in brackets. Each is idle at first, for as long as a further worker costs in a real run of 16 threads on the two cores. The simulation ' +
      'knows nothing of shared caches or of the bandwidth of memory, so real machines will be slower.',
    table([...header, 'processor time: 16 threads over 1', 'memory for each further worker'], rows),
  );
}

export function growth({ growth: series }) {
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
  return paragraphs(
    table(['search', 'trajectories × frames', 'time to proof', "workers' time a node", 'peak memory'], rows),
  );
}

export function longRuns({ shards, saving }) {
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
      ...ratios(whole, parts, ({ cpuSeconds }) => cpuSeconds),
    ]),
  );
  return paragraphs(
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

export function warmPool({ pool: tasks }) {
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
  return paragraphs(
    'One pool with one worker runs 21 searches, each on other trajectories. "Beyond its nodes" is the whole time of a further search, less the time that the worker spent on batches.',
    table(['task', 'first search', 'further searches: median', 'beyond its nodes: median', 'most'], rows),
  );
}

export function reading({ reading: runs }) {
  const rows = runs.map((run) => [
    figure(run.rows),
    `${seconds(run)} (${times(run.seconds / runs[0].seconds)})`,
    `${Math.round(run.numbers)} MB`,
    `${Math.round(run.megabytes)} MB (${times(run.megabytes / run.numbers)})`,
  ]);
  return paragraphs(
    'A CSV file of 19 features, as the median of three loads. The peak is that of the whole process, with Node itself.',
    table(['rows', 'time', 'the numbers as float64', 'peak memory'], rows),
  );
}
