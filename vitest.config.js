import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = fileURLToPath(new URL('dist/src/', import.meta.url));

// The comparison with the releases needs the git history and builds each of them, so it runs only when it is asked for.
export default defineConfig(({ mode }) => ({
  // Tests name the sources, and Node itself runs what was built from them. So build first, as `npm test` does.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: built }] },
  test: {
    server: { deps: { external: [/\/dist\/src\//] } },
    include: [mode === 'release' ? 'test/release/*.test.js' : 'test/!(release)/*.test.js'],
    setupFiles: ['test/support/seed.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
}));
