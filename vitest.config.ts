import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    setupFiles: 'test/support/environment.ts',
    // Many tests wait on git or on a server, so even two cores are best kept busy with three files.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Generous, because tests start real programs; none of them measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
