import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bytes, CONFIG, createRepository, TestRepository, temporaryFolder } from '../support/repository.js';
import {
  BAD,
  commit,
  expectFreshMirror,
  FILES,
  GOOD,
  hooked,
  install,
  MIRRORS,
  savedCopies,
  tryGit,
} from './support.js';

describe('each way to commit stops a new error, and holds the fresh mirror', () => {
  test.for<[name: string, args: string[], options?: { stage?: boolean; cwd?: string; input?: string }]>([
    ['staged', [], { stage: true }],
    ['-a', ['-a']],
    ['PATH', ['lib/a.i']],
    ['--include PATH', ['--include', 'lib/a.i']],
    ['--amend', ['--amend'], { stage: true }],
    ['--amend PATH, from a subfolder', ['--amend', 'a.i'], { cwd: 'lib' }],
    ['--patch', ['--patch'], { input: 'y\n' }],
    ['--pathspec-from-file', ['--pathspec-from-file=-'], { input: 'lib/a.i\n' }],
  ])('%s', ([, args, { stage, cwd = '.', input } = {}]) => {
    const repository = hooked();
    const attempt = (files: typeof GOOD) => {
      repository.write(files);
      if (stage) repository.git('add', 'lib');
      return tryGit(repository, ['commit', '-m', 'Change', ...args], { cwd: repository.path(cwd), input });
    };
    expect(attempt(BAD)).toEqual({
      status: 1,
      output: expect.stringMatching(/lib\/a\.i:1:4 .* trailing-whitespace/),
    });
    expect(repository.text('utf8/a.i')).toBe('café\n');
    expect(attempt(GOOD).status).toBe(0);
    expectFreshMirror(repository);
    expect(savedCopies(repository)).toEqual([]);
  });

  test.for(['sha1', 'sha256'])('the first commit, with %s', (algorithm) => {
    const repository = new TestRepository(temporaryFolder());
    repository.git('init', '-q', `--object-format=${algorithm}`);
    install(repository)
      .write(FILES)
      .commit({ ...GOOD, 'utf8/a.i': null });
    expectFreshMirror(repository);
  });

  test('in a linked worktree', () => {
    const main = hooked();
    const linked = new TestRepository(temporaryFolder());
    main.git('worktree', 'add', '-q', '--detach', linked.root);
    expect(commit(linked.write(BAD), '-a').status).toBe(1);
    expect(commit(linked.write(GOOD), 'lib/a.i').status).toBe(0);
    expectFreshMirror(linked);
    expect(main.git('status', '--porcelain')).toBe('');
  });

  test('in a submodule', () => {
    const outer = createRepository({ 'a.txt': '' });
    outer.git(
      '-c',
      'protocol.file.allow=always',
      'submodule',
      '-q',
      'add',
      createRepository(FILES).root,
      'inner',
    );
    const inner = install(new TestRepository(outer.path('inner')));
    expect(commit(inner.write(GOOD), '-a').status).toBe(0);
    expectFreshMirror(inner);
  });

  test('with --git-dir and --work-tree, from elsewhere', () => {
    const repository = hooked().write(GOOD);
    const place = [`--git-dir=${repository.path('.git')}`, `--work-tree=${repository.root}`];
    expect(tryGit(repository, [...place, 'commit', '-am', 'Change'], { cwd: temporaryFolder() }).status).toBe(
      0,
    );
    expectFreshMirror(repository);
  });

  test('from an index of its own', () => {
    const repository = hooked().write(GOOD);
    const env = { ...process.env, GIT_INDEX_FILE: repository.path('.git/other') };
    const main = repository.read('.git/index');
    for (const args of [
      ['add', '-A'],
      ['commit', '-m', 'Change'],
    ])
      tryGit(repository, args, { env });
    expect(repository.git('show', 'HEAD:utf8/a.i')).toBe('thé');
    expect(repository.read('.git/index')).toEqual(main);
  });

  test('in a sparse checkout that leaves the mirror out', () => {
    const repository = hooked();
    repository.git('sparse-checkout', 'set', '--sparse-index', 'lib');
    expect(commit(repository.write(GOOD), '-a').status).toBe(0);
    expectFreshMirror(repository);
  });

  test.for(['merge', 'cherry-pick'])('after a conflict in a %s', (command) => {
    const repository = createRepository(FILES);
    repository.git('switch', '-qc', 'side');
    repository.commit({ 'lib/a.i': 'side\n', 'utf8/a.i': 'side\n' });
    repository.git('switch', '-q', 'main');
    repository.commit({ 'lib/a.i': 'main\n', 'utf8/a.i': 'main\n' });
    expect(tryGit(install(repository), [command, 'side']).status).toBe(1);
    repository.git('checkout', '--ours', 'utf8');
    repository.write(BAD).git('add', '-A');
    expect(tryGit(repository, [command, '--continue']).status).toBe(1);
    repository.write(GOOD).git('add', '-A');
    expect(tryGit(repository, [command, '--continue']).status).toBe(0);
    expectFreshMirror(repository);
  });
});

