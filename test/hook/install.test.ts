import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { describe, expect, type TestContext, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/core/package.js';
import { needProgram } from '../support/programs.js';
import { createRepository, GALLEY, TestRepository, temporaryFolder } from '../support/repository.js';
import {
  BAD,
  commit,
  expectFreshMirror,
  FILES,
  GOOD,
  hooked,
  install,
  savedCopies,
  tryGit,
} from './support.js';

const HOOK = '.git/hooks/pre-commit';

function withScript(repository: TestRepository, path: string, script: string) {
  chmodSync(repository.write({ [path]: script }).path(path), 0o755);
  return repository;
}

test('installing and uninstalling are safe to repeat, and leave all as it was', () => {
  const script = '#!/bin/sh\necho ran >> .git/log\n';
  const repository = withScript(createRepository(FILES), HOOK, script);
  const state = () => [
    readdirSync(repository.path('.git/hooks')),
    repository.text(HOOK),
    repository.text('.git/config'),
  ];
  const before = state();
  install(install(repository));
  expect(commit(repository.write(BAD), '-a').status).toBe(1);
  expect(repository.text('.git/log')).toBe('ran\n');
  for (const _ of [1, 2]) expect(repository.galley('hook', 'uninstall').status).toBe(0);
  expect(state()).toEqual(before);
  expect(commit(repository, '-a').status).toBe(0);
});

test.for([
  ['a shell script', '#!/bin/sh\necho "said no"; exit 3\n'],
  ['a script with no first line', 'echo "said no"; exit 3\n'],
  [
    'a script that goes by its name',
    '#!/bin/sh -e\n[ "$(basename "$0")" = pre-commit ] || exit 0\necho "said no"; exit 3\n',
  ],
  ['an ES module', '#!/usr/bin/env node\nconsole.log("said no"); process.exit(3);\n'],
])('an earlier hook can still stop the commit: %s', ([, script]) => {
  const repository = createRepository({ ...FILES, 'package.json': '{ "type": "module" }\n' });
  install(withScript(repository, HOOK, script!));
  expect(commit(repository.write(GOOD), '-a')).toEqual({ status: 1, output: 'said no\n' });
});

test('an earlier hook that is a symlink stays one, and what it stages is mirrored', () => {
  const repository = withScript(
    createRepository(FILES),
    'tidy',
    "#!/bin/sh\nprintf 'th\\351\\n' > lib/a.i; git add lib\n",
  );
  symlinkSync('../../tidy', repository.path(HOOK));
  install(repository).commit(BAD);
  expectFreshMirror(repository);
  repository.galley('hook', 'uninstall');
  expect(readlinkSync(repository.path(HOOK))).toBe('../../tidy');
});

test('no hook is lost: not two earlier ones, nor an edit to ours', () => {
  const repository = install(withScript(createRepository(FILES), HOOK, '#!/bin/sh\n# first\n'));
  const edited = `${repository.text(HOOK)}# mine\n`;
  install(repository.write({ [HOOK]: edited }));
  expect(savedCopies(repository)).toEqual([edited]);
  repository.write({ [HOOK]: '#!/bin/sh\n# second\n' });
  expect(repository.galley('hook', 'install')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Both'),
  });
  expect(repository.text(HOOK) + repository.text(`${HOOK}-before-galley`)).toMatch(/second.*first/s);
});

test('it needs neither galley nor node on PATH', (context) => {
  const repository = hooked().write(GOOD);
  const bin = new TestRepository(temporaryFolder());
  for (const name of ['git', 'dirname']) symlinkSync(needProgram(context, name), bin.path(name));
  expect(
    tryGit(repository, ['commit', '-am', 'Change'], { env: { ...process.env, PATH: bin.root } }).status,
  ).toBe(0);
  expectFreshMirror(repository);
});

test('it outlives the Node that installed it, and says so when Galley is gone', (context) => {
  const repository = hooked();
  repository.git('config', 'galley.hook', `/gone/node '${GALLEY}' hook run`);
  repository.commit(GOOD);
  expectFreshMirror(repository);
  repository.git('config', 'galley.hook', '/gone/node /gone/galley.js hook run');
  const bin = new TestRepository(temporaryFolder());
  for (const name of ['git', 'dirname']) symlinkSync(needProgram(context, name), bin.path(name));
  const result = tryGit(repository.write(BAD), ['commit', '-am', 'Change'], {
    env: { ...process.env, PATH: bin.root },
  });
  expect(result).toEqual({ status: 1, output: expect.stringContaining("run 'galley hook install'") });
});

test('under core.hooksPath, from a subfolder, with no path of this machine in the script', () => {
  const repository = createRepository(FILES);
  repository.git('config', 'core.hooksPath', "our hook's");
  expect(repository.run(['hook', 'install'], { cwd: 'lib' }).status).toBe(0);
  expect(repository.text("our hook's/pre-commit")).not.toContain(GALLEY);
  expect(commit(repository.write(BAD), '-a').output).toContain('trailing-whitespace');
});

test('installed from a linked worktree, it serves the main one too', () => {
  const main = createRepository(FILES);
  const linked = new TestRepository(temporaryFolder());
  main.git('worktree', 'add', '-q', '--detach', linked.root);
  install(linked);
  for (const tree of [main, linked])
    expect(commit(tree.write(BAD), '-a').output).toContain('trailing-whitespace');
});

