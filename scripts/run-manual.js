// Runs the manual's `sh`, `js` and `ts` blocks, page by page, in a folder where the package is installed.
import assert from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The caller has installed the package, and runs the tests itself. */
const SETUP = /^npm (install( \S+\.tgz.*| && )|test$)/gm;
const hasPython = spawnSync('python3', ['--version']).status === 0;

function runBlock(root, cwd, kind, code) {
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd, stdio: 'pipe', encoding: 'utf8', maxBuffer: 1e8 });
  if (kind === 'sh')
    return run(
      'bash',
      '-euo',
      'pipefail',
      '-c',
      code.replace(SETUP, '').replace(/^python3 /gm, hasPython ? '$&' : '# '),
    );
  // A block that begins with a file's name is that file, for later blocks to use.
  const file = /^\/\/ (\S+\.js)\n/.exec(code)?.[1] ?? `snippet.m${kind}`;
  writeFileSync(join(cwd, file), code);
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types'), '--skipLibCheck'];
  if (kind === 'ts')
    run(
      process.execPath,
      join(root, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      ...types,
      file,
    );
  return run(process.execPath, file.replace(/ts$/, 'js'));
}

export function runManual(root, installed) {
  const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
  for (const page of pages.filter((name) => name.endsWith('.md'))) {
    const text = readFileSync(join(root, page), 'utf8');
    for (const [, link] of text.matchAll(/\]\(([\w./-]+)[)#]/g))
      assert(existsSync(join(root, dirname(page), link)), `${page} links to ${link}, which is missing`);
    const cwd = join(installed, page.replace(/\W/g, '-'));
    mkdirSync(cwd);
    symlinkSync(join(installed, 'node_modules'), join(cwd, 'node_modules'));
    for (const name of ['examples', 'config'])
      cpSync(join(installed, 'node_modules/optsynth', name), join(cwd, name), { recursive: true });
    const blocks = [...text.matchAll(/^```(sh|js|ts)\n([^]*?)^```/gm)];
    for (const [, kind, code] of blocks) runBlock(root, cwd, kind, code);
    console.log(`${page}: ran ${blocks.length} blocks`);
  }
}