describe('only what is staged counts', () => {
  test('a good version is staged, and a bad edit is not', () => {
    const repository = hooked().write(GOOD);
    repository.git('add', 'lib');
    expect(commit(repository.write(BAD)).status).toBe(0);
    expectFreshMirror(repository, ' M lib/a.i');
    expect(repository.read('lib/a.i')).toEqual(BAD['lib/a.i']);
    expect(repository.git('stash', 'list')).toBe('');
  });

  test('a bad version is staged, and its repair is not', () => {
    const repository = hooked().write(BAD);
    repository.git('add', 'lib');
    expect(commit(repository.write(GOOD)).status).toBe(1);
  });

  test('commit PATH leaves other staged files staged, and an intent to add gets no mirror', () => {
    const repository = hooked().write({ ...GOOD, 'lib/b.i': 'bad \n', 'lib/c.i': 'bad \n' });
    repository.git('add', 'lib/b.i');
    repository.git('add', '-N', 'lib/c.i');
    expect(commit(repository, 'lib/a.i').status).toBe(0);
    expectFreshMirror(repository, 'A  lib/b.i\n A lib/c.i');
  });

  test('old errors and stale files that the commit does not touch are left, in silence', () => {
    const repository = hooked(BAD).write({ 'notes.txt': 'two\n' });
    expect(commit(repository, '-a')).toEqual({ status: 0, output: '' });
    expect(repository.git('show', '--format=', '--name-only')).toBe('notes.txt');
  });

  test('a merge does not answer for the errors of the other branch', () => {
    const repository = createRepository(FILES);
    repository.git('switch', '-qc', 'side');
    repository.commit(BAD);
    repository.git('switch', '-q', 'main');
    install(repository).git('merge', '--no-ff', '--no-commit', 'side');
    expect(commit(repository).status).toBe(0);
  });

  test('a merge without conflicts runs no hook, and the check finds what went stale', () => {
    const repository = createRepository(FILES);
    repository.git('switch', '-qc', 'side');
    repository.commit(GOOD);
    repository.git('switch', '-q', 'main');
    install(repository).git('merge', '--no-ff', '--no-edit', 'side');
    expect(repository.check('--ref', 'HEAD', '--base', 'HEAD^').brief).toEqual(['utf8/a.i:1 derived-stale']);
  });
});

describe('derived files follow their sources', () => {
  test('a deleted or renamed source, once no include needs it', () => {
    const manual = (name: string) => ({ 'book.adoc': `= Book\n\ninclude::utf8/${name}[]\n` });
    const repository = hooked({
      ...manual('a.i'),
      'lib/b.i': 'b\n',
      'utf8/b.i': 'b\n',
      'utf8/README': 'Ours\n',
    });
    repository.git('mv', 'lib/a.i', 'lib/c.i');
    repository.git('rm', '-q', 'lib/b.i');
    expect(commit(repository)).toEqual({
      status: 1,
      output: expect.stringMatching(/book\.adoc:3:.* include-missing/),
    });
    repository.commit(manual('c.i'));
    expect(repository.git('ls-files', 'utf8')).toBe('utf8/README\nutf8/c.i');
    expect(repository.git('status', '--porcelain')).toBe('');
  });

  test('a committed manual and stripped copy, but nothing that git does not keep', () => {
    const repository = hooked();
    repository.commit({
      [CONFIG]: `mirrors: [{ from: lib, to: loose }]
stripped: [{ from: lib, to: dist, commit: true }]
manuals: [{ source: book.adoc, commit: true }]\n`,
      'book.adoc': '= Book\n\ninclude::loose/a.i[tag=a]\n',
      'lib/a.i': bytes('-- tag::a[]\ncaf\xE9\n-- end::a[]\n'),
    });
    repository.commit({ 'lib/a.i': bytes('-- tag::a[]\nth\xE9\n-- end::a[]\n') });
    expect(repository.git('show', '--format=', '--name-only')).toBe('book.html\ndist/a.i\nlib/a.i');
    expect(repository.gitBytes('show', 'HEAD:dist/a.i')).toEqual(GOOD['lib/a.i']);
    expect(repository.git('show', 'HEAD:book.html')).toContain('<p>thé</p>');
    expect(repository.git('status', '--porcelain')).toBe('');
  });

  test('an incomplete manual is not staged', () => {
    const repository = hooked();
    repository.commit({
      [CONFIG]: 'manuals: [{ source: book.adoc, commit: true }]\nrules: { include-missing: warning }\n',
      'book.adoc': '= Book\n\ninclude::gone.adoc[]\n',
    });
    expect(repository.git('ls-files', '*.html')).toBe('');
  });

  test('a new entry in the configuration, even where stale files are errors', () => {
    const repository = hooked({ ...GOOD, [CONFIG]: '' });
    repository.commit({ [CONFIG]: `${MIRRORS}rules: { derived-stale: error }\n` });
    expectFreshMirror(repository);
  });

  test('any file name', () => {
    const names = [
      'a b.i',
      '-n.i',
      'é日本.i',
      'q"\'`$x.i',
      'tab\t.i',
      'new\nline.i',
      '*[a].i',
      ':(top)b.i',
      'back\\slash.i',
    ];
    const repository = hooked().write(
      Object.fromEntries(names.map((name) => [`lib/${name}`, bytes('\xE9\n')])),
    );
    // Only Linux takes a name that is not UTF-8.
    if (process.platform === 'linux') writeFileSync(bytes(repository.path('lib/caf\xE9.i')), bytes('\xE9\n'));
    repository.commit();
    const listing = (folder: string) => repository.git('ls-tree', '--name-only', `HEAD:${folder}`);
    expect(listing('utf8')).toBe(listing('lib'));
    for (const name of names) expect(repository.text(`utf8/${name}`)).toBe('é\n');
    expect(repository.git('status', '--porcelain')).toBe('');
  });

  test.for([
    ['core.autocrlf', '', 'thé\n'],
    ['eol=crlf', '*.i text eol=crlf\n', 'thé\n'],
    ['a filter', 'utf8/* filter=upper\n', 'THé\r\n'],
  ] as const)('under %s', ([name, attributes, blob]) => {
    const repository = createRepository();
    repository.git('config', 'core.autocrlf', String(name === 'core.autocrlf'));
    repository.git('config', 'filter.upper.clean', 'tr a-z A-Z');
    repository.commit({ ...FILES, '.gitattributes': attributes, 'utf8/a.i': 'café\r\n' });
    install(repository).commit({ 'lib/a.i': bytes('th\xE9\r\n') });
    expect(repository.gitBytes('show', 'HEAD:utf8/a.i').toString()).toBe(blob);
    expect(repository.git('status', '--porcelain')).toBe('');
    expect(savedCopies(repository)).toEqual([]);
  });

  test('the executable bit', () => {
    const repository = hooked({ [CONFIG]: 'stripped: [{ from: lib, to: dist, commit: true }]\n' });
    chmodSync(repository.write(GOOD).path('lib/a.i'), 0o755);
    repository.commit();
    expect(repository.git('ls-tree', 'HEAD', 'dist/a.i')).toMatch(/^100755/);
    expect(repository.git('status', '--porcelain')).toBe('');
  });

  test('never through a symlink', () => {
    const repository = hooked({ [CONFIG]: MIRRORS.replace('utf8', 'out') }).write(GOOD);
    const outside = new TestRepository(temporaryFolder());
    symlinkSync(outside.root, repository.path('out'));
    expect(commit(repository, '-a')).toEqual({ status: 1, output: expect.stringContaining('symlink out') });
    expect(outside.has('a.i')).toBe(false);
  });
});

