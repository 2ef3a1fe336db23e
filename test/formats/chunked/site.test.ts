import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { buildOf, type Which } from '../../support/engine.js';
import { CONFIG, createRepository, type Files, type TestRepository } from '../../support/repository.js';
import { build, deadLinks, fixtureManual, wordsIn } from '../build.js';

const pagesOf = (files: Record<string, Buffer>) =>
  Object.keys(files).flatMap((path) => /([^/]*)\.html$/.exec(path)?.[1] ?? []);
const contentOf = (page: Buffer) => /<div id="content">.*?(?=<nav)/s.exec(String(page))![0];

describe('chunk-level', () => {
  const BOOK = `= T

[.wide]
== One

Before.footnote:[First.] See <<deep>>.

[#two-]
=== Two

Within.footnote:[Second.]

[#deep]
==== Deep

Deepest.

=== Three

== Two
`;
  const at = (level: string) => build('chunked', BOOK, { attributes: { 'chunk-level': level } });

  test('gives deeper sections their own pages, and moves no chapter', async () => {
    expect(pagesOf((await build('chunked', BOOK)).files)).toEqual(['index', 'one', 'two']);
    expect(pagesOf((await at('2')).files)).toEqual(['index', 'one', 'two-2', 'three', 'two']);
    const { files } = await at('3');
    expect(pagesOf(files)).toEqual(['index', 'one', 'two-2', 'deep', 'three', 'two']);
    expect(deadLinks(files)).toEqual([]);
    const content = (name: string) => contentOf(files[`docs/m.chunked/${name}.html`]!);
    expect(['one', 'two-2', 'deep'].map((name) => wordsIn(content(name)))).toEqual([
      'One Before.[1] See Deep. Two Three 1. First.',
      'Two Within.[2] Deep 2. Second.',
      'Deep Deepest.',
    ]);
    expect(content('deep')).toContain('<div class="sect1 wide">\n<div class="sect2">\n<div class="sect3">');
  });

  test.for(['every-element', 'awkward'])(
    'loses no text and no link of the %s manual',
    { tags: ['slow'] },
    async (name) => {
      const split = async (level: string) => {
        const { files } = await build('chunked', fixtureManual(name), {
          attributes: { 'chunk-level': level },
        });
        const index = String(files['docs/m.chunked/galley-search-index.js']);
        const texts = JSON.parse(index.slice(index.indexOf('['), -2)).flatMap(({ url, text }) =>
          url.endsWith('#footnotes') ? [] : text,
        );
        return { pages: pagesOf(files).length, texts, dead: new Set(deadLinks(files)) };
      };
      const [chapters, sections] = [await split('1'), await split('5')];
      expect(sections.pages).toBeGreaterThan(chapters.pages);
      expect([sections.texts, sections.dead]).toEqual([chapters.texts, chapters.dead]);
    },
  );

  test.for(['0', '6', 'two', ''])('of "%s" is reported, and the default is used', async (level) => {
    const { files, findings } = await at(level);
    expect([pagesOf(files), findings]).toEqual([['index', 'one', 'two'], ['1 warning asciidoc']]);
  });
});

