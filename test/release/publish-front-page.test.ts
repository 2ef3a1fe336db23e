import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { publicationWrites } from '../../src/release/pages.js';
import { planPublishing } from '../../src/release/publish.js';
import { wordsIn } from '../formats/build.js';
import { eventually, openPage, seriousFaults } from '../formats/chunked/open-page.js';
import { CONFIG, createRepository, type Files, type TestRepository } from '../support/repository.js';
import { projectAt } from './support.js';

const ORIGIN = { repositoryUrl: 'https://github.com/lamp/works', branch: 'main' };
const STREAMS = `
release: {}
manuals: [{ source: docs/guide.adoc, formats: [chunked, html] }]
publish: [{ on: push, to: dev }, { on: release, to: "{version}" }]`;
const guide = (version: string, more = '') =>
  `= Guide <1>\n:revnumber: ${version}\n\n== Lamps\n\n=== Oil\n\n----\ninclude::../lib.c[]\n----\n${more}`;
const source = (files: Files = {}) =>
  createRepository({ [CONFIG]: STREAMS, 'docs/guide.adoc': guide('1.9'), 'lib.c': 'int a;\n', ...files });

/** Publishes to another repository that stands for the branch, and gives the paths that changed. */
async function publish(repo: TestRepository, pages: TestRepository, tag?: string) {
  if (tag) repo.git('tag', tag);
  const { publications } = await planPublishing(await projectAt(repo, tag ?? 'main'), { tag, ...ORIGIN });
  const tip = pages.git('branch') ? await openCommit(await openRepository(pages.root), 'HEAD') : undefined;
  const { files, removals } = await publicationWrites(publications[0]!, tip);
  pages.commit(
    Object.fromEntries([
      ...files.map(({ path, bytes }) => [path, bytes]),
      ...removals.map((path) => [path, null]),
    ]),
  );
  return [...files.map(({ path }) => path), ...removals];
}

const linksOf = (pages: TestRepository, path = 'index.html') =>
  Array.from(pages.text(path).matchAll(/<a href="([^"]*)">([^<]*)/g), ([, url, text]) => `${text} ${url}`);

