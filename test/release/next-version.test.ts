import { expect, test } from 'vitest';
import { findPendingTag } from '../../src/release/bump.js';
import { releaseCommitMessage } from '../../src/release/commits.js';
import { projectOf } from '../support/engine.js';
import { CONFIG, createRepository } from '../support/repository.js';
import { bump, commitAll, released } from './support.js';

const ALL_TAGS = { [CONFIG]: 'release: { tags: "**" }' };
const IN_FILE = 'release: { versions: [{ files: VERSION, pattern: "{version}" }] }';

test.for([
  ['v1.2.3', 'fix: mend the lamp', 'v1.2.4'],
  ['v1.2.3', 'Mend the lamp', 'v1.2.4'],
  ['v1.2.3', 'feat(lamp): add oil', 'v1.3.0'],
  ['v1.2.3', 'refactor!: drop candles', 'v2.0.0'],
  ['v1.2.3', 'fix: a\n\nBREAKING CHANGE: no candles', 'v2.0.0'],
  ['v1.2.3', 'Say that this is no BREAKING CHANGE: at all', 'v1.2.4'],
  ['v1.2.3', 'chore: plan\n\nRelease-As: 3.0.0-rc.1', 'v3.0.0-rc.1'],
  ['v1.2.3', 'chore: plan\n\nRelease-As: 0.1', 'v1.2.4'],
  ['v0.4.1', 'feat!: drop candles', 'v0.5.0'],
  ['0.4.1', 'fix: a', '0.4.2'],
  ['v1.2', 'feat: a', 'v1.3'],
  ['v1.2', 'fix: a', 'v1.2.1'],
  ['v1.09', 'feat: a', 'v1.10'],
  ['9.1.0.Final', 'fix: a', '9.1.1.Final'],
  ['v2_5_6', 'feat: a', 'v2_6_0'],
  ['docs/v2.0', 'feat: a', 'docs/v2.1'],
  ['v1.1.0-beta.9', 'feat: a', 'v1.1.0-beta.10'],
  ['v1.1.0-beta.9', 'feat!: a', 'v2.0.0-beta.1'],
  ['v3_0beta2', 'feat!: a', 'v3_0beta3'],
  ['Beta8', 'feat: a', 'Beta9'],
  ['Manual-Beta9', 'fix: a', 'Manual-Beta10'],
  ['v286', 'fix: a', undefined],
  ['v2_5_6_Beta', 'fix: a', undefined],
  ['2024.05', 'fix: a', undefined],
] as const)('after %s, "%s" gives %s', async ([last, message, next]) => {
  const repo = released(ALL_TAGS, last);
  commitAll(repo, message);
  expect(await bump(repo)).toMatchObject(
    next
      ? { tag: next }
      : { kind: 'unknown-version', message: expect.stringContaining('galley bump VERSION') },
  );
});

test.for([
  ['v0.4.1', 'major', 'v1.0.0'],
  ['v1.1.0-rc.2', 'minor', 'v1.1.0'],
  ['v1.1.0-rc.2', 'major', 'v2.0.0'],
  ['v3_0beta2', 'patch', 'v3_0'],
  ['v3_0beta2', '3.0beta3', 'v3_0beta3'],
  ['1.0', 'v1.1', '1.1'],
  ['Manual-Beta8', 'Beta10', 'Manual-Beta10'],
  ['v1.0', 'docs/v1.0', 'docs/v1.0'],
  ['v286', '287', 'v287'],
] as const)('after %s, asking for %s gives %s', async ([last, asked, tag]) => {
  expect(await bump(released(ALL_TAGS, last), asked)).toMatchObject({ tag, commits: [] });
});

test.for([
  ['1.2', 'v1.2.0 is already tagged'],
  ['1.1.9', 'lower than the last release, v1.2.0'],
  ['next', 'is not a version'],
  ['2.0 "final"', 'is not a version'],
  ['docs/2.0', '"release.tags" does not match'],
] as const)('the version %s is refused', async ([asked, message]) => {
  await expect(bump(released({ [CONFIG]: 'release: {}' }, 'v1.2.0'), asked)).rejects.toThrow(message);
});

