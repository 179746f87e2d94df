// Builds a released version from the git history, so that checks and benchmarks can run it beside the current code.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The commit of each release, from the first on. Programs written against any of them, and files stored by it, must keep working. */
export const RELEASES = ['de1d1a7', '25c6689'];

const root = fileURLToPath(new URL('..', import.meta.url));

/** A shallow clone, or a copy without its history, lacks the commit. */
export function hasRelease(commit) {
  return spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status === 0;
}

/** Returns the folder that holds the built release. It is built once, with the dependencies of its own lock file. */
export function buildRelease(commit) {
  const folder = join(root, '.releases', commit);
  const stamp = join(folder, '.built');
  if (existsSync(stamp)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { cwd: root, maxBuffer: 1e9 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit'], { cwd: folder });
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  writeFileSync(stamp, '');
  return folder;
}
