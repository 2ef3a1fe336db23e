import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../src/core/package.js';
import { App, startGitHub } from './app/support/app.js';
import { FILES, MANUAL, manual } from './app/support/sample.js';

// npm run try-install -- [tarball] [git]
// Installs Galley outside the checkout as a user would, and tries each door. It needs the npm registry.

const scratch = mkdtempSync(join(tmpdir(), 'galley-install-'));
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(?:GIT_|npm_(?:package|lifecycle|config_local))/.test(name),
    ),
  ),
  GIT_CONFIG_GLOBAL: '/dev/null',
  ...Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((who) => [
      [`GIT_${who}_NAME`, 'Test'],
      [`GIT_${who}_EMAIL`, 'test@example.com'],
    ]),
  ),
};
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();

const SOURCES: Record<string, () => string> = {
  tarball: () =>
    join(scratch, run(packagePath(''), 'npm', 'pack', '--silent', '--pack-destination', scratch)),
  git: () => `git+${pathToFileURL(packagePath(''))}#${run(packagePath(''), 'git', 'rev-parse', 'HEAD')}`,
};

function tryCommands(galley: string, folder: string) {
  cpSync(packagePath('examples/brasserie'), folder, { recursive: true });
  const git = (...args: string[]) => run(folder, 'git', ...args);
  git('init', '-q');
  git('add', '-A');
  git('commit', '-qm', 'Start');
  run(folder, galley, 'check');
  const built = run(folder, galley, 'build', '--format', 'html,pdf,slides').match(/(?<=^Wrote ).*/gm) ?? [];
  const read = (ending: string) =>
    readFileSync(join(folder, built.find((path) => path.endsWith(ending))!), 'latin1');
  assert.match(read('brasserie.html'), /^<!DOCTYPE html>/);
  assert.match(read('.pdf'), /^%PDF-/);

  run(folder, galley, 'hook', 'install');
  appendFileSync(join(folder, 'lib/menu.i'), Buffer.from('-- caf\xE9\n', 'latin1'));
  git('commit', '-qam', 'Edit');
  assert.match(git('show', 'HEAD:utf8/menu.i'), /-- café$/);
  appendFileSync(join(folder, 'manual/menu.adoc'), '\nSee <<nowhere>>.\n');
  assert.throws(() => git('commit', '-qam', 'Break'), /xref-unresolved/);
}

async function tryApp(galley: string, dataDir: string) {
  const github = await startGitHub();
  const app = Object.assign(new App(github, dataDir), { program: galley });
  try {
    const repo = await github.createRepository('acme/manual', FILES);
    await app.start();
    const pull = await repo.openPull({ [MANUAL]: manual('See <<nowhere>>.') });
    await app.idle();
    assert.equal(repo.checkRun(pull.headSha)?.conclusion, 'failure');
    assert.match(pull.comments[0]!.body, /xref-unresolved/);
  } finally {
    await app.stop();
    await github.close();
  }
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
    const home = join(scratch, name);
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{ "private": true }\n');
    run(home, 'npm', 'install', '--no-audit', '--no-fund', SOURCES[name]!());
    const galley = join(home, 'node_modules/.bin/galley');
    tryCommands(galley, join(scratch, `${name}-project`));
    await tryApp(galley, join(scratch, `${name}-data`));
    console.log(`Installed from ${name}: it checks, builds HTML and PDF, runs its hook and serves.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
