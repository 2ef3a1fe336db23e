import { rmSync } from 'node:fs';
import { expect, type TestContext, test } from 'vitest';
import { planRefresh } from '../../src/build/stale.js';
import { diskCache } from '../../src/cache/cache.js';
import { withoutFilteredFiles } from '../../src/git/filters.js';
import { createLfsPointer } from '../../src/git/lfs.js';
import { commit, install, savedCopies } from '../hook/support.js';
import { buildOf, checkOf, EVERY_SNAPSHOT, fixAll, projectOf, quoting } from '../support/engine.js';
import { needProgram } from '../support/programs.js';
import { bytes, CONFIG, createRepository, type Files, type TestRepository } from '../support/repository.js';

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
const CRLF = { '.editorconfig': '[*.{png,i}]\nend_of_line = crlf\ninsert_final_newline = false\n' };
const EMBEDDING = { 'm.adoc': '= M\n:data-uri:\n\nimage::a.png[]\n', 'a.png': PNG };

function withLfs(context: TestContext, patterns: string[], files: Files): TestRepository {
  needProgram(context, 'git-lfs');
  const repository = createRepository();
  repository.git('lfs', 'install', '--local', '--skip-repo');
  repository.write({
    '.gitattributes': patterns.map((glob) => `${glob} filter=lfs diff=lfs merge=lfs -text\n`).join(''),
  });
  repository.commit(files);
  return repository;
}

/** Leaves only the pointer, as in a clone that has not pulled. */
function forgetContent(repository: TestRepository, path: string) {
  repository.write({ [path]: repository.gitBytes('cat-file', 'blob', `HEAD:${path}`) }).git('add', path);
  rmSync(repository.path('.git/lfs/objects'), { recursive: true, force: true });
  return repository;
}

test('a pointer is the one that git-lfs makes', (context) => {
  const repository = withLfs(context, ['*.png'], { 'a.png': PNG, 'empty.png': '' });
  expect(repository.gitBytes('cat-file', 'blob', 'HEAD:a.png')).toEqual(createLfsPointer(PNG));
  expect(repository.gitBytes('cat-file', 'blob', 'HEAD:empty.png')).toEqual(createLfsPointer(Buffer.of()));
});

test('an image is not checked as text, and a fix never puts its pointer on disk', async (context) => {
  const repository = install(withLfs(context, ['*.png'], CRLF));
  repository.write({ 'a.png': PNG }).git('add', '-A');
  expect(repository.galley('check', '--staged', '--fix').status).toBe(0);
  expect([commit(repository).status, repository.read('a.png')]).toEqual([0, PNG]);

  // Even where the attribute has been lost.
  forgetContent(repository, 'a.png').commit({ '.gitattributes': '' });
  for (const which of EVERY_SNAPSHOT) expect((await checkOf(repository, which)).brief).toEqual([]);
  expect((await fixAll(repository)).files).toEqual([]);
});

test('every snapshot embeds, quotes and mirrors the real content, from the disk or from the objects', async (context) => {
  const repository = withLfs(context, ['*.png', 'lib/*'], {
    ...EMBEDDING,
    [CONFIG]: 'mirrors: [{ from: lib, to: utf8 }]',
    'n.adoc': quoting('lib/a.i'),
    'lib/a.i': bytes('caf\xE9\n'),
  });
  const expectContent = async (which: object) => {
    const built = await buildOf(repository, which);
    expect(built.brief).toEqual([]);
    expect(String(built.bytes['m.html'])).toContain(PNG.toString('base64'));
    expect(String(built.bytes['n.html']) + built.bytes['utf8/a.i']).toMatch(/café[\s\S]*café\n$/);
  };
  for (const which of EVERY_SNAPSHOT) await expectContent(which);
  repository.write({ 'a.png': 'edited', 'lib/a.i': 'edited' });
  await expectContent({ ref: 'HEAD' });
  expect(String((await buildOf(repository)).bytes['utf8/a.i'])).toBe('edited');
});

test('a pointer is never embedded or included, and the result changes once the content is there', async (context) => {
  const repository = withLfs(context, ['*.png', '*.i'], {
    ...EMBEDDING,
    'n.adoc': quoting('a.i'),
    'linking.adoc': '= L\n\nimage::a.png[]\n',
    'a.i': 'text\n',
  });
  const cache = diskCache(repository.path('.git/test-cache'));
  forgetContent(forgetContent(repository, 'a.png'), 'a.i');
  const built = await buildOf(repository, { ref: 'HEAD', cache, formats: ['html', 'epub'] });
  expect(built.findings.map(({ severity, rule, subject }) => `${severity} ${rule} ${subject}`)).toEqual([
    'error lfs-pointer n.adoc',
    'error lfs-pointer linking.adoc',
    'error lfs-pointer m.adoc',
  ]);
  const pointer = createLfsPointer(PNG).toString('base64');
  expect(built.bytes['m.html']!.includes(pointer) || built.bytes['n.html']!.includes('sha256')).toBe(false);
  expect(built.files.find(({ path }) => path === 'linking.html')).toMatchObject({ isIncomplete: false });
  expect((await checkOf(repository, { cache })).findings.map(({ severity }) => severity)).not.toContain(
    'error',
  );

  repository.write({ 'a.png': PNG, 'a.i': 'text\n' });
  expect((await buildOf(repository, { ref: 'HEAD', cache })).findings).toEqual([]);
});

test('a pointer is not mirrored, and a committed mirror stays', async (context) => {
  const files = {
    [CONFIG]: 'mirrors: [{ from: lib, to: utf8, commit: true }]',
    'lib/a.i': 'a\n',
    'utf8/a.i': 'a\n',
  };
  const repository = forgetContent(withLfs(context, ['lib/*'], files), 'lib/a.i');
  expect(await buildOf(repository)).toMatchObject({
    files: [],
    findings: [{ rule: 'lfs-pointer', severity: 'error' }],
  });
  expect(await planRefresh(await projectOf(repository, { ref: 'HEAD' }))).toEqual({
    files: [],
    removals: [],
  });
});

test('a committed file in Git LFS is compared by its hash, and only git replaces it', async (context) => {
  const repository = withLfs(context, ['*.html'], {
    [CONFIG]: 'manuals: [{ source: m.adoc, commit: true }]\nattributes: { reproducible: "" }',
    'm.adoc': '= One\n',
  });
  install(repository).commit({ 'm.adoc': '= Two\n' });
  expect(repository.gitBytes('cat-file', 'blob', 'HEAD:m.html')).toEqual(
    createLfsPointer(repository.read('m.html')),
  );
  expect([repository.git('status', '--porcelain'), savedCopies(repository)]).toEqual(['', []]);
  for (const which of EVERY_SNAPSHOT) expect((await checkOf(repository, which)).brief).toEqual([]);

  forgetContent(repository, 'm.html');
  expect((await checkOf(repository, { ref: 'HEAD' })).brief).toEqual([]);
  expect(commit(repository.write({ 'm.adoc': '= Three\n' }), '-a', '--no-verify').status).toBe(0);
  const { project, brief } = await checkOf(repository, { ref: 'HEAD' });
  expect(brief).toEqual(['m.html:1:1 derived-stale']);
  expect(withoutFilteredFiles(project.snapshot, await planRefresh(project))).toEqual({
    writes: { files: [], removals: [] },
    left: [{ path: 'm.html', reason: 'it is kept in Git LFS' }],
  });

  repository.git('config', '--remove-section', 'filter.lfs');
  expect(commit(repository.write({ 'm.adoc': '= Four\n' }), '-a')).toEqual({
    status: 1,
    output: expect.stringContaining('git lfs install'),
  });
});
