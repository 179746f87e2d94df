import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { COMMAND, inProject, scratch, start } from '../support/command.js';
import { ENDLESS, LAYOUT, looseTable, readJson } from '../support/long-search.js';

const { folder, file } = scratch();
const linux = test.runIf(process.platform === 'linux');
file('loose.csv', looseTable());

linux('a search under nohup goes on after SIGHUP', async () => {
  const args = `fit ${ENDLESS} --time-limit 3 --checkpoint hup.checkpoint --out hup.json`.split(' ');
  const running = start('nohup', [process.execPath, COMMAND, ...args], folder);
  await vi.waitUntil(() => existsSync(file('hup.checkpoint')), 60_000);
  expect(running.child.kill('SIGHUP')).toBe(true);
  expect([(await running).status, readJson(file('hup.json')).status]).toEqual([0, 'time-limit']);
});

linux.each([`features ${LAYOUT}`, `fit ${LAYOUT} --max-size 2`])(
  '%s says that standard output is full',
  async (args) => {
    const command = ['-c', 'exec "$@" >/dev/full', 'bash', process.execPath, COMMAND, ...args.split(' ')];
    const { status, stderr } = await start('bash', command, folder);
    expect(stderr).toMatch(/optsynth: Cannot write standard output: the disk is full.\n$/);
    expect(status).toBe(1);
  },
);

linux('the Slurm script passes on its memory, and refuses other arguments for a folder in use', async () => {
  chmodSync(file('record.sh', '#!/bin/sh\necho "$@" >called\n'), 0o755);
  const job = { SLURM_ARRAY_TASK_ID: '1', SLURM_ARRAY_TASK_MAX: '2', SLURM_CPUS_PER_TASK: '4' };
  const env = { ...job, SLURM_MEM_PER_NODE: '', SLURM_MEM_PER_CPU: '500', OPTSYNTH: file('record.sh') };
  const submit = (size) =>
    start('bash', [inProject('config/slurm-array.sh'), 'run', 'a b.csv', '--max-size', size], folder, env);
  expect([(await submit('5')).status, (await submit('5')).status]).toEqual([0, 0]);
  expect(readFileSync(file('called'), 'utf8')).toContain('--threads 4 --memory-limit 1600M');
  expect(await submit('6')).toMatchObject({ status: 2, stderr: expect.stringContaining('--max-size 5') });
});
