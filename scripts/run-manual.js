// Runs the manual's `sh`, `js` and `ts` blocks, page by page, in a folder where the package is installed.

import { execFile, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
/** The caller has installed the package, and runs the tests itself. */
const SETUP = /^npm (install( \S+\.tgz.*| && )|test$)/gm;
const hasPython = spawnSync('python3', ['--version']).status === 0;

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, maxBuffer: 1e8 });
  return stdout;
}

/** Compiles a TypeScript file against the package that is installed beside it. */
export function compile(cwd, file, ...flags) {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types'), '--skipLibCheck'];
  return run(cwd, process.execPath, tsc, '--strict', '--module', 'nodenext', ...types, ...flags, file);
}

async function runBlock(cwd, kind, code) {
  if (kind === 'sh') {
    const script = code.replace(SETUP, '').replace(/^python3 /gm, hasPython ? '$&' : '# ');
    return run(cwd, 'bash', '--norc', '-euo', 'pipefail', '-c', script);
  }
  // A block that begins with a file's name is that file, for later blocks to use.
  const file = /^\/\/ (\S+\.js)\n/.exec(code)?.[1] ?? `snippet.m${kind}`;
  writeFileSync(join(cwd, file), code);
  if (kind === 'ts') await compile(cwd, file);
  return run(cwd, process.execPath, file.replace(/ts$/, 'js'));
}

export function pagesOf(checkout) {
  const pages = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
  return ['README.md', ...pages.map((name) => `docs/${name}`)];
}

/**
 * Runs one page of a checkout's manual in a new folder, with a copy of the `examples`. Returns that folder, and what each
 * block printed.
 */
export async function runPage(checkout, page, installed, examples = join(installed, 'node_modules/optsynth/examples')) {
  const folder = join(installed, page.replace(/\W/g, '-'));
  mkdirSync(folder);
  symlinkSync(join(installed, 'node_modules'), join(folder, 'node_modules'));
  cpSync(examples, join(folder, 'examples'), { recursive: true });
  cpSync(join(installed, 'node_modules/optsynth/config'), join(folder, 'config'), { recursive: true });
  const blocks = [];
  for (const [, kind, code] of readFileSync(join(checkout, page), 'utf8').matchAll(/^```(sh|js|ts)\n([^]*?)^```/gm))
    blocks.push({ code, printed: await runBlock(folder, kind, code) });
  return { folder, blocks };
}

export async function runManual(installed) {
  for (const page of pagesOf(root)) {
    const { blocks } = await runPage(root, page, installed);
    console.log(`${page}: ran ${blocks.length} blocks`);
  }
}
