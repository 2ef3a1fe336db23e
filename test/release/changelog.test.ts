import { convert } from '@asciidoctor/core';
import { textContent } from 'domutils';
import fc from 'fast-check';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { type Entry, entriesForChanges } from '../../src/release/changelog/entries.js';
import { findSection, parseChangelog } from '../../src/release/changelog/parse.js';
import { addSection, extendSection, renameSection } from '../../src/release/changelog/update.js';
import { applyEdits } from '../../src/release/versions/text-edits.js';
import { decode } from '../../src/text/decode.js';
import { bytes, CONFIG } from '../support/repository.js';
import { bump, commitAll, release, released, TODAY } from './support.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const RELEASE = { version: '1.1.0', tag: 'v1.1.0', previous: 'v1.0.0', date: '2031-02-03' };
const ENTRIES: Entry[] = [
  { group: 'fix', text: 'wick', details: [] },
  { group: 'breaking', text: 'candles', details: ['gone'] },
];

function update(path: string, text: string, entries = ENTRIES) {
  const changelog = parseChangelog(path, text);
  const open = changelog.sections.find(({ isUnreleased }) => isUnreleased);
  const edits = open
    ? [...renameSection(changelog, open, RELEASE), ...extendSection(changelog, open, entries)]
    : addSection(changelog, RELEASE, entries);
  return applyEdits(Buffer.from(text), decode(Buffer.from(text)), edits).toString();
}

/** Lines that start with `>` are added, and those that start with `<` are removed. */
const STYLES = {
  'Keep a Changelog.md': `# Changelog

<## [Unreleased]
>## [1.1.0] - 2031-02-03

A word first.

>### Breaking changes
>
>- candles
>  - gone
>
### Fixed

- By hand,
  on two lines.
>- wick

## [1.0.0] - 2020-01-01

### Added

- The lamp.

<[unreleased]: https://example.com/compare/v1.0.0...HEAD
>[1.1.0]: https://example.com/compare/v1.0.0...v1.1.0
[1.0.0]: https://example.com/releases/tag/v1.0.0
`,
  'link definitions.md': `>## [1.1.0]
>### Breaking changes
>- candles
>  - gone
>
>### Fixed
>- wick
>
## [1.0.0]
### Fixed
- The lamp.

>[1.1.0]: https://example.com/releases/tag/v1.1.0
[1.0.0]: https://example.com/releases/tag/v1.0.0
`,
  'inline links.md': `# Changelog

\`\`\`
## 9.9.9
\`\`\`

>## [1.1.0](https://example.com/compare/v1.0.0...v1.1.0) (2031-02-03)
>
>
>### Breaking changes
>
>* candles
>  * gone
>
>### Bug Fixes
>
>* wick
>
## [1.0.0](https://example.com/compare/v0.9.0...v1.0.0) (2020-01-01) "Firefly"


### Bug Fixes

* a
`,
  'underlined, oldest first.md': `Version 0.9, 1 June 2019
------------------------

**Fixes:**

+ a

Version 1.0.0, 5 March 2020
---------------------------

+ b
>
>Version 1.1.0, 3 February 2031
>------------------------------
>
>**Breaking changes:**
>
>+ candles
>  + gone
>
>**Fixes:**
>
>+ wick`,
  'anchors.adoc': `= Changelog for v1.0.0

////
== v9.9.9
////

>[[v1_1_0]]
>== v1.1.0 -- 2031-02-03
>
>=== Breaking changes
>
>* candles
>** gone
>
>=== Fixes
>
>* wick
>
>
[[v1_0_0]]
== v1.0.0 -- 2020-01-01

* a


== v0.9 -- 2019

First version.
`,
  'description lists.adoc': `= Changelog

<== Unreleased
>== 1.1.0 (2031-02-03)

>Breaking changes::
>
>  * candles
>  ** gone
>
Improvements::

  * By hand.
>
>Bug Fixes::
>
>  * wick

// end::unreleased[]
== 1.0.0 (2020-01-01) - @someone

Bug Fixes::

  * a
`,
  'no release yet.md': `# History

All changes are listed here.
>
>## 1.1.0 - 2031-02-03
>
>### Breaking changes
>
>- candles
>  - gone
>
>### Fixes
>
>- wick
`,
};

