import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkFiles, checkOf } from '../support/engine.js';
import { CONFIG, createRepository } from '../support/repository.js';

test('a fault stands at its true line after disjoint tags, conditionals and a level offset', async () => {
  const { brief } = await checkFiles({
    'm.adoc':
      '---\nfront: matter\n---\n= M\n\nifdef::no[]\nhidden\nendif::[]\nifndef::no[shown]\n\ninclude::a.adoc[tags=x;y,leveloffset=+1]\n\n==== Deep\n',
    'a.adoc':
      'skip\n// tag::x[]\n= A\n// end::x[]\nskip\n// tag::y[]\n\n====\ninclude::b.adoc[lines=1;4..5]\n\nimage::none/a.png[]\n====\n// end::y[]\n',
    'b.adoc': 'one\nskip\nskip\n\n[[x]]two [[x]]\n',
    [CONFIG]: "attributes: { skip-front-matter: '' }",
  });
  expect(brief).toEqual(['a.adoc:11:1 image-missing', 'b.adoc:5:10 id-duplicate', 'm.adoc:13:1 asciidoc']);
});

test('a fault that is read through a stripped copy stands in its source', async () => {
  const { brief } = await checkFiles({
    'm.adoc': '= M\n\ninclude::out/a.adoc[]\n',
    'src/a.adoc': '// tag::a[]\n// end::a[]\n== A\n\n==== Deep\n',
    [CONFIG]: 'stripped: [{ from: src, to: out }]\nmanuals: [{ source: m.adoc }]\nrules: { tag-unused: off }',
  });
  expect(brief).toEqual(['src/a.adoc:5:1 asciidoc']);
});

test('a directive that is never closed is reported where it stands', async () => {
  expect((await checkFiles({ 'm.adoc': '= M\n\none\n\nifndef::x[]\n\ntwo\n\n----\ncode\n' })).brief).toEqual([
    'm.adoc:5:1 asciidoc',
    'm.adoc:9:1 asciidoc',
  ]);
});

const FILLERS = [
  'Text.\n\n',
  '// comment\n',
  '////\ncomment\n////\n',
  'ifdef::no[]\nhidden\nendif::[]\n',
  'ifndef::no[Shown.]\n\n',
  '* item\n+\n----\ncode\n----\n\n',
  '|===\n|a\n// comment\n|b\n|===\n\n',
  ':name: value\n\n',
  '\n\n',
  '====\ninclude::leaf.adoc[]\n====\n\n',
  'include::leaf.adoc[lines=1]\n\n',
];

test('whatever precedes it, at any depth, a fault is placed on its own line', {
  tags: ['slow'],
}, async () => {
  const repository = createRepository({
    'leaf.adoc': 'Leaf.\n\nMore.\n',
    [CONFIG]: 'manuals: [{ source: 0.adoc }]',
  });
  const filler = fc.array(fc.constantFrom(...FILLERS), { maxLength: 5 }).map((parts) => parts.join(''));
  const levels = fc.array(fc.tuple(filler, filler, fc.constantFrom('', 'leveloffset=+1', 'tags=**')), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(levels, async (files) => {
      const expected = files.map(([before, between, attributes], depth) => {
        const next = depth + 1 < files.length ? `include::${depth + 1}.adoc[${attributes}]\n\n` : '';
        const above = `${depth ? '' : '= M\n\n'}${before}${next}${between}`;
        // Asciidoctor places this message by its cursor alone, so no search of the text can hide a drift.
        repository.write({ [`${depth}.adoc`]: `${above}[unknown]\n<1> stray ${depth}\n\nText.\n` });
        return `${depth}.adoc:${above.split('\n').length + 1}:1 asciidoc`;
      });
      expect((await checkOf(repository)).brief).toEqual(expected);
    }),
    { numRuns: 40 },
  );
});

test('lines that a false conditional skips are never blamed', async () => {
  const faults = '<<no>> image:no.png[] {no}\n';
  const { brief } = await checkFiles({ 'm.adoc': `= M\n\na\nifdef::x[]\n${faults}endif::[]\nb ${faults}` });
  expect(brief).toEqual([
    'm.adoc:7:3 xref-unresolved',
    'm.adoc:7:10 image-missing',
    'm.adoc:7:25 attribute-missing',
  ]);
});

test('a listing that starts with an escaped directive is still code', async () => {
  expect(
    (await checkFiles({ 'm.adoc': '= M\n\n----\n\\include::x[]\n// TODO <<no>>\n----\n\n<<no>>\n' })).brief,
  ).toEqual(['m.adoc:8:1 xref-unresolved']);
});
