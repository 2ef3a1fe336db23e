import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, type TestContext, test } from 'vitest';
import { GALLEY, type TestRepository } from '../support/repository.js';
import { BAD, commit, expectFreshMirror, GOOD, hooked, savedCopies, wrappedGit } from './support.js';

/**
 * Commits in a process group of its own, as a terminal would. The hook's git is a wrapper that runs `stop` on
 * reaching the given subcommand, so the interruption comes at a known step and not at a guessed time.
 */
async function interruptedCommit(
  context: TestContext,
  repository: TestRepository,
  args: string[],
  step: string,
  stop: string,
) {
  const bin = wrappedGit(context, `if [ "$1" = ${step} ]; then ${stop}; fi`);
  const hook = repository.text('.git/hooks/pre-commit');
  repository.write({
    '.git/hooks/pre-commit': `#!/bin/sh\nCOMMIT_PID=$PPID PATH='${bin}'${delimiter}$PATH exec '${process.execPath}' '${GALLEY}' hook run\n`,
  });
  const git = spawn('git', ['commit', '-m', 'Change', ...args], { cwd: repository.root, detached: true });
  git.stderr.resume();
  git.stdout.resume();
  const signal = await new Promise((resolve) => git.on('close', (_, signal) => resolve(signal)));
  repository.write({ '.git/hooks/pre-commit': hook });
  expect(signal).toMatch(/^SIG/);
  expect(readdirSync(repository.path('.git')).filter((name) => name.endsWith('.lock'))).toEqual([]);
}

test.for(['ls-files', 'fast-import', 'update-index'])(
  'Ctrl-C at git %s loses nothing',
  async (step, context) => {
    const repository = hooked().write(GOOD);
    repository.git('add', 'lib');
    repository.write({ ...BAD, 'utf8/a.i': 'by hand\n' });
    await interruptedCommit(context, repository, [], step, 'kill -INT 0');
    expect(repository.read('lib/a.i')).toEqual(BAD['lib/a.i']);
    expect(repository.gitBytes('show', ':lib/a.i')).toEqual(GOOD['lib/a.i']);
    expect(commit(repository).status).toBe(0);
    expectFreshMirror(repository, ' M lib/a.i');
    expect(savedCopies(repository)).toEqual(['by hand\n']);
  },
);

test.for([['-a'], ['lib/a.i']])(
  'a hook that outlives "git commit %s" leaves no lock',
  async (args, context) => {
    const repository = hooked().write(GOOD);
    const stop =
      'kill $COMMIT_PID; while [ -e "$GIT_INDEX_FILE" ] || [ -e .git/index.lock ]; do sleep 0.01; done';
    await interruptedCommit(context, repository, args, 'fast-import', stop);
    expect(commit(repository, ...args).status).toBe(0);
    expectFreshMirror(repository);
  },
);
