import { expect, test, vi } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { checkInMemory, expectFindings, type MemoryFiles, memoryProject } from '../support/memory.js';

async function htmlOf(files: MemoryFiles) {
  const { files: built } = await planBuild(await memoryProject(files), {});
  return String(built[0]!.bytes).replace(/.*<div id="content">/s, '');
}

test("a table's indented first row keeps its cells", async () => {
  const html = await htmlOf({ 'm.adoc': '= M\n\n[cols=2]\n|===\n  |clay |cone\n  |ash |ten\n|===\n' });
  const rows = html.split('<tr>').slice(1);
  expect(rows.map((row) => row.match(/(?<=tableblock">)\w+/g))).toEqual([
    ['clay', 'cone'],
    ['ash', 'ten'],
  ]);
});

test('a style above the title is no fault', () =>
  expectFindings({ 'm.adoc': '[appendix]\n= Title\n\n== Part\n' }));

test('an unclosed listing in a list item is one finding, and prints nothing', async () => {
  const printers = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error'), vi.spyOn(process.stderr, 'write')];
  await expectFindings({ 'm.adoc': '= M\n\n* item\n+\n---- «warning asciidoc: Unterminated»\ncode\n' });
  for (const printer of printers) expect(printer).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

test('a missing attribute is reported in a listing that replaces attributes, and in no other', () =>
  expectFindings({
    'm.adoc':
      '= M\n\n[subs=+attributes]\n----\n{verison} «warning attribute-missing»\nget("/{id}/{glaze}/{kilnName}", glaze)\n----\n\n----\n{other}\n----\n',
  }));

test('an unquoted list of lines gets a warning and a fix', async () => {
  const { findings } = await expectFindings({
    'm.adoc': '= M\n\n----\ninclude::a.c[lines=1..2,4] «warning include-lines»\n----\n',
    'a.c': 'a\nb\nc\nd\n',
  });
  expect(findings[0]?.fix).toBeDefined();
});

test('a reference to an included chapter links to that chapter', async () => {
  const html = await htmlOf({
    'm.adoc': '= M\n\nSee xref:flour.adoc[].\n\ninclude::flour.adoc[]\n',
    'flour.adoc': '== Flour\n',
  });
  expect(html).toContain('<a href="#_flour">Flour</a>');
});

test('an unclosed quote in an included CSV file is reported where it opens', async () => {
  const { findings } = await checkInMemory({
    'm.adoc': '= M\n\n,===\ninclude::a.csv[]\n,===\n',
    'a.csv': 'a,b\n"c,d\ne,f\ng,h\n',
  });
  expect(findings[0]).toMatchObject({ path: 'a.csv', line: 2 });
});

test('the configuration names a no-break space', async () => {
  await expect(memoryProject({ '.github/galley.yml': 'rules:\u00a0{}\nignore: []\n' })).rejects.toThrow(
    'no-break space',
  );
});

test('a missing include under a backend condition fails the check as it fails the build', async () => {
  for (const [format, backend] of [
    ['pdf', 'pdf'],
    ['epub', 'epub3'],
    ['docbook', 'docbook5'],
    ['html', 'html5'],
  ]) {
    await expectFindings({
      '.github/galley.yml': `manuals: [{ source: m.adoc, formats: [${format}] }]`,
      'm.adoc': `= M\n\nifdef::backend-${backend}[]\ninclude::gone.adoc[] «error include-missing»\nendif::[]\n`,
    });
  }
});

test("naming a rule's default level does not let an incomplete manual pass a build", async () => {
  const project = await memoryProject({
    '.github/galley.yml': 'rules: { include-generated: notice }',
    '.gitignore': '*.log\n',
    'm.adoc': '= M\n\ninclude::run.log[]\n',
  });
  expect((await planBuild(project, {})).findings).toMatchObject([{ severity: 'error' }]);
});

test('a deleted file is named in full, whatever its name holds', async () => {
  const { messages } = await checkInMemory(
    { 'm.adoc': '= M\n\ninclude::1. Start.adoc[]\n', '1. Start.adoc': 'Go.\n' },
    { '1. Start.adoc': null },
  );
  expect(messages).toEqual([expect.stringContaining('1. Start.adoc')]);
});

test('a broken include is not shown to readers as removed text', async () => {
  const { changes } = await checkInMemory(
    { 'm.adoc': '= M\n\n== A\n\n----\ninclude::a.c[]\n----\n', 'a.c': 'a();\n' },
    { 'a.c': null },
  );
  expect(changes).toEqual([]);
});

test('a sound include of the same file still shows its change', async () => {
  const source = (tag: string, word: string) =>
    `// tag::${tag}[]\na();\n// end::${tag}[]\n// tag::b[]\n${word}();\n// end::b[]\n`;
  const { changes } = await checkInMemory(
    {
      'm.adoc': '= M\n\n== A\n\n----\ninclude::a.c[tag=a]\n----\n\n== B\n\n----\ninclude::a.c[tag=b]\n----\n',
      'a.c': source('a', 'old'),
    },
    { 'a.c': source('renamed', 'new') },
  );
  expect(changes).toMatchObject([
    { section: 'B', before: expect.stringContaining('old();'), after: expect.stringContaining('new();') },
  ]);
});

test('callouts and admonitions read as sentences in the changes for readers', async () => {
  const manual = (word: string) =>
    `= M\n:icons: font\n\nNOTE: It is ${word}.\n\n----\nfire() // <1>\n----\n<1> Gets ${word}.\n`;
  const { changes } = await checkInMemory({ 'm.adoc': manual('hot') }, { 'm.adoc': manual('cold') });
  expect(changes[0]?.after).toMatch(/^Note: It is cold\.$.*^\(1\) Gets cold\.$/ms);
});
