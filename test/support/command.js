import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder for the tests of one file. `file` writes into it, and returns the path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const file = (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, file };
}

/** Runs a program. The promise has the process as `child`. */
export function start(program, args, cwd, env) {
  let child;
  const ended = new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1e8 };
    child = execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ status: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    );
  });
  return Object.assign(ended, { child });
}

export const COMMAND = inProject('bin/optsynth.js');
export const WATCHED = { NODE_OPTIONS: `--import=${new URL('watched.js', import.meta.url)}` };

export const optsynth = (args, cwd, env) =>
  start(process.execPath, [COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], cwd, env);

export function npy(shape, array, descr, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  const head = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([head, Buffer.from(array.buffer, array.byteOffset, array.byteLength)]);
}
