import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commit, install, savedCopies } from '../hook/support.js';
import { needProgram } from '../support/programs.js';
import {
  bytes,
  CONFIG,
  createRepository,
  GALLEY,
  TestRepository,
  temporaryFolder,
} from '../support/repository.js';

const mirrors = (commit: boolean) => ({
  [CONFIG]: `mirrors: [{ from: lib, to: utf8, commit: ${commit} }]\n`,
});
const TRIM = { '.editorconfig': '[*.c]\ntrim_trailing_whitespace = true\n' };
const savedIn = (output: string) =>
  Array.from(output.matchAll(/saved at (.*)/g), ([, path]) => readFileSync(path!, 'utf8'));

describe('build', () => {
  test('saves a hand edit to a committed mirror, and an untracked page, with a line for each', () => {
    const repository = createRepository({
      ...mirrors(true),
      'lib/a.i': 'a\n',
      'utf8/a.i': 'a\n',
      'index.adoc': '= I\n',
    });
    const { status, stderr } = repository
      .write({ 'utf8/a.i': 'edit\n', 'index.html': 'mine\n' })
      .galley('build');
    expect([status, savedIn(stderr), stderr.trim().split('\n').length]).toEqual([0, ['edit\n', 'mine\n'], 2]);
    expect(repository.text('utf8/a.i')).toBe('a\n');
  });

  test.each([
    ['in the work tree', () => []],
    ['without the cache', () => ['--no-cache']],
    ['under --out', () => ['--out', 'site']],
    ['outside the repository', () => ['--out', temporaryFolder()]],
  ])('%s saves nothing and says nothing when it rebuilds', (_, options) => {
    const args = options();
    const repository = createRepository(mirrors(false));
    for (const word of ['one', 'two']) {
      repository.write({ 'lib/a.i': word, 'm.adoc': `= ${word}\n` });
      expect(repository.galley('build', ...args)).toMatchObject({
        status: 0,
        stderr: '',
        stdout: expect.stringContaining('Wrote'),
      });
    }
    expect(savedCopies(repository)).toEqual([]);
  });

  test('does not save what git holds, or the copy of a committed source', () => {
    const repository = createRepository({
      [CONFIG]: 'mirrors: [{ from: lib, to: utf8, commit: true }, { from: lib, to: ignored }]',
      '.gitignore': 'ignored\n',
      '.gitattributes': 'utf8/* text eol=crlf\n',
      'lib/a.i': bytes('\xE9\n'),
      'utf8/a.i': 'stale\r\n',
      'ignored/a.i': 'é\n',
    });
    expect(repository.write({ 'lib/a.i': 'new\n' }).galley('build')).toMatchObject({ status: 0, stderr: '' });
    expect([repository.text('ignored/a.i'), savedCopies(repository)]).toEqual(['new\n', []]);
  });

  test("outside git, keeps its copies among the user's application state", () => {
    const [folder, state] = [new TestRepository(temporaryFolder()), temporaryFolder()];
    const build = (files: Record<string, string>) =>
      folder.write(files).run(['build'], { env: { XDG_STATE_HOME: state } }).stderr;
    expect(savedIn(build({ 'm.adoc': '= One\n', 'm.html': 'mine' }))).toEqual(['mine']);
    expect(build({ 'm.adoc': '= Two\n' })).toBe('');
    expect(readdirSync(folder.root)).toEqual(['m.adoc', 'm.html']);
  });

  test('writes nothing if the copy cannot be saved', () => {
    const repository = createRepository({ 'm.adoc': '= M\n' }).write({
      'm.html': 'mine',
      '.git/galley/saved': '',
    });
    expect(repository.galley('build')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('m.html has content'),
    });
    expect(repository.text('m.html')).toBe('mine');
  });

  test('names the file that it cannot write, and leaves all files as they were', (context) => {
    const repository = createRepository({
      ...mirrors(false),
      'lib/a.i': 'a',
      'lib/big.i': 'x'.repeat(100_000),
    });
    const script = `ulimit -f 20; trap '' XFSZ; exec "$@"`;
    const args = ['-c', script, 'sh', process.execPath, GALLEY, 'build', '--no-cache'];
    const { status, stderr } = spawnSync(needProgram(context, 'sh'), args, {
      cwd: repository.root,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot write utf8\/big\.i: file too large/)]);
    expect(repository.git('status', '--porcelain')).toBe('');
  });

  test('prints one line for a manual, however many files it has', () => {
    const images = ['a', 'b', 'c'].map((name) => `${name}.svg`);
    const repository = createRepository({
      'm.adoc': `= M\n\n== One\n\n${images.map((name) => `image::${name}[]\n`).join('\n')}`,
      ...Object.fromEntries(images.map((name) => [name, `<svg id="${name}"/>`])),
    });
    expect(repository.galley('build', '--format', 'chunked').stdout).toMatch(
      /^Wrote m\.chunked\/index\.html and \d+ more files\n$/,
    );
    expect(repository.galley('build', '--out', 'site').stdout).toBe('Wrote site/m.html and 3 more files\n');
  });
});

