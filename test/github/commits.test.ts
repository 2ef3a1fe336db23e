import { describe, expect, test } from 'vitest';
import { commitFixes } from '../../src/github/fixes.js';
import { publishPages } from '../../src/github/pages.js';
import { getPull } from '../../src/github/pulls.js';
import { isRefreshCommit, refreshBranch } from '../../src/github/refresh.js';
import { bytes } from '../support/repository.js';
import { failEachRequest, persist, setUp, startGitHub, writesDuring } from './setup.js';
import type { StandIn } from './stand-in/index.js';

const FILES = {
  '.gitattributes': '*.bat text eol=crlf\n',
  'old.i': 'old\n',
  'run.sh': { mode: '100755', content: 'old\n' },
  link: { mode: '120000', content: 'docs' },
  'docs/a.txt': 'a\n',
};

const writesOf = (files: Record<string, string>, removals: string[] = []) => ({
  files: Object.entries(files).map(([path, text]) => ({ path, bytes: bytes(text) })),
  removals,
});

async function refreshing(running?: StandIn) {
  const scene = await setUp(FILES, running);
  const refresh = async (writes = writesOf({ 'mirror.i': 'new\n' }), revision = 'main') =>
    refreshBranch(scene.remote, scene.clone, { branch: 'main', head: await scene.open(revision), writes });
  return { ...scene, refresh };
}

describe.each(['pushed', 'signed'])('a %s refresh', (way) => {
  const prepare = async () => {
    const scene = await refreshing();
    if (way === 'signed') scene.repo.signedBranches.add('main');
    return scene;
  };

  test('is one commit, exact to the byte, that sets off no other', async () => {
    const { repo, clone, open, refresh } = await prepare();
    const before = repo.head();
    const exact = {
      'é/latin 1.i': 'caf\xE9\r\n',
      'bom.i': '\xEF\xBB\xBFa\r\n',
      'run.sh': 'new\n',
      empty: '',
    };
    const writes = writesOf({ ...exact, 'a.bat': 'a\r\n' }, ['old.i', 'never.i']);
    expect(await refresh(writes)).toBe('committed');
    for (const [path, text] of Object.entries({ ...exact, 'a.bat': 'a\n' }))
      expect(repo.read('main', path)).toEqual(bytes(text));
    expect([repo.head('main^'), repo.read('main', 'old.i')]).toEqual([before, undefined]);
    expect(repo.git('ls-tree', 'main', 'run.sh')).toMatch(/^100755/);
    expect(repo.isSigned('main')).toBe(way === 'signed');

    expect(await isRefreshCommit(clone, (await open()).commit!)).toBe(true);
    expect(await refresh(writes)).toBe('unchanged');
    await repo.push('main', { 'b.txt': 'b' }, { force: true, message: repo.git('log', '-1', '--format=%B') });
    expect(await isRefreshCommit(clone, (await open()).commit!)).toBe(false);
  });

  test.each(['forward', 'back'])(
    'is dropped when the branch moves %s at the last moment',
    async (direction) => {
      const { github, repo, refresh } = await prepare();
      const first = repo.head()!;
      await repo.push('main', { 'b.txt': 'b' });
      let expected = first;
      github.before(way === 'signed' ? 'git/create-commit' : 'git/push', async () => {
        if (direction === 'back') repo.git('update-ref', 'refs/heads/main', first);
        else expected = await repo.push('main', { 'c.txt': 'c' });
      });
      expect(await refresh()).toBe('moved');
      expect(repo.head()).toBe(expected);
    },
  );
});

test.each([
  ['.github/workflows/ci.yml', 'points into .github/workflows'],
  ['../x', 'leaves the repository'],
  ['link/a.txt', 'needs a folder where link is'],
  ['link', 'is a symlink'],
  ['docs', 'is a folder'],
])('nothing is committed to %s', async (path, reason) => {
  const { repo, refresh } = await refreshing();
  await expect(refresh(writesOf({ 'fine.i': '', [path]: '' }))).rejects.toThrow(`${path}: it ${reason}`);
  expect(repo.git('rev-list', '--count', 'main')).toBe('1');
});

