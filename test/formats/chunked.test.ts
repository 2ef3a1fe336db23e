import { expect, test } from 'vitest';
import { build, deadLinks, PNG, wordsIn } from './build.js';

const BOOK = `= Book
:doctype: book
:toc: left

Preamble.

= Part

== Café

See <<far>>.footnote:[First.] link:notes.txt[]

image::../_art/a b.png[link=self]

== Index

[#far]
=== Far

Text.footnote:[Second.]

== 日本
`;

test('makes a page for each part and chapter, in a folder that holds all it needs', async () => {
  const { files } = await build('chunked', { 'docs/m.adoc': BOOK, '_art/a b.png': PNG });
  const page = (name: string) => String(files[`docs/m.chunked/${name}.html`]);
  expect(Object.keys(files).map((path) => path.replace(/^docs\/m.chunked\/|-\w{8}(?=\.)/g, ''))).toEqual([
    ...['index', 'part', 'cafe', 'index-2', 'section'].map((name) => `${name}.html`),
    ...['assets/a-b.png', 'galley-search-index.js', 'galley-search.js', 'galley-site.css', 'galley-site.js'],
  ]);
  expect(deadLinks(files)).toEqual(['../notes.txt']);
  expect(page('cafe')).toContain('<a href="index-2.html#far">Far</a>');
  expect(page('cafe')).toContain('<title>Café · Book</title>');
  expect(
    page('cafe')
      .match(/rel="(?:prev|contents|next)" href="[^"]*"/g)
      ?.slice(0, 3),
  ).toEqual([
    'rel="contents" href="index.html"',
    'rel="prev" href="part.html"',
    'rel="next" href="index-2.html"',
  ]);
  expect(wordsIn(page('index-2'))).toContain('2. Second.');
  expect(page('index-2')).not.toContain('First.');
});

test('has contents on its first page though toc and sectids are unset', async () => {
  const { text, files } = await build('chunked', '= T\n:!sectids:\n\n== A\n\n<<gone>>\n\n== A\n');
  expect(text).toContain('<a href="a-2.html#_a_2">A</a>');
  expect(deadLinks(files)).toEqual([]);
});
