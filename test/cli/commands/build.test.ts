import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  bytes,
  CONFIG,
  createRepository,
  GALLEY,
  TestRepository,
  temporaryFolder,
} from '../../support/repository.js';

const BOOK = { 'docs/book.adoc': '= Book\n:gone: here\n\n{word} {gone}\n' };
const mirrors = (commit: boolean) => ({
  [CONFIG]: `mirrors: [{ from: lib, to: utf8, commit: ${commit} }]\n`,
  'lib/a.i': bytes('caf\xE9\n'),
});

test('a named manual, from its folder, with formats and attributes', () => {
  const repository = createRepository({ ...BOOK, ...mirrors(false), 'other.adoc': '= Other\n' });
  const args = ['build', 'book.adoc', '--format', 'html,docbook', '-a', 'word=a=b', '-a', 'gone!'];
  const { status, stdout, stderr } = repository.run(args, { cwd: 'docs' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Wrote docs/book.html\nWrote docs/book.xml\n');
  expect(repository.git('status', '--porcelain')).toBe('?? docs/book.html\n?? docs/book.xml');
  expect(repository.text('docs/book.html')).toContain('a=b {gone}');
});

test('--ref with --out takes the images along, and leaves the work tree alone', () => {
  const repository = createRepository({
    ...mirrors(false),
    'book.adoc': '= Book\n\nimage::a.png[]\n',
    'a.png': 'picture',
  });
  const out = new TestRepository(`${temporaryFolder()}/new/folder`);
  expect(
    repository.write({ 'lib/a.i': 'later\n' }).galley('build', '--ref', 'HEAD', '--out', out.root).status,
  ).toBe(0);
  expect([out.text('utf8/a.i'), out.text('a.png'), out.has('book.html')]).toEqual([
    'café\n',
    'picture',
    true,
  ]);
  expect(repository.git('status', '--porcelain')).toBe(' M lib/a.i');
});

describe('a tracked file', () => {
  test.each([[[]], [['--ref', 'HEAD^']], [['--out', '.']]])(
    'is left without commit: true, with %j',
    (args) => {
      const repository = createRepository(mirrors(false));
      repository.commit({ 'utf8/a.i': 'mine\n' });
      expect(repository.galley('build', ...args)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('"commit: true"'),
      });
      expect(repository.text('utf8/a.i')).toBe('mine\n');
    },
  );

  test('is replaced with commit: true, but not from under --out', () => {
    const repository = createRepository({ ...mirrors(true), 'utf8/a.i': 'old\n', 'site/utf8/a.i': 'mine\n' });
    expect(repository.galley('build').stdout).toBe('Wrote utf8/a.i\n');
    expect(repository.galley('build').stdout).toBe('1 file is up to date.\n');
    expect(repository.galley('build', '--out', 'site').stderr).toContain('Left site/utf8/a.i');
    expect(repository.git('status', '--porcelain')).toBe(' M utf8/a.i');
  });

  test('is replaced neither by an incomplete manual, nor by a format that its entry lacks', () => {
    const repository = createRepository({
      [CONFIG]: 'manuals: [{ source: a.adoc, commit: true }, { source: b.adoc, commit: true }]\n',
      'a.adoc': '= A\n\ninclude::gone.adoc[]\n',
      'a.html': 'whole',
      'b.adoc': '= B\n',
      'b.xml': 'mine',
    });
    const { status, stdout } = repository.galley('build', '--format', 'html,docbook');
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining('include-missing') });
    expect(repository.git('status', '--porcelain')).toBe('?? a.xml\n?? b.html');
  });
});

test('only the copy of a source that is gone is deleted', () => {
  const repository = createRepository({ ...mirrors(true), 'utf8/a.i': 'café\n', 'utf8/mine.i': 'mine\n' });
  expect(repository.write({ 'lib/a.i': null }).galley('build').stdout).toBe('Removed utf8/a.i\n');
  expect(readdirSync(repository.path('utf8'))).toEqual(['mine.i']);
});

