// What shards, checkpoints and large files cost.
import assert from 'node:assert';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { contend } from './contend.js';
import { loadSet } from './data.js';

export const SHARDS = 16;

export async function inScratch(run) {
  const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
  return run(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** One thread each. Shards run all at once, and then two at a time, as on a cluster that is too busy for more. */
export async function runShards(task) {
  console.error(`Shards: ${task.title}`);
  // Beside a twin, so that it shares the cores as the shards do.
  const [whole] = await Promise.all([1, 2].map(() => contend(task, { threads: 1 })));
  const ways = [];
  for (const atOnce of [SHARDS, 2]) {
    const shards = [];
    let started = 0;
    const work = async (shardDir) => {
      while (started < SHARDS)
        shards.push(await contend(task, { threads: 1, shard: `${++started}/${SHARDS}`, shardDir }));
    };
    await inScratch((folder) => Promise.all(Array.from({ length: atOnce }, () => work(folder))));
    assert(
      shards.every(({ status }) => status === 'optimal'),
      'A shard did not close',
    );
    assert.equal(Math.max(...shards.map(({ score }) => score)), whole.score);
    ways.push({ atOnce, shards });
  }
  return { title: task.title, whole, ways };
}

export function runSaving(task) {
  console.error(`Checkpoints: ${task.title}`);
  return inScratch(async (folder) => {
    const checkpoint = join(folder, 'checkpoint');
    const run = await contend(task, { checkpoint, checkpointEvery: task.every });
    return { ...task, run, bytes: statSync(checkpoint).size };
  });
}

/** `load` reads a file. The tables hold the mice features with noise, to three decimals. */
export function runReading(load) {
  console.error('Reading');
  return inScratch(async (folder) => {
    const runs = [];
    for (const clips of [1200, 12_000]) {
      const { features, labels, columns } = await loadSet(['noisyMice', clips, 100]);
      const file = join(folder, `${clips}.csv`);
      appendFileSync(file, `clip,frame,${columns.features},interact\n`);
      for (let clip = 0; clip < clips; clip++) {
        const row = (t) => [clip, t % 100, ...features.map(({ values }) => values[t].toFixed(3)), labels[t]];
        appendFileSync(file, Array.from({ length: 100 }, (_, t) => `${row(100 * clip + t)}\n`).join(''));
      }
      runs.push(await load(file));
    }
    return runs;
  });
}
