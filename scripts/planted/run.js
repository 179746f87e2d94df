// Plants one bug at a time in a copy of the built project, and checks that the tests catch each.
// Name some by their numbers to try only those.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { compileKernels } from '../kernels.js';
import { BUGS } from './bugs.js';

const COPIED = ['bin', 'config', 'examples', 'scripts', 'src', 'test', 'package.json', 'vitest.config.js'];
const root = fileURLToPath(new URL('../..', import.meta.url));

/** Compiles only what the bug changes. */
async function plant(copy, [file, sound, bug]) {
  const text = readFileSync(join(root, file), 'utf8');
  if (!text.includes(sound)) throw new Error(`${file} no longer holds: ${sound}`);
  const planted = text.replace(sound, bug);
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true });
  const language = /^src\/language\/(\w+)\/assembly\//.exec(file)?.[1];
  if (language) {
    writeFileSync(join(copy, file), planted);
    await compileKernels(copy, language);
    writeFileSync(join(copy, file), text);
  } else {
    const options = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
    writeFileSync(join(copy, 'dist', file.replace(/ts$/, 'js')), ts.transpile(planted, options));
  }
}

/** Code that does not load proves nothing, so a test itself must have failed. */
function isCaught(copy, tests) {
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--bail=1', '--no-color', tests];
  if (tests.startsWith('long/')) args.push('--mode=long');
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd: copy, maxBuffer: 1e8 }, (_, stdout) =>
      resolve(/Tests +\d+ failed/.test(stdout)),
    );
  });
}

const chosen = process.argv.slice(2).map(Number);
const waiting = [...BUGS.entries()].filter(([i]) => chosen.length === 0 || chosen.includes(i + 1));

async function work() {
  const copy = mkdtempSync(join(tmpdir(), 'optsynth-'));
  try {
    for (const name of COPIED) cpSync(join(root, name), join(copy, name), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
    while (waiting.length > 0) {
      const [i, bug] = waiting.shift();
      const [file, sound, , tests] = bug;
      const began = performance.now();
      await plant(copy, bug);
      const caught = await isCaught(copy, tests);
      const seconds = Math.round((performance.now() - began) / 1000);
      console.log(`${i + 1}. ${caught ? 'caught' : 'MISSED'} in ${seconds} s: ${file}: ${sound}`);
      if (!caught) process.exitCode = 1;
    }
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

await Promise.all(Array.from({ length: Math.min(8, availableParallelism()) }, work));
