import { spawnSync } from 'node:child_process';
import { convert } from '@asciidoctor/core';
import { decodeHTML } from 'entities';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toAsciiDoc } from '../../src/transcripts/asciidoc.js';
import { needProgram } from '../support/programs.js';

const STYLE = { prompt: '>', comment: ';' };

const inManual = (transcript: string) =>
  `[example,role=gametranscript]\n====\n${toAsciiDoc(transcript, STYLE)}====\n`;
const ATTRIBUTES = { experimental: '', name: 'VALUE' };
const toHtml = async (transcript: string) =>
  String(await convert(inManual(transcript), { attributes: ATTRIBUTES }));

/** The text of the paragraphs. It allows no markup but a transcript's own, and no line end but a break. */
function shownText(html: string) {
  const paragraphs = [...html.matchAll(/<div class="paragraph">\n<p>(.*?)<\/p>\n<\/div>\n/gs)];
  const inner = paragraphs.map(([whole]) => whole).join('');
  expect(html.trim()).toBe(
    `<div class="exampleblock gametranscript">\n<div class="content">\n${inner || '\n'}</div>\n</div>`,
  );
  return paragraphs
    .map(([, content]) => {
      const lines = content!.replace(/<br>$/, '').split('<br>\n');
      const bare = lines.map((line) =>
        line.replace(/<\/?(?:em|span)(?: class="(?:comment| |pre-wrap)+")?>/g, ''),
      );
      expect(bare.join('')).not.toMatch(/[<>\n]/);
      return decodeHTML(bare.join('\n'));
    })
    .join('\n\n');
}

// biome-ignore format: a table of fragments
const MARKUP = [
  ...'*_`#^~+[]{}\\|@;:.,-=<>&\'"()/!?$% \t', '  ', ' +', '**', '__', '##', '++', '+++', '$$', '--', ' -- ',
  '...', '->', '=>', '<-', '<=', '(C)', '(R)', '(TM)', '((a))', '(((a)))', '<<a>>', '[[a]]', '{name}',
  '{set:a}', '{empty}', '&amp;', '&#42;', '&lt;', '<b>', '<1>', '====', '----', '....', '////', '|===', "'''",
  '<<<', '```', '- - -', '= ', '== ', '* ', '- ', '. ', '1. ', 'a. ', 'iv) ', '• ', '> ', 'a:: ', 'a;; ', '::',
  ':a: ', '// ', '.Title', 'NOTE: ', '[source]', 'include::a[]', 'ifdef::a[]', 'endif::[]', 'image::a.png[]',
  'toc::[]', 'pass:[a]', 'link:a[b]', 'kbd:[a]', 'footnote:[a]', 'https://example.com', 'a@example.com',
  '"File > Save"', "it's", '"`a`"', 'tag::a[]', 'a', 'word', '7', 'é', '日本', '😀', '\u00a0', '\u2028',
  '\u2029', '\ufeff', '\u0085', '\u00960\u0097', '\x1b[1m', '\f', '\v', '\r.',
];
const fragment = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom(...MARKUP) },
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const line = fc
  .array(fragment, { maxLength: 7 })
  .map((parts) => parts.join('').replace(/[\0\n]|\r+$/g, ''))
  .filter((text) => !/^>\s*;\s*(?:tag|end)::\S+\[\]\s*$/.test(text));
const transcript = fc.array(line, { maxLength: 8 }).map((lines) => lines.join('\n'));
const lessOuterBreaks = (text: string) => text.replace(/^\n+|\n+$/g, '');

test('any printed text survives the trip through AsciiDoc to HTML unchanged', {
  tags: ['slow'],
}, async () => {
  await fc.assert(
    fc.asyncProperty(transcript, async (printed) => {
      expect(shownText(await toHtml(printed))).toBe(lessOuterBreaks(printed));
    }),
    { numRuns: 1500 },
  );
});

test('it survives Ruby Asciidoctor too', (context) => {
  const printed = lessOuterBreaks(fc.sample(transcript, 1000).join('\n'));
  const args = ['--embedded', '-a', 'experimental', '-a', 'name=VALUE', '-o', '-', '-'];
  const { stdout } = spawnSync(needProgram(context, 'asciidoctor'), args, {
    input: inManual(printed),
    encoding: 'utf8',
  });
  expect(shownText(stdout).split('\n')).toEqual(printed.split('\n'));
});

test('a command is in italics, and a comment has its role', async () => {
  expect(await toHtml('> take *lamp*  ; why not\nTaken; at last.\n>\n> ; alone\n')).toContain(
    '<p>&#62; <em>take &#42;lamp&#42;</em><span class="pre-wrap">  </span><span class="comment">&#59; why not</span><br>\n' +
      'Taken&#59; at last.<br>\n&#62;<br>\n&#62; <span class="comment">&#59; alone</span><br></p>',
  );
});

test('only a prompt line that holds just a marker becomes one', () => {
  const printed =
    '> ; tag::a-b.1[]\r\n> look ; tag::b[]\r\n; tag::c[]\r\n> ; tag::d[] too\r\n>;end::a-b.1[] \r\n';
  const lines = toAsciiDoc(printed, STYLE).split('\n');
  expect(lines.filter((one) => one.includes('::'))).toEqual(['// tag::a-b.1[]', '// end::a-b.1[]']);
  expect(lines).toHaveLength(6);
});

test('plain text stays legible, and spaces that matter stay in sight', () => {
  expect(toAsciiDoc('Hall\nA "dark" hall: no way (yet).\n\n    a lamp\n', STYLE)).toBe(
    'Hall +\nA "dark" hall: no way (yet).\n\n[.pre-wrap]##    a lamp## +\n',
  );
});

test('the prompt and the comment sign are a matter of configuration', () => {
  expect(toAsciiDoc('sql> -- tag::a[]\nsql> go; -- run\n', { prompt: 'sql>', comment: '--' })).toBe(
    '// tag::a[]\nsql&#62; __go&#59;__ [.comment]##&#45;- run## +\n',
  );
});

test('typeset, a transcript reads as the same text does in prose, and its markup stays text', async () => {
  const shown = async (source: string) =>
    shownText(await convert(`[.gametranscript]\n====\n${source}====\n`));
  const typeset = (printed: string) => shown(toAsciiDoc(printed, { ...STYLE, typeset: true }));
  const lines = ["> don't go... ; it's -- late", "L'été, 'so'--or no--ends"];
  expect(await typeset(`${lines.join('\n')}\n`)).toBe(await shown(`{empty}${lines.join(' +\n')} +\n`));
  expect(await typeset("*It's* (C) {name}\n")).toContain('*It’s* (C) {name}');
});
