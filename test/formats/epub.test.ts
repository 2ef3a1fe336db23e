import { expect, test } from 'vitest';
import { build, PNG, unzipped } from './build.js';

test('describes the book, and packs the images that it shows', async () => {
  const source = `= Q & A
One Author; Other Author
v2, March 9, 2024
:lang: pt_BR
:keywords: a, b
:front-cover-image: image:cover.png[]

ifdef::backend-epub3[image::misnamed.jpg[]]

image::old.bmp[Old]
`;
  const images = { 'docs/cover.png': PNG, 'docs/misnamed.jpg': PNG, 'docs/old.bmp': 'BM' };
  const { files, findings } = await build('epub', { 'docs/m.adoc': source, ...images });
  const book = unzipped(files['docs/m.epub']);
  const opf = String(book['EPUB/package.opf']);
  expect(files['docs/m.epub'].toString('latin1', 30, 58)).toBe('mimetypeapplication/epub+zip');
  expect(opf.match(/(?<=<dc:(?:title|language|creator|subject)>)[^<]*|(?<=modified">)[^<]*/g)).toEqual([
    ...['Q &amp; A', 'pt-BR', 'One Author', 'Other Author', 'a', 'b', '2024-03-09T00:00:00Z'],
  ]);
  expect(opf).toContain('href="cover.png" media-type="image/png" properties="cover-image"');
  expect(Object.keys(book).filter((name) => /png|jpg|bmp/.test(name))).toEqual([
    expect.stringMatching(/^EPUB\/assets\/misnamed-\w+\.png$/),
    'EPUB/cover.png',
  ]);
  expect(String(book['EPUB/index.xhtml'])).toContain('[Old]');
  expect(findings).toEqual(['10 warning format-unsupported']);
});
