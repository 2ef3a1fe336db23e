import { chmodSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { archivePaths } from '../../src/release/listing.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';
import { assetOf, brief, projectAt, release, shipped, untar } from './support.js';

const MARKED = '-- tag::a[]\ncaf\xE9\n-- end::a[]\n';

test('with no markers and no manuals, the archive holds what git archive gives', async () => {
  const repo = createRepository().write({
    '.gitattributes': [
      '*.i text working-tree-encoding=ISO-8859-1',
      '*.bat text eol=crlf',
      'wide.txt text working-tree-encoding=UTF-16LE-BOM',
      'id.c ident',
      '/VERSION export-subst',
      '/private export-ignore',
      'build/ export-ignore',
      '*.log export-ignore',
      'keep.log -export-ignore',
      'notes/** export-ignore',
      'notes/public.txt -export-ignore',
    ].join('\n'),
    'lib.i': bytes('caf\xE9\n'),
    'run.bat': 'one\r\ntwo\r\n',
    'wide.txt': bytes('\xFF\xFEa\x00\n\x00'),
    'id.c': '/* $Id$ and $Id: old $ */\n',
    VERSION: bytes(
      '$Format:%H$ $Format:\xA9 %an, %cI%n%s 100%%$ $Format:%w(6,2,2)%s$ $Format:%h %(describe:tags)$ $x$\n',
    ),
    'other/VERSION': '$Format:%H$\n',
    'private/key': 'x',
    'src/build/out': 'x',
    'src/.gitattributes': '*.tmp export-ignore\n',
    'src/a.tmp': 'x',
    'b.tmp': 'x',
    build: 'a file, so the pattern for folders leaves it',
    'a.log': 'x',
    'keep.log': 'x',
    'notes/secret.txt': 'x',
    'notes/public.txt': 'x',
    'logo.png': bytes('\x89PNG\x00\n# tag::a[]\n'),
    'bin/run': '#!/bin/sh\n',
  });
  chmodSync(repo.path('bin/run'), 0o755);
  symlinkSync('bin/run', repo.path('start'));
  repo.commit({}, 'Start the library');

  const made = await release(repo);
  const files = untar(assetOf(made, '.tar.gz'));
  expect(files).toEqual(untar(repo.gitBytes('archive', '--format=tar.gz', '--prefix=top/', 'v1.0')));
  expect(files).toMatchObject({ 'lib.i': 'caf\xE9\n', 'run.bat': 'one\r\ntwo\r\n', 'start@': 'bin/run' });
  expect(files).not.toHaveProperty(['private/key']);
  expect(made.findings).toEqual([]);
});

test('export-subst tells nothing of the clone, its settings or the clock', async () => {
  const repo = createRepository({
    '.gitattributes': 'VERSION export-subst\n',
    VERSION: '$Format:%D|%h|%cr|%N|%G?$',
  });
  const expected = `tag: v1.0|${repo.git('log', '--format=%h|%ci')}||`;
  repo.git('branch', 'other');
  repo.git('notes', 'add', '-m', 'A note');
  repo.git('config', 'core.abbrev', '20');
  expect((await shipped(repo)).VERSION).toBe(expected);
});

test('markers leave every text file but AsciiDoc and Markdown, and no other byte does', async () => {
  const made = await release(
    createRepository({
      'lib.i': bytes(MARKED),
      'game.a3s': bytes('\xEF\xBB\xBF; tag::a[]\r\nlook\r\n; end::a[]'),
      'wide.py': Buffer.from('\ufeff# tag::a[]\nx\n# end::a[]\n', 'utf16le'),
      'inline.js': '// tag::b[]\nn = 1; // end::b[]\n',
      'part.adoc': '// tag::a[]\nx\n',
      'README.md': '<!-- tag::a[] -->\n',
    }),
  );
  expect(untar(assetOf(made, '.tar.gz'))).toEqual({
    'lib.i': 'caf\xE9\n',
    'game.a3s': '\xEF\xBB\xBFlook\r\n',
    'wide.py': '\xFF\xFEx\x00\n\x00',
    'inline.js': 'n = 1; // end::b[]\n',
    'part.adoc': '// tag::a[]\nx\n',
    'README.md': '<!-- tag::a[] -->\n',
  });
  expect(brief(made)).toEqual(['inline.js:2 warning tag-unsafe']);
});

test('submodules, LFS pointers and broken symlinks are reported by name, and can be made errors', async () => {
  const repo = createRepository().write({
    '.gitattributes': 'hidden* export-ignore\n',
    'big.psd': `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`,
    'hidden.txt': 'x',
  });
  symlinkSync('hidden.txt', repo.path('shown.txt'));
  symlinkSync('../elsewhere', repo.path('away'));
  const commit = repo.commit();
  for (const path of ['vendor/kit', 'hidden-kit'])
    repo.git('update-index', '--add', '--cacheinfo', `160000,${commit},${path}`);
  repo.git('commit', '-qm', 'Add submodules');

  const made = await release(repo);
  expect(brief(made)).toEqual([
    'away:1 warning symlink-outside',
    'big.psd:1 warning release-content',
    'shown.txt:1 warning release-content',
    'vendor/kit:1 warning release-content',
  ]);
  for (const { path, message } of made.findings) expect(message).toContain(path);
  expect(untar(assetOf(made, '.tar.gz'))['away@']).toBe('../elsewhere');

  repo.commit({ [CONFIG]: 'rules: { release-content: error }\n' });
  expect(await release(repo, 'v1.1')).toMatchObject({ refused: true, assets: [] });
});

test('contents takes files, folders, copies and manuals to new places, as the listing foretells', async () => {
  const repo = createRepository({
    [CONFIG]: `
mirrors: [{ from: src, to: utf8, files: "*.i" }]
manuals: [{ source: docs/guide.adoc, to: out }]
release:
  contents:
    - { from: src, to: lib, exclude: ["_*"] }
    - { from: utf8, files: a.i }
    - { from: out, to: . }
    - { from: legal/COPYING, to: . }
    - { from: legal/COPYING, to: lib/LICENSE.txt }
`,
    '.gitattributes': 'secret.i export-ignore\n',
    'src/a.i': bytes(MARKED),
    'src/_draft.i': 'x',
    'src/secret.i': 'x',
    'docs/guide.adoc': '= Guide\n\ninclude::../utf8/a.i[tag=a]\n',
    'legal/COPYING': 'Free\n',
  });
  const files = await shipped(repo);
  expect(files).toEqual({
    COPYING: 'Free\n',
    'guide.html': expect.stringContaining('caf\xC3\xA9'),
    'lib/LICENSE.txt': 'Free\n',
    'lib/a.i': 'caf\xE9\n',
    'utf8/a.i': 'caf\xC3\xA9\n',
  });
  expect(await archivePaths(await projectAt(repo, 'v1.0'))).toEqual(Object.keys(files).sort());
});

test('by default, committed copies ship fresh, others not at all, and manuals always', async () => {
  const repo = createRepository({
    [CONFIG]: 'mirrors: [{ from: src, to: kept, commit: true }, { from: src, to: scratch }]\n',
    '.gitattributes': '.git* export-ignore\n/docs export-ignore\n',
    'src/a.i': bytes('caf\xE9\n'),
    'kept/a.i': 'stale\n',
    'docs/guide.adoc': '= Guide\n',
  });
  expect(await shipped(repo)).toEqual({
    'docs/guide.html': expect.stringContaining('<title>Guide</title>'),
    'kept/a.i': 'caf\xC3\xA9\n',
    'src/a.i': 'caf\xE9\n',
  });
});

test.for([
  ['[{ from: scr }]', 'the tag has no such file or folder, and Galley builds none. Did you mean "src"?'],
  ['[{ from: src, files: "*.c" }]', 'match none of the files there'],
  ['[{ from: private }]', 'marks it export-ignore'],
  ['[{ from: src, to: . }, { from: lib, to: . }]', 'src/a and lib/a would both need "a"'],
  ['[{ from: src/a, to: lib }, { from: lib }]', 'lib/a and src/a would both need "lib"'],
])('contents %s stops the release, but not the listing', async ([contents, message]) => {
  const repo = createRepository({
    [CONFIG]: `\nrelease: { contents: ${contents} }\n`,
    '.gitattributes': 'private export-ignore\n',
    'src/a': '1',
    'lib/a': '2',
    'private/a': '3',
  });
  await expect(release(repo)).rejects.toMatchObject({ line: 2, message: expect.stringContaining(message) });
  expect(await archivePaths(await projectAt(repo, 'v1.0'))).not.toContain('private/a');
});
