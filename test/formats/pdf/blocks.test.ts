import { expect, test } from 'vitest';
import { shippedTheme } from '../../../src/highlight/themes.js';
import { buildPdf } from './build.js';

test('one block shows tokens, a callout, a mark, a role, line numbers and a highlighted line', async (context) => {
  const pdf = await buildPdf(
    context,
    '[source%linenums,js,start=7,highlight=8,subs=+quotes]\n----\nconst #depth# = 4; // <1>\nreturn [.red]#wreck#;\n----\n<1> In fathoms.\n',
  );
  const theme = shippedTheme('default');
  expect(pdf.pages()[0]).toMatch(/^7 const depth = 4; 1 8 return wreck; 1 In fathoms\./);
  expect(pdf.colourOf('const')).toBe(theme.tokens.keyword?.color);
  expect(pdf.colourOf('wreck')).toBe(theme.roles.red?.color ?? '#bf0000');
  expect(pdf.colours()).toEqual(
    expect.arrayContaining([
      theme.background,
      theme.highlightedLine,
      theme.mark.background,
      theme.callout.background,
    ]),
  );
});

test('a role picks the theme of a listing and of a transcript, whose spaces are kept', async (context) => {
  const pdf = await buildPdf(
    context,
    '[source.dark,js]\n----\nlet a;\n----\n\n[.gametranscript]\n====\n&gt; _look_ +\n[.pre-wrap]#left          right#\n====\n',
  );
  expect(pdf.colours()).toEqual(
    expect.arrayContaining([shippedTheme('dark').background, shippedTheme('gametranscript').background]),
  );
  expect(pdf.word('right').left - pdf.word('left').right).toBeGreaterThan(45);
});

test('long lines and long words wrap within the margins, in code, prose and cells', async (context) => {
  const long = 'abcdefghij'.repeat(30);
  const pdf = await buildPdf(
    context,
    `:pdf-page-margin: 100\n\n[source,js]\n----\n\tcall(${'argument, '.repeat(30)});\n${'a.b'.repeat(90)}\n----\n\n${long} \`${long}\`\n\n[cols=4]\n|===\n|a |b |c |${long}\n|===\n`,
  );
  expect(Math.max(...pdf.words().map(({ right }) => right))).toBeLessThan(595.3 - 100 + 3);
  const text = pdf.pages().join('').replaceAll(' ', '');
  expect(text.split(long)).toHaveLength(4);
  expect(text).toContain(`call(${'argument,'.repeat(30)});${'a.b'.repeat(90)}`);
});

test('a table repeats its header, anchors and all, and honours spans', async (context) => {
  const rows = Array.from({ length: 50 }, (_, n) => `|row${n} |x |y`).join('\n');
  const pdf = await buildPdf(
    context,
    `<<head,Up>>\n\n[%header,cols=3]\n|===\n|[[head]]Buoy |((Light)) |Depth\n2+^|Wide .2+|Tall\n|Under |Next\n${rows}\n|===\n\n[index]\n== Index\n`,
  );
  expect(pdf.findings).toEqual([]);
  expect(pdf.pages()[1]).toMatch(/Buoy Light Depth row\d+ x y .* row49 x y Index L Light, 1 /);
  expect(pdf.word('Wide').left).toBeLessThan(pdf.word('Light').left);
  expect(pdf.word('Wide').right).toBeGreaterThan(pdf.word('Light').left - 10);
  expect(pdf.word('Tall').left).toBeCloseTo(pdf.word('Depth').left);
  expect(pdf.word('Next').left).toBeCloseTo(pdf.word('Light').left);
});

test('lists have the markers that they ask for', async (context) => {
  const pdf = await buildPdf(
    context,
    '[upperroman,start=4]\n. four\n.. inner\n\n//-\n\n[%reversed]\n. two\n. one\n\n//-\n\n[decimal,start=0]\n. zero\n\n//-\n\n* [x] done\n* [ ] open\n\n//-\n\n[qanda]\nWhy?:: Because.\n',
  );
  expect(pdf.pages()[0]).toMatch(
    /^IV\. four a\. inner 2\. two 1\. one 00\. zero ☑ done ☐ open 1\. Why\? Because\./,
  );
});

test('a block that is kept together breaks after all where it is taller than the page', async (context) => {
  const lines = Array.from({ length: 70 }, (_, n) => `line${n}`);
  const pdf = await buildPdf(context, `[%unbreakable]\n----\n${lines.join('\n')}\n----\n`);
  expect(
    pdf
      .pages()
      .join(' ')
      .match(/line\d+/g),
  ).toEqual(lines);
});

test('text that looks like Typst or HTML stays text', async (context) => {
  const typst = '#panic("x") $a$ @b \\u{41} ]) } "; read("/settings.json")';
  const usage = 'copy <input> <a> <file> if a<b && c>d';
  const pdf = await buildPdf(
    context,
    `== pass:c[#f(")]\n\n+${typst}+\n\n----\n${typst}\n----\n\n[subs=quotes]\n----\n*${usage}*\n----\n`,
  );
  expect(pdf.findings).toEqual([]);
  expect(pdf.pages()[0]).toContain(`#f(") ${typst} ${typst} ${usage}`);
});

test('what cannot be set is a finding at its line, and the rest is set', async (context) => {
  const depth = Array.from({ length: 60 }, (_, n) => '='.repeat(4 + n));
  const pdf = await buildPdf(
    context,
    [
      '[[twice]]\nFirst.',
      '[[twice]]\nSecond, <<twice,up>>, <<deep,down>>.',
      '<<nowhere,Lost>>',
      'link:#gone[Gone]',
      'link:javascript:go()[Script]',
      '[cols=2]\n|===\n.5+|Tall |Short\n|===',
      '++++\n<iframe src="x"></iframe><p>Raw</p>\n++++',
      `${depth.join('\n')}\n[[deep]]Buried.\n${depth.toReversed().join('\n')}`,
      'Last.',
    ].join('\n\n'),
  );
  expect(pdf.findings).toEqual([
    'manual.adoc:4 id-duplicate',
    'manual.adoc:7 xref-unresolved',
    ...[9, 11, 14, 18, 22].map((line) => `manual.adoc:${line} format-unsupported`),
  ]);
  expect(pdf.pages()[0]).toMatch(
    /^First\. Second, up, down\. Lost Gone Script Tall Short Raw Buried\. Last\./,
  );
});
