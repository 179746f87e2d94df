// What more cores would give. This machine has too few to measure that, so a recorded run is dealt out again.
import { workersFor } from '../dist/src/search/staff.js';
import { contend } from './contend.js';

const THREADS_MEASURED = 16;
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Joins the neighbouring tasks of one phase. A phase begins only when the one before has ended. */
function phasesOf(tasks) {
  const phases = [];
  for (const { phase, pieces, seconds } of tasks) {
    if (phases.at(-1)?.name !== phase) phases.push({ name: phase, pieces: 0, seconds: 0 });
    phases.at(-1).pieces += pieces ?? Infinity;
    phases.at(-1).seconds += seconds;
  }
  return phases;
}

/** `warmUp` is how long a new worker takes before it is of use. */
function simulate({ tasks, seconds: whole, mainThreadSeconds }, cores, warmUp) {
  const phases = phasesOf(tasks);
  let now = whole - sum(phases.map(({ seconds }) => seconds));
  // The moments from which each worker is of use. The first has warmed up within the recorded tasks.
  const ready = [0];
  for (const { pieces, seconds } of phases) {
    while (ready.length < Math.min(cores, workersFor(1000 * seconds)))
      ready.push(ready.length === 1 ? warmUp : now + warmUp);
    const starts = ready.slice(0, pieces).map((moment) => Math.max(now, moment));
    now = Math.min(...starts.map((_, i) => Math.max(starts[i], (seconds + sum(starts.slice(0, i + 1))) / (i + 1))));
  }
  return { seconds: Math.max(now, mainThreadSeconds), workers: ready.length };
}

export async function runCores(task) {
  console.error(`Many cores: ${task.title}`);
  const one = await contend(task, { threads: 1 }, { isRecorded: true });
  const two = await contend(task);
  const sixteen = await contend(task, { threads: THREADS_MEASURED });
  const warmUp = Math.max(0, sixteen.cpuSeconds - one.cpuSeconds) / (THREADS_MEASURED - 1);
  const simulated = Object.fromEntries([2, 4, 16, 64].map((cores) => [cores, simulate(one, cores, warmUp)]));
  return { title: task.title, one, two, sixteen, simulated };
}
