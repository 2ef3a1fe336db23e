import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { delayOptimizer } from './tune.js';

// A short run spends up to a fifth of its time compiling Galley, and Node 20 keeps no bytecode for ES modules. So the
// commands that people wait for are also bundled as CommonJS, and the build puts V8's bytecode beside each file.

export const QUICK_COMMANDS: readonly string[] = ['build', 'check', 'hook'];
export const QUICK_ENTRY = 'dist/quick/program.cjs';

const require = createRequire(import.meta.url);

/** Runs a file of the quick bundle. Where there is no bytecode, or V8 refuses it, the source is compiled as usual. */
export function requirePrecompiled(entry: string): void {
  // Once a flag has changed, V8 refuses the bytecode that Node has for its own modules, so those are loaded first.
  for (const name of ['node:child_process', 'node:crypto', 'node:tty']) require(name);
  delayOptimizer();

  const modules = new Map<string, { exports: unknown }>();
  const load = (file: string): unknown => {
    const known = modules.get(file);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(file, module);
    const folder = dirname(file);
    const requireHere = (name: string): unknown =>
      name.startsWith('./') ? load(join(folder, name)) : require(name);
    precompiled(file).runInThisContext()(module.exports, requireHere, module, file, folder);
    return module.exports;
  };
  load(entry);
}

export function precompiled(file: string): Script {
  return compile(file, existsSync(bytecodeOf(file)) ? readFileSync(bytecodeOf(file)) : undefined);
}

/** For the build. Returns the file that it wrote. V8 takes bytecode only under the flags that it was made with. */
export function writeBytecode(file: string): string {
  delayOptimizer();
  setFlagsFromString('--no-lazy');
  const script = compile(file);
  setFlagsFromString('--lazy');
  writeFileSync(bytecodeOf(file), script.createCachedData());
  return bytecodeOf(file);
}

function compile(file: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
  return new Script(source, { filename: file, cachedData });
}

/** V8 checks its own version, but not Node's patches to it. */
function bytecodeOf(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}`;
}
