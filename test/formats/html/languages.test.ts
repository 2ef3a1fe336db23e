import { expect, test } from 'vitest';
import { build } from '../build.js';

const paragraphOf = async (source: string) =>
  /<div id="content">.*?<(?:p|pre)>(.*?)<\/(?:p|pre)>/s.exec(
    (await build('html', `= T\n\n${source}\n`)).text,
  )![1];

test.for([
  ['先加油\n再点灯。', '先加油再点灯。'],
  ['ランプを\n**つける**\nこと', 'ランプを<strong>つける</strong>こと'],
  ['好。\nGalley\n（工具）', '好。Galley（工具）'],
  ['他说\n“好”\n就走', '他说“好”就走'],
  ['𠮷\n野', '𠮷野'],
  ['使用\nGalley\n构建', '使用\nGalley\n构建'],
  ['등불을\n켜다', '등불을\n켜다'],
  ['一 +\n二', '一<br>\n二'],
  ['----\n一\n二\n----', '一\n二'],
  ['[verse]\n一\n二\n\n三\n四', '三四'],
])('the lines of %j are joined as %j', async ([source, html]) => {
  expect(await paragraphOf(source)).toBe(html);
});

test.for([
  ['he', true],
  ['ar_EG', true],
  ['az-Arab', true],
  ['ug-Latn', false],
  ['arn', false],
] as const)('lang %s runs right to left: %s', async ([lang, isRightToLeft]) => {
  for (const format of ['html', 'xhtml', 'chunked'])
    expect(/<html[^>]* dir="rtl"/.test((await build(format, `= T\n:lang: ${lang}\n`)).text)).toBe(
      isRightToLeft,
    );
});

test('a page carries the shapes of its own icons only, and names an icon that has none', async () => {
  const source = '= T\n:icons: font\n\nicon:gear[] icon:nonesuch[].footnote:[icon:bug[\\]]\n';
  const { text } = await build('html', source);
  expect(text.match(/^i\.fa\.fa-[\w-]+/gm)).toEqual(['i.fa.fa-bug', 'i.fa.fa-gear']);
  expect(text).toContain('content:"[nonesuch]"');
  const withOwnFont = await build('html', source, {
    attributes: { 'iconfont-cdn': 'https://example.com/fa.css' },
  });
  expect(withOwnFont.text).not.toContain('i.fa.fa-gear');
});

test('a formula needs no script, unless the manual says where MathJax is, and stays valid SVG in XHTML', async () => {
  const source = '= T\n:stem:\n\nstem:[x^2]\n';
  const { text } = await build('xhtml', source);
  expect([/<svg [^>]*viewBox=/.test(text), text.includes('<script')]).toEqual([true, false]);
  const live = await build('html', source, { attributes: { mathjaxdir: 'https://example.com/mj/' } });
  expect(live.text).toContain('<script src="https://example.com/mj/MathJax.js?');
});