describe('links to the repository', () => {
  const FILES: Files = {
    [CONFIG]: `
mirrors: [{ from: lib, to: utf8 }]
manuals: [{ source: m.adoc, formats: [chunked] }]`,
    '.gitignore': 'made/\nutf8/\n',
    'm.adoc': '= M\n\ninclude::parts/a b.adoc[]\n',
    'parts/a b.adoc': `== A

----
include::../utf8/x.c[tag=main]
----

[source,c]
include::../lib/x.c[lines=1]

----
written here
----

[source,md]
----
include::../notes.md[]
include::../made/log.txt[opts=optional]
----

|===
a|
....
include::../lib/x.c[lines=3]
....
|===
`,
    'lib/x.c': 'int a;\n// tag::main[]\nint b;\nint c;\n// end::main[]\n',
    'notes.md': 'One\nTwo\n',
    'made/log.txt': 'Ignored by git\n',
  };
  const URL = 'https://github.com/lamp/works';

  function cloneOf(files: Files = {}, origin = 'https://user:secret@github.com/lamp/works.git') {
    const repository = createRepository({ ...FILES, ...files });
    repository.git('remote', 'add', 'origin', origin);
    return repository;
  }
  async function linksIn(repository: TestRepository, which: Which = {}) {
    const page = String((await buildOf(repository, which)).bytes['m.chunked/a.html']);
    return Array.from(page.matchAll(/href="(http[^"]*)">([^<]*)/g), ([, url, text]) => `${text} ${url}`);
  }

  test('lead to the true file and lines at the commit, and to the editor', async () => {
    const repository = cloneOf();
    const blob = `${URL}/blob/${repository.git('rev-parse', 'HEAD')}`;
    const edit = `Edit this page ${URL}/edit/main/parts/a%20b.adoc`;
    const notes = `notes.md:1–2 ${blob}/notes.md?plain=1#L1-L2`;
    expect(await linksIn(repository)).toEqual([
      `lib/x.c:3–4 ${blob}/lib/x.c#L3-L4`,
      `lib/x.c:1 ${blob}/lib/x.c#L1`,
      notes,
      `lib/x.c:3 ${blob}/lib/x.c#L3`,
      edit,
    ]);
    // The commit does not have these lines.
    repository.write({ 'lib/x.c': `\n${FILES['lib/x.c']}` });
    expect(await linksIn(repository)).toEqual([notes, edit]);
  });

  test.for([
    ['git@github.com:lamp/works.git', URL],
    ['ssh://git@ssh.github.com:443/lamp/works', URL],
    ['https://github.example.org/lamp/works/', 'https://github.example.org/lamp/works'],
    ['https://notgithub.com/lamp/works', undefined],
    ['/srv/git/works', undefined],
  ])('come from an origin of %s', async ([origin, url]) => {
    expect((await linksIn(cloneOf({}, origin))).at(-1)).toBe(
      url && `Edit this page ${url}/edit/main/parts/a%20b.adoc`,
    );
  });

  test('in committed output come from the manual alone, so a commit leaves it fresh', async () => {
    const config = 'manuals: [{ source: m.adoc, formats: [chunked], commit: true }]';
    const repository = cloneOf({
      [CONFIG]: config,
      'parts/a b.adoc': '== A\n\n----\ninclude::../lib/x.c[lines=1]\n----\n',
    });
    expect(await linksIn(repository)).toEqual([]);
    repository.write({
      'm.adoc': `= M\n:site-repository: ${URL}.git\n:site-branch: trunk\n\ninclude::parts/a b.adoc[]\n`,
    });
    expect(await linksIn(repository)).toEqual([
      `lib/x.c:1 ${URL}/blob/trunk/lib/x.c#L1`,
      `Edit this page ${URL}/edit/trunk/parts/a%20b.adoc`,
    ]);
    const { bytes } = await buildOf(repository);
    repository.commit(bytes);
    repository.git('remote', 'remove', 'origin');
    expect((await buildOf(repository, { ref: 'HEAD' })).bytes).toEqual(bytes);
  });

  test.for(['none', 'javascript:alert(1)'])('are left out for a site-repository of %s', async (value) => {
    const repository = cloneOf({
      'm.adoc': `= M\n:site-repository: ${value}\n\ninclude::parts/a b.adoc[]\n`,
    });
    expect(await linksIn(repository)).toEqual([]);
    expect((await buildOf(repository)).brief).toEqual(value === 'none' ? [] : ['m.adoc:1:1 asciidoc']);
  });
});

test('links to an EPUB only where one is built with it', async () => {
  const downloads = async (formats: string[], options = {}) =>
    (await build('chunked', '= T\n\nText.\n', { formats }, options)).text.match(/href="\.\.\/[^"]*"/g);
  expect(await downloads(['chunked', 'epub', 'text'])).toEqual(['href="../m.epub"']);
  expect(await downloads(['html'], { formats: ['chunked', 'epub'] })).toEqual(['href="../m.epub"']);
  expect(await downloads(['chunked', 'epub'], { formats: ['chunked'] })).toBeNull();
});

test("speaks the manual's language, and keeps titles and labels as text", async () => {
  const { files, text } = await build(
    'chunked',
    '= A <b> & "c"\n:lang: de-AT\n:site-next-label: <i>On\n\n== </script> $& x\n',
  );
  expect(text).toContain('placeholder="Suchen"');
  expect(text).toContain('<small>&lt;i&gt;On</small> &lt;/script&gt; $&amp; x</a>');
  expect(text).toContain('href="index.html">A &lt;b&gt; &amp; "c"</a>');
  expect(deadLinks(files)).toEqual([]);
});

test('keeps a script of the manual apart from its own, and has no theme button under site-theme', async () => {
  const { files, text } = await build('chunked', {
    'docs/m.adoc': '= T\n:site-theme: dark\n\n+++<script src="galley-site.js"></script>+++\n',
    'docs/galley-site.js': 'mine()',
  });
  const [, own] = /src="(assets\/galley-site-\w+\.js)"/.exec(text)!;
  expect(String(files[`docs/m.chunked/${own}`])).toBe('mine()');
  expect([text.includes('<html data-theme="dark"'), text.includes('galley-theme')]).toEqual([true, false]);
});

test('a page of a huge book lists only the pages near it', { tags: ['slow'] }, async () => {
  const { files } = await build(
    'chunked',
    `= T\n\n${Array.from({ length: 600 }, (_, n) => `== C${n}\n\n`).join('')}`,
  );
  const sidebar = /<nav id="galley-sidebar".*?<\/nav>/s.exec(String(files['docs/m.chunked/c300.html']))![0];
  const links = Array.from(
    sidebar.matchAll(/href="(\w+)\.html"[^>]*>([^<]*)/g),
    ([, name, title]) => `${name} ${title}`,
  );
  expect([links.length, links[0], links[101], links.at(-1)]).toEqual([202, 'c199 …', 'c300 C300', 'c400 …']);
});

test('its script and styles stay under 40 KB gzipped', async () => {
  const { files } = await build('chunked', '= T\n\n[source,js]\n----\nx\n----\n');
  const own = Object.keys(files).filter((path) => /\.(?:css|js)$/.test(path) && !path.includes('search'));
  expect(own).toHaveLength(3);
  expect(own.reduce((sum, path) => sum + gzipSync(files[path]!).length, 0)).toBeLessThan(40_000);
});