test.for(Object.entries(STYLES))('a section in the style of "%s"', ([path, marked]) => {
  const without = (sign: string) =>
    marked
      .split('\n')
      .flatMap((line) => (line.startsWith(sign) ? [] : line.replace(/^[<>]/, '')))
      .join('\n');
  expect(update(path, without('>'))).toBe(without('<'));
  expect(update(path, without('>').replaceAll('\n', '\r\n'))).toBe(without('<').replaceAll('\n', '\r\n'));
});

test('whatever the file holds, its lines stay in order and the section is found again', () => {
  const lines = Object.values(STYLES).flatMap((text) =>
    text.split('\n').filter((line) => !/^>|^```|^\/{4}|^-+$/.test(line)),
  );
  const files = fc.array(fc.constantFrom(...lines.map((line) => line.replace(/^</, ''))), { maxLength: 14 });
  const property = fc.property(files, fc.constantFrom('a.md', 'a.adoc'), (own, path) => {
    const after = update(path, ['## 0.1', ...own].join('\n'));
    let index = 0;
    for (const line of own.filter((line) => line && !/unreleased/i.test(line))) {
      index = after.split('\n').indexOf(line, index) + 1;
      expect(index, line).toBeGreaterThan(0);
    }
    expect(findSection(parseChangelog(path, after), 'v1.1.0')).toBeDefined();
  });
  fc.assert(property, { seed: 15, numRuns: RUNS });
});

test("a commit's text stays text in AsciiDoc", { tags: ['slow'] }, async () => {
  const pieces = [
    ...'*_#^~+{}[]<>&|\\:;()@ a1',
    'pass:[',
    'image:',
    '{nbsp}',
    '<<a>>',
    'http://a.b',
    '--',
    '(C)',
    'kbd:[',
    ' + ',
    '::',
    '"',
    "'",
    '.',
  ];
  const texts = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 })
    .map((parts) => parts.join('').trim().replace(/ +/g, ' '));
  const property = fc.asyncProperty(texts.filter(Boolean), async (description) => {
    const [entry] = entriesForChanges(
      [{ commit: 'abcdef0', date: '', kind: 'fix', description, pull: '#1' }],
      'asciidoc',
    );
    const html = String(await convert(`* ${entry!.text}\n`));
    expect(html.match(/<(?!code)\w+/g)).toEqual(['<div', '<ul', '<li', '<p']);
    expect(textContent(parseDocument(html)).trim().replaceAll('’', "'")).toBe(
      `${description} (#1) (abcdef0)`,
    );
  });
  await fc.assert(property, { seed: 15, numRuns: RUNS });
});

const configFor = (path: string) => ({ [CONFIG]: `release: { changelog: ${path} }` });

test('a new changelog groups the changes, lists the manuals, and leaves housekeeping out', async () => {
  const repo = released({ ...configFor('CHANGELOG.md'), 'guide.adoc': '= Guide\n\n== The *lamp*\n\nOld.\n' });
  repo.write({ 'guide.adoc': '= Guide\n\n== The *lamp*\n\nNew.\n\n== Fuel\n\nOil.\n' });
  const ids = commitAll(
    repo,
    'lamp: thank @all for <b>it</b>',
    'feat(fuel): add `oil` (#12)',
    'fix!: drop candles\n\nBREAKING CHANGE: Use a lamp\ninstead.\nRefs: 3',
    'ci: cache more',
    'Refresh 1 derived file\n\nGalley-Refresh: 12ab',
  );
  await bump(repo);
  expect(repo.text('CHANGELOG.md')).toBe(`# Changelog

## 2.0.0 - ${TODAY}

### Breaking changes

- drop candles (${ids[2]})
  - Use a lamp instead.

### Features

- **fuel:** add \`oil\` (#12) (${ids[1]})

### Other changes

- lamp: thank \`@all\` for &lt;b&gt;it&lt;/b&gt; (${ids[0]})

### Changes in the manuals

- \`guide.adoc\`
  - The lamp
  - Fuel (new)
`);
});

test('a character that the encoding lacks becomes a reference', async () => {
  const repo = released({ ...configFor('NEWS.md'), 'NEWS.md': bytes('## 1.0.0\r\n\r\n* caf\xE9\r\n') });
  const [id] = commitAll(repo, 'Serve thé → lait');
  await bump(repo);
  expect(repo.read('NEWS.md')).toEqual(
    bytes(`## 1.0.1\r\n\r\n* Serve th\xE9 &#8594; lait (${id})\r\n\r\n## 1.0.0\r\n\r\n* caf\xE9\r\n`),
  );
});

