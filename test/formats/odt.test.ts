import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findAll, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { type Files, temporaryFolder } from '../support/repository.js';
import { build, fixture, fixtureManual, PNG, unzipped } from './build.js';
import { everywhere, HOSTILE } from './hostile.js';

async function open(source: string | Files) {
  const built = await build('odt', source);
  const files = unzipped(built.files['docs/m.odt']);
  const elements = (file: string) =>
    findAll(() => true, parseDocument(String(files[file]), { xmlMode: true }));
  const all = elements('content.xml');
  return {
    ...built,
    zip: built.files['docs/m.odt'],
    files,
    elements,
    all,
    named: (name: string) => all.filter((element) => element.name === name),
  };
}

test('starts with its media type, and lists each of its files', async () => {
  const { zip, files, elements } = await open(fixtureManual('every-element'));
  expect(zip.toString('latin1', 30, 77)).toBe('mimetypeapplication/vnd.oasis.opendocument.text');
  const listed = elements('META-INF/manifest.xml').flatMap(
    ({ attribs }) => attribs['manifest:full-path'] ?? [],
  );
  expect(listed.filter((path) => !path.endsWith('/'))).toEqual(Object.keys(files).slice(2));
});

test.for(['every-element', 'awkward'])(
  'every style, reference and image of %s.adoc is there',
  async (name) => {
    const { all, elements, named, files } = await open(fixtureManual(name));
    const values = (test: RegExp) =>
      all.flatMap(({ attribs }) =>
        Object.entries(attribs).flatMap(([key, value]) => (test.test(key) ? value : [])),
      );
    const styles = [...elements('styles.xml'), ...all].map(({ attribs }) => attribs['style:name']);
    expect(values(/style-name$/).filter((style) => !styles.includes(style))).toEqual([]);
    const targets = [
      ...named('text:bookmark').map(({ attribs }) => attribs['text:name']),
      ...values(/^text:id$/),
    ];
    expect(new Set(targets).size).toBe(targets.length);
    const addresses = values(/^xlink:href$/);
    const wanted = [
      ...values(/^text:ref-name$/),
      ...addresses.flatMap((address) => /^#(.*)/.exec(address)?.[1] ?? []),
    ];
    expect(wanted.length).toBeGreaterThan(10);
    expect(wanted.filter((target) => !targets.includes(target))).toEqual([]);
    expect(addresses.filter((address) => address.startsWith('Pictures/') && !(address in files))).toEqual([]);
  },
);

test('has headings, contents, footnotes, spans and images that a word processor knows as such', async () => {
  const { named } = await open({
    'docs/m.adoc': `= Kiln\n:sectnums:\n\n== Clay\n\nWet.footnote:a[Very.] Again.footnote:a[]\n\n=== Slip\n
[cols=3]\n|===\n2+|wide .2+|tall\n|a |b\n|===\n\nimage::a.png[Sky,width=400]\n`,
    'docs/a.png': PNG,
  });
  expect(
    named('text:h').map((heading) => [heading.attribs['text:style-name'], textContent(heading)]),
  ).toEqual([
    ['Heading_20_1', '1. Clay'],
    ['Heading_20_2', '1.1. Slip'],
  ]);
  expect(textContent(named('text:index-body'))).toMatch(/Table of Contents\s+1\. Clay\s+1\.1\. Slip/);
  expect(named('text:note-body').map(textContent)).toEqual(['Very.']);
  expect(named('text:note-ref')).toHaveLength(1);
  expect(named('table:table-row').map(({ children }) => children.length)).toEqual([3, 3]);
  expect(named('table:covered-table-cell')).toHaveLength(2);
  expect(named('draw:frame')[0].attribs['svg:width']).toBe('300pt');
});

test('a list goes on counting after a table, which no item can hold', async () => {
  const { named } = await open('. one\n. two\n+\n|===\n|cell\n|===\n. three\n');
  expect(named('text:list-item').map(({ attribs }) => attribs['text:start-value'])).toEqual([
    '1',
    undefined,
    '3',
  ]);
  expect(named('table:table')[0].parent).toMatchObject({ name: 'office:text' });
});

test('keeps the spaces of code', async () => {
  const { files } = await open('----\n  a   b\nc\n----\n');
  expect(String(files['content.xml'])).toContain(
    '<text:s text:c="2"/>a<text:s text:c="3"/>b<text:line-break/>c',
  );
});

test('has no link that runs a macro', async () => {
  const { named } = await open(
    'link:vnd.sun.star.script:x[a] link:macro:///x[b] link:notes.txt[c] https://example.com[d]',
  );
  expect(named('text:a').map(({ attribs }) => attribs['xlink:href'])).toEqual([
    '../notes.txt',
    'https://example.com',
  ]);
});

test('is well-formed whatever the text', async (context) => {
  const { files } = await open(everywhere(`${HOSTILE} </text:p> \x1b`));
  for (const name of ['content.xml', 'styles.xml', 'meta.xml']) {
    const { stderr, status } = spawnSync(needProgram(context, 'xmllint'), ['--noout', '-'], {
      input: files[name],
      encoding: 'utf8',
    });
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  }
});

test('LibreOffice shows every word, and the page numbers of the contents', {
  timeout: 180_000,
}, async (context) => {
  const { path } = await open(fixtureManual('every-element'));
  const profile = `-env:UserInstallation=${pathToFileURL(temporaryFolder())}`;
  const options = { cwd: dirname(path), encoding: 'utf8' } as const;
  spawnSync(needProgram(context, 'soffice'), [profile, '--headless', '--convert-to', 'pdf', path], options);
  const shown = spawnSync(needProgram(context, 'pdftotext'), ['-layout', 'm.pdf', '-'], options).stdout;
  const words = String(fixture('every-element.adoc')).match(/\b[A-Z][A-Za-z]+Word\b/g)!;
  const drawn = ['AsciiMathWord', 'LatexWord', 'StemWord'];
  expect(words.filter((word) => !shown.includes(word) && !drawn.includes(word))).toEqual([]);
  expect(shown).toMatch(/2\. Lists\.{5,} ?\d+/);
});
