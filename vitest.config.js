import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The comparison with the releases needs the git history and builds each of them, so it runs only when it is asked for.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'release' ? 'test/release/*.test.js' : 'test/!(release)/*.test.js'],
    setupFiles: ['test/support/seed.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
}));
