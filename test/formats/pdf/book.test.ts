import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createRepository } from '../../support/repository.js';
import { buildPdf, fixtureFiles } from './build.js';

const filler = (count: number) => 'Some words to fill the page with.\n\n'.repeat(count);

const BOOK = `= Harbour Guide: For Pilots
Harbour Office
v2.0, 2024-05-01
:doctype: book
:toc:
:sectnums:
:partnums:
:part-signifier: Part
:xrefstyle: short

= Arriving

== Tides

The ((ebb)) runs fast.footnote:ebb[Up to four knots.] See <<locks>>.(((water, low)))

=== Neaps

${filler(45)}
The ((ebb)) again, and the ((ebb)).footnote:ebb[]

[#locks]
== Locks

(((Écluse)))(((sluice >> Écluse)))Call https://example.com/locks[the keeper].

[appendix]
== Signals

[index]
== Index
`;

test('a book has a title page, contents, parts, chapters, running heads, footnotes and an index', async (context) => {
  const pdf = await buildPdf(context, BOOK);
  expect(pdf.findings).toEqual([]);
  const [title, contents, part, tides, more, locks, appendix, index] = pdf.pages();
  expect(title).toBe('Harbour Guide For Pilots Harbour Office Version 2.0 2024-05-01');
  expect(contents).toBe(
    'Table of Contents Part I: Arriving 1 1. Tides 2 1.1. Neaps 2 2. Locks 4 Appendix A: Signals 5 Index 6 Harbour Guide: For Pilots ii',
  );
  expect(part).toBe('Part I Arriving Harbour Guide: For Pilots 1');
  expect(tides).toMatch(
    /^1\. Tides The ebb runs fast\.1 See Chapter 2\. .* 1 Up to four knots\. Harbour Guide: For Pilots 2$/,
  );
  expect(more).toMatch(/^1\. Tides 1\.1\. Neaps Some words .* and the ebb\.1 Harbour Guide: For Pilots 3$/);
  expect(locks).toMatch(/^2\. Locks Call the keeper\./);
  expect(appendix).toMatch(/^Appendix A: Signals/);
  expect(index).toMatch(/^Index E ebb, 2, 3 Écluse, 4 S sluice \(see Écluse\) W water low, 2 Harbour/);

  const xml = pdf.xml();
  expect(xml).toMatch(/<a href="[^"]*#6">[^<]*Chapter 2/);
  expect(xml).toMatch(/<a href="https:\/\/example.com\/locks">[^<]*the keeper/);
  const bookmarks = xml
    .slice(xml.indexOf('<outline>'))
    .replace(/<item page="(\d+)">(.*?)<\/item>\s*/g, '$2 @$1;');
  expect(bookmarks.replace(/<outline>\s*/g, '[').replace(/<\/outline>\s*/g, ']')).toContain(
    '[Table of Contents @2;Part I: Arriving @3;[1. Tides @4;[1.1. Neaps @4;]2. Locks @6;',
  );
  expect(pdf.info()).toMatch(/Title: +Harbour Guide: For Pilots\nAuthor: +Harbour Office\nCreator: +Typst\n/);
});

test('the document with every element loses none of its words, and says what it cannot set', async (context) => {
  const source = readFileSync(new URL('../fixtures/every-element.adoc', import.meta.url), 'utf8');
  const pdf = await buildPdf(context, source, fixtureFiles('images/sky.png', 'images/compass.svg'));
  const text = pdf.pages().join(' ');
  const words = (of: string) => new Set(of.match(/[A-Za-z]+Word/g));
  expect(words(`${text} ${pdf.descriptions().join(' ')}`)).toEqual(words(source));
  expect(text).not.toMatch(/Hidden|Alt\b/);
  expect(
    new Set(pdf.warnings.map(({ message }) => /formula|video|audio|diagram/.exec(message)?.[0])),
  ).toEqual(new Set(['video', 'audio']));
});

test('titles keep the ids that they have in HTML, along with their terms, notes and references', async (context) => {
  const pdf = await buildPdf(
    context,
    '= T\n:toc:\n\nSee <<_the_ebb>> and <<The ebb>>.\n\n== The ((ebb))\n\n== Tablesfootnote:[Of tides.] for <<end>>\n\n[index#end]\n== Terms\n',
  );
  expect(pdf.findings).toEqual([]);
  expect(pdf.pages()[0]).toMatch(
    /Tables for Terms 1 .*See The ebb and The ebb\. The ebb Tables1 for Terms Terms E ebb, 1 1 Of tides\./,
  );
});

test('the contents go where the macro is, with its own title and depth', async (context) => {
  const pdf = await buildPdf(
    context,
    '= T\n:toc: macro\n\nFirst.\n\n.Inside\ntoc::[levels=1]\n\n== One\n\n=== Deep\n',
  );
  expect(pdf.pages()).toEqual(['T First. Inside One 1 One Deep T 1']);
});

test('for the press, chapters open on the right and links spell out their address', async (context) => {
  const pdf = await buildPdf(
    context,
    '= T\n:doctype: book\n:media: prepress\n\n== One\n\nhttps://example.com/a[Site]\n\n== Two\n',
  );
  const [, , one, , two] = pdf.pages();
  expect([one, two]).toEqual(['One Site [https://example.com/a] T 1', 'Two T 3']);
});

test('a man page keeps its name section, and an empty document is a page', async (context) => {
  const manPage = await buildPdf(
    context,
    '= tide(1)\n:doctype: manpage\n\n== Name\n\ntide - tell the tide\n\n== Synopsis\n\ntide\n',
  );
  expect(manPage.pages()[0]).toContain('tide(1) Name tide – tell the tide Synopsis');
  expect((await buildPdf(context, '')).pages()).toHaveLength(1);
});

test('the bytes depend on neither the folder, the clock nor the locale', () => {
  const [first, second] = [
    { TZ: 'UTC', LANG: 'C' },
    { TZ: 'Pacific/Auckland', LANG: 'sv_SE.UTF-8', LC_ALL: 'sv_SE.UTF-8' },
  ].map((env) => {
    const repository = createRepository({ 'manual.adoc': BOOK });
    expect(repository.run(['build', '--format', 'pdf'], { env }).status).toBe(0);
    return repository.read('manual.pdf');
  });
  expect(first.equals(second)).toBe(true);
  expect(first.toString('latin1')).not.toMatch(/Typst \d|CreationDate|ModDate/);
});