describe('a source that becomes a folder of the same name, and a file again', () => {
  const toFolder = (repository: TestRepository) =>
    repository.write({ 'lib/a': null }).write({ 'lib/a/b.i': 'two\n' });
  const toFile = (repository: TestRepository) => {
    rmSync(repository.path('lib/a'), { recursive: true });
    return repository.write({ 'lib/a': 'three\n' });
  };

  test.each([true, false])('is built, with commit: %s', (isCommitted) => {
    const repository = createRepository(mirrors(isCommitted)).write({ 'lib/a': 'one\n' });
    repository.galley('build');
    if (isCommitted) repository.commit();
    expect(toFolder(repository).galley('build')).toMatchObject({ status: 0, stderr: '' });
    expect(repository.text('utf8/a/b.i')).toBe('two\n');
    expect(toFile(repository).galley('build')).toMatchObject({ status: 0, stderr: '' });
    expect(repository.text('utf8/a')).toBe('three\n');
  });

  test('is committed', () => {
    const repository = install(createRepository({ ...mirrors(true), 'lib/a': 'one\n', 'utf8/a': 'one\n' }));
    toFolder(repository).commit();
    expect(repository.git('ls-tree', '-r', '--name-only', 'HEAD', 'utf8')).toBe('utf8/a/b.i');
    toFile(repository).commit();
    expect([repository.git('show', 'HEAD:utf8/a'), repository.git('status', '--porcelain')]).toEqual([
      'three',
      '',
    ]);
  });

  test("never costs a file of the user's", () => {
    const repository = createRepository({ ...mirrors(false), 'lib/a/b.i': 'b\n' }).write({
      'utf8/a': 'mine',
    });
    expect([repository.galley('build').status, repository.text('utf8/a')]).toEqual([2, 'mine']);
  });
});

describe('--fix', () => {
  test('saves a source that has uncommitted edits, and no other', () => {
    const repository = createRepository({ ...TRIM, 'a.c': 'a; \n' }).write({ 'b.c': 'b; \n' });
    const { stdout, stderr } = repository.galley('check', '--fix');
    expect([savedIn(stdout + stderr), repository.text('a.c') + repository.text('b.c')]).toEqual([
      ['b; \n'],
      'a;\nb;\n',
    ]);
  });

  test.each(['.gitattributes', '.git/info/attributes'])(
    'keeps the lines that a clean filter in %s drops',
    (file) => {
      const repository = createRepository(TRIM).write({
        [file]: '*.c filter=drop\n',
        'a.c': 'a; \nsecret;\n',
      });
      repository.git('config', 'filter.drop.clean', 'grep -v secret');
      repository.git('add', '-A');
      expect(repository.galley('check', '--staged', '--fix')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('Did not fix 1 finding in a.c'),
      });
      expect(repository.text('a.c')).toBe('a; \nsecret;\n');
      expect(repository.galley('check', '--fix').status).toBe(0);
      expect([repository.text('a.c'), savedCopies(repository)]).toEqual([
        'a;\nsecret;\n',
        ['a; \nsecret;\n'],
      ]);
    },
  );
});

describe('the hook', () => {
  test('commits the right text where working-tree-encoding also matches the mirror, and check names the attribute', () => {
    const repository = install(
      createRepository({ ...mirrors(true), '.gitattributes': '*.i working-tree-encoding=ISO-8859-1\n' }),
    );
    repository.commit({ 'lib/a.i': bytes('caf\xE9\n') });
    expect([repository.git('show', 'HEAD:utf8/a.i'), repository.git('status', '--porcelain')]).toEqual([
      'café',
      '',
    ]);
    expect(repository.check().findings).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('working-tree-encoding') },
    ]);
  });

  test('never copies an encrypted blob over a mirror', () => {
    const repository = createRepository({ ...mirrors(true), '.gitattributes': 'lib/* filter=crypt\n' });
    repository.git('config', 'filter.crypt.clean', "tr a '\\0'");
    install(repository).commit({ 'lib/a.i': 'plain\n', 'utf8/a.i': 'plain\n' });
    expect(repository.text('utf8/a.i')).toBe('plain\n');
    expect(repository.check('--ref', 'HEAD').brief).toEqual([]);
  });

  test.each(['linked', 'main'])('writes at the root after `cd web`, in a %s work tree', (kind) => {
    const main = createRepository({ ...mirrors(true), 'web/index.txt': '' });
    const repository = kind === 'main' ? main : new TestRepository(temporaryFolder());
    if (kind === 'linked') main.git('worktree', 'add', '-q', '-b', 'other', repository.root);
    main.write({
      '.git/hooks/pre-commit': `#!/bin/sh\ncd web && '${process.execPath}' '${GALLEY}' hook run\n`,
    });
    chmodSync(main.path('.git/hooks/pre-commit'), 0o755);
    repository.write({ 'lib/a.i': 'a\n' }).git('add', '-A');
    expect(commit(repository).status).toBe(0);
    expect([
      repository.has('utf8/a.i'),
      repository.has('web/utf8'),
      repository.git('status', '--porcelain'),
    ]).toEqual([true, false, '']);
  });
});
