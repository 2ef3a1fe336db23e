import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { bytes } from '../support/repository.js';
import { build, deadLinks, fixture, fixtureManual, PNG, SVG, wordsIn } from './build.js';

const EMBEDDED = `data:image/png;base64,${PNG.toString('base64')}`;

test('has the text that Ruby Asciidoctor gives', async (context) => {
  const source = String(fixture('every-element.adoc')).replace(/^\[(?:index|graphviz)\]$/gm, '');
  const files = { ...fixtureManual('every-element'), 'docs/m.adoc': source };
  // With `mathjaxdir`, formulas are left to the browser, as Ruby Asciidoctor leaves them.
  const { text, folder } = await build('html', files, { attributes: { mathjaxdir: '' } });
  const args = ['-q', '-a', 'reproducible', '-o', '-', folder.path('docs/m.adoc')];
  const ruby = execFileSync(needProgram(context, 'asciidoctor'), args, { encoding: 'utf8' });
  expect(wordsIn(text)).toBe(wordsIn(ruby));
});

test('says that it is UTF-8, whatever the source is', async () => {
  const { text } = await build('html', { 'docs/m.adoc': bytes('= Caf\xE9\n:encoding: iso-8859-1\n') });
  expect(text).toContain('<meta charset="UTF-8">');
  expect(text).toContain('<h1>Café</h1>');
});

describe('images', () => {
  const files = {
    'docs/m.adoc': '= T\n:imagesdir: ../art\n\nimage::a b#1.png[]\n\n* image:{docdir}/c.png[]\n',
    'art/a b#1.png': PNG,
    'docs/c.png': PNG,
  };

  test('stay links beside the source, and are named for --out', async () => {
    const { text, linked } = await build('html', files);
    expect(text).toContain('<img src="../art/a%20b%231.png"');
    expect(text).toContain('<img src="c.png"');
    expect(linked).toEqual(['art/a b#1.png', 'docs/c.png']);
  });

  test.for([
    ['in another folder', { to: 'site' }, {}],
    ['under data-uri', { attributes: { 'data-uri': true } }, {}],
    ['in a standalone page', {}, { standalone: true }],
  ] as const)('are embedded %s', async ([, entry, options]) => {
    const { text, linked } = await build('html', files, entry, options);
    expect(text.split(`src="${EMBEDDED}"`)).toHaveLength(3);
    expect(linked).toEqual([]);
  });

  test('of passthroughs, docinfo, icons and the favicon travel too, but not those in code', async () => {
    const source = `= T\n:docinfo: shared\n:icons:\n:favicon: f.png\n\nNOTE: x\n\n+++<IMG SRC='f.png'>+++\n\n <img src="f.png">\n`;
    const docinfo = '<style>p { background: url(f.png) }</style><!-- <img src="f.png"> -->';
    const all = {
      'docs/m.adoc': source,
      'docs/docinfo.html': docinfo,
      'docs/f.png': PNG,
      'docs/images/icons/note.png': PNG,
    };
    const { text } = await build('html', all, { to: 'site' });
    expect(text.split(EMBEDDED)).toHaveLength(5);
    expect(text).toContain('&lt;img src="f.png"&gt;');
  });

  test('that are missing, remote or outside the repository are left as written', async () => {
    const source =
      '= T\n\nimage::gone.png[]\n\nimage::https://example.com/a.png[]\n\nimage::../../up.svg[opts=inline]\n';
    const { text, findings } = await build('html', source, { to: 'site' });
    expect(text.match(/(?<=<img src=")[^"]*/g)).toEqual([
      'gone.png',
      'https://example.com/a.png',
      '../../up.svg',
    ]);
    expect(findings).toEqual(['3 error image-missing', '7 error image-missing']);
  });

  test('can be inline or interactive SVG', async () => {
    const source = '= T\n\nimage::c.svg[A,20,opts=inline]\n\n* image:c.svg[B,opts=interactive]\n';
    const { text } = await build('html', {
      'docs/m.adoc': source,
      'docs/c.svg': `<?xml version="1.0"?>\n${SVG}`,
    });
    expect(text).toContain('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 96 96" width="20">');
    expect(text).toContain('<object type="image/svg+xml" data="c.svg"><span class="alt">B</span></object>');
  });
});

describe('a stylesheet', () => {
  const styled = (header: string) => ({
    'docs/m.adoc': `= T\n:stylesdir: css\n:stylesheet: own.css\n${header}`,
    'docs/css/own.css': '@import "more.css"; h1 { background: url(../a.png) } /* $& </style> */',
    'docs/css/more.css': '@import url(own.css); p { color: teal }',
    'docs/a.png': PNG,
  });

  test('is embedded with all that it needs, though its imports form a circle', async () => {
    const { text } = await build('html', styled(''));
    expect(text).toContain(`h1 { background: url("${EMBEDDED}") } /* $& <\\/style> */`);
    expect(atob(/@import url\("data:text\/css.*?,(.*?)"/.exec(text)![1])).toContain('p { color: teal }');
    expect(text).not.toContain('Asciidoctor default stylesheet');
  });

  test('stays a link under linkcss, and is copied where the page is not beside it', async () => {
    const beside = await build('html', styled(':linkcss:\n'));
    expect(beside.linked).toEqual(['docs/a.png', 'docs/css/more.css', 'docs/css/own.css']);
    const away = await build('html', styled(':linkcss:\n'), { to: 'site' });
    expect(Object.keys(away.files)).toEqual(['site/m.html', 'site/css/own.css']);
    expect(deadLinks(away.files)).toEqual([]);
    const alone = await build('html', styled(':linkcss:\n'), {}, { standalone: true });
    expect(alone.text).not.toContain('<link');
  });

  test("of Asciidoctor's is written under linkcss, unless copycss is unset", async () => {
    const { files, text } = await build('html', '= T\n:linkcss:\n');
    expect(text).toContain('href="./asciidoctor.css"');
    expect(String(files['docs/asciidoctor.css'])).toContain('Asciidoctor default stylesheet');
    expect(Object.keys((await build('html', '= T\n:linkcss:\n:!copycss:\n')).files)).toEqual(['docs/m.html']);
  });

  test.for(['gone.css', '../../outside.css'])(
    'that is not in the repository is reported: %s',
    async (name) => {
      expect((await build('html', `= T\n:stylesheet: ${name}\n`)).findings).toEqual(['1 warning asciidoc']);
    },
  );
});

test('a page in another folder links to files beside it, or else beside the source', async () => {
  const source =
    '= T\n\nlink:a.txt[] link:b.txt#x[] link:c.txt[] xref:other.adoc[] image:s.png[link=big.png]\n';
  const files = {
    'docs/a.txt': '',
    'site/a.txt': '',
    'docs/b.txt': '',
    'docs/s.png': PNG,
    'docs/big.png': PNG,
  };
  const { text, linked } = await build('html', { 'docs/m.adoc': source, ...files }, { to: 'site' });
  const links = text.match(/(?<=<a [^>]*href=")[^"]*/g);
  expect(links).toEqual(['a.txt', '../docs/b.txt#x', 'c.txt', 'other.html', '../docs/big.png']);
  expect(linked).toEqual(['docs/big.png']);
});
