import { describe, expect, test } from 'vitest';
import { checkChange, checkOf, quoting } from '../support/engine.js';
import { CONFIG, createRepository, type Files } from '../support/repository.js';

const TIDY = { '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n' };
const BODY = 'one\ntwo\nthree\nfour\n';

describe('only what a change introduces counts', () => {
  test('across moved lines and renamed files', async () => {
    const before = { ...TIDY, 'm.adoc': `= M\n\n<<old>>\n\n${BODY}`, 'a.txt': `${BODY}bad \n` };
    const result = await checkChange(before, {
      'm.adoc': null,
      'docs/n.adoc': `= M\n\n${BODY}\nNow <<old>> <<new>>\n`,
      'a.txt': `bad \n${BODY}`,
    });
    expect(result).toMatchObject({ brief: ['docs/n.adoc:8:13 xref-unresolved'], existing: 2 });
  });

  test('a second fault like an old one is new, and it is the new line that is reported', async () => {
    const { brief } = await checkChange(
      { ...TIDY, 'a.txt': 'a\nbad \nb\n' },
      { 'a.txt': 'bad \nc\na\nbad \nb\n' },
    );
    expect(brief).toEqual(['a.txt:1:4 trailing-whitespace']);
  });

  test('mending one fault does not pay for another', async () => {
    expect((await checkChange({ ...TIDY, 'a.txt': 'a \nb\n' }, { 'a.txt': 'a\nb \n' })).brief).toEqual([
      'a.txt:2:2 trailing-whitespace',
    ]);
  });

  test('a paragraph keeps its fault when it moves to another file', async () => {
    const result = await checkChange(
      { 'm.adoc': '= M\n\nSee <<old>>.\n' },
      { 'm.adoc': '= M\n\ninclude::a.adoc[]\n', 'a.adoc': 'See <<old>>.\n' },
    );
    expect(result).toMatchObject({ brief: [], existing: 1, changes: [] });
  });

  test('the base is the merge base', async () => {
    const repository = createRepository({ 'm.adoc': '= M\n\n<<old>>\n' });
    repository.git('branch', 'topic');
    repository.commit({ 'm.adoc': '= M\n\nMended.\n' });
    repository.git('checkout', '-q', 'topic');
    repository.commit({ 'other.txt': '' });
    expect(await checkOf(repository, { base: 'main' })).toMatchObject({
      brief: [],
      existing: 1,
      changes: [],
    });
  });
});

describe('a finding at an include names the edit that broke it', () => {
  const before = {
    'm.adoc': quoting('utf8/a.i', 'tag=take'),
    'n.adoc': quoting('lib/b.i', 'lines=1..4'),
    'lib/a.i': `-- tag::take[]\n${BODY}-- end::take[]\n`,
    'lib/b.i': 'a\nb\nc\nd\n',
    [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]\nrules: { tag-unused: off, include-drift: off }',
  };
  test.each([
    [{ 'lib/a.i': null }, 'm.adoc:4:1 include-missing', 'This change deletes lib/a.i.'],
    [
      { 'lib/a.i': null, 'lib/c.i': `${before['lib/a.i']}more\n` },
      'm.adoc:4:1 include-missing',
      'renames lib/a.i to lib/c.i. Point this line at utf8/c.i.',
    ],
    [{ 'lib/a.i': BODY }, 'm.adoc:4:1 include-tag-missing', 'This change removes it from lib/a.i:1.'],
    [
      { 'lib/a.i': before['lib/a.i'].replaceAll('take', 'grab') },
      'm.adoc:4:1 include-tag-missing',
      'adds the tag "grab" at lib/a.i:1',
    ],
    [{ 'lib/b.i': 'a\n' }, 'n.adoc:4:1 include-lines', 'This change shortens lib/b.i from 4 lines.'],
  ])('%j', async (edits, fault, cause) => {
    const repository = createRepository(before).write(edits);
    for (const changedOnly of [false, true]) {
      const { brief, messages } = await checkOf(repository, { base: 'HEAD', changedOnly });
      expect(brief).toEqual([fault]);
      expect(messages[0]).toContain(cause);
    }
  });
});

describe('changes', () => {
  const before = {
    'm.adoc': '= M\n:sectnums:\n:toc:\n:product: Lamp\n\ninclude::a.adoc[]\n',
    'a.adoc':
      '== Intro\n\nThe {product}.footnote:[A note.]\n\n== Messages\n\n.Code\n====\n----\ninclude::utf8/a.i[tag=a]\n----\n====\n\n== Map\n\nimage::map.png[]\n',
    'lib/a.i': 'unquoted\n-- tag::a[]\n"Taken."\n-- end::a[]\n',
    'map.png': 'one',
    [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]',
  };
  const edit = (path: keyof typeof before, from: string, to: string) => ({
    [path]: before[path].replace(from, to),
  });
  const changesBy = async (edits: Files) =>
    (await checkChange(before, edits)).changes.map(
      ({ section, kind, causes }) => `${section} ${kind} by ${causes}`,
    );

  test('a quoted source is traced through its mirror', async () => {
    const { changes } = await checkChange(before, {
      ...edit('lib/a.i', 'Taken', 'Got it'),
      ...edit('a.adoc', '.Code', '// note\n.Code'),
    });
    expect(changes).toEqual([
      {
        manual: 'm.adoc',
        section: 'Messages',
        id: '_messages',
        kind: 'changed',
        before: 'Messages\nCode\n"Taken."',
        after: 'Messages\nCode\n"Got it."',
        causes: ['lib/a.i'],
      },
    ]);
  });

  test.each([
    [edit('lib/a.i', 'unquoted', 'other'), []],
    [edit('a.adoc', 'The ', 'The\n'), []],
    [edit('a.adoc', 'The ', '*The* '), ['Intro changed by a.adoc']],
    [edit('m.adoc', 'Lamp', 'Torch'), ['Intro changed by m.adoc']],
    [edit('a.adoc', 'tag=a', 'lines=1'), ['Messages changed by a.adoc']],
    [edit('map.png', 'one', 'two'), ['Map changed by map.png']],
    [
      edit('a.adoc', '== Intro', '== First\n\n.Example\n====\nNew.footnote:[New.]\n====\n\n== Intro'),
      ['First added by a.adoc'],
    ],
    [edit('a.adoc', '== Intro', '== Welcome'), ['Welcome changed by a.adoc']],
    [edit('a.adoc', '== Map\n\nimage::map.png[]\n', ''), ['Map removed by a.adoc']],
    [{ 'm.adoc': null, 'book.adoc': before['m.adoc'] }, []],
  ])('%j gives %j', async (edits, expected) => {
    expect(await changesBy(edits)).toEqual(expected);
  });
});
