import { expect, test } from 'vitest';
import { TestRepository, temporaryFolder } from '../support/repository.js';

test('the help of every command shows examples', () => {
  const folder = new TestRepository(temporaryFolder());
  const commands = folder.galley('--help').stdout.match(/(?<=^ {2})(?!galley|help)[a-z]+/gm) ?? [];
  expect(commands).toContain('worker');
  for (const command of commands)
    expect(folder.galley(command, '--help').stdout).toMatch(new RegExp(`Examples:\n.*galley ${command}`));
});
