import { describe, expect, test } from 'vitest';
import { checkChange, checkFiles, checkOf, fixAll } from '../support/engine.js';
import { CONFIG, createRepository } from '../support/repository.js';

const checkText = (text: string) => checkFiles({ 'm.adoc': `= M\n\n${text}\n` });

describe('within a manual', () => {
  test('ids from included files count', async () => {
    const { brief } = await checkFiles({
      'm.adoc': '= M\n\n<<nope>> <<_baz>> <<k>>\n\ninclude::a.adoc[]\n',
      'a.adoc': '== Baz\n\n* see [[k]]this\n',
    });
    expect(brief).toEqual(['m.adoc:3:1 xref-unresolved']);
  });

  test.each([
    '== See <<later>>\n\n[[later]]\n== Later',
    '<<Later On>> and xref:_later_on[] and <<m.adoc#_later_on>> and <<m.adoc#>>\n\n== Later On',
    '<<raw>> <<span>> <<book>>\n\n+++<a name="raw"></a>+++ [#span]#text#\n\n[bibliography]\n* [[[book]]] A book',
    '----\ncout <<x>> y;\n----\n\n\\<<x>> +<<x>>+ pass:[<<x>>]\n// <<x>>\n\n////\n<<x>>\n////',
    'xref:notes.pdf[Notes] xref:module:page.adoc[Page]',
    "<<Don't Panic>>\n\n== Don't Panic",
    '|===\na|[[cell]]\n== Inside\n|<<cell>>\n|===',
  ])('no alarm for %j', async (text) => {
    expect((await checkText(text)).brief).toEqual([]);
  });

  test.each([
    ['One\ntwo é 😀 <<x,text>> xref:x[]', ['4:9', '4:20']],
    ['.Title <<x>>\n----\n<<x>>\n----', ['3:8']],
    ['|===\n|a |b\n\n// note\n|c |<<x>>\n|===', ['7:5']],
    ['* a\n\n\n** b\nc footnote:[see <<x>>]', ['7:17']],
    [':name: x\n\nOne\n<<{name}>>', ['6:1']],
    ["One\n<<Don't -- Panic>>", ['4:1']],
    ['One <<Long\nTitle>>', ['3:5']],
    ['[subs=+macros]\n----\none\n  <<x>>\n----', ['6:3']],
  ])('%j is reported at %j', async (text, places) => {
    expect((await checkText(text)).brief).toEqual(places.map((place) => `m.adoc:${place} xref-unresolved`));
  });

  test('the nearest title is offered', async () => {
    expect((await checkText('<<Pronouns>>\n\n== PRONOUNs')).messages).toEqual([
      'No section is titled "Pronouns". Did you mean "PRONOUNs"?',
    ]);
  });
});

