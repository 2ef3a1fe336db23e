import { describe, expect, test } from 'vitest';
import { planRefresh } from '../../src/build/stale.js';
import { applyWrites } from '../../src/git/write.js';
import { baseOf, buildOf, checkOf, fixAll, projectOf, quoting } from '../support/engine.js';
import { bytes, CONFIG, createRepository, type Files } from '../support/repository.js';

/** A repository whose derived files are built and committed. */
async function fresh(files: Files = {}) {
  const repository = createRepository({
    [CONFIG]: 'mirrors: [{ from: lib, to: utf8, commit: true }]\nmanuals: [{ source: m.adoc, commit: true }]',
    'lib/a.i': bytes('one\ncaf\xE9\n'),
    'lib/b.i': 'b\n',
    'utf8/README': 'Written by hand.\n',
    'm.adoc': quoting('utf8/a.i'),
    ...files,
  });
  applyWrites(repository.root, await buildOf(repository));
  repository.commit();
  return repository;
}

describe('derived-stale', () => {
  test('is silent on fresh files, reports the first line that differs, and is fixed by a rebuild', async () => {
    const repository = await fresh();
    expect((await checkOf(repository)).brief).toEqual([]);
    repository.write({ 'lib/a.i': bytes('one\nth\xE9\n'), 'lib/c.i': '', 'lib/b.i': null });
    const { findings } = await checkOf(repository, { base: 'HEAD' });
    expect(findings).toMatchObject([
      { path: 'm.html' },
      { path: 'utf8/a.i', line: 2 },
      { path: 'utf8/b.i' },
      { path: 'utf8/c.i' },
    ]);
    await fixAll(repository, { base: 'HEAD' });
    expect([repository.text('utf8/a.i'), repository.has('utf8/b.i'), repository.has('utf8/README')]).toEqual([
      'one\nthé\n',
      false,
      true,
    ]);
    expect((await checkOf(repository)).brief).toEqual([]);
  });

  test('never names an incomplete manual, whose source is reported though its old mirror is still there', async () => {
    const repository = (await fresh()).write({ 'lib/a.i': null });
    expect((await checkOf(repository)).brief).toEqual([
      'm.adoc:4:1 include-missing',
      'utf8/a.i:1:1 derived-stale',
    ]);
  });

  test('goes by what git would store', async () => {
    const repository = await fresh({ '.gitattributes': 'lib/* text eol=crlf\nutf8/* text\n' });
    expect((await checkOf(repository, { ref: 'HEAD' })).brief).toEqual([]);
  });

  test('a fix to a source reaches its committed copies', async () => {
    const repository = await fresh({
      '.editorconfig': '[*.i]\ntrim_trailing_whitespace = true\n',
      'lib/b.i': 'b \n',
    });
    await fixAll(repository);
    expect(repository.text('utf8/b.i')).toBe('b\n');
  });
});

describe('only what an earlier source produced is removed', () => {
  test('a copy of any earlier version goes, and one that was edited stays', async () => {
    const repository = await fresh();
    repository.commit({ 'lib/b.i': 'changed, and never mirrored\n', 'utf8/a.i': 'Now our own.\n' });
    repository.commit({ 'lib/a.i': null, 'lib/b.i': null });
    expect((await buildOf(repository)).removals).toEqual(['utf8/b.i']);
  });

  test('a git-ignored copy goes too', async () => {
    const repository = await fresh({
      '.gitignore': 'utf8\n',
      [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]',
    });
    expect((await buildOf(repository.write({ 'lib/b.i': null }))).removals).toEqual(['utf8/b.i']);
  });

  test('the page of a chapter that is gone goes', async () => {
    const repository = await fresh({
      [CONFIG]: 'manuals: [{ source: m.adoc, formats: [chunked], commit: true }]',
      'm.adoc': '= M\n\n== One\n\n== Two\n',
      'm.chunked/own.html': '',
    });
    const pages = repository.git('ls-files', 'm.chunked').split('\n');
    repository.commit({ 'm.adoc': '= M\n\n== One\n' });
    const gone = pages.filter((page) => /two/i.test(page));
    expect(gone).toHaveLength(1);
    expect((await planRefresh(await projectOf(repository))).removals).toEqual(gone);
    expect((await buildOf(repository)).removals).toEqual(gone);
  });
});

test('since a base, only what the change touches is refreshed, unless it changes the configuration', async () => {
  const repository = await fresh();
  repository.commit({ 'lib/a.i': 'stale already\n' });
  const refreshed = async () => {
    const project = await projectOf(repository);
    return (await planRefresh(project, await baseOf(project, 'HEAD'))).files.map(({ path }) => path);
  };
  repository.write({ 'lib/b.i': 'edited\n' });
  expect(await refreshed()).toEqual(['utf8/b.i']);
  repository.write({ [CONFIG]: `${repository.text(CONFIG)}\n# edited\n` });
  expect(await refreshed()).toEqual(['utf8/a.i', 'utf8/b.i', 'm.html']);
});
