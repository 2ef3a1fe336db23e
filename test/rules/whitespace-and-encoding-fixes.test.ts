import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/check/check.js';
import { planFixes } from '../../src/check/fixes.js';
import { checkInMemory, type MemoryFiles, memoryProject } from '../support/memory.js';
import { bytes, CONFIG } from '../support/repository.js';

/** Applies every fix, round after round. `reasons` say why the remaining findings were left. */
async function fix(properties: string, original: MemoryFiles) {
  const files: MemoryFiles = {
    '.editorconfig': `[*]\n${properties}\n[.*]\ncharset = unset\nend_of_line = unset\ninsert_final_newline = unset\n`,
    ...original,
  };
  for (;;) {
    const project = await memoryProject(files);
    const { findings } = await check(project);
    const plan = await planFixes(project, findings);
    if (plan.files.length === 0)
      return { files, findings, reasons: plan.refused.map(({ reason }) => reason) };
    for (const file of plan.files) files[file.path] = file.bytes;
  }
}

const [TABS, SPACES] = ['indent_style = tab\ntab_width = 2', 'indent_style = space\nindent_size = 2'];
const [TRIM, LF, CRLF] = ['trim_trailing_whitespace = true', 'end_of_line = lf', 'end_of_line = crlf'];
const FINAL = 'insert_final_newline = true';

test.each([
  [TABS, 'a.yml', 'a:\n  b: 1\n', /indentation can matter in YAML/],
  [TABS, CONFIG, 'rules:\n  spelling: off\n', /YAML/],
  [TABS, 'a.py', 'if a:\n b\n if b:\n  c\n', /parse differently/],
  [TABS, 'a.hs', 'f = x\n  where x = 1\n', /does not know/],
  [SPACES, 'run', '#!/usr/bin/make -f\na:\n\tb\n', /make/],
  [SPACES, 'run', '#!/usr/bin/env -S bash -e\ncat <<-E\n\ta\n\tE\n', /string/],
  [SPACES, 'a.sh', '#!/usr/bin/env tclsh\n\tputs a\n', /does not know/],
  [SPACES, 'a.txt', 'a\tb\n\tc\n', /table of data/],
  [SPACES, 'a.txt', 'Make:\n\n----\na:\n\tb\n----\n', /listings/],
  [SPACES, 'a.xml', '<a>\n\t<b/>\n</a>\n', /XML/],
  [SPACES, 'pom.xml', '<a>one\n\ttwo</a>\n', /string/],
  [SPACES, 'a.html', '<pre>\n\ta\n</pre>\n', /string/],
  [SPACES, 'a.c', 'char *a = "one \\\n\ttwo";\n', /string/],
  [SPACES, 'a.sql', 'select $$\n\ta$$;\n', /SQL/],
  [TRIM, 'a.yml', 'a: |\n  b \n', /string/],
  [TRIM, 'a.yml', '{{ if a }}: [ \n', /cannot parse/],
  [TRIM, 'Makefile', 'A = b \n', /string/],
  [TRIM, 'a.properties', 'a = b \n', /properties/],
  [TRIM, 'a.bat', 'set a=b \n', /batch/],
  [TRIM, 'a.php', '<p> \n<?php echo 1;\n', /HTML/],
  [TRIM, 'a.md', '```\na \n```\n', /listing/],
  [TRIM, 'a.ps1', 'a ` \nb\n', /joined/],
  [TRIM, 'test/fixtures/a.js', 'a; \n', /tests may depend/],
  [LF, 'a.patch', '-a\r\n+b\r\n', /patch/],
  [LF, 'a.golden', 'a\r\n', /expected output/],
  [LF, 'a.sh', 'echo "a\rb"\n', /shell/],
  [LF, 'a.sh', 'echo "a\r\nb"\n', /shell/],
  [LF, 'a.js', 'a = 1; // b\rc\n', /holds a CR/],
  [LF, 'a.cs', 'a = @"b\r\nc";\r\n', /string/],
  [LF, 'a.bat', 'goto a\r\n', /batch/],
  [CRLF, 'a.py', '#!/usr/bin/python3\na = 1\n', /Python/],
  [FINAL, 'a.yml', 'a: |\n  b', /string/],
  [FINAL, 'a.sh', 'echo a \\', /continued/],
  [FINAL, 'secret.key', 'abc', /does not know/],
  ['charset = utf-8', 'a.txt', iconv.encode('Příště\n', 'windows-1250'), /guess/],
  ['charset = utf-8', 'a.txt', bytes('it\x92s\n'), /guess/],
  ['charset = utf-8', 'a.txt', bytes('\xC3\xA9\xC3\xA9 \xE9\n'), /guess/],
  ['charset = utf-8', 'a.txt', Buffer.from('text\n', 'utf16le'), /guess/],
  ['charset = utf-8', 'a.ps1', '\ufeff"é"\n', /without the BOM/],
  ['charset = utf-8-bom', 'a.json', '"é"\n', /BOM can break JSON/],
  ['charset = latin1', 'a.py', '"é"\n', /read as UTF-8/],
  ['charset = latin1', 'a.rb', '# coding: binary\n"é"\n', /does not know/],
])('under %j, %s holding %j is reported and left', async (properties, path, content, reason) => {
  const { files, findings, reasons } = await fix(properties, { [path]: content });
  expect(files[path]).toBe(content);
  expect(findings.map((finding) => finding.path)).toContain(path);
  expect(reasons).toEqual(findings.map(() => expect.stringMatching(reason)));
});

