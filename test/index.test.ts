import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import * as galley from '../src/index.js';
import { bytes, CONFIG, createRepository, TestRepository, temporaryFolder } from './support/repository.js';

const { build, check, openSnapshot, release } = galley;
const own = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const EXAMPLE = /```js\n(.*?)```/s.exec(readFileSync(own('docs/reference/library.md'), 'utf8'))![1]!;

const FILES = {
  [CONFIG]: 'release: { name: "lamp-{version}" }\n',
  'guide.adoc': '= Guide\n\n== The lamp\n\n----\ninclude::lamp.i[]\n----\n',
  'lamp.i': bytes('caf\xE9\n'),
};

test('the documented example runs against the built package', () => {
  const repo = createRepository(FILES);
  repo.git('tag', 'v1.0');
  repo.git('tag', 'v1.1', repo.commit({ 'lamp.i': 'lit\n', 'part.adoc': '= Part\n\n<<nope>>\n' }));
  repo.write({ 'example.mjs': EXAMPLE });
  mkdirSync(repo.path('node_modules'));
  symlinkSync(own('.'), repo.path('node_modules/galley-bot'));

  const lines = execFileSync(process.execPath, ['example.mjs'], { cwd: repo.root }).toString().split('\n');
  expect(lines[0]).toMatch(/^part\.adoc:3 .*nope/);
  expect(lines).toEqual(expect.arrayContaining(['"The lamp" changed with lamp.i', 'Built guide.html']));
  expect(readdirSync(repo.path('out')).sort()).toEqual([
    'SHA256SUMS',
    'guide.html',
    'lamp-1.1.tar.gz',
    'lamp-1.1.zip',
    'part.html',
  ]);
});

test('the declarations compile for a consumer that has no other package', () => {
  const consumer = new TestRepository(temporaryFolder()).write({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'nodenext', types: [], noEmit: true },
    }),
    'use.mts': `
      import { build, check, type Finding, openSnapshot, release } from 'galley-bot';
      const snapshot = await openSnapshot('.', { staged: true });
      export const findings: readonly Finding[] = (await check(snapshot, { base: 'main' })).findings;
      export const size: number | undefined = (await release(snapshot, 'v1')).assets[0]?.bytes.length;
      // @ts-expect-error
      await build(snapshot, { formats: ['word'] });`,
  });
  const tsc = (...args: string[]) => {
    const { status, stdout } = spawnSync(
      process.execPath,
      [own('node_modules/typescript/bin/tsc'), ...args],
      { encoding: 'utf8' },
    );
    return { status, stdout };
  };
  cpSync(own('package.json'), consumer.path('node_modules/galley-bot/package.json'));
  const types = consumer.path('node_modules/galley-bot/dist/types');
  execFileSync(process.execPath, ['build.js', 'dist/types'], { cwd: own('.') });
  cpSync(own('dist/types'), types, { recursive: true });
  expect(tsc('-p', consumer.root)).toEqual({ status: 0, stdout: '' });
});

test('it exports four functions and no more', () => {
  expect(Object.keys(galley).sort()).toEqual(['build', 'check', 'openSnapshot', 'release']);
});

test('a snapshot is of the disk, the index, a commit or a plain folder', async () => {
  const repo = createRepository(FILES);
  repo.git('rm', '-q', '--cached', 'lamp.i');
  repo.write({ 'guide.adoc': `${FILES['guide.adoc']}\n<<nope>>\n` });
  const rules = async (folder: string, options = {}) =>
    (await check(await openSnapshot(folder, options))).findings.map(({ rule }) => rule);
  expect(await rules(repo.root)).toEqual(['xref-unresolved']);
  expect(await rules(repo.root, { staged: true })).toEqual(['include-missing']);
  expect(await rules(repo.path('.github'), { ref: 'main' })).toEqual([]);

  const plain = await openSnapshot(new TestRepository(temporaryFolder()).write(FILES).root);
  const { files } = await build(plain, { manuals: ['guide.adoc'], attributes: { revnumber: '7' } });
  expect(files.map(({ path }) => path)).toEqual(['guide.html']);
  expect(Buffer.from(files[0]!.bytes).toString()).toMatch(/café.*Version 7/s);
});

test('bad arguments are refused by name', async () => {
  const repo = createRepository(FILES);
  repo.git('tag', 'v1.0');
  const onDisk = await openSnapshot(repo.root);
  await expect(openSnapshot(repo.path('nowhere'))).rejects.toThrow('There is no folder');
  await expect(openSnapshot(repo.root, { ref: 'nope' })).rejects.toThrow('Unknown revision "nope"');
  await expect(openSnapshot(repo.root, { ref: 'main', staged: true })).rejects.toThrow('not both');
  await expect(build(onDisk, { formats: ['word' as 'html'] })).rejects.toThrow('no format "word"');
  await expect(release(onDisk, 'v1.0')).rejects.toThrow('not the commit that the tag "v1.0" names');
  await expect(check({ commit: 'main' })).rejects.toThrow('openSnapshot()');
});
