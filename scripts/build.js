// Compiles the TypeScript and the WebAssembly kernels into dist/. It does nothing when dist/ is up to date, because
// npm runs it before every `npx optsynth` in a checkout.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STAMP = 'dist/.sources';

function hashSources() {
  const sources = ['src', 'workers'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.c?ts$/.test(name))
      .map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const file of [...sources.sort(), 'tsconfig.json', 'scripts/build.js']) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** Kernels are written against `lanes.ts`. Putting another file in its place gives their scalar twin. */
const BUILDS = { simd: 'lanes.ts', scalar: 'lanes-scalar.ts' };

async function compileKernels(name, entry, lanesFile) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = `-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --noExportMemory
    --disableWarning 112 --initialMemory 1 --maximumMemory 65536 --outFile dist/kernels/${name}.wasm`;
  const { error, stderr } = await asc.main([entry, ...flags.split(/\s+/)], {
    readFile(file) {
      const path = file.replace(/\blanes\.ts$/, lanesFile);
      return existsSync(path) ? readFileSync(path, 'utf8') : null;
    },
  });
  if (error) throw new Error(`The ${name} kernels did not compile:\n${stderr}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const sources = hashSources();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  rmSync('dist', { recursive: true, force: true });
  mkdirSync('dist/kernels', { recursive: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
  for (const language of readdirSync('src/language')) {
    const entry = `src/language/${language}/assembly/index.ts`;
    if (!existsSync(entry)) continue;
    for (const [build, lanesFile] of Object.entries(BUILDS))
      await compileKernels(`${language}-${build}`, entry, lanesFile);
  }
  writeFileSync(STAMP, sources);
}
