import { symlinkSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { parseConfig } from '../../src/project/parse-config.js';
import { type Publication, publicationWrites } from '../../src/release/pages.js';
import { planPublishing } from '../../src/release/publish.js';
import { CONFIG, createRepository, type Files, type TestRepository } from '../support/repository.js';
import { brief, projectAt } from './support.js';

function commitOn(date: string, repo: TestRepository, files: Files) {
  vi.stubEnv('GIT_COMMITTER_DATE', `${date}T12:00:00Z`);
  repo.commit(files);
  vi.unstubAllEnvs();
}

/** The text of each file that an occasion publishes, by `branch:path`. */
async function published(repo: TestRepository, tag?: string): Promise<Record<string, string>> {
  const { publications } = await planPublishing(await projectAt(repo, tag ?? 'main'), { tag });
  const files = publications.flatMap(({ branch, folders }) =>
    folders.flatMap((folder) =>
      folder.files.map(({ path, bytes }) => [`${branch}:${folder.path}/${path}`, `${bytes}`]),
    ),
  );
  return Object.fromEntries(files);
}

test('a push publishes with the suffix, and the date of the last commit that the manual reads', async () => {
  const repo = createRepository();
  commitOn('2020-01-01', repo, {
    [CONFIG]:
      'release: {}\npublish:\n  - { on: push, to: alpha, suffix: +dev }\n  - { on: release, to: beta }\n',
    'docs/guide.adoc': '= Guide\nAuthor\nv1.0, 1999-09-09\n\ninclude::../lib.i[]\n',
    'lib.i': 'one\n',
  });
  commitOn('2021-02-03', repo, { 'lib.i': 'two\n' });
  const first = await published(repo);
  expect(Object.keys(first)).toEqual(['gh-pages:alpha/guide.html']);
  expect(first['gh-pages:alpha/guide.html']).toMatch(/version 1\.0\+dev,.*"revdate">2021-02-03</s);

  commitOn('2022-03-04', repo, { 'unrelated.txt': 'x' });
  expect(await published(repo)).toEqual(first);
  repo.git('tag', 'v1.0');
  expect(await published(repo, 'v1.0')).toEqual({
    'gh-pages:beta/guide.html': expect.stringContaining('version 1.0,'),
  });
});

test('a shared folder shows the newest release that its stream takes', async () => {
  const repo = createRepository({
    [CONFIG]: `
release: {}
publish:
  - { on: release, to: newest }
  - { on: release, to: stable, prereleases: false }
  - { on: release, to: one, tags: "v1.*" }
  - { on: release, branch: archive, to: "{version}" }
`,
    'guide.adoc': '= Guide\n',
  });
  for (const tag of ['v1.0', 'v2.0', 'v3.0-rc1', 'v1.1']) repo.git('tag', tag, repo.commit());
  const folders = async (tag: string) =>
    Object.keys(await published(repo, tag)).map((path) => path.split('/')[0]);
  expect(await folders('v3.0-rc1')).toEqual(['gh-pages:newest', 'archive:3.0-rc1']);
  expect(await folders('v2.0')).toEqual(['gh-pages:stable', 'archive:2.0']);
  expect(await folders('v1.1')).toEqual(['gh-pages:one', 'archive:1.1']);
});

test('manuals keep their places relative to each other, and a missing include stops them all', async () => {
  const repo = createRepository({
    [CONFIG]: 'publish: [{ on: push, to: dev, manuals: "docs/**", attributes: { edition: web } }]\n',
    'README.adoc': '= Readme\n',
    'docs/index.adoc': '= Index\n\nxref:user/guide.adoc[The {edition} guide]\n',
    'docs/user/guide.adoc': '= Guide\n',
  });
  expect(await published(repo)).toEqual({
    'gh-pages:dev/index.html': expect.stringContaining('<a href="user/guide.html">The web guide</a>'),
    'gh-pages:dev/user/guide.html': expect.any(String),
  });

  repo.commit({ 'docs/user/guide.adoc': '= Guide\n\ninclude::gone.txt[]\n' });
  const plan = await planPublishing(await projectAt(repo, 'main'));
  expect(plan).toMatchObject({ refused: true, publications: [] });
  expect(brief(plan)).toEqual(['docs/user/guide.adoc:3 error include-missing']);
});

function publication(files: Record<string, string>): Publication {
  const list = Object.entries(files).map(([path, text]) => ({ path, bytes: Buffer.from(text) }));
  return { branch: 'gh-pages', message: 'Publish', folders: [{ path: 'dev', files: list }] };
}

const tipOf = async (pages: TestRepository) => openCommit(await openRepository(pages.root), 'HEAD');

test('the branch gets only what changed, and loses only what Galley put there', async () => {
  const first = publication({ 'a.html': 'a\r\n', 'b.html': 'b', 'c.html': 'c' });
  const { files } = await publicationWrites(first, undefined);
  const pages = createRepository({
    ...Object.fromEntries(files.map(({ path, bytes }) => [path, bytes])),
    '.gitattributes': '* text=auto\n',
    'dev/index.html': 'mine',
  });
  expect(pages.has('.nojekyll')).toBe(true);
  expect(await publicationWrites(first, await tipOf(pages))).toEqual({ files: [], removals: [] });

  const next = await publicationWrites(
    publication({ 'a.html': 'a\r\n', 'b.html': 'new' }),
    await tipOf(pages),
  );
  expect(next.files.map(({ path }) => path)).toEqual(['dev/b.html', 'dev/.galley-published']);
  expect(next.removals).toEqual(['dev/c.html']);
});

test('nothing is published through a symlink or over a folder', async () => {
  const linked = createRepository();
  symlinkSync('elsewhere', linked.path('dev'));
  linked.commit();
  const one = publication({ 'a.html': 'a' });
  await expect(publicationWrites(one, await tipOf(linked))).rejects.toThrow('dev is in the way');
  const crowded = createRepository({ 'dev/a.html/mine': 'x' });
  await expect(publicationWrites(one, await tipOf(crowded))).rejects.toThrow('dev/a.html/mine is in the way');
});

test.for([
  ['publish: [{ on: release }]', 'Add "release: {}"'],
  ['publish: [{ on: push, to: "{version}" }]', 'a push has none'],
  ['publish: [{ on: push, tags: v1 }]', 'a push has no tag'],
  ['publish: [{ on: push, branch: "a..b" }]', 'not a name that git allows'],
  ['publish: [{ on: push, to: ../up }]', 'leaves the repository'],
  ['publish: [{ on: push, to: .github/workflows }]', 'points into .github/workflows'],
  ['publish: [{ on: push, to: a }, { on: push, to: a/ }]', 'the folder of an earlier stream'],
  ['release: { name: "{name}-{version}" }', 'unknown placeholder {name}'],
  ['release: { contents: [{ from: a, to: ../a }] }', 'leaves the repository'],
])('%s is refused', ([yaml, message]) => {
  expect(() => parseConfig(yaml, CONFIG)).toThrow(message);
});
