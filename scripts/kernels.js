// Compiles a language's kernels from AssemblyScript to WebAssembly.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Kernels are written against `lanes.ts`. Putting another file in its place gives their scalar twin. */
const BUILDS = { simd: 'lanes.ts', scalar: 'lanes-scalar.ts' };

/** Writes both builds into the `dist` of a checkout. A language may have no kernels. */
export async function compileKernels(checkout, language) {
  const entry = `src/language/${language}/assembly/index.ts`;
  if (!existsSync(join(checkout, entry))) return;
  const { default: asc } = await import('assemblyscript/asc');
  for (const [build, lanesFile] of Object.entries(BUILDS)) {
    const name = `${language}-${build}`;
    const flags = `-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --noExportMemory
      --disableWarning 112 --initialMemory 1 --maximumMemory 65536 --outFile dist/kernels/${name}.wasm`;
    const { error, stderr } = await asc.main([entry, '--baseDir', checkout, ...flags.split(/\s+/)], {
      readFile(file) {
        const path = join(checkout, file.replace(/\blanes\.ts$/, lanesFile));
        return existsSync(path) ? readFileSync(path, 'utf8') : null;
      },
    });
    if (error) throw new Error(`The ${name} kernels did not compile:\n${stderr}`);
  }
}
