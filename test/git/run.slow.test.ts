import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runGit } from '../../src/git/run.js';
import { temporaryFolder } from '../support/repository.js';

// This file loads modules anew, which would patch Asciidoctor twice for other tests in the same process.

test("the user's settings in the environment reach git, under Galley's own", async () => {
  const variables = {
    COUNT: '2',
    KEY_0: 'core.sshCommand',
    VALUE_0: 'theirs',
    KEY_1: 'a.b',
    VALUE_1: 'theirs',
  };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`GIT_CONFIG_${name}`, value);
  const read = async (key: string, config?: Record<string, string>) =>
    String(await runGit(temporaryFolder(), ['config', '--get', key], { config })).trim();
  const ours = { 'a.b': 'ours' };
  expect([await read('a.b'), await read('a.b', ours), await read('core.sshCommand', ours)]).toEqual([
    'theirs',
    'ours',
    'theirs',
  ]);

  vi.stubEnv('GIT_CONFIG_COUNT', '3');
  await expect(read('a.b')).rejects.toThrow('GIT_CONFIG_KEY_2 is not set');
});

test.skipIf(process.platform === 'win32').each(['2.30.9', '2.9.5'])(
  'git %s is named as too old',
  async (version) => {
    const folder = temporaryFolder();
    writeFileSync(
      join(folder, 'git'),
      `#!/bin/sh\n[ "$1" = version ] && echo "git version ${version}" || exit 129\n`,
      { mode: 0o755 },
    );
    vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
    // The module remembers a git that it has found good.
    vi.resetModules();
    const fresh = await import('../../src/git/run.js');
    const message = `Galley needs git 2.31 or later, and the git on PATH is ${version}.`;
    await expect(fresh.runGit(folder, ['ls-remote'], { config: { 'a.b': 'c' } })).rejects.toThrow(message);
    await expect(fresh.runGit(folder, ['fetch', '--no-write-fetch-head'])).rejects.toThrow(message);
  },
);
