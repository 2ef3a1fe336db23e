import { expect, test } from 'vitest';
import type { Files, Repository } from '../../github/stand-in/index.js';
import { hold, sharedApp } from '../support/fixture.js';
import { expectWholeRelease } from '../support/releases.js';
import { CONFIG, library, MANUAL, RELEASE_PULL } from '../support/sample.js';

const shared = sharedApp({ GALLEY_PUBLIC_URL: undefined });
const { repository, after } = shared;
const BRANCH = 'galley/release';
const read = (repo: Repository, ref: string, path = 'CHANGELOG.md') =>
  repo.read(ref, path)!.toString('latin1');
const change = (
  repo: Repository,
  message: string,
  files: Files = { [`${message.replace(/\W/g, '')}.txt`]: 'New\n' },
) => after(repo.push('main', files, { message }));

/** A repository at v1.0.0 with one fix since then, and its release pull request. */
async function proposed({ signed = false } = {}) {
  const repo = await repository(RELEASE_PULL);
  shared.github.webhooks.muted = true;
  await repo.tag('v1.0.0');
  shared.github.webhooks.muted = false;
  if (signed)
    await after(
      (await repo.openPull({ 'lib/menu.i': library('thé') }, { title: 'fix: serve tea' })).merge('squash'),
    );
  else await change(repo, 'fix: serve tea', { 'lib/menu.i': library('thé') });
  return { repo, pull: repo.pulls.at(-1)! };
}

// The tests below merge by squash and by rebase.
test('one pull request is kept up to date, and merging it makes the release', async () => {
  const { repo, pull } = await proposed();
  expect(pull).toMatchObject({
    branch: BRANCH,
    title: 'Release v1.0.1',
    body: expect.stringMatching(/serve tea/i),
  });
  await change(repo, 'feat: add a bar', { 'lib/bar.i': library('bière'), '.editorconfig': null });
  expect([repo.pulls.length, pull.title, repo.head(`${BRANCH}^`)]).toEqual([
    1,
    'Release v1.1.0',
    repo.head(),
  ]);
  expect(pull.body).toMatch(/add a bar.*enters it:\s+- `lib\/bar.i`.*leaves it:\s+- `.editorconfig`/is);
  expect(repo.verdict(pull.headSha)).toBe('success');

  const merged = await after(pull.merge());
  expect([repo.head('v1.1.0'), read(repo, 'v1.1.0', MANUAL)]).toEqual([
    merged,
    expect.stringContaining(':revnumber: 1.1.0'),
  ]);
  expect(expectWholeRelease(repo, 'v1.1.0').body).toMatch(/add a bar/i);
  expect([repo.pulls.length, repo.head(BRANCH), repo.git('tag')]).toEqual([1, undefined, 'v1.0.0\nv1.1.0']);
});

test("a person's commits stay, with their wording, while the notes go on being updated", async () => {
  const { repo, pull } = await proposed();
  const reworded = read(repo, BRANCH).replace(/serve tea/i, 'Tea is served at last');
  const theirs = await after(repo.push(BRANCH, { 'CHANGELOG.md': reworded, 'THANKS.txt': 'Thanks\n' }));
  expect([repo.head(BRANCH), pull.body]).toEqual([theirs, expect.stringContaining('Tea is served at last')]);

  await change(repo, 'fix: warm the pot');
  await change(repo, 'feat: add a bar');
  expect([repo.isAncestor(theirs, BRANCH), pull.title]).toEqual([true, 'Release v1.1.0']);
  await after(pull.merge('rebase'));
  const { body } = expectWholeRelease(repo, 'v1.1.0');
  for (const text of [body, read(repo, 'main')])
    expect(text.match(/tea is served at last|serve tea|warm the pot|add a bar/gi)).toHaveLength(3);
  expect([read(repo, 'v1.1.0', 'THANKS.txt'), repo.pulls.length]).toEqual(['Thanks\n', 1]);
});

test('a commit that arrives while Galley replaces its own signed commit is not lost', async () => {
  const { github } = shared;
  const { repo } = await proposed({ signed: true });
  expect(repo.isSigned(BRANCH)).toBe(true);
  let theirs = '';
  // The last request before the branch moves, whether git or the API moves it.
  github.before('git/create-commit', () =>
    github.before('git/push', async () => {
      theirs = await repo.push(BRANCH, { 'THANKS.txt': 'Thanks\n' });
    }),
  );
  await after((await repo.openPull({ 'pot.txt': 'Warm\n' }, { title: 'fix: warm the pot' })).merge('squash'));
  expect([repo.isAncestor(theirs, BRANCH), read(repo, BRANCH)]).toEqual([
    true,
    expect.stringMatching(/warm the pot/i),
  ]);
});

