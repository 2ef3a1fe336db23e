import { execFileSync } from 'node:child_process';
import { load } from '@asciidoctor/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { highlightHtml } from '../../src/highlight/html.js';
import { needProgram } from '../support/programs.js';
import { block, brief, codeIn, jobFor, page, withoutHighlighting } from './page.js';

const EVERYTHING = `${block(
  'alan,linenums,start=9,highlight=10,subs="+quotes"',
  'The #lamp# IsA object -- <1>\n  "A [.red]#<hot># & $nbright <2>\n  lamp."',
)}<1> One\n<2> Two\n`;

describe('one block', () => {
  test('has callouts, marks, role spans, line numbers and a highlighted line together', async () => {
    const { html, code } = await page(EVERYTHING);
    const number = '<span class="line-number"></span>';
    expect(brief(code[0]).split('\n')).toEqual([
      `${number}‹keyword The› <mark>lamp</mark> ‹keyword IsA› ‹class-name object› ‹comment -- ›<b class="conum">(1)</b>`,
      `<span class="line-highlight">${number}  ‹string "A ›<span class="red">‹string &lt;hot&gt;›</span>` +
        '‹string  &amp; ›‹escape $n›‹string bright ›<b class="conum">(2)</b></span>',
      `${number}‹string   lamp."›`,
    ]);
    expect(html).toContain('style="counter-reset:line 8;--gutter:4ch"');
  });

  test('is, less its highlighting, what Ruby Asciidoctor gives', async (context) => {
    const asciidoctor = needProgram(context, 'asciidoctor');
    const source = `${EVERYTHING}\n${block('xml', '<a b="c"/> <!--1-->')}<1> One\n\n:icons: font\n\n${EVERYTHING}`;
    const ruby = execFileSync(asciidoctor, ['-e', '-o', '-', '-'], { input: source }).toString();
    expect(codeIn(ruby)).toHaveLength(3);
    expect((await page(source)).code.map(withoutHighlighting)).toEqual(codeIn(ruby));
  });

  test('colours a word that a mark cuts in two as one word', async () => {
    const { code } = await page(block('js,subs=+quotes', 'ret##urn 1##2'));
    expect(brief(code[0])).toBe('‹keyword ret›<mark>‹keyword urn› ‹number 1›</mark>‹number 2›');
  });

  test('keeps a mark whole where it runs out of a highlighted line', async () => {
    const { code } = await page(block('text,subs=+quotes,highlight=1', 'a #b\nc# d'));
    const part = (text: string) => `<span class="line-highlight-part">${text}</span>`;
    expect(code[0]).toBe(`${part('a ')}<mark>${part('b')}\nc</mark> d`);
  });

  test('puts no span into a script that is passed through', async () => {
    const { code } = await page(block('js,subs=none', '<script>if (1) a()</script> if'));
    expect(brief(code[0])).toBe('<script>if (1) a()</script> ‹keyword if›');
  });

  test.each([
    ['highlight=2', [2]],
    ['highlight="1,3..4"', [1, 3, 4]],
    ['highlight=2-3;5', [2, 3, 5]],
    ['highlight=3..;!4', [3, 5]],
    ['highlight=4..-1', [4, 5]],
    ['highlight=4..999999999999', [4, 5]],
    ['highlight=4..2;x', []],
    ['linenums,start=10,highlight=11', [2]],
    ['start=10,highlight=2', [2]],
  ])('with %s highlights the lines %j', async (attributes, expected) => {
    const lines = (await page(block(`text,${attributes}`, 'a\nb\nc\nd\ne'))).code[0]!.split('\n');
    expect(lines.flatMap((line, index) => (line.includes('line-highlight') ? index + 1 : []))).toEqual(
      expected,
    );
  });
});

