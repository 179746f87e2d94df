import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { flagOf } from '../dist/src/options/option.js';

const PROJECT = fileURLToPath(new URL('..', import.meta.url));
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Runs the command as a user does, on two threads. The time includes the reading. */
export function fitByCommand(files, options) {
  const flags = Object.entries(options).flatMap(([key, value]) =>
    [value].flat().map((item) => `${flagOf(key)}=${item}`),
  );
  const began = performance.now();
  const args = [
    '--import',
    PRINT_PEAK,
    join(PROJECT, 'bin/optsynth.js'),
    'fit',
    ...files,
    ...flags,
    '--threads=2',
    '--json',
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e9 });
  if (status !== 0) throw new Error(stderr);
  const megabytes = Number(stderr.trim().split('\n').at(-1)) / 1024;
  return { result: JSON.parse(stdout), seconds: (performance.now() - began) / 1000, megabytes };
}
