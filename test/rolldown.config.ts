import { defineConfig } from 'rolldown';

/** The demo, the soak and the benchmark share the tests' stand-in for GitHub, which is TypeScript. */
export default defineConfig({
  input: { demo: 'test/app/demo.ts', soak: 'bench/soak.ts', bench: 'bench/compare.ts' },
  platform: 'node',
  external: (id) => !/^[./]|^(?:test|bench)\//.test(id) && !/^[a-z]:/i.test(id),
  logLevel: 'warn',
  output: { dir: '.build', cleanDir: true },
});