test.each([
  [TABS, 'a.py', 'if a:\n  if b:\n    c = """\n  d"""\n', 'if a:\n\tif b:\n\t\tc = """\n  d"""\n'],
  [TABS, 'a.json', '{\n  "a": 1\n}\n', '{\n\t"a": 1\n}\n'],
  [SPACES, 'run', '#!/bin/sh\nif a; then\n\tb \\\n\t\tc\nfi\n', '#!/bin/sh\nif a; then\n  b \\\n    c\nfi\n'],
  [SPACES, 'pom.xml', '<a>\n\t<b>c</b>\n</a>\n', '<a>\n  <b>c</b>\n</a>\n'],
  [SPACES, 'a.adoc', '* a\n\t** b\n', '* a\n  ** b\n'],
  [SPACES, 'build.gradle', 'a {\n\tb """\n\tc"""\n}\n', 'a {\n  b """\n\tc"""\n}\n'],
  [TRIM, 'a.yml', 'a: \n  - b \n', 'a:\n  - b\n'],
  [TRIM, 'a.adoc', '----\na \n----\n', '----\na\n----\n'],
  [TRIM, 'a.md', 'a \nb  \nc  \n', 'a\nb  \nc\n'],
  [TRIM, 'Makefile', '# a \nb: c \n', '# a\nb: c\n'],
  [TRIM, 'README', 'a \n', 'a\n'],
  [LF, 'a.py', '#!/usr/bin/python3\r\n"""a\r\nb"""\r\n', '#!/usr/bin/python3\n"""a\nb"""\n'],
  [CRLF, 'a.bat', 'goto a\n', 'goto a\r\n'],
  [FINAL, 'a.yml', 'a: b', 'a: b\n'],
  ['charset = utf-8-bom', 'a.cs', 'class A {}\n', '\ufeffclass A {}\n'],
  ['charset = utf-8', 'a.txt', '\ufeffé\n', 'é\n'],
  ['indent_style = "space"\nindent_size = \'2\'', 'a.c', '\ta;\n', '  a;\n'],
])('under %j, %s holding %j is fixed', async (properties, path, content, fixed) => {
  expect(String((await fix(properties, { [path]: content })).files[path])).toBe(fixed);
});

test.each([
  ['* -text', LF, 'a\r\n', /not text/],
  ['* -whitespace', TRIM, 'a \n', /"whitespace" attribute/],
  ['* whitespace=-blank-at-eol', TRIM, 'a \n', /"whitespace" attribute/],
])('%j in .gitattributes forbids a fix', async (attributes, properties, content, reason) => {
  const { files, reasons } = await fix(properties, { '.gitattributes': `${attributes}\n`, 'a.txt': content });
  expect([files['a.txt'], reasons]).toEqual([content, [expect.stringMatching(reason)]]);
});

test.each([
  ['a TSV table', SPACES, 'm.adoc', '= M\n\n[format=tsv]\n|===\na\tb\n\tc\n|===\n'],
  ['a make listing', SPACES, 'm.adoc', '= M\n\n[source,make]\n----\na:\n\tb\n----\n'],
  ['a listing with spaces', TABS, 'm.adoc', '= M\n\n----\na:\n    b\n----\n\n  $ literal\n'],
  ['a fenced block', TABS, 'a.md', '```yaml\na:\n  b: 1\n```\n'],
  ['a script that must have no BOM', 'charset = utf-8-bom', 'a.sh', 'true\n'],
  ['one exempt line', TRIM, 'a.c', '// editorconfig-checker-disable-line \n'],
  ['the next line', SPACES, 'a.c', '// editorconfig-checker-disable-next-line\n\ta;\n'],
  ['an exempt file', `${LF}\n${FINAL}\ncharset = latin1`, 'a.c', '// editorconfig-checker-disable-file\r\né'],
])('%s is no fault', async (_, properties, path, content) => {
  const { files, findings } = await fix(properties, { [path]: content });
  expect([files[path], findings]).toEqual([content, []]);
});

