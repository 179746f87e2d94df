import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const built = fileURLToPath(new URL('dist/src/', import.meta.url));

// These folders take minutes, so each runs only in the mode of its name. That of the releases also needs the git history.
const APART = ['release', 'long'];

export default defineConfig(({ mode }) => ({
  // Tests name the sources, and Node itself runs what was built from them. So build first, as `npm test` does.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: built }] },
  test: {
    server: { deps: { external: [/\/dist\/src\//] } },
    include: [`test/${APART.includes(mode) ? mode : `!(${APART.join('|')})`}/*.test.js`],
    setupFiles: ['test/support/seed.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
}));