test('a global hooks folder changes only with consent, and other repositories do not notice', () => {
  const home = new TestRepository(temporaryFolder());
  mkdirSync(home.write({ config: '[core]\nhooksPath = ~/hooks\n' }).path('hooks'));
  const env = { ...process.env, HOME: home.root, GIT_CONFIG_GLOBAL: home.path('config') };
  const [ours, other] = [createRepository(FILES).write(BAD), createRepository(FILES).write(BAD)];
  const commitIn = (repository: TestRepository) =>
    tryGit(repository, ['commit', '-am', 'Change'], { env }).status;

  expect(ours.run(['hook', 'install'], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--global'),
  });
  expect(readdirSync(home.path('hooks'))).toEqual([]);
  expect(ours.run(['hook', 'install', '--global'], { env }).status).toBe(0);
  expect([commitIn(ours), commitIn(other)]).toEqual([1, 0]);
  ours.run(['hook', 'uninstall'], { env });
  expect([commitIn(ours), home.has('hooks/pre-commit')]).toEqual([0, true]);
  ours.run(['hook', 'uninstall', '--global'], { env });
  expect(readdirSync(home.path('hooks'))).toEqual([]);
});

test('outside a repository, and with hooks switched off, it says why not', () => {
  const repository = createRepository(FILES);
  repository.git('config', 'core.hooksPath', '/dev/null');
  expect(repository.galley('hook', 'install')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a folder'),
  });
  expect(new TestRepository(temporaryFolder()).galley('hook', 'install')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a git repository'),
  });
});

test('under the pre-commit framework, no unstaged edit is lost', (context) => {
  const hook = { id: 'galley', name: 'galley', language: 'system', pass_filenames: false, always_run: true };
  const hooks = [{ ...hook, entry: `'${process.execPath}' '${GALLEY}' hook run` }];
  const repository = createRepository({
    ...FILES,
    '.pre-commit-config.yaml': JSON.stringify({ repos: [{ repo: 'local', hooks }] }),
  });
  const env = { ...process.env, PRE_COMMIT_HOME: temporaryFolder() };
  execFileSync(needProgram(context, 'pre-commit'), ['install'], { cwd: repository.root, env });
  repository.write(GOOD).git('add', 'lib');
  repository.write({ ...BAD, 'utf8/a.i': 'by hand\n' });
  const stopped = tryGit(repository, ['commit', '-m', 'Change'], { env });
  expect(stopped).toEqual({
    status: 1,
    output: expect.stringContaining('put aside unstaged changes to utf8/a.i'),
  });
  expect(repository.git('status', '--porcelain')).toBe('MM lib/a.i\n M utf8/a.i');
  repository.git('add', 'utf8');
  expect(tryGit(repository, ['commit', '-m', 'Change'], { env }).status).toBe(0);
  expect(savedCopies(repository)).toEqual(['by hand\n']);
  expectFreshMirror(repository, ' M lib/a.i');
});

describe('as .pre-commit-hooks.yaml describes it to the pre-commit framework', () => {
  const BROKEN = '= Manual\n\nSee <<nowhere>>.\n';

  /** The published hook, less its installation, which `npm run try-install` covers. */
  function setUp(context: TestContext, files = {}) {
    const program = needProgram(context, 'pre-commit');
    const [published] = parse(readFileSync(packagePath('.pre-commit-hooks.yaml'), 'utf8'));
    const entry = published.entry.replace('galley', `'${process.execPath}' '${GALLEY}'`);
    const hooks = [{ ...published, entry, language: 'system' }];
    const repository = createRepository({
      ...FILES,
      ...files,
      '.pre-commit-config.yaml': JSON.stringify({ repos: [{ repo: 'local', hooks }] }),
    });
    const env = { ...process.env, PRE_COMMIT_HOME: temporaryFolder() };
    const preCommit = (...args: string[]) =>
      spawnSync(program, args, { cwd: repository.root, env, encoding: 'utf8' });
    return { repository, env, preCommit };
  }

  test('it runs once for a commit, whichever hooks are installed', (context) => {
    const { repository, env, preCommit } = setUp(context, { 'old.adoc': BROKEN });
    const types = ['pre-commit', 'prepare-commit-msg', 'commit-msg', 'post-commit'];
    preCommit('install', ...types.flatMap((type) => ['-t', type]));
    repository.write({ ...GOOD, '-dash.adoc': '= Dash\n' }).git('add', '-A');
    const { status, output } = tryGit(repository, ['commit', '-m', 'Change'], { env });
    expect([status, output.match(/^galley\.+\w+/gm)?.length]).toEqual([0, 1]);
    expectFreshMirror(repository);
  });

  test('--all-files fails for a broken manual, whatever is staged', (context) => {
    const { repository, preCommit } = setUp(context, { 'old.adoc': BROKEN });
    const failure = { status: 1, stdout: expect.stringContaining('xref-unresolved') };
    expect(preCommit('run', '--all-files')).toMatchObject(failure);
    repository.write({ 'new.adoc': '= New\n' }).git('add', '-A');
    expect(preCommit('run', '--all-files')).toMatchObject(failure);
    // Without the flag, only what is staged counts, as in a commit.
    expect(preCommit('run').status).toBe(0);
  });

  test('--from-ref fails for the errors that the range brings, and for no older one', (context) => {
    const { repository, preCommit } = setUp(context, { 'old.adoc': BROKEN });
    repository.commit({ 'new.adoc': '= New\n' });
    repository.commit({ 'new.adoc': BROKEN });
    expect(preCommit('run', '--from-ref', 'HEAD~2', '--to-ref', 'HEAD~1').status).toBe(0);
    const { status, stdout } = preCommit('run', '--from-ref', 'HEAD~2', '--to-ref', 'HEAD');
    expect([status, stdout.includes('new.adoc'), stdout.includes('old.adoc')]).toEqual([1, true, false]);
    expect(repository.git('status', '--porcelain')).toBe('');
  });
});