describe('a manual', () => {
  test.each(['rouge', 'pygments', 'coderay', 'highlight.js', 'highlightjs', 'prettify'])(
    'that names %s is highlighted like any other',
    async (name) => {
      const body = block('ruby', 'def a; end');
      const named = await page(`:source-highlighter: ${name}\n\n${body}`);
      expect(named).toEqual(await page(body));
      expect(brief(named.code[0])).toContain('‹keyword def›');
    },
  );

  test('can switch the colouring off', async () => {
    const body = block('js', 'let a');
    expect((await page(`:source-highlighter: none\n\n${body}`)).code).toEqual(['let a']);
    expect((await page(body, {}, { 'source-highlighter': null })).code).toEqual(['let a']);
  });

  test('is highlighted in table cells, lists and fences, and by source-language', async () => {
    const { code } = await page(
      `:source-language: js\n\n|===\na|\n${block('js', 'let a')}|===\n\nterm::\n+\n\`\`\`js\nlet a\n\`\`\`\n\n----\nlet a\n----\n`,
    );
    expect(code.map(brief)).toEqual(Array(3).fill('‹keyword let› a'));
  });

  test('with no source block and no themed block gets no CSS', async () => {
    expect((await page('Text\n\n....\nliteral\n....\n\n====\nexample\n====\n')).css).toBe('');
  });
});

test('removing the highlighting from any block gives back exactly the unhighlighted block', {
  tags: ['slow'],
}, async () => {
  const fragments = [
    ...[
      '\n',
      '\n',
      '\n\n',
      ' ',
      ' ',
      '\t',
      '"',
      "'",
      '`',
      '\\',
      '-- ',
      '//',
      '/*',
      '*/',
      '////',
      '${',
      '}',
      '$p',
    ],
    ...[
      '<',
      '>',
      '&',
      '&amp;',
      '&#169;',
      '&copy;',
      '<b>',
      '</b>',
      '<a href="x">',
      '<?php ',
      '?>',
      '<!--',
      '-->',
    ],
    ...[
      ' <1>\n',
      ' # <2> <3>\n',
      ' <!--1-->\n',
      ' \\<1>\n',
      ' <.>\n',
      '(C)',
      '...',
      ' +\n',
      '{nbsp}',
      '{lt}',
    ],
    ...['#', '##', ' #if a# ', ' [.red]#end\nif# ', '[#id]##a\n"b##', '*', '_', '+++<u>+++', 'pass:[<br>]'],
    ...[
      'https://example.com[if]',
      'footnote:[if]',
      '((if))',
      'image:a.png[]',
      'if',
      'End',
      'é',
      '😀',
      '\u00a0',
      '12',
    ],
  ];
  const blocks = fc.record({
    language: fc.constantFrom(
      'alan',
      'bnf',
      'js',
      'jsx',
      'html',
      'php',
      'python',
      'bash',
      'md',
      'diff',
      'nope',
      '',
    ),
    subs: fc.constantFrom(
      'verbatim',
      '+quotes',
      'quotes',
      '+macros',
      'normal',
      'none',
      '+attributes,+quotes',
    ),
    options: fc.subarray(['linenums', 'start=7', 'highlight=2..3;8', 'role=dark', 'options=nowrap']),
    icons: fc.constantFrom({}, { icons: 'font' }, { icons: 'image' }),
    parts: fc.array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...fragments) },
        { weight: 1, arbitrary: fc.string() },
      ),
      { maxLength: 40, size: 'max' },
    ),
  });
  const job = await jobFor();
  const inside = (html: string) => html.replace(/<pre class="highlight[^>]*>/, '<pre>');
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(blocks, async ({ language, subs, options, icons, parts }) => {
      const source = block([language, ...options, `subs="${subs}"`].join(','), parts.join(''));
      const plain = inside(String(await (await load(source, { attributes: icons, logger: null })).convert()));
      const document = await load(source, { attributes: icons, logger: null });
      await highlightHtml(job, document);
      const highlighted = inside(String(await document.convert()));
      if (highlighted !== plain) changed += 1;
      expect(withoutHighlighting(highlighted)).toBe(plain);
    }),
    { numRuns: 600 },
  );
  expect(changed).toBeGreaterThan(400);
});
