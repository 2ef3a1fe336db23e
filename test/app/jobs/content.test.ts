import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { createLfsPointer, parseLfsPointer } from '../../../src/git/lfs.js';
import { resolveSubmoduleUrl } from '../../../src/github/submodule-url.js';
import type { Files, Repository } from '../../github/stand-in/index.js';
import { sharedApp } from '../support/fixture.js';
import { CONFIG, MANUAL, manual } from '../support/sample.js';

const shared = sharedApp();
const { repository, after } = shared;
const SECRET = 'The recipe is saffron.';
const QUOTING = { [MANUAL]: manual('include::../vendor/recipe.txt[]') };
const gitlink = (repo: Repository, url = `../${repo.name}.git`, path = 'vendor'): Files => ({
  '.gitmodules': `[submodule "${path}"]\n\tpath = ${path}\n\turl = ${url}\n`,
  [path]: { mode: '160000', content: repo.head()! },
});
const archiveOf = (repo: Repository, path: string) =>
  Buffer.from(unzipSync(repo.releases[0]!.assets[0]!.bytes)[`${repo.name}-1.0.0/${path}`] ?? []);

function storeInLfs(repo: Repository, content: string, stored = content) {
  const pointer = createLfsPointer(Buffer.from(content));
  repo.lfsObjects.set(parseLfsPointer(pointer)!.oid, Buffer.from(stored));
  return pointer;
}

async function withSubmodule({ isCovered = true } = {}) {
  const repo = await repository({ [CONFIG]: 'release: {}\nsubmodules: true\n' });
  const sharing = isCovered ? repo : undefined;
  const sub = await shared.github.createRepository(
    `${repo.fullName}-sub`,
    { 'recipe.txt': `${SECRET}\n` },
    { sharing },
  );
  return { repo, sub };
}

/** All that a repository's readers can see of what Galley made. */
async function shownIn(repo: Repository) {
  const comments = repo.pulls.flatMap(({ comments }) => comments.map(({ body }) => body));
  const addresses = comments.flatMap((body) => body.match(/http:[^\s)"]+\/previews\/\w+/g) ?? []);
  const previews = await Promise.all(addresses.map(async (address) => (await fetch(address)).text()));
  return JSON.stringify([
    comments,
    previews,
    repo.checkRuns,
    repo.releases.map(({ assets }) => assets.map(({ bytes }) => String(bytes))),
  ]);
}

test('checks, previews and releases reach into nested submodules, and into Git LFS in each repository', async () => {
  const { github } = shared;
  const { repo, sub } = await withSubmodule();
  const inner = await github.createRepository(
    `${repo.fullName}-inner`,
    { '.gitattributes': '*.bin filter=lfs\n' },
    { sharing: repo },
  );
  await inner.push('main', { 'deep.bin': storeInLfs(inner, 'deep content') });
  await sub.push('main', gitlink(inner, `git@127.0.0.1:${inner.fullName}.git`, 'inner'));
  const own = { '.gitattributes': '*.bin filter=lfs\n', 'own.bin': storeInLfs(repo, 'own content') };
  const pull = await after(repo.openPull({ ...gitlink(sub), ...QUOTING, ...own }));
  expect([repo.verdict(pull.headSha), await shownIn(repo)]).toEqual([
    'success',
    expect.stringContaining('saffron'),
  ]);

  await pull.merge();
  github.fail({ kind: 'reply-cut', operation: 'lfs/download' });
  await after(repo.tag('v1.0.0'));
  expect(
    ['vendor/recipe.txt', 'vendor/inner/deep.bin', 'own.bin'].map((path) => String(archiveOf(repo, path))),
  ).toEqual([`${SECRET}\n`, 'deep content', 'own content']);
});

test("a private submodule's content never shows in a public repository, even after it was read there in private", async () => {
  const { repo, sub } = await withSubmodule();
  const pull = await after(repo.openPull({ ...gitlink(sub), ...QUOTING }));
  repo.visibility = 'public';
  const [run] = repo.checkRuns.splice(0);
  await after(repo.rerun(run!));
  await pull.merge();
  await after(repo.tag('v1.0.0'));
  const shown = await shownIn(repo);
  expect([
    shown.includes('saffron'),
    shown.includes('never shows a private submodule'),
    repo.releases,
  ]).toEqual([false, true, []]);

  sub.visibility = 'public';
  await after(repo.rerun(repo.checkRuns.at(-1)!));
  expect(String(archiveOf(repo, 'vendor/recipe.txt'))).toContain('saffron');
});

test("a fork's pull request reads a private submodule only if the base branch has it", async () => {
  const { repo, sub } = await withSubmodule();
  await after(repo.openPull({ ...gitlink(sub), ...QUOTING }, { fork: true }));
  const shown = await shownIn(repo);
  expect([
    shown.includes('saffron'),
    shown.includes('only the private submodules that its base branch has'),
  ]).toEqual([false, true]);
  await repo.push('main', gitlink(sub));
  const pull = await after(repo.openPull(QUOTING, { fork: true }));
  expect(pull.comments[0]!.body).toContain('saffron');
});

test.each<[string, (repo: Repository, sub: Repository) => Files, string]>([
  ['is in another installation', (_, sub) => gitlink(sub), 'does not cover'],
  [
    'is on another host',
    (_, sub) => gitlink(sub, `http://127.0.0.1:9/${sub.fullName}.git`),
    'fetches submodules only from',
  ],
  [
    'lacks the commit',
    (repo) => ({ ...gitlink(repo), vendor: { mode: '160000', content: 'a'.repeat(40) } }),
    'does not have the commit',
  ],
  [
    'is missing from Git LFS',
    () => ({ '.gitattributes': '*.bin filter=lfs\n', 'a.bin': createLfsPointer(Buffer.from('a')) }),
    'GitHub does not have its content',
  ],
  [
    'differs from its pointer',
    (repo) => ({ '.gitattributes': '*.bin filter=lfs\n', 'a.bin': storeInLfs(repo, 'a', 'b') }),
    'does not match its pointer',
  ],
])('content that %s is named at the release', async (_, filesOf, reason) => {
  const { repo, sub } = await withSubmodule({ isCovered: false });
  await repo.push('main', filesOf(repo, sub));
  await after(repo.tag('v1.0.0'));
  expect(JSON.stringify(repo.checkRuns)).toContain(reason);
  expect(shared.github.requests.filter(({ path }) => path.startsWith(`/${sub.fullName}.git`))).toEqual([]);
});

test.each([
  ['../lib.git', 'acme/lib'],
  ['../../other/lib', 'other/lib'],
  ['https://user@www.github.com/other/my.lib.git/', 'other/my.lib'],
  ['git@GitHub.com:other/lib.git', 'other/lib'],
  ['ssh://git@ssh.github.com:443/other/lib.git', 'other/lib'],
  ['https://github.com.example/other/lib.git', undefined],
  ['https://github.com@example.test/other/lib.git', undefined],
  ['https://github.com:8443/other/lib.git', undefined],
  ['file://github.com/other/lib.git', undefined],
  ['/srv/other/lib.git', undefined],
  ['./lib', undefined],
  ['', undefined],
])('the submodule URL "%s" names %s', (url, expected) => {
  const at = resolveSubmoduleUrl(url, 'https://github.com/acme/manual.git');
  expect(at && `${at.owner}/${at.repo}`).toBe(expected);
});
