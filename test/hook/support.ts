import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type TestContext } from 'vitest';
import { needProgram } from '../support/programs.js';
import {
  bytes,
  CONFIG,
  createRepository,
  type Files,
  TestRepository,
  temporaryFolder,
} from '../support/repository.js';

export const MIRRORS = 'mirrors: [{ from: lib, to: utf8, commit: true }]\n';

/** An ISO-8859-1 source, its committed mirror, and a rule that `BAD` breaks. */
export const FILES: Files = {
  [CONFIG]: MIRRORS,
  '.editorconfig': 'root = true\n[*.i]\ntrim_trailing_whitespace = true\n',
  'lib/a.i': bytes('caf\xE9\n'),
  'utf8/a.i': 'café\n',
  'notes.txt': 'one\n',
};
export const GOOD = { 'lib/a.i': bytes('th\xE9\n') };
export const BAD = { 'lib/a.i': bytes('th\xE9 \n') };

export function hooked(files: Files = {}): TestRepository {
  return install(createRepository({ ...FILES, ...files }));
}

export function install(repository: TestRepository): TestRepository {
  expect(repository.galley('hook', 'install')).toMatchObject({ status: 0, stderr: '' });
  return repository;
}

/** Runs git, which may fail. A hook's output arrives on its stderr. */
export function tryGit(repository: TestRepository, args: string[], options: object = {}) {
  const env = { ...process.env, GIT_EDITOR: 'true' };
  const { status, stdout, stderr } = spawnSync('git', args, {
    cwd: repository.root,
    encoding: 'utf8',
    env,
    ...options,
  });
  return { status, output: stdout + stderr };
}

export const commit = (repository: TestRepository, ...args: string[]) =>
  tryGit(repository, ['commit', '-q', '-m', 'Change', ...args]);

export function expectFreshMirror(repository: TestRepository, status = '') {
  expect(repository.gitBytes('show', 'HEAD:utf8/a.i')).toEqual(Buffer.from('thé\n'));
  expect(repository.git('status', '--porcelain')).toBe(status);
}

/** The contents of the copies that the hook has saved. */
export function savedCopies(repository: TestRepository): string[] {
  if (!repository.has('.git/galley/saved')) return [];
  return readdirSync(repository.path('.git/galley/saved'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'))
    .sort();
}

/** A folder for PATH, whose `git` runs a line of shell before the real one. */
export function wrappedGit(context: TestContext, line: string): string {
  const bin = new TestRepository(temporaryFolder());
  bin.write({ git: `#!/bin/sh\n${line}\nexec '${needProgram(context, 'git')}' "$@"\n` });
  chmodSync(bin.path('git'), 0o755);
  return bin.root;
}
