// What shards and checkpoints cost.
import assert from 'node:assert';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const SHARDS = 16;

async function inScratch(run) {
  const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
  return run(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** One thread each. Shards run two at a time, as on a cluster that is too busy to start all at once. */
export function runShards(task, contend) {
  console.error(`Shards: ${task.title}`);
  return inScratch(async (shardDir) => {
    const [whole] = await Promise.all([1, 2].map(() => contend(task, { threads: 1 })));
    const shards = [];
    let started = 0;
    const work = async () => {
      while (started < SHARDS)
        shards.push(await contend(task, { threads: 1, shard: `${++started}/${SHARDS}`, shardDir }));
    };
    await Promise.all([work(), work()]);
    assert(
      shards.every(({ status }) => status === 'optimal'),
      'A shard did not close',
    );
    assert.equal(Math.max(...shards.map(({ score }) => score)), whole.score);
    return { title: task.title, whole, shards };
  });
}

export function runSaving(task, contend) {
  console.error(`Checkpoints: ${task.title}`);
  return inScratch(async (folder) => {
    const checkpoint = join(folder, 'checkpoint');
    const run = await contend(task, { checkpoint, checkpointEvery: task.every });
    return { ...task, run, bytes: statSync(checkpoint).size };
  });
}
