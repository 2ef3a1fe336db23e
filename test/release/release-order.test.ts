import { expect, test, vi } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { findReleasePosition } from '../../src/release/release-order.js';
import { listTags, openTag } from '../../src/release/tags.js';
import { createRepository, type TestRepository } from '../support/repository.js';

let day = 0;

/** One commit for each tag, each a day after the last. */
function tagInTurn(repo: TestRepository, ...names: string[]) {
  for (const name of names) {
    vi.stubEnv('GIT_COMMITTER_DATE', `${1_700_000_000 + 86_400 * day++} +0000`);
    repo.git('commit', '-q', '--allow-empty', '-m', name);
    repo.git('tag', name);
  }
  vi.unstubAllEnvs();
  return repo;
}

/** For each tag, its predecessor and its flags. */
async function standings(repo: TestRepository) {
  const repository = await openRepository(repo.root);
  const tags = await listTags(repository);
  const rows = tags.map(async (tag) => {
    const { previous, prerelease, latest } = await findReleasePosition(repository, tag, tags);
    return [
      tag.name,
      [previous?.name ?? '-', prerelease && 'pre', latest && 'latest'].filter(Boolean).join(' '),
    ];
  });
  return Object.fromEntries(await Promise.all(rows));
}

test('tags of every kind have a place', async () => {
  const repo = tagInTurn(createRepository(), 'v0.9', 'v1.0-beta', 'Manual-Beta8', 'docs/v2');
  expect(await standings(repo)).toEqual({
    'v0.9': '-',
    'v1.0-beta': 'v0.9 pre',
    'Manual-Beta8': 'v1.0-beta pre',
    'docs/v2': 'v0.9 latest',
  });
});

test('a final release follows the last final one, and a newer prerelease leaves it the latest', async () => {
  const repo = tagInTurn(createRepository(), 'v2_8', 'v3_0beta2', 'v3.0beta10', 'v3.0', 'v3.1-rc1');
  expect(await standings(repo)).toEqual({
    v2_8: '-',
    v3_0beta2: 'v2_8 pre',
    'v3.0beta10': 'v3_0beta2 pre',
    'v3.0': 'v2_8 latest',
    'v3.1-rc1': 'v3.0 pre',
  });
});

test.for([
  ['v1.0', 'v2.0', 'v1.0.1'],
  ['spring', 'summer', 'spring-mended'],
  ['release-1.0', 'v2.0', 'release-1.0.1'],
])('a back-port is never the latest: %s, %s, then %s', async ([first, second, backport]) => {
  const repo = tagInTurn(createRepository(), first, second);
  repo.git('checkout', '-q', '-b', 'maintenance', first);
  tagInTurn(repo, backport);
  expect(await standings(repo)).toEqual({ [first]: '-', [second]: `${first} latest`, [backport]: first });
});

test('a lower version is not the latest even on a later commit', async () => {
  const repo = tagInTurn(createRepository(), 'v1.0.0', 'v2.0.0', 'v1.0.1');
  expect(await standings(repo)).toEqual({ 'v1.0.0': '-', 'v2.0.0': 'v1.0.0 latest', 'v1.0.1': 'v1.0.0' });
});

test('a fix on a branch is the latest until the default branch is released again', async () => {
  const repo = tagInTurn(createRepository(), 'spring');
  repo.git('checkout', '-q', '-b', 'fix');
  tagInTurn(repo, 'spring-mended');
  repo.git('checkout', '-q', 'main');
  repo.commit();
  expect(await standings(repo)).toEqual({ spring: '-', 'spring-mended': 'spring latest' });
  tagInTurn(repo, 'summer');
  expect(await standings(repo)).toEqual({ spring: '-', 'spring-mended': 'spring', summer: 'spring latest' });
});

test('a number that is no version does not outrank later versions', async () => {
  const repo = tagInTurn(createRepository(), 'v2_8', 'v286', 'Build7', 'v3.0');
  expect(await standings(repo)).toMatchObject({ v286: 'v2_8', 'v3.0': 'v286 latest' });
});

test('annotated and nested tags are peeled, and a branch or a tagged file does not confuse them', async () => {
  const repo = createRepository({ 'a.txt': 'tagged\n' });
  const commit = repo.git('rev-parse', 'HEAD');
  repo.git('tag', '-a', '-m', 'One', 'v1');
  repo.git('tag', '-a', '-m', 'Again', 'v1-again', 'v1');
  repo.git('tag', 'key', 'HEAD:a.txt');
  repo.commit({ 'a.txt': 'later\n' });
  repo.git('branch', 'v1');
  const repository = await openRepository(repo.root);

  expect((await listTags(repository)).map((tag) => `${tag.name} ${tag.commit}`)).toEqual([
    `v1 ${commit}`,
    `v1-again ${commit}`,
  ]);
  expect((await openTag(repository, 'v1')).commit).toBe(commit);
  await expect(openTag(repository, 'key')).rejects.toThrow('names a file or a folder');
  await expect(openTag(repository, 'v1-agian')).rejects.toThrow('Did you mean "v1-again"?');
  await expect(openTag(repository, 'v1^')).rejects.toThrow('There is no tag "v1^"');
});