describe('on top of a signed merge', () => {
  const latin1Files = (amount: number) =>
    writesOf(
      Object.fromEntries(
        Array.from({ length: amount }, (_, index) => [`lib/${index}.i`, `caf\xE9 ${index}\n`]),
      ),
    );

  async function merged() {
    const scene = await refreshing(await startGitHub({ rateLimits: true }));
    await (await scene.repo.openPull({ 'b.txt': 'b' })).merge();
    return scene;
  }

  test('any number of files that are not UTF-8 take the same few writes, and the commit is signed', async () => {
    const { github, repo, refresh } = await merged();
    const few = await writesDuring(github, () => refresh(latin1Files(1)));
    expect(await writesDuring(github, () => refresh(latin1Files(300)))).toEqual(few);
    expect(few.filter((operation) => operation !== 'git/push')).toEqual([
      'git/create-commit',
      'git/update-ref',
    ]);
    expect([repo.isSigned('main'), repo.read('main', 'lib/299.i')]).toEqual([true, bytes('caf\xE9 299\n')]);
    expect(repo.git('for-each-ref', 'refs/galley')).toBe('');
  });

  test('on a server that takes only branches and tags, an upload goes on where the rate limit stopped it', async () => {
    const { github, repo, refresh } = await merged();
    repo.takesOtherRefs = false;
    await expect(refresh(latin1Files(90))).rejects.toThrow('secondary rate limit');
    github.advanceClock(61_000);
    expect(await refresh(latin1Files(90))).toBe('committed');
    expect([
      repo.isSigned('main'),
      repo.list('main').filter((path) => path.startsWith('lib/')).length,
    ]).toEqual([true, 90]);
  });

  test.each(['git/push', 'git/create-commit', 'git/update-ref'])(
    'a lost reply to %s leaves one signed commit',
    async (operation) => {
      const { github, repo, refresh } = await merged();
      const before = repo.head();
      // The first request of a push only lists the refs.
      github.fail({ kind: 'reply-lost', operation, skip: Number(operation === 'git/push') });
      await persist(() => refresh(latin1Files(2)));
      expect([repo.head('main^'), repo.isSigned('main'), repo.git('for-each-ref', 'refs/galley')]).toEqual([
        before,
        true,
        '',
      ]);
    },
  );
});

