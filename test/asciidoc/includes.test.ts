import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildOf, checkFiles, checkOf, EVERY_SNAPSHOT, quoting, textOf } from '../support/engine.js';
import { bytes, CONFIG, createRepository, temporaryFolder } from '../support/repository.js';

const quoted = (content: string | Buffer, attributes: string) =>
  textOf(createRepository({ 'm.adoc': quoting('x.txt', attributes), 'x.txt': content }));

const OVERLAPPING = '# tag::a[]\n1\n# tag::b[]\n2\n# end::a[]\n3\n# end::b[]\n';

describe('the lines that an include takes', () => {
  test.each([
    [bytes('\xEF\xBB\xBF; tag::a[]\r\nlook\r\n; end::a[]'), 'tag=a', ['look']],
    ['-- tag::a-b.1[]\nx\n\t-- end::a-b.1[]\n', 'tag=a-b.1', ['x']],
    [OVERLAPPING, 'tag=a', ['1', '2']],
    [OVERLAPPING, 'tag=b', ['2', '3']],
    [OVERLAPPING, 'tags=!b', ['1']],
    ['0\n# tag::a[]\n1\n# tag::b[]\n2\n# end::b[]\n# end::a[]\n', 'tags=a;!*', ['1']],
    ['0\n# tag::a[]\n1\n# end::a[]\n', 'tags=**', ['0', '1']],
    ['0\n# tag::a[]\n1\n# end::a[]\n', 'tags=*', ['1']],
    ['a\nb\nc\nd\n', 'lines=1;3..4', ['a', 'c', 'd']],
    ['a\nb\nc\nd\n', 'lines="1,3..4"', ['a', 'c', 'd']],
    ['a\nb\nc\nd\n', 'lines=3..', ['c', 'd']],
    ['a\nb\nc\nd\n', 'lines=3..-1', ['c', 'd']],
    ['    a\n      b\n', 'indent=2', ['  a', '    b']],
    ['    a\n', 'indent=-1', ['    a']],
    ['a\rb\rc\r', 'lines=2', ['b']],
    [bytes('caf\xE9\n'), '', ['café']],
    [bytes('caf\xE9\n'), 'encoding=iso-8859-1', ['café']],
    [bytes('\xCD\xC9\xD2\n'), 'encoding=koi8-r', ['мир']],
  ])('%j with [%s]', async (content, attributes, lines) => {
    expect(await quoted(content, attributes)).toEqual(lines);
  });

  test('tabs are expanded before they are indented anew', async () => {
    const repository = createRepository({
      'm.adoc': '= M\n:tabsize: 4\n\n----\ninclude::x.c[indent=0]\n----\n',
      'x.c': '\ta\n      b\n',
    });
    expect(await textOf(repository)).toEqual(['a', '  b']);
  });

  test.each(['9..12', '3..2', '0', '1..999999999', ''])(
    'lines=%s is reported at the include',
    async (range) => {
      const { brief } = await checkFiles({
        'm.adoc': quoting('x.txt', `lines=${range}`),
        'x.txt': 'a\nb\nc\nd\n',
      });
      expect(brief).toEqual(['m.adoc:4:1 include-lines']);
    },
  );

  test('a tag is matched whole, and the nearest is offered', async () => {
    const { findings } = await checkFiles({
      'm.adoc': quoting('x.i', 'tag=a-b'),
      'x.i': '-- tag::a-b.1[]\nx\n\t-- end::a-b.1[]\n',
    });
    expect(findings[0]).toMatchObject({
      rule: 'include-tag-missing',
      line: 4,
      message: 'x.i has no tag "a-b". Did you mean "a-b.1"?',
    });
  });
});

