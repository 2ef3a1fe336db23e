import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';

// node test/run.js PROGRAM.ts [ARGUMENT...]
// The demo and the benchmarks share the tests' TypeScript, which Node 20 cannot run as it stands.

const [input] = process.argv.splice(2, 1);
const name = basename(input, '.ts');
await build({
  input,
  platform: 'node',
  external: (id) => id !== input && !/^(?:[./]|[a-z]:)/i.test(id),
  output: { dir: `.build/${name}`, cleanDir: true },
});
await import(pathToFileURL(`.build/${name}/${name}.js`).href);