test("Galley's own commits and a reverted one call for no release, and housekeeping for none by itself", async () => {
  const repo = released(ALL_TAGS);
  const feature = repo.commit({ 'a.txt': 'a' }, 'feat: add a');
  repo.git('revert', '--no-edit', feature);
  commitAll(
    repo,
    'Refresh 2 derived files\n\nGalley-Refresh: 12ab',
    releaseCommitMessage('v1.0.1'),
    'Release v1.0.1 (#4)',
  );
  expect(await bump(repo)).toEqual({ kind: 'nothing', previous: 'v1.0.0' });
  commitAll(repo, 'ci: cache more');
  expect(await bump(repo)).toMatchObject({ tag: 'v1.0.1', commits: [] });
});

test('the title of a merged pull request counts', async () => {
  const repo = released(ALL_TAGS);
  repo.git('switch', '-qc', 'topic');
  commitAll(repo, 'Start on the oil');
  repo.git('switch', '-q', 'main');
  repo.git('merge', '--no-ff', '-m', 'Merge pull request #7 from a/topic\n\nfeat: add oil', 'topic');
  expect(await bump(repo)).toMatchObject({ tag: 'v1.1.0' });
});

test('each branch follows its own last release, and skips a version that another has taken', async () => {
  const repo = released({ [CONFIG]: 'release: { tags: ["v*", "Manual-*"] }' });
  repo.git('tag', 'v1');
  repo.git('switch', '-qc', 'maintenance');
  commitAll(repo, 'fix: a');
  repo.git('tag', 'v1.0.1');
  repo.git('switch', '-q', 'main');
  commitAll(repo, 'fix: b');
  repo.git('tag', 'Manual-Beta8');
  expect(await bump(repo)).toMatchObject({ tag: 'v1.0.2' });
  expect(await bump(repo, 'Beta9')).toMatchObject({ tag: 'Manual-Beta9' });
  repo.git('tag', 'v2.0.0');
  repo.git('switch', '-q', 'maintenance');
  commitAll(repo, 'fix: c');
  expect(await bump(repo)).toMatchObject({ tag: 'v1.0.2', previous: 'v1.0.1' });
});

test('a higher version in the files is kept, and is the pending tag', async () => {
  const repo = released({ [CONFIG]: IN_FILE, VERSION: '1.0.0\n' });
  expect(await findPendingTag(await projectOf(repo))).toBeUndefined();
  repo.commit({ VERSION: '1.3.0-SNAPSHOT\n' }, 'Start on the next version');
  expect(await findPendingTag(await projectOf(repo))).toBeUndefined();
  expect(await bump(repo)).toMatchObject({ tag: 'v1.3.0' });
  await bump(repo, '2.0.0-rc.1');
  expect(await bump(repo)).toMatchObject({ tag: 'v2.0.0-rc.1', edits: [] });
  expect(await findPendingTag(await projectOf(repo))).toBe('v2.0.0-rc.1');
});

test('before the first tag, the files give the version, and a level is raised only once', async () => {
  expect(await bump(createRepository(ALL_TAGS))).toMatchObject({ tag: 'v0.1.0' });
  const repo = createRepository({ [CONFIG]: IN_FILE, VERSION: '2.2.0\n' });
  expect(await bump(repo)).toMatchObject({ tag: 'v2.2.0' });
  await bump(repo, 'minor');
  await bump(repo, 'minor');
  expect(repo.text('VERSION')).toBe('2.3.0\n');
});

test('tags that "release.tags" does not match are not silently ignored', async () => {
  const repo = released({ [CONFIG]: 'release: {}' }, 'Beta8');
  commitAll(repo, 'fix: a');
  expect(await bump(repo)).toMatchObject({
    kind: 'unknown-version',
    message: expect.stringContaining('Beta8'),
  });
});
