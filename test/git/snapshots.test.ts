import { chmodSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isIgnored } from '../../src/git/ignored.js';
import { openRepository } from '../../src/git/repository.js';
import type { Snapshot } from '../../src/git/snapshot.js';
import { openCommit, openIndex } from '../../src/git/stored.js';
import { openFolder, openWorkTree } from '../../src/git/work-tree.js';
import { bytes, createRepository, TestRepository, temporaryFolder } from '../support/repository.js';

async function contents(snapshot: Snapshot) {
  const files = [...snapshot.entries.keys()].map(async (path) => [
    path,
    (await snapshot.read(path)).toString('latin1'),
  ]);
  return Object.fromEntries(await Promise.all(files));
}

test('a commit, the index and the work tree each show their own bytes', async () => {
  const all = String.fromCharCode(...Array.from({ length: 256 }, (_, byte) => byte));
  const test = createRepository({
    a: 'committed',
    gone: '',
    'é "x"\n.bin': bytes(all),
    '.gitignore': 'ignored\n',
  });
  test.write({ a: 'staged' }).git('add', 'a');
  test
    .write({ a: 'on disk', gone: null, new: 'new', intended: 'x', ignored: '' })
    .git('add', '-N', 'intended');
  const repository = await openRepository(test.root);
  const same = { 'é "x"\n.bin': all, '.gitignore': 'ignored\n' };
  expect(await contents(await openCommit(repository, 'HEAD'))).toEqual({ ...same, a: 'committed', gone: '' });
  expect(await contents(await openIndex(repository))).toEqual({ ...same, a: 'staged', gone: '' });
  expect(await contents(await openWorkTree(repository))).toEqual({
    ...same,
    a: 'on disk',
    new: 'new',
    intended: 'x',
  });
});

test("a file's name need not be UTF-8", async () => {
  const test = createRepository();
  writeFileSync(Buffer.concat([Buffer.from(`${test.root}/`), bytes('caf\xE9')]), 'x');
  const repository = await openRepository(test.root);
  const untracked = await contents(await openWorkTree(repository));
  test.commit();
  expect(Object.values(untracked)).toEqual(['x']);
  expect(await contents(await openCommit(repository, 'HEAD'))).toEqual(untracked);
});

test('a plain folder is a snapshot too', async () => {
  const { root } = new TestRepository(temporaryFolder()).write({ 'a/b': 'x', 'node_modules/c': '' });
  expect(await contents(await openFolder(root))).toEqual({ 'a/b': 'x' });
});

test('an unknown revision, or one that looks like an option, is named', async () => {
  const repository = await openRepository(createRepository({ a: '' }).root);
  for (const revision of ['nope', '--output=x', 'HEAD:a'])
    await expect(openCommit(repository, revision)).rejects.toThrow(`Unknown revision "${revision}"`);
});

const PATHS = [
  'a.i',
  'a.bat',
  'x y.txt',
  'lib/a.i',
  'lib/deep/b.i',
  'lib/deep/a.log',
  'docs/lib/a.i',
  'docs/keep.log',
  'docs/out/a.c',
  'out/a.c',
];

test('attributes are those that git finds', async () => {
  const test = createRepository({
    '.gitattributes':
      '[attr]old text eol=crlf\n* text=auto\n*.bat old\n/lib/*.i -text\n"x y.txt" eol=lf\n**/deep/** eol=crlf\n[a-c].c !text\n',
    'docs/.gitattributes': 'lib/* eol=lf\n*.log binary\n',
  });
  const snapshot = await openCommit(await openRepository(test.root), 'HEAD');
  const word = (value: unknown) =>
    ({ true: 'set', false: 'unset', undefined: 'unspecified' })[String(value)] ?? value;
  const ours = PATHS.flatMap((path) =>
    ['text', 'eol'].map((name) => `${path}: ${name}: ${word(snapshot.attributes(path)[name])}`),
  );
  expect(ours).toEqual(test.git('check-attr', 'text', 'eol', '--', ...PATHS).split('\n'));
});

test('ignored paths are those that git ignores', async () => {
  const test = createRepository({
    '.gitignore': '*.log\n/out/\nlib/*.i\n',
    'docs/.gitignore': '!keep.log\nlib\n',
  });
  const snapshot = await openCommit(await openRepository(test.root), 'HEAD');
  const ours = await Promise.all(PATHS.map(async (path) => ((await isIgnored(snapshot, path)) ? path : [])));
  expect(ours.flat()).toEqual(test.git('check-ignore', '--', ...PATHS).split('\n'));
});

test('where git distrusts the executable bit, an edited file keeps the mode that git knows', async () => {
  const repository = createRepository({ 'a.sh': 'a\n' }).write({ 'a.sh': 'b\n' });
  chmodSync(repository.path('a.sh'), 0o755);
  const modeOnDisk = async () =>
    (await openWorkTree(await openRepository(repository.root))).entries.get('a.sh')?.mode;
  expect(await modeOnDisk()).toBe('executable');
  repository.git('config', 'core.fileMode', 'false');
  expect(await modeOnDisk()).toBe('file');
});