describe('to other documents', () => {
  const other = {
    'b/other.adoc': '= Other\n\ninclude::part.adoc[]\n',
    'b/part.adoc': '[[setup]]\n== Setup\n',
  };

  test('the document and the id must both exist', async () => {
    const { brief, messages } = await checkFiles({
      ...other,
      'a/m.adoc':
        '= M\n\nxref:../b/other.adoc#setup[] <<../b/other#,x>>\nxref:../b/other.adoc#set-up[]\n<<../b/others.adoc#setup>>\n',
    });
    expect(brief).toEqual(['a/m.adoc:4:1 xref-unresolved', 'a/m.adoc:5:1 xref-unresolved']);
    expect(messages).toEqual([
      'Nothing in b/other.adoc has the id "set-up". Did you mean "setup"?',
      'There is no document ../b/others.adoc. Did you mean "../b/other.adoc"?',
    ]);
  });

  test('a reference to an included file stays within the manual', async () => {
    const { brief } = await checkFiles({
      'm.adoc': '= M\n\n<<part.adoc#setup>>\n<<part.adoc#gone>>\n\ninclude::part.adoc[]\n',
      'part.adoc': other['b/part.adoc'],
    });
    expect(brief).toEqual(['m.adoc:4:1 xref-unresolved']);
  });

  test('a document that is not a configured manual is read all the same', async () => {
    const { brief } = await checkFiles({
      ...other,
      'm.adoc': '= M\n\n<<b/other.adoc#setup>> <<b/other.adoc#no>>\n',
      [CONFIG]: 'manuals: [{ source: m.adoc }]',
    });
    expect(brief).toEqual(['m.adoc:3:24 xref-unresolved']);
  });

  test("another manual's id is an error that names that manual", async () => {
    const { findings } = await checkFiles({ ...other, 'm.adoc': '= M\n\n<<setup>>\n' });
    expect(findings).toMatchObject([
      { severity: 'error', message: expect.stringContaining('refer to b/other.adoc#setup') },
    ]);
  });

  test('a chapter that its book leaves out is told so', async () => {
    const { findings } = await checkFiles({
      'book.adoc': '= B\n\ninclude::ch1.adoc[]\n',
      'ch1.adoc': '[[one]]\n== One\n',
      'ch2.adoc': '= Two\n\n<<one>>\n',
    });
    expect(findings).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('includes ch1.adoc but not this file') },
    ]);
  });
});

describe('a heading that the change renames', () => {
  const files = {
    'm.adoc': '= M\n\nSee <<Getting Out,this>> and xref:_getting_out[].\n\ninclude::a.adoc[]\n',
    'n.adoc': '= N\n\n<<m.adoc#_getting_out,Out>>\n',
    'a.adoc': '== Getting In\n\nUse the door.\n\n== Getting Out\n\nUse the window, or the chimney.\n',
  };
  const renamed = {
    'a.adoc': files['a.adoc'].replace('Getting Out', 'Leaving Home').replace('chimney', 'hatch'),
  };

  test('is named, and followed by the fix', async () => {
    const repository = createRepository(files).write(renamed);
    const { messages } = await checkOf(repository, { base: 'HEAD' });
    expect(messages).toHaveLength(3);
    for (const message of messages)
      expect(message).toContain('This change renames that heading to "Leaving Home"');
    await fixAll(repository, { base: 'HEAD' });
    expect(repository.text('m.adoc')).toContain('See <<Leaving Home,this>> and xref:_leaving_home[].');
    expect(repository.text('n.adoc')).toContain('<<m.adoc#_leaving_home,Out>>');
    expect((await checkOf(repository)).brief).toEqual([]);
  });

  test('is not confused with a section that was replaced', async () => {
    const { findings } = await checkChange(files, {
      'a.adoc': '== Getting In\n\nUse the door.\n\n== Cooking\n\nBoil an egg.\n',
    });
    expect(findings.map(({ fix }) => fix)).toEqual([undefined, undefined, undefined]);
  });
});

test("a reference to a sibling chapter by its own folder is dead, since the main file's counts", async () => {
  const { messages } = await checkFiles({
    'book.adoc': '= B\n\ninclude::ch/one.adoc[]\n\ninclude::ch/two.adoc[]\n',
    'ch/one.adoc': 'xref:two.adoc#deep[] xref:ch/two.adoc#deep[]\n',
    'ch/two.adoc': '[[deep]]\n== Deep\n',
  });
  expect(messages).toEqual([
    'This links to two.html beside the manual, and no such page is built. Refer to "deep".',
  ]);
});

test('a reference that a generated chapter may answer is no error, unless it is plainly a slip', async () => {
  const { findings } = await checkFiles({
    '.gitignore': 'gen/\n',
    'm.adoc': '= M\n\n<<api-open>> <<_usgae>>\n\n== Usage\n\ninclude::gen/api.adoc[]\n',
  });
  expect(findings).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('It may be in gen/api.adoc') },
    { severity: 'error', message: expect.stringContaining('Did you mean "_usage"?') },
    { rule: 'include-generated' },
  ]);
});
