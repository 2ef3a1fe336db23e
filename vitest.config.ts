import { availableParallelism } from 'node:os';
import type { ViteUserConfig } from 'vitest/config';

/** Whole files that `npm run test:quick` leaves out. test/support/tiers.ts sorts the tests of all other files. */
const SLOW_FILES = [
  '**/*.slow.test.ts',
  // These start servers.
  'test/{action,app,github,setup}/**',
  // These build long git histories, or large manuals in many formats.
  'test/release/**',
  'test/git/submodules.test.ts',
  'test/project/parallel.test.ts',
  'test/formats/{every-element,tex,odt}.test.ts',
  // These make a git repository for each of many cases. The rules have quick tests in memory too.
  'test/check/{encodings,whitespace,drift}.test.ts',
  'test/build/{stale,write-policy}.test.ts',
  'test/{index,init/workflow,git/lfs-content}.test.ts',
  'test/asciidoc/{limits,dialects/asciidoc-py}.test.ts',
];

export default ({ mode }: { mode: string }): ViteUserConfig => {
  const isQuick = mode === 'quick';
  return {
    test: {
      include: ['test/**/*.test.ts'],
      exclude: ['**/node_modules/**', ...(isQuick ? SLOW_FILES : [])],
      setupFiles: 'test/support/environment.ts',
      provide: { isQuick },
      tags: [{ name: 'slow', description: 'In-process, but too long for the quick tier.', skip: isQuick }],
      // Loading the engine anew for each file would take longer than the quick tests themselves.
      isolate: !isQuick,
      unstubEnvs: true,
      // Many tests wait on git or on a server, so even two cores are best kept busy with three files.
      maxWorkers: Math.max(3, availableParallelism() - 1),
      // Generous, because tests start real programs; none of them measures time.
      testTimeout: 300_000,
      hookTimeout: 300_000,
    },
  };
};
