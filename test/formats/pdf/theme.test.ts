import { expect, test } from 'vitest';
import { evaluate, parseColour } from '../../../src/formats/pdf/theme/values.js';
import { CONFIG } from '../../support/repository.js';
import { buildPdf, fixtureFiles } from './build.js';
import { squareFont } from './square-font.js';

const THEME = `extends: [default, ./colours.yml]
font:
  catalog:
    merge: true
    Harbour: { normal: harbour.ttf, bold: harbour.ttf }
page:
  size: Letter
  margin: [1in, 0.5in * 3]
  background-color: fffef0
base:
  font-size: 12
  font_color: 000099
heading:
  font-family: Harbour
  font-color: $brand-main
  h3: { font-size: round($base-font-size * 1.6), text-transform: uppercase }
link:
  font-color: [0, 128, 0]
codespan:
  font-color: #a0a
code:
  background-color: #ddeeff
  line-gap: 3
admonition:
  background-color: ffeedd
  label: { font-color: 884400 }
table:
  head: { background-color: 224466, font-color: ffffff }
role:
  alarm: { font-color: ee0000 }
title-page:
  background-color: 113355
  logo: { image: 'image:sky.png[pdfwidth=2in]' }
  title: { font-color: ffcc00 }
header:
  height: 0.7in
  recto: { left: { content: '{document-title} / {section-or-chapter-title}' } }
footer:
  recto:
    right:
      content: |
        Page *{page-number}* of {page-count}, v{revnumber}
        {undefined} goes
index:
  columns: 3
`;

const MANUAL = `= Guide: For Pilots
:revnumber: 2
:doctype: book
:pdf-theme: harbour
:pdf-themesdir: {docdir}/themes
:pdf-fontsdir: fonts;GEM_FONTS_DIR

== Tides

Plain words.

https://example.org[Linked]

\`spanned\`

[.alarm]#Alarming#

=== Neaps

----
listed
----

NOTE: Noted.

|===
| Headed

| Cell
|===
`;

test('a theme sets fonts, page, text, blocks, the title page and running heads', async (context) => {
  const pdf = await buildPdf(context, MANUAL, {
    'themes/harbour-theme.yml': THEME,
    'themes/colours.yml': 'brand:\n  main: #BA3925\n',
    'themes/sky.png': fixtureFiles('images/sky.png')['images/sky.png'],
    'fonts/harbour.ttf': squareFont('Harbour Sans', 'TidesNEAPS'),
  });
  expect(pdf.warnings.map(({ path, severity, message }) => `${path} ${severity} ${message}`)).toEqual([
    'themes/harbour-theme.yml notice The PDF passes over these keys of the theme: code-line-gap, index-columns.',
  ]);
  expect(pdf.info()).toContain('612 x 792 pts');
  expect(pdf.word('Plain').left).toBeCloseTo(108);
  expect(pdf.fonts()).toContain('HarbourSans');
  expect(
    ['Plain', 'NEAPS', 'Linked', 'spanned', 'Alarming', 'NOTE', 'Headed', 'Guide'].map(pdf.colourOf),
  ).toEqual([...['#000099', '#ba3925', '#008000', '#aa00aa', '#ee0000', '#884400', '#ffffff', '#ffcc00']]);
  expect(pdf.xml()).toMatch(/<fontspec [^>]*size="19"[^>]*color="#ba3925"/);
  expect(pdf.colours()).toContain('#113355');
  expect(pdf.imageWidths()).toEqual([144]);
  expect(pdf.colours(2)).toEqual(expect.arrayContaining(['#fffef0', '#ddeeff', '#ffeedd', '#224466']));
  expect(pdf.pages()[1]).toMatch(/^Guide \/ Neaps Tides .* Page 1 of 1, v2$/);
});

test("the configuration comes before what a theme inherits, and a manual's attributes before the theme", async (context) => {
  const pdf = await buildPdf(context, ':pdf-theme: t.yml\n:pdf-page-margin: 50\n\nText\n', {
    [CONFIG]: 'pdf: { paper: letter }\n',
    't.yml': 'extends: default\npage: { margin: 100 }\n',
  });
  expect(pdf.info()).toContain('612 x 792 pts');
  expect(pdf.word('Text').left).toBeCloseTo(50);
});

test.for([
  ['is not YAML', 'base:\n  font-size: [1\nlink: {\n', /^t.yml:3 warning This theme cannot be read/],
  ['is a list', '- a\n', /^t.yml:1 warning .*it has no keys/],
  ['extends one that is gone', 'extends: gone.yml\n', /^t.yml:1 warning The theme "gone.yml" is not in/],
  [
    'extends one outside the repository',
    'extends: ../t.yml\n',
    /^t.yml:1 warning .*is not in the repository/,
  ],
  ['extends itself', 'extends: t.yml !important\nfoo: 1\n', /notice .*: foo\.$/],
  [
    'has wrong values',
    'base: { font-size: big, font-color: $gone }\npage: { size: A44 }\n',
    /notice .*: base-font-size, base-font-color, page-size\.$/,
  ],
  [
    'lacks its fonts',
    'font: { catalog: { X: { normal: x.ttf } } }\nbase: { font-family: X }\n',
    /warning .*similar ones: x.ttf\./,
  ],
] as const)('a theme that %s gets one finding, and the PDF is made', async ([, theme, expected], context) => {
  const pdf = await buildPdf(context, '= T\n:pdf-theme: t.yml\n\n== A\n\nText\n', { 't.yml': theme });
  expect(
    pdf.warnings.map(({ path, line, severity, message }) => `${path}:${line} ${severity} ${message}`),
  ).toEqual([expect.stringMatching(expected)]);
  expect(pdf.pages()[0]).toContain('Text');
});

test.for(['default', 'empty.yml'])(
  'the theme %s sets every element',
  { tags: ['slow'] },
  async (theme, context) => {
    const files = {
      ...fixtureFiles('every-element.adoc', 'images/sky.png', 'images/compass.svg'),
      'empty.yml': '',
    };
    const pdf = await buildPdf(context, `:pdf-theme: ${theme}\ninclude::every-element.adoc[]\n`, files);
    expect(
      pdf.warnings.map(({ message }) => message).filter((message) => !/video|audio/.test(message)),
    ).toEqual([]);
  },
);

test('values are worked out as asciidoctor-pdf does', () => {
  expect(
    ['2 + 3 * 4', 'floor(10.5 * 2.6)', '0.5in', '12 / 3.0', '2 ^ 3 - 1', '1.2em', 'A4'].map(evaluate),
  ).toEqual([14, 27, 36, 4, 7, '1.2em', 'A4']);
  expect(
    ['F00', '#00ff00', [0, 0, 255], [0, 1, 1, 0], ['0%', '0%', '0%', '100%'], 'red'].map(parseColour),
  ).toEqual([...['#ff0000', '#00ff00', '#0000ff', '#ff0000', '#000000', undefined]]);
});
