// Compiles the TypeScript and the WebAssembly kernels into dist/. It does nothing when dist/ is up to date, because
// npm runs it before every `npx optsynth` in a checkout.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileKernels } from './kernels.js';

const STAMP = 'dist/.sources';

function hashSources() {
  const sources = ['src', 'workers'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.c?ts$/.test(name))
      .map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const file of [...sources.sort(), 'tsconfig.json', 'scripts/build.js', 'scripts/kernels.js']) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const sources = hashSources();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  rmSync('dist', { recursive: true, force: true });
  mkdirSync('dist/kernels', { recursive: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
  for (const language of readdirSync('src/language')) await compileKernels('.', language);
  writeFileSync(STAMP, sources);
}