test('what people describe already is not listed again', async () => {
  const repo = released(configFor('NEWS.md'));
  commitAll(repo, 'fix: mend the wick (#3)', 'fix: add oil');
  const text = '\n\n- A better wick, see #3.\n- Add oil.\n';
  repo.commit({ 'NEWS.md': `## Unreleased${text}` }, 'Update the news');
  await bump(repo);
  expect(repo.text('NEWS.md')).toBe(`## 1.0.1 - ${TODAY}${text}`);
});

test('a section that people wrote for the version stays, and so does an untagged one for another', async () => {
  const text = '## v1.1.0 -- 2020\n\nBy hand.\n';
  const repo = released({ ...configFor('NEWS.md'), 'NEWS.md': text });
  commitAll(repo, 'fix: mend the wick');
  expect(await bump(repo)).toMatchObject({ tag: 'v1.1.0', edits: [], notes: 'By hand.\n' });
  await bump(repo, '1.2.0');
  expect(repo.text('NEWS.md')).toMatch(
    /^## v1\.2\.0 -- 2099\n.*wick.*\n\n## v1\.1\.0 -- 2020\n\nBy hand\.\n$/s,
  );
});

test("a later bump renames its own section and adds the new commits, and people's edits reach the release", async () => {
  const repo = released(configFor('NEWS.md'));
  const [wick] = commitAll(repo, 'fix: mend the wick', 'fix: a typo');
  await bump(repo);
  const edited = repo
    .text('NEWS.md')
    .replace(/.*typo.*\n/, '')
    .replace('mend', 'Replace [all] of');
  repo.commit(
    { 'NEWS.md': `${edited}\n[all]: https://example.com/all\n[unused]: https://example.com\n` },
    'Edit the news',
  );
  const [oil] = commitAll(repo, 'feat: add oil');
  const { notes } = await bump(repo);
  expect(repo.text('NEWS.md').match(/^## .*/gm)).toEqual([`## 1.1.0 - ${TODAY}`]);
  expect(notes).toBe(
    `### Fixes\n\n- Replace [all] of the wick (${wick})\n\n### Features\n\n- add oil (${oil})\n\n[all]: https://example.com/all\n`,
  );
  expect((await bump(repo)).edits).toEqual([]);
  repo.commit();
  expect((await release(repo, 'v1.1.0')).notes).toBe(notes);
});

test('a final release lists the changes of its prereleases', async () => {
  const repo = released(configFor('NEWS.md'));
  commitAll(repo, 'feat: add oil');
  await bump(repo, '1.1.0-rc.1');
  repo.commit({}, 'Release v1.1.0-rc.1');
  repo.git('tag', 'v1.1.0-rc.1');
  expect((await bump(repo, 'minor')).notes).toMatch(/^### Features\n\n- add oil \(\w{7}\)\n$/);
  expect(repo.text('NEWS.md').match(/^## \S+/gm)).toEqual(['## 1.1.0', '## 1.1.0-rc.1']);
});

test("an AsciiDoc section becomes Markdown in the release's notes", async () => {
  const text = `= News
:sectnums:
:bug: https://example.com/9[bug 9]

== 1.0.0

A *bold* _step_ for \`a_b\` and 2*3, see {bug} and #12.

=== Fixes

* One
** Nested
* Two
+
[source,sh]
----
lamp --on
----

NOTE: Mind the oil.

|===
|Old |New

|a |b
|===

== 0.9

Earlier.
`;
  const repo = released({ ...configFor('NEWS.adoc'), 'NEWS.adoc': text });
  expect(
    (await release(repo, 'v1.0.0')).notes,
  ).toBe(`A **bold** *step* for \`a_b\` and 2\\*3, see [bug 9](https://example.com/9) and #12.

### Fixes

- One
  - Nested
- Two

  \`\`\`sh
  lamp --on
  \`\`\`

> **Note**
>
> Mind the oil.

| Old | New |
| --- | --- |
| a | b |
`);
});

test('with no section for the tag, the notes list the commits', async () => {
  const repo = released({ ...configFor('NEWS.md'), 'NEWS.md': '## 0.9\n\nOld.\n' });
  expect((await release(repo, 'v1.0.0')).notes).toMatch(/^## Commits\n\n- Start/);
});

test('a changelog with no headings is refused', async () => {
  const repo = released({ ...configFor('NEWS'), NEWS: 'v1.0.0 (27 May, 2018)\n\n- The lamp.\n' });
  await expect(bump(repo, 'minor')).rejects.toThrow('NEWS has no Markdown or AsciiDoc headings');
});
