import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { installTestPackages } from './tools/install.js';

// node test/run.js PROGRAM.ts [ARGUMENT...]
// The demo and the benchmarks share the tests' TypeScript, which Node 20 cannot run as it stands.

// The program is written to .build/, and has to find the tests' packages from there.
installTestPackages();
mkdirSync('.build', { recursive: true });
if (!existsSync('.build/node_modules'))
  symlinkSync(resolve('test/node_modules'), '.build/node_modules', 'junction');

const [input] = process.argv.splice(2, 1);
const name = basename(input, '.ts');
await build({
  input,
  platform: 'node',
  external: (id) => id !== input && !/^(?:[./]|[a-z]:)/i.test(id),
  output: { dir: `.build/${name}`, cleanDir: true },
});
await import(pathToFileURL(`.build/${name}/${name}.js`).href);
