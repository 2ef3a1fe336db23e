import { expect, test } from 'vitest';
import { checkInMemory, expectFindings } from '../support/memory.js';

const DEAD = '<<gone>>';

test('a README and a guide need no title', () =>
  expectFindings({
    'README.adoc': 'Read this.\n\ninclude::Gone.java[] «error include-missing»\n',
    'docs/guide.adoc': '== Start\n\ninclude::Gone.java[] «error include-missing»\n',
  }));

test('a .txt file is a document only with a title and markup', async () => {
  const { coverage } = await expectFindings({
    'spec.txt': `= Spec\n:toc:\n\ninclude::part.txt[]\n`,
    'part.txt': `== Part\n\n${DEAD} «error xref-unresolved»\n`,
    'notes.txt': 'Notes\n=====\n\nBuy clay.\n',
    'requirements.txt': '# Tools\npytest\n',
  });
  expect(coverage?.unread).toEqual([]);
});

test('a chapter is checked inside its book', () =>
  expectFindings({
    'book.adoc':
      '= Book\n:dir: parts\n\ninclude::{dir}/a.adoc[leveloffset=1]\n\ninclude::{dir}/b.adoc[leveloffset=1]\n',
    'parts/a.adoc': '= A\n\nSee <<b>>.\n',
    'parts/b.adoc': `[#b]\n= B\n\n${DEAD} «error xref-unresolved»\n`,
  }));

test("text with no heading beside a book's chapters is unread", async () => {
  const { coverage } = await expectFindings({
    'book.adoc': '= Book\n\ninclude::a.adoc[leveloffset=1]\n',
    'a.adoc': '= A\n',
    'to-copy.adoc': 'include::NAME.c[]\n',
  });
  expect(coverage?.unread).toEqual(['to-copy.adoc']);
});

test('a titled document of which another quotes one tag is still checked', () =>
  expectFindings({
    'a.adoc': '= A\n\ninclude::b.adoc[tag=motto]\n',
    'b.adoc': `= B\n\n// tag::motto[]\nFire slowly.\n// end::motto[]\n\n${DEAD} «error xref-unresolved»\n`,
  }));

test.each([
  ['templates/TEMPLATE_task.adoc', 'a template'],
  ['rfcs/0000-template.adoc', 'a template'],
  ['test/fixtures/broken.adoc', 'a test fixture'],
  ['plugin/src/it/sample/index.adoc', 'a test fixture'],
  ['docs/archive/2019/master.adoc', 'an archived document'],
])('%s is left unread as %s, unless it is listed', async (path, kind) => {
  const body = `\n\n${DEAD}\n`;
  const { coverage } = await expectFindings({ [path]: `= T «notice document-unread: ${kind}»${body}` });
  expect(coverage).toEqual({ read: 0, unread: [path] });
  const listed = await checkInMemory({
    [path]: `= T${body}`,
    '.github/galley.yml': `manuals: [{ source: ${path} }]`,
  });
  expect(listed.brief).toEqual([`${path}:3 error xref-unresolved`]);
});

test('a guide about templates is checked', () =>
  expectFindings({ 'rest-template.adoc': `= T\n\n${DEAD} «error xref-unresolved»\n` }));

test('a titled file among partials gets warnings', () =>
  expectFindings({ 'docs/partials/p.adoc': `= P\n\n${DEAD} «warning xref-unresolved»\n` }));

test('a change that removes a target is told so', () =>
  expectFindings(
    { 'm.adoc': '= M\n\n<<rinse>>\n\n[#rinse]\nRinse it.\n' },
    { 'm.adoc': '= M\n\n<<rinse>> «error xref-unresolved: This change removes it.»\n' },
  ));

test('a module that no book includes gives no error', () =>
  expectFindings({
    'titles/master.adoc': '= Book\n\ninclude::../modules/con-a.adoc[leveloffset=+1]\n',
    'modules/con-a.adoc': ':_mod-docs-content-type: CONCEPT\n\n= A\n',
    'modules/con-b.adoc': `:_mod-docs-content-type: CONCEPT «notice document-unread»\n\n= B\n\n${DEAD}\n`,
  }));

test('a file that may not be published gets warnings, and an error for a change that breaks it from outside', async () => {
  const files = {
    'docs/antora.yml': 'name: a\nversion: ~\n',
    'notes/design.adoc': '= Design\n\ninclude::Plan.java[]\n',
  };
  expect((await checkInMemory(files)).brief).toEqual(['notes/design.adoc:3 warning include-missing']);
  const change = await checkInMemory({ ...files, 'notes/Plan.java': 'a\n' }, { 'notes/Plan.java': null });
  expect(change.brief).toEqual(['notes/design.adoc:3 error include-missing']);
});

test('the ids of bibtex and of tabs resolve', () =>
  expectFindings({
    'refs.bib': '@book{ash1990,\n  title = {Kilns}\n}\n',
    'm.adoc': `= M
:bibtex-file: refs.bib

[tabs#fuel]
====
Wood:: Stoke it.
Natural Gas:: Light it.
====

<<ash1990>> <<fuel_natural_gas>>
<<ash1991>> «error xref-unresolved»
`,
  }));