test('a file in Git LFS keeps its pointer, with a warning, and the other files are committed', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`;
  const { repo, remote, clone, open } = await setUp({
    '.gitattributes': '*.pdf filter=lfs -text\n',
    'a.pdf': pointer,
  });
  const warnings: string[] = [];
  const writes = writesOf({ 'a.pdf': '%PDF-1.7', 'new.pdf': '%PDF-1.7', 'a.html': 'a' });
  await refreshBranch({ ...remote, warn: (text) => warnings.push(text) }, clone, {
    branch: 'main',
    head: await open(),
    writes,
  });
  expect(repo.git('diff', '--name-only', 'main^', 'main')).toBe('a.html');
  expect(warnings).toEqual(
    ['a.pdf', 'new.pdf'].map((path) => expect.stringContaining(`${path}, since it is kept in Git LFS`)),
  );
});

describe('on a protected branch', () => {
  test.each([
    [true, 'committed'],
    [false, 'proposed'],
  ])('under a ruleset that Galley may bypass (%s), the files are %s', async (bypass, outcome) => {
    const { repo, refresh } = await refreshing();
    repo.protect('main', { ruleset: true, bypass });
    expect([await refresh(), repo.pulls.length]).toEqual([outcome, Number(!bypass)]);
  });

  test.each([false, true])(
    'one pull request is kept up to date, then closed (ruleset: %s)',
    async (hidden) => {
      const { github, repo, refresh } = await refreshing();
      repo.protect('main', { hidden });
      const first = repo.head()!;
      expect(await refresh()).toBe('proposed');
      expect(await writesDuring(github, refresh)).toEqual(hidden ? ['git/push'] : []);

      const second = await repo.push('main', { 'b.txt': 'b' });
      expect(await refresh(writesOf({ 'other.i': 'newer\n' }))).toBe('proposed');
      expect(await refresh(writesOf({}), first)).toBe('moved');
      expect(repo.pulls).toMatchObject([{ state: 'open', body: expect.stringContaining('- `other.i`') }]);
      expect(repo.git('diff', '--name-only', 'main', 'galley/refresh')).toBe('other.i');
      expect([repo.head(), repo.head('galley/refresh^')]).toEqual([second, second]);

      expect(await refresh(writesOf({}))).toBe('unchanged');
      expect([repo.pulls[0].state, repo.head('galley/refresh')]).toEqual(['closed', undefined]);
    },
  );

  test("the proposal is signed on top of a signed commit, and a fork's namesake is left alone", async () => {
    const { repo, refresh } = await refreshing();
    repo.protect('main');
    const theirs = await repo.openPull({ 'b.txt': 'b' }, { fork: true, branch: 'galley/refresh' });
    await refresh();
    await repo.pulls[1].merge();
    await refresh(writesOf({ 'mirror.i': 'newer\n' }));
    expect(repo.isSigned('galley/refresh')).toBe(true);
    await refresh(writesOf({}));
    expect([theirs.state, repo.pulls[2].state]).toEqual(['open', 'closed']);
  });

  test('a reply that is lost at any point leaves one pull request with one commit', async () => {
    await failEachRequest('reply-lost', async (github) => {
      const { repo, remote, clone, open } = await refreshing(github);
      repo.protect('main');
      const request = { branch: 'main', head: await open(), writes: writesOf({ 'mirror.i': 'new\n' }) };
      const verify = () =>
        expect([repo.pulls.length, repo.git('rev-list', '--count', 'main..galley/refresh')]).toEqual([
          1,
          '1',
        ]);
      return { step: () => refreshBranch(remote, clone, request), verify };
    });
  });
});

describe('fixes', () => {
  async function fixing(options = {}) {
    const { github, repo, remote, clone, open } = await setUp(FILES);
    const pull = await repo.openPull({ 'b.txt': 'b' }, options);
    const request = { head: await open(pull.headSha), writes: writesOf({ 'b.txt': 'b\n' }) };
    const fix = async (sender = 'maintainer') =>
      commitFixes(remote, clone, { ...request, pull: await getPull(remote, 1), sender });
    return { github, repo, pull, fix };
  }

  test('are committed once, and only for someone with write access', async () => {
    const { repo, pull, fix } = await fixing();
    repo.collaborators.set('reader', 'triage').set('keeper', 'maintain');
    expect([await fix('reader'), await fix('stranger')]).toEqual(['forbidden', 'forbidden']);
    expect([await fix('keeper'), await fix('keeper')]).toEqual(['committed', 'committed']);
    expect(repo.git('log', '--format=%s', `main..${pull.branch}`)).toBe("Apply Galley's fixes\nChange");
    expect(repo.read(pull.branch, 'b.txt')).toEqual(bytes('b\n'));
  });

  test('go to no fork, no protected branch, no head that has moved, and no deleted branch', async () => {
    expect(await (await fixing({ fork: true })).fix()).toBe('fork');
    const { repo, pull, fix } = await fixing();
    repo.protect(pull.branch);
    expect(await fix()).toBe('protected');
    repo.protections.clear();
    const newer = await pull.push({ 'b.txt': 'c' });
    expect([await fix(), repo.head(pull.branch)]).toEqual(['moved', newer]);
    await repo.deleteRef(`refs/heads/${pull.branch}`);
    expect([await fix(), repo.head(pull.branch)]).toEqual(['moved', undefined]);
  });
});

describe('pages', () => {
  async function publishing() {
    const scene = await setUp();
    const publish = (path: string, files: Record<string, string>) => {
      const folders = [{ path, files: writesOf(files).files }];
      return publishPages(scene.remote, scene.clone, { branch: 'published', message: 'Publish', folders });
    };
    const pages = () => scene.repo.list('published').filter((path) => !/(^|\/)\./.test(path));
    return { ...scene, publish, pages };
  }

  test("start as an orphan, keep other people's files, and get no commit for the same output", async () => {
    const { repo, publish, pages } = await publishing();
    expect(await publish('dev', { 'a.html': 'a', 'b.html': 'b' })).toBe('committed');
    expect(repo.git('rev-list', '--count', 'published')).toBe('1');
    await repo.push('published', { 'dev/mine.html': 'mine' });
    expect(await publish('dev', { 'a.html': 'a', 'b.html': 'b' })).toBe('unchanged');
    await publish('dev', { 'a.html': 'a' });
    expect(pages()).toEqual(['dev/a.html', 'dev/mine.html']);
  });

  test('take two streams that arrive at once', async () => {
    const { github, publish, pages } = await publishing();
    github.before('git/push', () => publish('stable', { 'a.html': 'a' }));
    await publish('dev', { 'a.html': 'a' });
    expect(pages()).toEqual(['dev/a.html', 'stable/a.html']);
  });

  test('on a protected branch fail with advice', async () => {
    const { repo, publish } = await publishing();
    repo.protect('published');
    await expect(publish('dev', { 'a.html': 'a' })).rejects.toThrow(/rules of the branch published.*bypass/);
  });
});