describe('an edit by hand to a derived file', () => {
  test('is saved, staged or not, and the commit goes on', () => {
    const repository = hooked().write({ ...GOOD, 'utf8/a.i': 'staged\n' });
    repository.git('add', '-A');
    const result = commit(repository.write({ 'utf8/a.i': 'on disk\n' }), 'lib');
    expect(result).toEqual({ status: 0, output: expect.stringContaining('.git/galley/saved/') });
    expect(savedCopies(repository)).toEqual(['on disk\n', 'staged\n']);
    expectFreshMirror(repository);
  });

  test('is saved where it is all that changes', () => {
    const repository = hooked({ ...GOOD, 'utf8/a.i': 'thé\n' });
    repository.commit({ 'utf8/a.i': 'by hand\n', 'notes.txt': 'two\n' });
    expect(savedCopies(repository)).toEqual(['by hand\n']);
    expectFreshMirror(repository);
  });

  test('is saved where the file is untracked, overlooked by git, or about to be deleted', () => {
    const repository = hooked({ 'lib/c.i': 'c\n', 'utf8/c.i': 'c\n' });
    repository.git('update-index', '--assume-unchanged', 'utf8/a.i');
    repository.write({ ...GOOD, 'lib/b.i': 'b\n', 'lib/c.i': null });
    repository.write({ 'utf8/a.i': 'overlooked\n', 'utf8/b.i': 'untracked\n', 'utf8/c.i': 'doomed\n' });
    repository.git('add', 'lib');
    expect(commit(repository).status).toBe(0);
    expect(savedCopies(repository)).toEqual(['doomed\n', 'overlooked\n', 'untracked\n']);
  });

  test('is not suspected in an outdated build', () => {
    const repository = hooked().write({ 'lib/a.i': 'earlier\n' });
    repository.galley('build');
    repository.commit(GOOD);
    expect(savedCopies(repository)).toEqual([]);
    expectFreshMirror(repository);
  });
});

test('a configuration that git does not have yet is not used, and the user is told', () => {
  const repository = install(createRepository({ 'lib/a.i': 'one\n' }));
  repository.write({ [CONFIG]: MIRRORS, 'lib/a.i': 'two\n' });
  expect(commit(repository, '-a')).toEqual({
    status: 0,
    output: expect.stringContaining(`${CONFIG} is not in this commit`),
  });
  expect(repository.has('utf8/a.i')).toBe(false);
});
