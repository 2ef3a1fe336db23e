import { describe, expect, test } from 'vitest';
import { checkFiles } from '../support/engine.js';
import { CONFIG } from '../support/repository.js';

async function faults(text: string, others = {}) {
  const { brief } = await checkFiles({ 'm.adoc': `= M\n\n${text}\n`, ...others });
  return brief.map((one) => one.replace('m.adoc:', ''));
}

describe('image-missing', () => {
  test('block and inline images are looked for under imagesdir', async () => {
    const text =
      ':imagesdir: img\n\nimage::a b.png[]\n\nimage::b.png[]\n\n* See image:b.png[] and image:a%20b.png[]';
    expect(await faults(text, { 'img/a b.png': 'x' })).toEqual(['7:1 image-missing', '9:7 image-missing']);
  });

  test('addresses, icons and code are no alarm', async () => {
    expect(
      await faults(
        'image::https://example.invalid/a.png[]\n\nimage:/static/a.png[] icon:heart[]\n\n----\nimage::a.png[]\n----',
      ),
    ).toEqual([]);
  });

  test('an image outside the repository is reported', async () => {
    expect(await faults('image::../a.png[]')).toEqual(['3:1 image-missing']);
  });
});

describe('id-duplicate', () => {
  test.each([
    ['[[a]]\n== One\n\n[#a.role]\nText.', '6:1'],
    ['[[a]]One\n\n|===\n|[[a]]cell\n|===', '6:2'],
    ['== One\n\n[[_one]]\nText.', '5:1'],
  ])('%j at %s', async (text, place) => {
    expect(await faults(text)).toEqual([`${place} id-duplicate`]);
  });

  test('equal titles, and ids that differ by condition, are no alarm', async () => {
    expect(await faults('== One\n\n== One\n\nifdef::x[[[a]]]\nifndef::x[[[a]]]\nText.')).toEqual([]);
  });
});

describe('attribute-missing', () => {
  test('is reported where readers see the reference', async () => {
    const { brief, messages } = await checkFiles({
      'm.adoc': '= M\n:version: 2\n\nGet {verison} at link:{site}/x[x].\n\n{late}\n\n:late: 1\n\n{late}\n',
    });
    expect(brief).toEqual([
      'm.adoc:4:5 attribute-missing',
      'm.adoc:4:23 attribute-missing',
      'm.adoc:6:1 attribute-missing',
    ]);
    expect(messages[0]).toContain('Did you mean "version"?');
    expect(messages[2]).toContain('Set it above this line.');
  });

  test('sets and grammars inside code are no alarm', async () => {
    expect(
      await faults(
        '[source,bnf,subs=+attributes]\n----\nlist = {item}\n----\n\n`{item}` \\{item} +{item}+ a{2}\n// {item}',
      ),
    ).toEqual([]);
  });
});

test('editorial-note lists comments, and neither prose nor code', async () => {
  const text =
    '// TODO: one\nA TODO list.\n\n////\nsee\n @FIXME two\n////\n\n----\n// TODO code\n----\n// todos and methods';
  expect(await faults(text)).toEqual(['3:4 editorial-note', '8:2 editorial-note']);
});

test("asciidoc keeps Asciidoctor's own level, and says what to do", async () => {
  const { findings } = await checkFiles({
    'm.adoc': '= M\n\n=== Deep\n\n[cols=2*]\n|===\n|a |b\n|c\n|===\n\nOne\ntwo footnote:x[]\n',
  });
  expect(findings).toMatchObject([
    { line: 3, severity: 'warning', message: expect.stringContaining('no level is skipped') },
    { line: 8, severity: 'error' },
    { line: 12, severity: 'warning' },
  ]);
});

test('rules and ignore set what is reported', async () => {
  const { findings } = await checkFiles({
    'm.adoc': '= M\n\n<<x>> {y}\n',
    'vendor/v.adoc': '= V\n\n<<x>>\n',
    [CONFIG]: 'rules: { xref-unresolved: notice, attribute-missing: off }\nignore: ["vendor/**"]',
  });
  expect(findings).toMatchObject([{ path: 'm.adoc', rule: 'xref-unresolved', severity: 'notice' }]);
});

test('a table that drops only empty cells is a warning', async () => {
  const { findings } = await checkFiles({
    'm.adoc': '= M\n\n[cols=2*,format=csv]\n|===\na, b\nc, "", ""\n|===\n',
  });
  expect(findings).toMatchObject([{ rule: 'asciidoc', severity: 'warning' }]);
});

test('a local video or audio file must be there, and one on a video site need not', async () => {
  const { brief, messages } = await checkFiles({
    'm.adoc': '= M\n\nvideo::a.mp4[]\n\naudio::b.ogg[]\n\nvideo::c.mp4[]\n\nvideo::Xy1[youtube]\n',
    'c.mp4': 'x',
  });
  expect(brief).toEqual(['m.adoc:3:1 image-missing', 'm.adoc:5:1 image-missing']);
  expect(messages[0]).toContain('The video a.mp4 does not exist.');
});

test('a reference whose title is broken over two lines is told so', async () => {
  const { messages } = await checkFiles({ 'm.adoc': '= M\n\n== Big Cats\n\nSee <<Big\nCats>>.\n' });
  expect(messages).toEqual(['No section is titled "Big↵Cats". Keep the whole target on one line.']);
});