test.each([
  [['--out', '.git/x'], 'git directory'],
  [['--out', '.github/workflows'], '.github/workflows'],
  [['--out', 'lib/a.i'], 'not a folder'],
  [['--out', 'linked'], 'symlink utf8'],
  [['--format', 'html,doc'], '"doc" is not a format'],
  [['-a', '=x'], 'NAME=VALUE'],
  [['../x.adoc'], 'outside'],
  [['--watch', 'gone.adoc'], 'no manual gone.adoc'],
])('%j is refused, with nothing written', (args, message) => {
  const repository = createRepository({ ...mirrors(false), 'linked/keep': '' });
  const outside = temporaryFolder();
  symlinkSync(outside, repository.path('linked/utf8'));
  expect(repository.galley('build', ...args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect([repository.git('status', '--porcelain'), readdirSync(outside)]).toEqual(['?? linked/utf8', []]);
});

test('only --run runs a program, and it records nothing', () => {
  const entry = { inputs: ['*.in'], run: [process.execPath, '-p', '"played"'], asciidoc: '.out-adoc' };
  const repository = createRepository({
    [CONFIG]: JSON.stringify({ transcripts: [entry] }),
    'a.in': '',
    'a.out': 'recorded\n',
    'book.adoc': '= Book\n\ninclude::a.out-adoc[]\n',
  });
  repository.galley('build');
  expect(repository.text('book.html')).toContain('recorded');
  expect(repository.galley('build', '--run').status).toBe(0);
  expect([repository.text('book.html').includes('played'), repository.text('a.out')]).toEqual([
    true,
    'recorded\n',
  ]);
});

test('--watch rebuilds what an edit affects, and outlives a broken configuration', async () => {
  const repository = createRepository({
    '.gitignore': 'made/\n',
    'a.adoc': '= A\n\ninclude::new/deep/part.txt[opts=optional]\n',
    'b.adoc': '= B\n\ninclude::made/part.txt[]\n',
    'made/part.txt': 'one\n',
  });
  const watcher = spawn(process.execPath, [GALLEY, 'build', '--watch', '--no-cache'], {
    cwd: repository.root,
  });
  onTestFinished(async () => {
    watcher.kill();
    await once(watcher, 'close');
  });
  let output = '';
  for (const stream of [watcher.stdout, watcher.stderr])
    stream.on('data', (chunk) => {
      output += chunk;
    });
  const after = async (files: Record<string, string>, text: string) => {
    output = '';
    repository.write(files);
    await vi.waitFor(() => expect(output).toContain(text), { timeout: 60_000 });
  };

  await after({}, 'Watching');
  const untouched = statSync(repository.path('b.html')).mtimeMs;
  await after({ 'new/deep/part.txt': 'first\n' }, 'Wrote a.html');
  await after({ 'new/deep/part.txt': 'second\n' }, 'Wrote a.html');
  expect(repository.text('a.html')).toContain('second');
  expect(statSync(repository.path('b.html')).mtimeMs).toBe(untouched);
  await after({ 'made/part.txt': 'two\n' }, 'Wrote b.html');
  await after({ [CONFIG]: 'manual: [' }, `${CONFIG}:1:`);
  await after({ [CONFIG]: 'manuals: [{ source: a.adoc, to: out }]' }, 'Wrote out/a.html');
  await after(
    { [CONFIG]: 'mirrors: [{ from: new, to: made/utf8 }]', 'new/backup~': '' },
    'Wrote made/utf8/backup~',
  );
  rmSync(repository.path('new/backup~'));
  await after({}, 'Removed made/utf8/backup~');
});

test('an entry that takes no file is pointed out', () => {
  const repository = createRepository({ 'src/a.i': 'x\n', [CONFIG]: 'mirrors: [{ from: Src, to: utf8 }]' });
  expect(repository.galley('build')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('galley.yml:1: This entry takes no file of Src.'),
  });
});

test('a committed copy that git checked out with CRLF is left as it is', () => {
  const repository = createRepository({
    'src/a.i': 'x\n',
    'utf8/a.i': 'x\n',
    [CONFIG]: 'mirrors: [{ from: src, to: utf8, commit: true }]',
  });
  repository.git('config', 'core.autocrlf', 'true');
  repository.write({ 'utf8/a.i': null }).git('checkout', '.');
  expect(repository.galley('build').stdout).toBe('1 file is up to date.\n');
  expect(repository.git('status', '--short')).toBe('');
});

test('a manual is never written over a file that it quotes', () => {
  const repository = createRepository().write({
    'm.adoc': '= M\n\n----\ninclude::m.xml[]\n----\n',
    'm.xml': '<mine/>\n',
  });
  expect(repository.galley('build', '--format', 'docbook').stderr).toContain(
    'Left m.xml as it is: m.adoc is made from it.',
  );
  expect(repository.text('m.xml')).toBe('<mine/>\n');
});

test('a build and a check agree on a chapter that its book leaves out', () => {
  const repository = createRepository({
    'book.adoc': '= Book\n\ninclude::ch1.adoc[]\n',
    'ch1.adoc': '[[start]]\n== Start\n',
    'ch2.adoc': '= Two\n\nSee <<start>>.\n',
  });
  for (const args of [['check'], ['build'], ['build', 'ch2.adoc']])
    expect(repository.galley(...args)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/warning .* includes ch1.adoc but not this file/),
    });
});

test('a file is built by name only where it may be AsciiDoc', () => {
  const repository = createRepository({
    'a.py': '# A program\n',
    'b.txt': 'Text\n',
    README: '// c\n\n= Title\n',
  });
  expect(repository.galley('build', 'a.py')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('There is no manual a.py'),
  });
  expect(repository.galley('build', 'b.txt', 'README').stdout).toBe('Wrote b.html\nWrote README.html\n');
});

test('an ignored include that has the name of a derived file is taken for a wrong path', () => {
  const repository = createRepository({
    [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]',
    '.gitignore': 'utf8/\n',
    'src/a.i': 'a\n',
    'docs/m.adoc': '= M\n',
  }).write({ 'docs/m.adoc': '= M\n\ninclude::utf8/a.i[]\n' });
  for (const args of [['build'], ['check'], ['check', '--base', 'HEAD']])
    expect(repository.galley(...args).stdout).toContain('Did you mean utf8/a.i, which Galley does derive?');
});
