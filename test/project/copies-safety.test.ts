import { expect, test } from 'vitest';
import { checkInMemory } from '../support/memory.js';
import { bytes, CONFIG } from '../support/repository.js';

const BOTH = 'mirrors: [{ from: src, to: utf8 }]\nstripped: [{ from: src, to: out }]\n';
const QUIET = 'rules: { tag-unused: off, tag-unbalanced: off }\nmanuals: []';

async function copy(name: string, content: string | Buffer, more = {}) {
  const { project, findings } = await checkInMemory({
    [CONFIG]: BOTH + QUIET,
    [`src/${name}`]: content,
    ...more,
  });
  const [mirror, stripped] = await Promise.all(
    ['utf8', 'out'].map((to) => project.files.bytes(`${to}/${name}`)),
  );
  return { mirror, stripped, findings };
}

test.each([
  ['a.sh', 'echo one \\\n# tag::a[]\necho two\n', /continued line/],
  ['run', '#!/bin/sh\ncat <<E\n# tag::a[]\nE\n', /string/],
  ['run', 'cat <<E\n# tag::a[]\nE\n', /string/],
  ['a.pl', 'print <<"E", 1;\n# tag::a[]\nE\n', /string/],
  ['a.pl', 's{a}{\n# tag::a[]\n};\n', /string/],
  ['a.clj', '(def a "\n; tag::a[]\n")\n', /string/],
  ['Dockerfile', 'COPY <<E /a\n# tag::a[]\nE\n', /string/],
  ['a.c', '#define A \\\n// tag::a[]\nint b;\n', /continued line/],
  ['a.bat', 'echo a ^\nrem tag::a[]\necho b\n', /continued line/],
  ['Makefile', 'a:\n\t# tag::a[]\n\tb\n', /recipe/],
  ['a.yml', 'a: |\n  b\n# tag::a[]\n  # c\n', /apart/],
  ['a.yml', '{{ if a }}\nb: |\n  # tag::a[]\n{{ end }}: [\n', /string/],
  ['a.py', '#!/usr/bin/python3\n# tag::a[]\n# coding: latin-1\n"é"\n', /apart/],
  ['a.xml', '<a><![CDATA[\n<!-- tag::a[] -->\n]]></a>\n', /kept exactly/],
  ['a.xml', '<!-- a\n<!-- tag::a[] -->\n<b/>\n', /apart/],
  ['a.html', '<pre>\n<!-- tag::a[] -->\n</pre>\n', /kept exactly/],
  ['a.adoc', '----\n// tag::a[]\n----\n', /listing/],
  ['a.adoc', '* a\n\n// tag::a[]\n* b\n', /apart/],
  ['a.md', 'a\n<!-- tag::a[] -->\nb\n', /apart/],
  ['a.md', '# tag::a[]\n', /not a whole comment/],
])('the marker stays in %s holding %j', async (name, content, problem) => {
  const { stripped, findings } = await copy(name, content);
  expect(String(stripped)).toBe(content);
  expect(findings).toMatchObject([{ rule: 'tag-unsafe', problem: expect.stringMatching(problem) }]);
});

test.each([
  ['a.java', '// # tag::a[]\nb\n// <!-- end::a[] -->\n', 'b\n'],
  ['a.java', '// C:\\\n// tag::a[]\nb\n', '// C:\\\nb\n'],
  ['Dockerfile', 'RUN a \\\n# tag::a[]\n  b\n', 'RUN a \\\n  b\n'],
  ['Makefile', 'a:\n# tag::a[]\n\tb\n', 'a:\n\tb\n'],
  ['a.pl', '$#a / 2; # "\n# tag::a[]\n$h{s} = 1;\n', '$#a / 2; # "\n$h{s} = 1;\n'],
  ['a.xml', '<a>\n  <!-- tag::a[] -->\n  <b>c</b>\n</a>\n', '<a>\n  <b>c</b>\n</a>\n'],
  ['a.html', '<p>a\n<!-- tag::a[] -->\n<script>\n// end::a[]\n</script>\n', '<p>a\n<script>\n</script>\n'],
  ['a.adoc', '// tag::a[]\n* a\n// end::a[]\n* b\n', '* a\n* b\n'],
  ['a.md', 'a\n\n<!-- tag::a[] -->\nb\n', 'a\n\nb\n'],
])('the markers go from %s holding %j', async (name, content, expected) => {
  const { stripped, findings } = await copy(name, content);
  expect([String(stripped), findings]).toEqual([expected, []]);
});

test.each([
  ['', []],
  ['release: {}', ['a.java:1 warning tag-unsafe']],
])('a marker after code in a quoted file, under %j', async (config, expected) => {
  const { brief } = await checkInMemory({
    [CONFIG]: config,
    'm.adoc': '= M\n\n----\ninclude::a.java[tag=a]\n----\n',
    'a.java': 'open(); // tag::a[]\nuse();\n// end::a[]\n',
  });
  expect(brief).toEqual(expected);
});

test.each([
  ['marked binary', bytes(`${'\xE9\xF0k'.repeat(17)}\n# tag::a[]\n`), '*.key binary\n'],
  ['with control characters', bytes('\x01\xE9\x02\xF0'.repeat(16)), ''],
])('a key %s is copied as it is', async (_, key, attributes) => {
  expect(await copy('a.key', key, { '.gitattributes': attributes })).toEqual({
    mirror: key,
    stripped: key,
    findings: [],
  });
});

test('a mirror of ISO-8859-1 XML says that it is UTF-8, and a stripped copy does not', async () => {
  const xml = (name: string) => `<?xml version="1.0" encoding="${name}"?>\n<a>café</a>\n`;
  expect(await copy('a.xml', bytes(xml('ISO-8859-1')))).toEqual({
    mirror: Buffer.from(xml('UTF-8')),
    stripped: bytes(xml('ISO-8859-1')),
    findings: [],
  });
});
