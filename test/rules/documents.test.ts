import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RULES } from '../../src/rules/index.js';
import { checkInMemory, expectFindings } from '../support/memory.js';

const CONFIG = '.github/galley.yml';
const TAGGED = '// tag::a[]\none\n// end::a[]\n';
const listing = (line: string) => `= M\n\n----\n${line}\n----\n`;
const styled = (property: string, text: string) => ({ '.editorconfig': `[*.i]\n${property}\n`, 'a.i': text });

test.each<[string, Record<string, string>]>([
  [
    'include-missing',
    { 'm.adoc': listing('include::lib.c[] «error include-missing: Did you mean lib.h?»'), 'lib.h': '' },
  ],
  [
    'include-generated',
    { 'm.adoc': listing('include::out.c[] «notice include-generated»'), '.gitignore': 'out.c\n' },
  ],
  [
    'include-tag-missing',
    { 'm.adoc': listing('include::a.c[tags=a;b] «error include-tag-missing: no tag "b"»'), 'a.c': TAGGED },
  ],
  [
    'include-lines',
    { 'm.adoc': listing('include::a.c[lines=3..2] «error include-lines: is reversed»'), 'a.c': '1\n2\n3\n' },
  ],
  [
    'xref-unresolved',
    { 'm.adoc': '= M\n\n[#kiln]\n== K\n\nSee <<kiln>>.\nSee <<klin>>. «error xref-unresolved: "kiln"»\n' },
  ],
  [
    'image-missing',
    { 'm.adoc': '= M\n\nimage::a.png[] «error image-missing»\n\nimage::https://example.com/a.png[]\n' },
  ],
  ['id-duplicate', { 'm.adoc': '= M\n\n[#a]\nOne.\n\n[#a] «error id-duplicate: m.adoc:3»\nTwo.\n' }],
  [
    'attribute-missing',
    { 'm.adoc': '= M\n:glaze: x\n\n{glaze}\n{glase} «warning attribute-missing: "glaze"»\n`{code}`\n' },
  ],
  ['editorial-note', { 'm.adoc': '= M\n\n// TODO fire it «notice editorial-note»\nTODO in the text.\n' }],
  ['asciidoc', { 'm.adoc': '= M\n\n== A\n\n==== B «warning asciidoc: out of sequence»\n' }],
  [
    'tag-unbalanced',
    { 'm.adoc': listing('include::a.c[tag=a]'), 'a.c': `${TAGGED}// end::b[] «error tag-unbalanced»\n` },
  ],
  [
    'tag-unused',
    {
      'm.adoc': listing('include::a.c[tag=a]'),
      'a.c': `${TAGGED}// tag::b[] «notice tag-unused»\n// end::b[]\n`,
    },
  ],
  [
    'tag-unsafe',
    {
      [CONFIG]: 'stripped: [{ from: src, to: dist }]\nrules: { tag-unused: off }\n',
      'src/a.c': 'f(); // tag::a[] «warning tag-unsafe»\n// end::a[]\n',
    },
  ],
  [
    'encoding-mismatch',
    styled('charset = latin1', 'plain\ncafé «error encoding-mismatch: saved as UTF-8»\n'),
  ],
  ['encoding-garbled', styled('charset = utf-8', 'café\ncafÃ© «error encoding-garbled: Write "é"»\n')],
  ['trailing-whitespace', styled('trim_trailing_whitespace = true', 'a\nb  «error trailing-whitespace»\n')],
  ['final-newline', styled('insert_final_newline = true', 'a\nb «error final-newline»')],
  ['end-of-line', styled('end_of_line = crlf', 'a\r\nb «error end-of-line»\nc\n')],
  ['indent-style', styled('indent_style = space', '  a\n\tb «error indent-style»\n')],
  [
    'derived-stale',
    {
      [CONFIG]: 'mirrors: [{ from: a, to: b, commit: true }]\n',
      'a/x': '1\n2\n',
      'b/x': '1\nold «warning derived-stale»\n',
    },
  ],
  [
    'spelling',
    {
      [CONFIG]: 'rules: { spelling: warning }\n',
      'm.adoc': '= M\n\nThe kiln.\nThe kilnn. «warning spelling»\n',
    },
  ],
  [
    'limit-exceeded',
    { 'm.adoc': '= M\n\ninclude::a.adoc[]\n', 'a.adoc': 'include::a.adoc[] «error limit-exceeded»\n' },
  ],
])('%s', (_, files) => expectFindings(files).then(() => undefined));

test('include-drift', async () => {
  const manual = listing('include::a.c[lines=2..3] «error include-drift: Use lines=3..4»');
  await expectFindings({ 'm.adoc': manual, 'a.c': 'a\nb\nc\n' }, { 'a.c': 'new\na\nb\nc\n' });
});

test('a finding has a start and an end, and its problem, advice and data apart', async () => {
  const { findings } = await checkInMemory({ 'm.adoc': '= M\n:glaze: x\n\nA {glase} pot.\n' });
  expect(findings).toMatchObject([
    {
      line: 4,
      column: 3,
      endLine: 4,
      endColumn: 10,
      problem: 'The attribute "glase" is not defined here, so readers see {glase}.',
      advice: 'Did you mean "glaze"?',
      data: { attribute: 'glase', suggestion: 'glaze' },
    },
  ]);
});

test('the name of a deleted file stays whole, whatever punctuation it has', async () => {
  const files = { 'm.adoc': '= M\n\ninclude::1. Start.adoc[]\n', '1. Start.adoc': 'Text.\n' };
  expect((await checkInMemory(files, { '1. Start.adoc': null })).messages).toEqual([
    'The included file 1. Start.adoc does not exist. This change deletes 1. Start.adoc. Restore it, or remove this line.',
  ]);
});

test('each rule is one file, named by its id', () => {
  const files = readdirSync('src/rules').filter((name) => name.endsWith('.ts') && name !== 'index.ts');
  expect(files.sort()).toEqual(RULES.map(({ id }) => `${id}.ts`).sort());
});
