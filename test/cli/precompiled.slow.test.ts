import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { expect, test } from 'vitest';
import { precompiled, QUICK_ENTRY, requirePrecompiled, writeBytecode } from '../../src/cli/precompiled.js';
import { delayOptimizer } from '../../src/cli/tune.js';
import { packagePath } from '../../src/core/package.js';
import { temporaryFolder } from '../support/repository.js';

const bundle = readdirSync(packagePath(dirname(QUICK_ENTRY)))
  .filter((name) => name.endsWith('.cjs'))
  .map((name) => join(dirname(QUICK_ENTRY), name));

test('V8 takes the bytecode of every file of the quick bundle', () => {
  delayOptimizer();
  expect(bundle).toContain(QUICK_ENTRY);
  expect(bundle.filter((file) => precompiled(file).cachedDataRejected !== false)).toEqual([]);
});

test('the quick bundle asks for no ES module, which it could not load', () => {
  const loadsModule = /\bimport\(|require\(.(?:probot|@probot|@octokit)/;
  expect(bundle.filter((file) => loadsModule.test(readFileSync(file, 'utf8')))).toEqual([]);
});

test.each(['whole', 'cut short', 'absent'])('files run, each once, where their bytecode is %s', (state) => {
  const folder = temporaryFolder();
  const files = {
    'main.cjs': `require('./part.cjs').push('main');
      require('node:fs').writeFileSync(__dirname + '/said', require('./part.cjs').join());`,
    'part.cjs': "module.exports = ['part']; // It ends in a comment.",
  };
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text);
    if (state !== 'absent') writeBytecode(join(folder, name));
  }
  if (state === 'cut short')
    for (const name of readdirSync(folder).filter((one) => !(one in files)))
      writeFileSync(join(folder, name), readFileSync(join(folder, name)).subarray(0, 100));
  requirePrecompiled(join(folder, 'main.cjs'));
  expect(readFileSync(join(folder, 'said'), 'utf8')).toBe('part,main');
});

test('code that runs for long is optimised, though it never yields', () => {
  delayOptimizer();
  setFlagsFromString('--allow-natives-syntax');
  const isOptimised = new Function('work', 'return %ActiveTierIsTurbofan(work)');
  const work = (seed: number) => (seed * 31 + 7) % 8859;
  let value = 1;
  for (let round = 0; round < 5000 && !isOptimised(work); round++) {
    for (let call = 0; call < 100_000; call++) value = [value].map(work)[0]!;
  }
  expect(isOptimised(work)).toBe(true);
});
