import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildPdf, fixtureFiles } from './build.js';

const sky = fixtureFiles('images/sky.png')['images/sky.png'];
const pixels = sky.readUInt32BE(16);
const svg = (body: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">${body}</svg>`;

test('an image takes the width that it asks for, up to that of the text', async (context) => {
  const sizes = [
    '',
    'width=200',
    'width=200,pdfwidth=2in',
    'scaledwidth=50%',
    'pdfwidth=25vw',
    'scale=50',
    'width=9000',
  ];
  const pdf = await buildPdf(
    context,
    `:pdf-page-size: 600 x 2000\n:pdf-page-margin: 100\n:imagesdir: art\n\n${sizes.map((size) => `image::sky.jpg[${size}]`).join('\n\n')}\n\nAn image:sky.jpg[,40].\n`,
    { 'art/sky.jpg': sky },
  );
  expect(pdf.findings).toEqual([]);
  expect(pdf.imageWidths()).toEqual(
    [pixels * 0.75, 150, 144, 200, 150, pixels * 0.375, 400, 30].map(Math.round),
  );
});

test('an SVG image shows its text and the files that it links to, in any of its usual encodings', async (context) => {
  const text = '<text y="20" font-family="Arial">Café</text>';
  const pdf = await buildPdf(
    context,
    `image::a/linked.svg[]\n\nimage::latin.svg[]\n\nimage::bom.svg[]\n\nimage::data:image/png;base64,${sky.toString('base64')}[]\n`,
    {
      'a/linked.svg': svg(`${text}<image href="../sky.png" width="40" height="40"/>`),
      'latin.svg': Buffer.from(
        `<?xml version="1.0" encoding="ISO-8859-2"?>${svg(text.replace('Caf', 'Ca\xb3'))}`,
        'latin1',
      ),
      'bom.svg': Buffer.from(`\ufeff${svg(text)}`, 'utf16le'),
      'sky.png': sky,
    },
  );
  expect(pdf.findings).toEqual([]);
  expect(pdf.pages()[0]).toMatch(/^Café Całé Café/);
  expect(pdf.imageWidths()).toHaveLength(2);
});

test('an image that cannot be set leaves its description and a finding', async (context) => {
  const names = [
    'cut.png',
    'empty.png',
    'torn.svg',
    'pointer.png',
    'https://example.com/far.png',
    'absent.png',
  ];
  const pdf = await buildPdf(context, names.map((name, n) => `image::${name}[Picture ${n}]\n`).join('\n'), {
    'cut.png': sky.subarray(0, 100),
    'empty.png': '',
    'torn.svg': '<svg xmlns="http://www.w3.org/2000/svg"><g',
    'pointer.png': 'version https://git-lfs.github.com/spec/v1\n',
  });
  expect(pdf.findings).toEqual([
    ...[1, 3, 5, 7, 9].map((line) => `manual.adoc:${line} format-unsupported`),
    'manual.adoc:11 image-missing',
  ]);
  expect(pdf.pages()[0]).toContain(names.map((_, n) => `[Picture ${n}]`).join(' '));
});

test('covers and the logo come from the attributes of asciidoctor-pdf', async (context) => {
  const pdf = await buildPdf(
    context,
    '= T\n:doctype: book\n:imagesdir: art\n:front-cover-image: art/sky.png\n:title-logo-image: image:sky.png[Logo,pdfwidth=1in]\n:back-cover-image: image:back.png[]\n\n== One\n',
    { 'art/sky.png': sky },
  );
  expect(pdf.pages()).toEqual(['', 'T', 'One T 1']);
  expect(pdf.imageWidths()).toEqual([595, 72]);
  expect(pdf.findings).toEqual(['manual.adoc:6 image-missing']);
});

test('a photo that its EXIF data turns keeps its size', async (context) => {
  const photo = { 'turned.jpg': readFileSync(new URL('./turned.jpg', import.meta.url)) };
  const pdf = await buildPdf(context, 'image::turned.jpg[]\n', photo);
  // The file is 80 pixels wide and 40 high.
  expect(pdf.imageWidths()).toEqual([30]);
});