describe('the file that an include names', () => {
  test('is found from the including file, through attributes and docdir', async () => {
    const repository = createRepository({
      'docs/m.adoc': '= M\n:lib: ../../lib\n\ninclude::parts/one.adoc[leveloffset=+1]\n',
      'docs/parts/one.adoc': '= One\n\ninclude::{lib}/a.txt[]\n\ninclude::{docdir}/b.txt[]\n\n== Two\n',
      'docs/b.txt': 'bee\n',
      'lib/a.txt': 'ay\n',
    });
    expect(await textOf(repository, 'docs/m.adoc')).toEqual(['One', 'ay', 'bee', 'Two']);
    expect((await checkOf(repository)).brief).toEqual([]);
  });

  test('is found from a table cell and from a one-line conditional', async () => {
    const repository = createRepository({
      'm.adoc': '= M\n\n|===\na|include::a.adoc[]\n|===\n\nifndef::x[include::b.adoc[]]\n',
      'a.adoc': 'ay\n',
      'b.adoc': 'bee\n',
    });
    expect(await textOf(repository)).toEqual(['ay', 'bee']);
  });

  test('may be absent where it is optional', async () => {
    const repository = createRepository({
      'm.adoc': '= M\n\ninclude::no.adoc[opts=optional]\ninclude::{no}/x.adoc[opts=optional]\nend\n',
    });
    expect(await textOf(repository)).toEqual(['end']);
    expect((await checkOf(repository)).brief).toEqual([]);
  });

  test('leaves the manual incomplete where it is absent, worded as Asciidoctor words it', async () => {
    const repository = createRepository({ 'm.adoc': quoting('lib/verb.i', 'tag=a'), 'lib/verbs.i': '' });
    expect(await textOf(repository)).toEqual(['Unresolved directive in m.adoc - include::lib/verb.i[tag=a]']);
    expect((await checkOf(repository)).messages).toEqual([
      'The included file lib/verb.i does not exist. Did you mean lib/verbs.i?',
    ]);
    expect((await buildOf(repository)).files[0]).toMatchObject({ path: 'm.html', isIncomplete: true });
  });

  test('names an attribute that is not defined', async () => {
    const { brief, messages } = await checkFiles({ 'm.adoc': quoting('{src}/a.c') });
    expect(brief).toEqual(['m.adoc:4:1 reference-unknown']);
    expect(messages[0]).toContain('no value for the attribute "src"');
    expect((await buildOf(createRepository({ 'm.adoc': quoting('{src}/a.c') }))).findings).toMatchObject([
      { severity: 'error' },
    ]);
  });

  test('is only a notice where git ignores it, until it is built', async () => {
    const repository = createRepository({ 'm.adoc': quoting('out/run.log'), 'out/.gitignore': '*.log\n' });
    expect((await checkOf(repository)).findings).toMatchObject([
      { rule: 'include-generated', severity: 'notice' },
    ]);
    expect((await buildOf(repository)).findings).toMatchObject([
      { rule: 'include-generated', severity: 'error' },
    ]);
    expect(await textOf(repository.write({ 'out/run.log': 'made\n' }))).toEqual(['made']);
  });

  test('is missing where a mirror would be, even if an old mirror lies there', async () => {
    const repository = createRepository({
      'm.adoc': quoting('utf8/gone.i'),
      '.gitignore': 'utf8\n',
      [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]',
    });
    expect((await checkOf(repository.write({ 'utf8/gone.i': 'old\n' }))).brief).toEqual([
      'm.adoc:4:1 include-missing',
    ]);
  });

  test('may be a mirror that git ignores and nobody has built', async () => {
    const repository = createRepository({
      'm.adoc': quoting('utf8/a.i'),
      'lib/a.i': bytes('caf\xE9\n'),
      '.gitignore': 'utf8\n',
      [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]',
    });
    for (const which of EVERY_SNAPSHOT) expect(await textOf(repository, 'm.adoc', which)).toEqual(['café']);
  });

  test('is never read from outside the repository', async () => {
    const outside = temporaryFolder();
    writeFileSync(join(outside, 'private.txt'), 'SECRET\n');
    const targets = [
      `${outside}/private.txt`,
      `../${outside.split('/').at(-1)}/private.txt`,
      'link.txt',
      'folder/private.txt',
      '.git/HEAD',
    ];
    const repository = createRepository();
    symlinkSync(join(outside, 'private.txt'), repository.path('link.txt'));
    symlinkSync(outside, repository.path('folder'));
    repository.commit({ 'm.adoc': `= M\n\n${targets.map((target) => `include::${target}[]\n`).join('')}` });
    for (const which of EVERY_SNAPSHOT) {
      const { bytes, brief } = await buildOf(repository, which);
      expect(brief).toEqual(targets.map((_, index) => `m.adoc:${index + 3}:1 include-missing`));
      expect(String(bytes['m.html'])).not.toMatch(/SECRET|refs\/heads/);
    }
  });

  test('is followed through a symlink inside the repository, and faults stand in the real file', async () => {
    const repository = createRepository({
      'm.adoc': '= M\n\ninclude::link/a.adoc[]\n',
      'real/a.adoc': '<<nope>>\n',
    });
    symlinkSync('real', repository.path('link'));
    expect((await checkOf(repository)).brief).toEqual(['real/a.adoc:1:1 xref-unresolved']);
  });

  test('is not fetched where it is an address', async () => {
    const repository = createRepository({
      'm.adoc': '= M\n:allow-uri-read:\n\ninclude::https://example.invalid/a.adoc[]\n',
    });
    expect(await textOf(repository)).toEqual(['https://example.invalid/a.adoc']);
    expect((await checkOf(repository)).findings).toMatchObject([
      { rule: 'asciidoc', severity: 'warning', line: 4 },
    ]);
  });
});

