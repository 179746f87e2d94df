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

/** The kernels are written against `lanes.ts`. Putting another file in its place gives their scalar twin. */
async function compileKernels(name, entry, lanesFile = 'lanes.ts') {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = `-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --noExportMemory
    --disableWarning 112 --initialMemory 1 --maximumMemory 65536 --outFile dist/kernels/${name}.wasm`;
  const { error, stderr } = await asc.main([`workers/kernels/${entry}`, ...flags.split(/\s+/)], {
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
  await compileKernels('simd', 'index.ts');
  await compileKernels('scalar', 'index.ts', 'lanes-scalar.ts');
  await compileKernels('rules', 'rules.ts');
  writeFileSync(STAMP, sources);
}
