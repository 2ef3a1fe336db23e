import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { GALLEY, temporaryFolder } from '../support/repository.js';

// After a change to a message, `npx vitest run test/docs/tutorial.test.ts --update` rewrites the page's results.

const PATH = 'docs/guides/tutorial.md';
const STEP = /^```sh\n(.*?)^```\n(\n```text\n.*?^```\n)?/gms;

test('each step of the tutorial prints what the page shows', async (context) => {
  const shell = needProgram(context, 'sh');
  const folder = temporaryFolder();
  const statuses: (number | null)[] = [];
  const page = readFileSync(PATH, 'utf8').replace(STEP, (_, commands: string) => {
    const { stdout, stderr, status } = spawnSync(
      shell,
      ['-ec', `galley() { "$NODE" "$GALLEY" "$@"; }\n${commands}`],
      {
        cwd: existsSync(join(folder, 'lamp')) ? join(folder, 'lamp') : folder,
        env: { ...process.env, NODE: process.execPath, GALLEY },
        encoding: 'utf8',
      },
    );
    expect(stderr).toBe('');
    statuses.push(status);
    return `\`\`\`sh\n${commands}\`\`\`\n${stdout && `\n\`\`\`text\n${stdout}\`\`\`\n`}`;
  });
  await expect(page).toMatchFileSnapshot(`../../${PATH}`);
  expect(statuses).toEqual([0, 0, 0, 0, 0, 0, 1, 0]);
});
