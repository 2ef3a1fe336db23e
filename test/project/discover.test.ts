import { expect, test } from 'vitest';
import { buildOf, checkFiles, projectOf } from '../support/engine.js';
import { CONFIG, createRepository, type Files } from '../support/repository.js';

const manualsIn = async (files: Files) =>
  (await (await projectOf(createRepository(files))).manuals()).map(({ source }) => source);

test.each([
  '= Title\n',
  '\ufeff// comment\n////\n== not this\n////\n\n:a: b \\\n  c\n[[id]]\n= Title\n',
  'Title\n=====\n',
  '# Title\n',
  ':doctitle: Title\n\nText.\n',
  'include::header.adoc[]\n\nText.\n',
])('%j has a title', async (text) => {
  expect(
    await manualsIn({ 'a.asciidoc': text, ...(text.includes('header') && { 'header.adoc': '= Title\n' }) }),
  ).toEqual(['a.asciidoc']);
});

test.each(['', '== Chapter\n', 'Text.\n\n= Late\n', ':a: b\n', '-----BEGIN PGP SIGNATURE-----\n'])(
  '%j has none',
  async (text) => {
    expect(await manualsIn({ 'a.asc': text })).toEqual([]);
  },
);

test('a file that another includes is no manual, however the include names it', async () => {
  const parts = Object.fromEntries(
    ['one', 'two', 'three', 'free'].map((name) => [`parts/${name}.adoc`, `= ${name}\n`]),
  );
  const book =
    '= Book\n:dir: parts\n:name: three\n\nifdef::no[]\ninclude::parts/one.adoc[]\nendif::[]\ninclude::{dir}/two.adoc[]\ninclude::parts/{name}.adoc[]\n';
  expect(await manualsIn({ ...parts, 'z.adoc': book })).toEqual(['parts/free.adoc', 'z.adoc']);
});

test('files that only include one another are still checked', async () => {
  expect(
    await manualsIn({ 'a.adoc': '= A\n\ninclude::b.adoc[]\n', 'b.adoc': '= B\n\ninclude::a.adoc[]\n' }),
  ).toEqual(['a.adoc']);
});

test('a configured manual that is gone is reported at its entry', async () => {
  const { brief, messages } = await checkFiles({
    'manual.adoc': '= M\n',
    [CONFIG]: 'manuals:\n  - source: manual.adoc\n  - source: manuel.adoc\n',
  });
  expect(brief).toEqual([`${CONFIG}:3:1 include-missing`]);
  expect(messages[0]).toContain('Did you mean "manual.adoc"?');
});

test("attributes go from the configuration's, through the manual's, to those of the command", async () => {
  const repository = createRepository({
    'm.adoc': '= M\n:a: doc\n:soft: doc\n:gone: doc\n\n{a} {b} {c} {soft} {v}\nifdef::gone[still here]\n',
    [CONFIG]:
      'attributes: { a: all, b: all, soft: all@ }\nmanuals: [{ source: m.adoc, to: out, attributes: { b: own, c: own, v: 1.10, gone: false } }]',
  });
  expect(String((await buildOf(repository, { attributes: { c: 'flag' } })).bytes['out/m.html'])).toContain(
    '<p>all own flag doc 1.10</p>',
  );
});

test('two manuals may not be built to one file', async () => {
  await expect(buildOf(createRepository({ 'm.adoc': '= A\n', 'm.asciidoc': '= B\n' }))).rejects.toThrow(
    'would both be built to m.html',
  );
});

test("Antora's pages are checked, and left to Antora to build", async () => {
  const { brief, project } = await checkFiles({
    'docs/antora.yml': 'name: a\n',
    'docs/modules/ROOT/pages/a.adoc': '= A\n\ninclude::partial$b.adoc[]\n',
  });
  expect(brief).toEqual(['docs/modules/ROOT/pages/a.adoc:3:1 include-missing']);
  expect(await project.manuals()).toEqual([]);
});
