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

/** Runs the command. The promise has the process as `child`. */
export function optsynth(args, cwd) {
  const list = Array.isArray(args) ? args : args.split(' ');
  let child;
  const ended = new Promise((resolve) => {
    child = execFile(process.execPath, [inProject('bin/optsynth.js'), ...list], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
  return Object.assign(ended, { child });
}

export function npy(shape, array, descr, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  const head = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([head, Buffer.from(array.buffer, array.byteOffset, array.byteLength)]);
}