test('each version reaches the front page and the switcher, and rewrites no page of another', async (context) => {
  const [repo, pages] = [source(), createRepository()];
  await publish(repo, pages, 'v1.9');
  repo.commit({ 'docs/guide.adoc': guide('1.10', '\n== Wicks\n') });
  await publish(repo, pages);
  const changed = await publish(repo, pages, 'v1.10');
  expect(changed.filter((path) => !path.startsWith('1.10/'))).toEqual(['index.html', 'galley-versions.js']);
  expect(linksOf(pages)).toEqual(
    ['dev', '1.10', '1.9'].flatMap((name) => [
      `${name} ${name}/guide.chunked/index.html`,
      `HTML ${name}/guide.html`,
    ]),
  );

  const { page } = await openPage(context, pages.path('index.html'));
  expect(await page.getByRole('heading', { level: 2 }).innerText()).toBe('Guide <1>');
  expect(await seriousFaults(page)).toEqual([]);
  const switcher = page.getByRole('combobox', { name: 'Version' });
  const switchTo = async (label: string, address: RegExp) => {
    await switcher.selectOption({ label });
    await page.waitForURL(address);
  };
  await page.getByRole('link', { name: '1.9' }).click();
  await page.getByRole('link', { name: 'Oil' }).click();
  await page.waitForURL(/lamps/);
  await eventually(() => switcher.locator('option').allInnerTexts()).toEqual([
    'dev',
    '1.10',
    '1.9',
    'All versions',
  ]);
  expect(await switcher.inputValue()).toBe('1.9');
  await switchTo('1.10', /1\.10\/guide\.chunked\/lamps\.html#_oil$/);
  await page.click('[rel=next]');
  await page.waitForURL(/wicks/);
  // That version has no such chapter.
  await switchTo('1.9', /1\.9\/guide\.chunked\/index\.html$/);
  await switchTo('All versions', /galley-\w+\/index\.html$/);
  await page.getByRole('link', { name: 'HTML' }).last().click();
  await switchTo('dev', /dev\/guide\.html$/);
});

test('a push that changes nothing in a site publishes nothing, though the site links to a commit', async () => {
  const [repo, pages] = [source(), createRepository()];
  const first = repo.git('rev-parse', 'HEAD');
  await publish(repo, pages);
  expect(pages.text('dev/guide.chunked/lamps.html')).toContain(
    `${ORIGIN.repositoryUrl}/blob/${first}/lib.c#L1"`,
  );
  repo.commit({ 'unrelated.txt': 'x' });
  expect(await publish(repo, pages)).toEqual([]);
});

test.for([
  [{ 'index.html': 'mine' }, false],
  [{ 'README.md': 'Jekyll shows this' }, false],
  [{ 'README.md': 'Nothing shows this', '.nojekyll': '' }, true],
] as const)('a branch with %j gets a front page: %s', async ([files, isWritten]) => {
  const changed = await publish(source(), createRepository(files));
  expect([changed.includes('index.html'), changed.includes('galley-versions.js')]).toEqual([isWritten, true]);
});

test('a front page that someone edits is theirs from then on', async () => {
  const [repo, pages] = [source(), createRepository()];
  await publish(repo, pages);
  pages.commit({ 'index.html': pages.text('index.html').replace('<h1>Manuals', '<h1>Our manuals') });
  expect(await publish(repo, pages, 'v1.9')).not.toContain('index.html');
});

test('a manual named index is the front page, for as long as it is published', async () => {
  const config = (name: string) => `manuals: [{ source: ${name}.adoc }]\npublish: [{ on: push }]`;
  const repo = createRepository({
    [CONFIG]: config('index'),
    'index.adoc': '= Home\n',
    'guide.adoc': '= Guide\n',
  });
  const pages = createRepository();
  await publish(repo, pages);
  expect(wordsIn(pages.text('index.html'))).toMatch(/^Home/);
  repo.commit({ [CONFIG]: config('guide') });
  await publish(repo, pages);
  expect(linksOf(pages)).toEqual(['latest guide.html']);
});

test.for([undefined, '{"manuals": [', '{"manuals": [{}]}'])(
  'a folder whose catalog is %s is listed by the names of its files',
  async (catalog) => {
    const old = {
      'guide.chunked/index.html': '<title>Guide &amp; more</title>',
      'guide.chunked/lamps.html': '',
      'guide.pdf': '',
      'notes/extra.html': '<title>Extra</title>',
      ...(catalog && { '.galley-manuals.json': catalog }),
    };
    const record = ['# Files that Galley published here, format 1', ...Object.keys(old), ''].join('\n');
    const files = Object.entries({ ...old, '.galley-published': record }).map(([path, text]) => [
      `1.0/${path}`,
      text,
    ]);
    const pages = createRepository(Object.fromEntries(files));
    await publish(source(), pages);
    expect(linksOf(pages).slice(2)).toEqual([
      '1.0 1.0/guide.chunked/index.html',
      'PDF 1.0/guide.pdf',
      '1.0 1.0/notes/extra.html',
    ]);
    expect(pages.text('index.html').match(/(?<=<h2[^>]*>)[^<]*/g)).toEqual(['Guide &lt;1&gt;', 'Extra']);
  },
);

test("the default branch's docs folder gets the front page, and its top is left alone", async () => {
  const repo = source({ [CONFIG]: 'publish: [{ on: push, branch: main, to: docs/dev }]' });
  expect((await publish(repo, repo)).filter((path) => !path.startsWith('docs/dev/'))).toEqual([
    'docs/index.html',
    'docs/galley-versions.js',
  ]);
  expect(repo.text('docs/dev/guide.html')).toContain('<script defer src="../galley-versions.js"');
});
