import childProcess, { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Server } from 'node:net';
import { basename, sep } from 'node:path';
import type { TestContext } from 'vitest';
import { packagePath } from '../../src/core/package.js';

// A test is quick if it runs in-process and starts no program but git. Nobody has to mark it: under
// `npm run test:quick`, a test is skipped at the moment that it starts another program or a server.
// A part of dist/ is built when a test first runs or reads it, so other tests never wait for a build.

const DIST = packagePath('dist') + sep;
const EVERYTHING = 'dist/galley.cjs';
const built = new Set<string>();

/** Programs that may run Galley's command line without naming it in their arguments. */
const MAY_RUN_GALLEY = /^(?:node|npm|npx|sh|bash|script|pre-commit)\b/;

/** Vitest loads this module anew for each test file, but Node's own modules are patched once. */
const shared = globalThis as { testTiers?: { isQuick?: boolean; test?: TestContext; isBuilding?: boolean } };
shared.testTiers ??= {};
const state = shared.testTiers;

export function setCurrentTest(context: TestContext | undefined) {
  state.test = context;
}

/** Skips the current test if only quick tests are being run. */
export function leaveQuickTier(reason: string) {
  if (!state.isQuick) return;
  state.test?.skip(reason);
  throw new Error(`This file is not quick: ${reason} outside a test. Rename it to NAME.slow.test.ts.`);
}

export function watchProgramsAndServers({ isQuick }: { isQuick: boolean }) {
  if (state.isQuick !== undefined) return;
  state.isQuick = isQuick;
  // Every asynchronous way to start a program ends in this method.
  callBefore(ChildProcess.prototype, 'spawn', ({ file, args }) => beforeProgram(file, args));
  for (const name of ['spawnSync', 'execFileSync']) callBefore(childProcess, name, beforeProgram);
  callBefore(childProcess, 'execSync', () => beforeProgram('sh'));
  callBefore(Server.prototype, 'listen', () => leaveQuickTier('it starts a server'));
  for (const name of ['readFileSync', 'readdirSync', 'existsSync']) callBefore(fs, name, beforeRead);
  callBefore(fs.promises, 'readFile', beforeRead);
  syncBuiltinESMExports();
}

function beforeProgram(file: string, args?: unknown) {
  if (state.isBuilding || basename(file, '.exe') === 'git') return;
  leaveQuickTier(`it starts ${basename(file)}`);
  const script = [file, args].flat().find(isInDist);
  if (script || MAY_RUN_GALLEY.test(basename(file))) build(script);
}

function beforeRead(path: unknown) {
  if (isInDist(path)) build(path);
}

function isInDist(path: unknown): path is string {
  return typeof path === 'string' && path.startsWith(DIST);
}

function build(path: string | undefined) {
  const part = path ? `dist/${path.slice(DIST.length).split(sep)[0]}` : EVERYTHING;
  if (built.has(part) || built.has(EVERYTHING)) return;
  state.isBuilding = true;
  try {
    const options = { cwd: packagePath(''), stdio: 'pipe' } as const;
    childProcess.execFileSync(process.execPath, ['build.js', '--no-types', part], options);
    built.add(part);
  } finally {
    state.isBuilding = false;
  }
}

function callBefore(owner: any, method: string, callback: (...args: any[]) => void) {
  owner[method] = new Proxy(owner[method], {
    apply(original, self, args) {
      callback(...args);
      return Reflect.apply(original, self, args);
    },
  });
}