test('docinfo comes from the snapshot, with its attributes', async () => {
  const repository = createRepository({
    'm.adoc': '= M\n:docinfo: shared,private-footer\n:docinfodir: meta\n:colour: teal\n',
    'meta/docinfo.html': '<meta name="theme-color" content="{colour}">\n',
    'meta/m-docinfo.html': '<!-- not asked for -->\n',
    'meta/m-docinfo-footer.html': bytes('<p>\xA9 us</p>\n'),
  });
  repository.write({ 'meta/docinfo.html': 'edited on disk' });
  const html = String((await buildOf(repository, { ref: 'HEAD' })).bytes['m.html']);
  expect(html).toContain('<meta name="theme-color" content="teal">\n</head>');
  expect(html).toContain('<p>© us</p>');
  expect(html).not.toMatch(/not asked for|edited on disk/);
});

describe('dates', () => {
  const manual = { 'm.adoc': '= M\n\ninclude::a.adoc[]\n', 'a.adoc': 'Of {docdate}, {localyear}.\n' };

  test('come from the last commit of the main file', async () => {
    const repository = createRepository(manual);
    process.env.GIT_COMMITTER_DATE = '2019-03-04T23:30:00-05:00';
    repository.git('commit', '-q', '--amend', '--no-edit');
    delete process.env.GIT_COMMITTER_DATE;
    repository.commit({ 'other.txt': '' });
    expect(String((await buildOf(repository)).bytes['m.html'])).toContain('Of 2019-03-04, 2019.');
  });

  test('are left out of committed output, with a warning', async () => {
    const { bytes, brief } = await buildOf(
      createRepository({ ...manual, [CONFIG]: 'manuals: [{ source: m.adoc, commit: true }]' }),
    );
    expect(String(bytes['m.html'])).toContain('Of , .');
    expect(brief).toEqual(['a.adoc:1:1 attribute-missing']);
  });
});

test('depth=0 follows no further include', async () => {
  const { brief } = await checkFiles({
    'm.adoc': '= M\n\ninclude::a.adoc[depth=0]\n',
    'a.adoc': 'include::b.adoc[]\n',
    'b.adoc': '',
  });
  expect(brief).toEqual(['a.adoc:1:1 asciidoc']);
});

test('a manual that asks whether includes work is told that they do, and front matter is skipped in them', async () => {
  const repository = createRepository({
    'm.adoc': '= M\n:skip-front-matter:\n\nifeval::[{safe-mode-level} < 20]\ninclude::a.adoc[]\nendif::[]\n',
    'a.adoc': '---\na: 1\n---\nbody\n',
  });
  expect(await textOf(repository)).toEqual(['body']);
});

test('a part for another configured format is checked too', async () => {
  const manual = { 'm.adoc': '= M\n\nifdef::backend-pdf[]\ninclude::gone.adoc[]\nendif::[]\n' };
  expect((await checkFiles(manual)).brief).toEqual([]);
  expect(
    (await checkFiles({ ...manual, [CONFIG]: 'manuals: [{ source: m.adoc, formats: [html, pdf] }]' })).brief,
  ).toEqual(['m.adoc:4:1 include-missing']);
});

test('a missing include is one finding, whatever follows from it', async () => {
  expect(
    (await checkFiles({ 'm.adoc': `${quoting('src/a.c')}<1> One.\n\ninclude::src/b.adoc[]\n` })).brief,
  ).toEqual(['m.adoc:4:1 include-missing', 'm.adoc:8:1 include-missing']);
});