test('a version that a person chose is the one that is tagged, and a collision leaves their branch alone', async () => {
  const { repo, pull } = await proposed();
  const files = Object.fromEntries(
    [MANUAL, 'CHANGELOG.md'].map((path) => [path, read(repo, BRANCH, path).replaceAll('1.0.1', '2.0.0')]),
  );
  const theirs = await after(
    repo.push(BRANCH, files, { force: true, message: repo.git('log', '-1', '--format=%B', BRANCH) }),
  );
  expect([pull.title, pull.body.includes('stopped updating')]).toEqual(['Release v2.0.0', false]);

  await change(repo, 'feat: add a bar');
  expect([repo.head(BRANCH), pull.body]).toEqual([
    theirs,
    expect.stringMatching(/stopped updating.*1 newer commit/),
  ]);
  const merged = await after(pull.merge('squash'));
  expect([repo.head('v2.0.0'), repo.git('tag')]).toEqual([merged, 'v1.0.0\nv2.0.0']);
});

test('a closed pull request stays closed until there is more to release', async () => {
  const { repo, pull } = await proposed();
  await after(pull.close());
  await after(repo.deleteRef(`refs/heads/${BRANCH}`));
  await change(repo, 'chore: tidy up');
  expect([repo.pulls.length, repo.head(BRANCH)]).toEqual([1, undefined]);
  await change(repo, 'fix: warm the pot');
  expect(repo.pulls).toMatchObject([
    { state: 'closed' },
    { state: 'open', body: expect.stringMatching(/serve tea/i) },
  ]);
});

test("a person's own tag closes it, and a fork's branch of that name is never tagged", async () => {
  const { repo, pull } = await proposed();
  await after(repo.tag('v1.0.1'));
  expect([pull.state, repo.head(BRANCH)]).toEqual(['closed', undefined]);

  const fork = await repo.openPull(
    { 'a.txt': 'a\n' },
    { fork: true, branch: BRANCH, title: 'Release v9.0.0\n\nGalley-Release: v9.0.0' },
  );
  await after(fork.merge());
  expect(repo.git('tag')).toBe('v1.0.0\nv1.0.1');
});

test('a merge that sent no event is tagged at the next push, and a tag that is then deleted stays deleted', async () => {
  const { github } = shared;
  const { repo, pull } = await proposed();
  github.webhooks.muted = true;
  const merged = await pull.merge('squash');
  github.webhooks.muted = false;
  // Newer versions of the API leave this out.
  github.omittedFields = ['merge_commit_sha'];
  await change(repo, 'fix: warm the pot');
  github.omittedFields = [];
  expect([repo.head('v1.0.1'), repo.pulls[1]?.title]).toEqual([merged, 'Release v1.0.2']);
  expectWholeRelease(repo, 'v1.0.1');
  expect(repo.pulls[1]!.body).not.toMatch(/serve tea/i);

  await repo.deleteRef('refs/tags/v1.0.1');
  await change(repo, 'fix: dry the cups');
  expect(repo.head('v1.0.1')).toBeUndefined();
});

test('a merge during an update gets its tag, and no second pull request', async () => {
  const { repo, pull } = await proposed();
  const held = hold(shared.github, 'pulls/update');
  await repo.push('main', { 'pot.txt': 'Warm\n' }, { message: 'feat: warm the pot' });
  const release = await held;
  const merged = await pull.merge();
  release();
  await shared.app.idle();
  expect([repo.head('v1.1.0'), repo.pulls.length]).toEqual([merged, 1]);
});

test('where no file states the version, an empty commit carries the release', async () => {
  const repo = await repository({ [CONFIG]: 'release: { pullRequest: true }\n', [MANUAL]: '= Guide\n' });
  await after(repo.tag('v1.0.0'));
  await change(repo, 'feat: add a bar');
  const merged = await after(repo.pulls[0]!.merge('squash'));
  expect([repo.head('v1.1.0'), repo.pulls.length]).toEqual([merged, 1]);
});

test('a pattern that matches nothing fails a check of its own, and opens nothing', async () => {
  const repo = await repository({
    [CONFIG]:
      'release:\n  pullRequest: true\n  versions: [{ files: [lib/menu.i], pattern: "Menu {version}" }]\n',
  });
  const head = await change(repo, 'feat: add a bar');
  expect(repo.pulls).toEqual([]);
  expect(repo.checkRuns).toMatchObject([
    {
      name: 'galley release pull request',
      head_sha: head,
      conclusion: 'failure',
      annotations: [{ path: CONFIG, start_line: 3 }],
    },
  ]);
});