test('lines between disable and enable are exempt, and the others are fixed', async () => {
  const text = (space: string) =>
    `a${space}\n# editorconfig-checker-disable\nb \n# editorconfig-checker-enable\nc${space}\n`;
  expect(String((await fix(TRIM, { 'a.py': text(' ') })).files['a.py'])).toBe(text(''));
});

test.each([
  ['*.bat text eol=crlf', LF],
  ['*.bat eol=lf', CRLF],
])('%j outranks %j', async (attributes, properties) => {
  const { findings } = await fix(properties, { '.gitattributes': `${attributes}\n`, 'a.bat': 'a\n' });
  expect(findings).toEqual([]);
});

test('a BOM under utf-8 is a warning, and a missing one under utf-8-bom an error', async () => {
  const { brief } = await checkInMemory({
    '.editorconfig': '[a.txt]\ncharset = utf-8\n[b.txt]\ncharset = utf-8-bom\n',
    'a.txt': '\ufeffa\n',
    'b.txt': 'b\n',
  });
  expect(brief).toEqual(['a.txt:1 warning encoding-mismatch', 'b.txt:1 error encoding-mismatch']);
});

describe('a file that names its own encoding', () => {
  const NAMING: [path: string, text: (name: string) => string][] = [
    ['a.xml', (name) => `<?xml version="1.0" encoding="${name.toUpperCase()}"?>\n<a>Příště</a>\n`],
    ['a.html', (name) => `<!-- <meta charset="koi8-r"> -->\n<meta charset=${name}>Příště\n`],
    ['b.html', (name) => `<meta http-equiv="Content-Type" content="text/html; charset=${name}">Příště\n`],
    ['a.py', (name) => `#!/usr/bin/python3\n# vim: set fileencoding=${name} :\n"Příště"\n`],
    ['run', (name) => `#!/usr/bin/env ruby\n# encoding: ${name}\n"Příště"\n`],
    ['a.css', (name) => `@charset "${name}";\n/* Příště */\n`],
  ];

  test.each(NAMING)('%s is read by that name, and a mirror or a fix updates it', async (path, text) => {
    const original = iconv.encode(text('iso-8859-2'), 'iso-8859-2');
    const { findings, project } = await checkInMemory({
      [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]',
      [`src/${path}`]: original,
    });
    expect(findings).toEqual([]);
    expect(await project.files.bytes(`utf8/${path}`)).toEqual(Buffer.from(text('utf-8')));
    expect((await fix('charset = utf-8', { [path]: original })).files[path]).toEqual(
      Buffer.from(text('utf-8')),
    );
  });

  test('is converted from UTF-8 too, with its name', async () => {
    const { files } = await fix('charset = latin1', { 'a.py': '# coding: utf-8\n"é"\n' });
    expect(files['a.py']).toEqual(bytes('# coding: iso-8859-1\n"\xE9"\n'));
  });

  test.each([
    ['ISO-8859-1', Buffer.from('é'), 'utf-8'],
    ['UTF-8', bytes('\xE9'), 'latin1'],
  ])('wrongly, as %s, is reported and left', async (name, letter, charset) => {
    const original = Buffer.concat([
      bytes(`<?xml version="1.0" encoding="${name}"?><a>`),
      letter,
      bytes('</a>'),
    ]);
    const { files, findings } = await fix(`charset = ${charset}`, { 'a.xml': original });
    expect(files['a.xml']).toBe(original);
    expect(findings).toMatchObject([{ message: expect.stringContaining(`${name} by its XML declaration`) }]);
  });
});

describe('text that was encoded twice', () => {
  const garble = (text: string) => iconv.decode(Buffer.from(text), 'windows-1252');

  test.each([
    ['every word of a line', garble('undersök på vägen\n'), 'undersök på vägen\n'],
    ['three times', garble(garble('café\n')), 'café\n'],
    ['with letters that are doubtful alone', garble('Příště\ně\n'), 'Příště\ně\n'],
    ['beside sound text', `— ${garble('café')} 😀 ${garble('it’s')}\n`, '— café 😀 it’s\n'],
    ['as ISO-8859-1', Buffer.from('“a”\n').toString('latin1'), '“a”\n'],
  ])('%s is repaired', async (_, garbled, meant) => {
    const { files, findings } = await fix('charset = utf-8', { 'a.txt': garbled });
    expect([String(files['a.txt']), findings]).toEqual([meant, []]);
  });

  test.each([
    ['where a character was lost', `${garble('é')} \ufffd\n`],
    ['beside a doubtful run and sound text', `${garble('é')} É» é\n`],
  ])('%s is left', async (_, garbled) => {
    const { files, findings } = await fix('charset = utf-8', { 'a.txt': garbled });
    expect([files['a.txt'], findings]).toMatchObject([garbled, [{ rule: 'encoding-garbled' }]]);
  });
});
