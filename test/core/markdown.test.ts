import { findAll, textContent } from 'domutils';
import fc from 'fast-check';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { fenced, htmlText, inlineCode, inlineText, link } from '../../src/core/markdown.js';
import { printable } from '../../src/core/printable.js';
import { githubHtml } from '../support/markdown.js';

const PIECES = [
  ...'`*_~[]()<>&|\\#!-+=:@$". aé1',
  ...['```', '@someone', '#12', ':tada:', 'https://example.com', 'www.example.com', 'a@example.com', '&amp;'],
  ...['<b>', '</details>', '<!--', '-->', '[a](b)', '![a](b)', '1. ', '[ ] '],
];
const samples = fc
  .sample(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }), 2000)
  .map((pieces) => pieces.join('').trim().replace(/ +/g, ' '))
  .filter(Boolean);

const named = (name: string, node: any) => findAll((element) => element.name === name, node.children);
const outsideCode = (node: any) =>
  node.children.map((child: any) => (child.name === 'code' ? ' ' : textContent(child))).join('');

test.for([
  ['inlineText', 'p', inlineText],
  ['inlineCode', 'p', inlineCode],
  ['htmlText', 'summary', (text: string) => `<summary>${htmlText(text)}</summary>`],
] as const)('%s shows any text as it is, with nothing that GitHub acts on', ([, tag, escaped], context) => {
  const blocks = named(tag, parseDocument(githubHtml(context, samples.map(escaped).join('\n\n'))));
  expect(blocks.map((block) => textContent(block))).toEqual(samples.map(printable));
  for (const block of blocks) {
    expect(findAll((element) => element.name !== 'code', block.children)).toEqual([]);
    expect(outsideCode(block)).not.toMatch(/@\w|#\d|:\w+:|\$/);
  }
});

test('no text closes its fence', (context) => {
  const texts = [...samples, '```\n@someone\n````', '~~~', 'a\r```\rb'];
  const page = parseDocument(githubHtml(context, texts.map((text) => fenced(text)).join('\n\n')));
  expect(named('pre', page)).toHaveLength(texts.length);
  expect(outsideCode({ children: page.children.filter((node: any) => node.name !== 'pre') }).trim()).toBe('');
});

test('ordinary text stays readable in the Markdown itself', () => {
  expect(inlineText('No "EXITs" in manual_05.adoc. Ask "@ann".')).toBe(
    'No "EXITs" in manual_05.adoc. Ask "`@ann`".',
  );
});

test('an address cannot end its link', () => {
  expect(link('a', 'https://example.com/a (b)')).toBe('[a](https://example.com/a%20%28b%29)');
});
