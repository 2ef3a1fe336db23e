import render from 'dom-serializer';
import { findAll, findOne, removeElement, textContent } from 'domutils';
import fc from 'fast-check';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { markChanges } from '../../../src/report/marked-html/mark.js';

const page = (body: string) =>
  `<!DOCTYPE html><html><head><title>T</title></head><body>${body}</body></html>`;

/** The marked body, less Galley's bar and anchors, with [-lost-] and {+gained+} text. */
function marked(before: string, after: string) {
  const document = parseDocument(markChanges(page(before), page(after), 'Caption'));
  findAll(
    ({ name, attribs }) => /^(nav|style)$/.test(name) || attribs.class === 'galley-place',
    document,
  ).forEach(removeElement);
  return render(findOne(({ name }) => name === 'body', document)!.children, { encodeEntities: 'utf8' })
    .replace(/<span>(.*?)<\/span>| data-galley="changed"/gs, '$1')
    .replace(/<del[^>]*>(.*?)<\/del>/gs, '[-$1-]')
    .replace(/<ins[^>]*>(.*?)<\/ins>/gs, '{+$1+}');
}

test.each([
  ['a changed word', '<p>Un café noir.</p>', '<p>Un thé noir.</p>', '<p>Un [-café-]{+thé+} noir.</p>'],
  [
    'a phrase as one edit',
    '<p>It is very cold in here.</p>',
    '<p>It is rather warm in here.</p>',
    '<p>It is [-very cold-]{+rather warm+} in here.</p>',
  ],
  [
    'a word in a link',
    '<p>See <a href="#x">the old map</a>.</p>',
    '<p>See <a href="#x">the new map</a>.</p>',
    '<p>See <a href="#x">the [-old-]{+new+} map</a>.</p>',
  ],
  ['nothing for a rewrapped line', '<p>one two\nthree</p>', '<p>one\ntwo three</p>', '<p>one\ntwo three</p>'],
  ['indentation in a listing', '<pre>if\n x</pre>', '<pre>if\n   x</pre>', '<pre>if[-\n -]{+\n   +}x</pre>'],
  ['a new paragraph', '<p>a</p>', '<p>a</p><p>b <em>c</em></p>', '<p>a</p><p>{+b +}<em>{+c+}</em></p>'],
  ['a lost paragraph', '<p>a</p><p>b</p><p>c</p>', '<p>a</p><p>c</p>', '<p>a</p>[-b-]<p>c</p>'],
  ['a lost last paragraph', '<p>a</p><p>b</p>', '<p>a</p>', '<p>a</p>[-b-]'],
  ['a rewritten paragraph', '<p>one two</p>', '<p>three four</p>', '[-one two-]<p>{+three four+}</p>'],
  [
    'a lost cell inside the next',
    '<table><tr><td>a</td><td>b</td></tr></table>',
    '<table><tr><td>b</td></tr></table>',
    '<table><tr><td>[-a-]b</td></tr></table>',
  ],
  ['a character of Japanese', '<p>猫が好きです</p>', '<p>犬が好きです</p>', '<p>[-猫-]{+犬+}が好きです</p>'],
  ['lost markup as text', '<p>a</p><p>&lt;script&gt;</p>', '<p>a</p>', '<p>a</p>[-&lt;script&gt;-]'],
])('marks %s', (_, before, after, expected) => {
  expect(marked(before, after)).toBe(expected);
});

test('marks a replaced image, and links to each place', () => {
  const html = markChanges(
    page('<div><img src="data:a" alt="Map"></div><p>same</p><p>x y</p>'),
    page('<div><img src="data:b" alt="Map"></div><p>same</p><p>x z</p>'),
    '<b>',
  );
  expect(html).toContain('<img src="data:b" alt="Map" data-galley="changed">');
  expect(html).toContain(
    '&lt;b&gt; · 2 changes <a href="#galley-change-1">1</a><a href="#galley-change-2">2</a>',
  );
  expect(html).toContain('id="galley-change-2"');
});

test('a page reads as the new one without its deletions, and holds the old words without its insertions', () => {
  const words = fc.array(fc.constantFrom('a', 'b', 'é', 'dd', '<em>e f</em>', '&amp;'), { minLength: 1 });
  const body = fc.array(words).map((blocks) => blocks.map((block) => `<p>${block.join(' ')}</p>`).join(''));
  const read = (html: string) => textContent(parseDocument(html));
  const letters = (html: string) => [...read(html).replaceAll(' ', '')].sort();
  fc.assert(
    fc.property(body, body, (before, after) => {
      const result = marked(before, after);
      expect(read(result.replace(/\[-.*?-\]|\{\+|\+\}/g, ''))).toBe(read(after));
      expect(letters(result.replace(/\{\+.*?\+\}|\[-|-\]/g, ''))).toEqual(letters(before));
    }),
  );
});

test('a formula counts as one word, and a diagram is shown as it was and as it is', () => {
  const formula = (shape: string, id: string) => `<svg role="img"><path id="${id}" d="${shape}"/></svg>`;
  const paragraph = (svg: string) => `<body><p>The area is ${svg} in all.</p></body>`;
  expect(markChanges(paragraph(formula('M1', 'a')), paragraph(formula('M2', 'a')), '')).toContain(
    `is <del class="galley">${formula('M1', 'a')}</del><ins class="galley">${formula('M2', 'a')}</ins> in`,
  );
  expect(markChanges(paragraph(formula('M1', 'a')), paragraph(formula('M1', 'b')), '')).toContain(
    '0 changes',
  );

  const image = (data: string) => `<body><div><img src="data:,${data}" alt="Flow"></div></body>`;
  expect(markChanges(image('old'), image('new'), '')).toMatch(/<del[^>]*>.*data:,old.*<\/del>.*data:,new/s);
});
